"""Which variable drives which, in series that were measured over time.

`links` holds `causes`, and is the place to start. For each target, `search` weighs the sets of
inputs that could predict it, by the bits of one of two codes: `contexts` for symbols, `regression`
for real values. `significance` then tests each source, given the others of the best set.
"""
