# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""The tree of Turing machines whose entries are filled in when a run first needs them.

A node is a run that has come to an undefined entry. The machines that halt there are tallied,
and each way to go on that comes to another undefined entry is a child. A path names a node by
the number of the option taken at each node above it.

A run that halts after defining d of its E entries never reads the other E - d - 1. So it stands for
choices^(E - d - 1) machines, times the renamings of the states, symbols and directions it used.
This is the "tree normal form" of Busy Beaver searches: A. H. Brady, "The determination of the
value of Rado's noncomputable function for four-state Turing machines", Math. Comp. 40, 1983.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.stdlib cimport calloc, free, realloc

from aid_ctm.machines._run cimport (
    MAX_ENTRIES, UNDEFINED, Entry, Head, Run, reaches_undefined, rewind
)
from aid_ctm.machines._tally cimport Tally, allocated, tally_add, tally_free

# Right, left, down, up.
cdef int[4] DX = [1, -1, 0, 0]
cdef int[4] DY = [0, 0, 1, -1]

cdef enum:
    MAX_OPTIONS = 4 * MAX_ENTRIES
    MAX_SYMBOLS = 10  # one digit each
    MAX_STEPS_IN_PLANE = 20000  # cells are numbered in 32 bits
    WORK_BETWEEN_SIGNALS = 1 << 24

cdef struct Node:
    Head head
    int depth  # the number of defined entries
    # How many states, symbols and axes are in use. The unused ones are interchangeable, so the
    # first of each kind stands for them all, and `copies` counts the partial machines so covered.
    int states, symbols, axes
    uint64_t copies

cdef struct Option:
    uint8_t number, state, symbol, direction


cdef class Search:
    """Tallies the outputs of parts of the tree.

    An instance serves one thread, and is spent once a call has raised an exception.
    """

    cdef int states, symbols, dimensions, max_size
    cdef Py_ssize_t stride
    cdef uint64_t completions[MAX_ENTRIES]  # by depth: the ways to fill in the unread entries
    cdef uint8_t* memory
    cdef uint8_t* text
    cdef size_t text_capacity
    cdef unsigned long long next_signal_check
    cdef Run run
    cdef Tally tally

    def __cinit__(self, int states, int symbols, int dimensions, int steps, int max_size):
        if not (
            1 <= states <= MAX_ENTRIES
            and 2 <= symbols <= MAX_SYMBOLS
            and states * symbols <= MAX_ENTRIES
            and steps >= 1
            and (dimensions == 1 or dimensions == 2 and steps <= MAX_STEPS_IN_PLANE)
        ):
            raise ValueError("The kernel cannot hold these machines.")
        self.states, self.symbols, self.dimensions = states, symbols, dimensions
        self.max_size = max_size
        entries = states * symbols
        choices = <object>(symbols * (2 * dimensions * states + 1))
        for index in range(entries):
            # Weights wrap around in spaces too large to count, whose size is only estimated.
            self.completions[index] = pow(choices, entries - index - 1, 2**64)
            self.run.table[index].read = index % symbols
        # No head can leave a tape of this size, and the system maps only the pages in use.
        self.stride = 2 * <Py_ssize_t>steps + 1
        cdef size_t size = self.stride * (self.stride if dimensions == 2 else 1)
        self.memory = <uint8_t*>allocated(calloc(size, 1))
        self.run.tape = self.memory + size // 2
        self.run.trace = <uint8_t*>allocated(calloc(steps, 1))
        self.run.cells = <int32_t*>allocated(calloc(steps, sizeof(int32_t)))
        self.run.last_step = steps - 1
        self.forget_entries()

    def __dealloc__(self):
        free(self.memory)
        free(self.text)
        free(self.run.trace)
        free(self.run.cells)
        tally_free(&self.tally)

    @property
    def work(self):
        """The number of steps simulated so far."""
        return self.run.work

    def weights(self):
        """How many of the machines tallied so far give each output, or an image of it.

        Outputs with a side longer than `max_size` are pooled under the empty text.
        """
        return {
            slot.text[:slot.length].decode("ascii"): slot.weight
            for slot in self.tally.slots[:self.tally.capacity]
            if slot.text != NULL
        }

    def expand(self, bytes path not None):
        """Tally one node, and return the paths of its children."""
        cdef Option[MAX_OPTIONS] options
        cdef Node child, node = self.descend(path)
        children = []
        self.tally_halts(&node)
        for i in range(self.list_options(&node, options)):
            if self.take(&node, options[i], &child):
                children.append(path + bytes([options[i].number]))
            self.take_back(&node, &child)
        self.reset(&node)
        return children

    def exhaust(self, bytes path not None):
        """Tally a node and everything below it."""
        cdef Node node = self.descend(path)
        with nogil:
            self.visit(&node)
        self.reset(&node)

    cdef int visit(self, Node* node) except -1 nogil:
        cdef Option[MAX_OPTIONS] options
        cdef Node child
        cdef int i
        if self.run.work > self.next_signal_check:
            self.next_signal_check = self.run.work + WORK_BETWEEN_SIGNALS
            with gil:
                PyErr_CheckSignals()
        self.tally_halts(node)
        for i in range(self.list_options(node, options)):
            if self.take(node, options[i], &child):
                self.visit(&child)
            self.take_back(node, &child)
        return 0

    cdef Node descend(self, bytes path) except *:
        """Run from the blank tape to the node that a path names."""
        cdef Option[MAX_OPTIONS] options
        cdef Node child, node = Node(Head(0, 0, 0, 0, 0, 0, 0, 0, 0), 0, 1, 1, 0, 1)
        cdef uint8_t number
        for number in path:
            for i in range(self.list_options(&node, options)):
                if options[i].number == number and self.take(&node, options[i], &child):
                    break
            else:
                raise ValueError(f"No node has the path {path!r}.")
            node = child
        return node

    cdef void reset(self, Node* node) noexcept:
        rewind(&self.run, node.head.time, 0)
        self.forget_entries()

    cdef void forget_entries(self) noexcept:
        for index in range(MAX_ENTRIES):
            self.run.table[index].next_row = UNDEFINED

    cdef int list_options(self, Node* node, Option* options) noexcept nogil:
        """Fill in the distinct ways to go on that might still halt, and return how many."""
        cdef unsigned int live = self.live_states(node)
        cdef int count = 0, state, symbol, direction
        for state in range(min(node.states + 1, self.states)):
            if not live >> state & 1:
                continue
            for symbol in range(min(node.symbols + 1, self.symbols)):
                for direction in range(min(2 * node.axes + 1, 2 * self.dimensions)):
                    options[count].number = (state * self.symbols + symbol) * 4 + direction
                    options[count].state = state
                    options[count].symbol = symbol
                    options[count].direction = direction
                    count += 1
        return count

    cdef unsigned int live_states(self, Node* node) noexcept nogil:
        """The states, as bits, that have a way to an undefined entry other than the node's own."""
        cdef int entries = self.states * self.symbols
        if node.depth + 1 == entries:
            return 0
        cdef Entry* own = self.pending_entry(node)
        cdef Entry* entry
        cdef unsigned int live = 0, live_rows = 0, before = 1
        cdef int state, symbol
        while live != before:
            before = live
            for state in range(self.states):
                for symbol in range(self.symbols):
                    entry = &self.run.table[state * self.symbols + symbol]
                    if entry != own and (
                        entry.next_row == UNDEFINED or live_rows >> entry.next_row & 1
                    ):
                        live |= 1u << state
                        live_rows |= 1u << (state * self.symbols)
        return live

    cdef inline Entry* pending_entry(self, Node* node) noexcept nogil:
        return &self.run.table[node.head.row + self.run.tape[node.head.cell]]

    cdef inline bint take(self, Node* node, Option option, Node* child) noexcept nogil:
        """Define the node's entry and run on. True if that leads to a node, `child`."""
        cdef Entry* entry = self.pending_entry(node)
        entry.write = option.symbol
        entry.next_row = option.state * self.symbols
        entry.dx = DX[option.direction]
        entry.dy = DY[option.direction]
        entry.move = <int32_t>(entry.dy * self.stride + entry.dx)
        child[0] = node[0]
        if not reaches_undefined(&self.run, &child.head):
            return False
        child.depth += 1
        if option.state == node.states:
            child.copies *= self.states - node.states
            child.states += 1
        if option.symbol == node.symbols:
            child.copies *= self.symbols - node.symbols
            child.symbols += 1
        if option.direction == 2 * node.axes:
            child.copies *= 2 * (self.dimensions - node.axes)
            child.axes += 1
        return True

    cdef inline void take_back(self, Node* node, Node* child) noexcept nogil:
        rewind(&self.run, child.head.time, node.head.time)
        self.pending_entry(node).next_row = UNDEFINED

    cdef int tally_halts(self, Node* node) except -1 nogil:
        """Tally the visited rectangle, as rows of digits joined by '/', with each last symbol."""
        cdef Head head = node.head
        cdef size_t width = head.right - head.left + 1, x
        cdef size_t size = (width + 1) * (head.bottom - head.top + 1)
        cdef uint64_t weight = node.copies * self.completions[node.depth]
        cdef int y, symbol
        if max(head.right - head.left, head.bottom - head.top) >= self.max_size:
            return tally_add(&self.tally, b"", 0, weight * self.symbols)
        if size > self.text_capacity:
            self.text = <uint8_t*>allocated(realloc(self.text, 2 * size))
            self.text_capacity = 2 * size
        cdef uint8_t* line = self.text
        cdef uint8_t* cells
        for y in range(head.top, head.bottom + 1):
            cells = self.run.tape + y * self.stride + head.left
            for x in range(width):
                line[x] = ord("0") + cells[x]
            line[width] = ord("/")
            line += width + 1
        cdef size_t under_head = (head.y - head.top) * (width + 1) + (head.x - head.left)
        for symbol in range(self.symbols):
            self.text[under_head] = ord("0") + symbol
            tally_add(&self.tally, self.text, size - 1, weight)
        return 0
