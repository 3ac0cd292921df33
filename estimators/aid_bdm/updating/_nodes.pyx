# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The sliding windows of a graph after deleting each node, from its sorted edges.

Deleting a row moves the windows below it up, unchanged. Only the windows that hold the row differ:
at each column, the four that lie in the seven rows around it give way to the three in the six that
are left. Deleting the column then does the same to the transpose. So a node costs time in
proportion to the edges of its six neighbours in the order, whatever the size of the graph.
"""

from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from aid_bdm.counting._sparse cimport MOST_ROWS, REACH, SIDE, WINDOW_MASK, SparseRows
from aid_bdm.counting._squares cimport SQUARE_KEYS, code_of
from aid_bdm.counting._table cimport DirectTable, Slots, note
from aid_bdm.scoring._score cimport Baseline, baseline_of


def delete_nodes(
    DirectTable table not None, entries, transposed, int64_t size, int64_t first, double[::1] sums
):
    """Fill `sums` with the sum after deleting each node from `first` on.

    `entries` are the rows and columns of the ones. An undirected graph has no `transposed` ones.
    """
    cdef SparseRows across = SparseRows(*entries, size, MOST_ROWS)
    cdef bint is_directed = transposed is not None
    cdef SparseRows down = SparseRows(*transposed, size, MOST_ROWS) if is_directed else across
    cdef Baseline baseline = baseline_of(&table.sums, (size - 1) * (size - 1) - size * size)
    cdef int64_t node
    if not 0 <= first <= size - sums.shape[0] or table.size != SQUARE_KEYS:
        raise ValueError("the nodes or the counts do not fit the graph")
    table.prepare_trials()
    with nogil:
        across.start_at(first - REACH)
        if is_directed:
            down.start_at(first - REACH)
        for node in range(first, first + sums.shape[0]):
            across.move_down(node + REACH)
            across.find_patches()
            note_deletion(&table.slots, across, size, False)
            if is_directed:
                down.move_down(node + REACH)
            down.find_patches_without(node)
            note_deletion(&table.slots, down, size - 1, True)
            sums[node - first] = table.end_trial(&baseline)


cdef inline void note_deletion(
    Slots *table, SparseRows held, int64_t width, bint transposed
) noexcept nogil:
    """Note what deleting the middle row does to the patches that were just found."""
    cdef Slots slots = table[0]  # a local copy stays in registers
    cdef int64_t single_columns[1 << SIDE]  # changes of the windows that have one non-empty column
    cdef int64_t empty_patches = width - held.patch_count
    cdef uint32_t cells
    cdef Py_ssize_t at
    cdef int top
    for at in range(held.patch_count):
        for top in range(SIDE):
            note(&slots, window_of(held.patches[at] >> top, transposed), -1)
        for top in range(REACH):
            note(&slots, window_of(without_middle_row(held.patches[at]) >> top, transposed), 1)
    memset(single_columns, 0, sizeof(single_columns))
    for cells in range(1, 1 << MOST_ROWS):
        if held.isolated[cells]:
            for top in range(SIDE):
                single_columns[cells >> top & 15] -= held.isolated[cells]
            for top in range(REACH):
                single_columns[without_middle_row(cells) >> top & 15] += held.isolated[cells]
            empty_patches -= SIDE * held.isolated[cells]
            held.isolated[cells] = 0
    for cells in range(1 << SIDE):
        if single_columns[cells]:
            for at in range(SIDE):
                note(&slots, window_of(cells << (8 * at), transposed), single_columns[cells])
    note(&slots, 0, -empty_patches)
    table[0] = slots


cdef inline uint32_t without_middle_row(uint32_t patch) noexcept nogil:
    return (patch & 0x07070707) | (patch >> 1 & 0x38383838)


cdef inline uint32_t window_of(uint32_t patch, bint transposed) noexcept nogil:
    """The code of the window at the top of a patch.

    A transpose swaps the opposite corners within each 2 x 2 quarter, and then two of the quarters.
    """
    cdef uint32_t code = code_of(patch, WINDOW_MASK), swapped
    if transposed:
        swapped = (code ^ code >> 3) & 0x0A0A
        code ^= swapped | swapped << 3
        swapped = (code ^ code >> 6) & 0x00CC
        code ^= swapped | swapped << 6
    return code
