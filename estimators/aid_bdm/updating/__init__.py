"""Block counts under edits: what an object is worth after each element of a perturbation.

An edit changes only the few blocks that hold the edited cell, so nothing is counted twice.

================  ============================================================================
``tracker``       Any edits. It has a ``_counter`` for each bit plane, of one of the next two
``_grid``         A binary matrix or graph, held in ``_bitboards`` of 8 x 8 cells
``_cells``        Anything else, held cell by cell: strings, stacks, matrices of more symbols
``_greedy``       The same candidates, valued again after each step of a greedy loop
``closed_forms``  The usual spectra, with no edits at all. It chooses among the next two
``_exchanges``    Flips of a matrix; deletions, insertions and flips of a string
``_nodes``        Deletions of a graph's nodes
================  ============================================================================
"""
