"""The limits and defaults of the search, which the command's help needs without the kernels."""

EXACT_LIMIT = 28
"""The most nodes whose states are all followed. Two tables of states then take 2 GiB."""

MOST_ATTRACTORS = 2**26

SAMPLES = 10_000
MAX_STEPS = 10_000

LISTED_STATES = 16
"""How many of an attractor's states its row in a table shows."""

MOST_LISTED = 100_000
"""Beyond this many, fixed points and asynchronous attractors are only counted."""

TIME_LIMIT = 60.0
"""In seconds, for a solver or a search for nodes to hold."""

UPDATES = ("synchronous", "asynchronous")

MOST_HELD = 3
TOP_ROWS = 20
"""How many of the sets that are not certain get a row."""
