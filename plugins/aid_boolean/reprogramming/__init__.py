"""Which nodes to hold on or off, so that a network ends in a chosen state.

`problem` checks the question, `proofs` finds the sets that are certain, `ranking` finds the best of
the others by the shares that `sampling` measures, and `search` takes them through each size of set.
"""
