"""Counting the blocks of an object. Each module suits objects of one size or kind.

A block is held as one integer, its *key*.

=============  ===============================================================================
``whole``      One large object. It chooses among the next three
``_dense``     A binary array, in one pass, into a histogram of all possible blocks
``_sorted``    A string of 3 to 9 symbols, whose keys are sorted
``_sparse``    The sliding windows of a sparse graph, from its edges
``batches``    Small objects, alone, in a batch or as moving windows, through ``_batch``
``_lists``     A list of small arrays, copied into one batch
``_table``     Counts that can change, by key or in a hash table
``_keys``      From cells to keys, and from keys to weights
``_squares``   The keys of squares, and which squares of a lattice hold a cell
``weights``    A CTM table's values in the order of the keys
``planes``     An object's cells as the kernels read them
=============  ===============================================================================
"""
