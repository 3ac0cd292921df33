"""Rules that are the same at every cell: recurrences and cellular automata."""
