# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Running a circuit on 1,024 states at once, by bit slicing (Biham, Fast Software Encryption 1997).

A register is a plane of 32 words with one bit, a lane, per state. Lane 32 * r + c is bit r of
word c, so transposing the bits of 32 planes leaves one number per lane, in lane order. The loops
over a plane have a fixed length, which lets the compiler use vector instructions.
"""

import numpy as np

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, memset

cdef enum:
    GATES_BETWEEN_SIGNALS = 1 << 20

cdef enum:
    AND, OR, XOR, LOOKUP


cdef extern from *:
    """
    /* Cython cannot say that the result overlaps no operand, which saves a test at every gate. */
    typedef uint32_t *__restrict separate_plane;
    """
    ctypedef uint32_t *separate_plane


cdef inline void combine(
    int64_t operation, const uint32_t *a, const uint32_t *b, separate_plane result
) noexcept nogil:
    cdef int word
    if operation == AND:
        for word in range(WORDS):
            result[word] = a[word] & b[word]
    elif operation == OR:
        for word in range(WORDS):
            result[word] = a[word] | b[word]
    else:
        for word in range(WORDS):
            result[word] = a[word] ^ b[word]


cdef inline void swap_bits(uint32_t *planes, int distance, uint32_t mask) noexcept nogil:
    """One of the five rounds that transpose a 32 x 32 matrix of bits, for each word at once.

    The transpose of [[A, B], [C, D]] is [[A', C'], [B', D']]. So a round exchanges the blocks B and
    C of side `distance` wherever they stand, and later rounds transpose within the blocks. With
    m = B ^ C, the exchange is B ^= m and C ^= m. See Warren, Hacker's Delight, section 7-3.
    """
    cdef uint32_t *low
    cdef uint32_t moved
    cdef int row, word
    for row in range(32):
        if not row & distance:
            low = planes + row * WORDS
            for word in range(WORDS):
                moved = ((low[word] >> distance) ^ low[distance * WORDS + word]) & mask
                low[word] ^= moved << distance
                low[distance * WORDS + word] ^= moved


cdef void gather(
    const uint32_t *registers, const int64_t *chosen, int64_t count, uint32_t *numbers
) noexcept nogil:
    """Each lane's bits in the chosen registers as a number, the first register's bit on top."""
    cdef int64_t bit
    for bit in range(count):
        memcpy(numbers + bit * WORDS, registers + chosen[count - 1 - bit] * WORDS, PLANE_BYTES)
    memset(numbers + count * WORDS, 0, (32 - count) * PLANE_BYTES)
    swap_bits(numbers, 16, 0x0000FFFF)
    swap_bits(numbers, 8, 0x00FF00FF)
    swap_bits(numbers, 4, 0x0F0F0F0F)
    swap_bits(numbers, 2, 0x33333333)
    swap_bits(numbers, 1, 0x55555555)


cdef void count_from(uint32_t first, int bit, uint32_t *plane) noexcept nogil:
    """One bit of the consecutive states that start at `first`, a multiple of LANES.

    Lane 32 * r + c holds the state first + 32 * r + c. Its five lowest bits are those of c, the
    word. The others depend only on r, and so are the same in every word.
    """
    cdef uint32_t rows = 0
    cdef int word, row
    if bit < 5:
        for word in range(WORDS):
            plane[word] = -<uint32_t>(word >> bit & 1)
        return
    for row in range(32):
        rows |= ((first + row * WORDS) >> bit & 1) << row
    for word in range(WORDS):
        plane[word] = rows


cdef class Machine:
    """A circuit's gates and registers. Not for use by two threads at once.

    Each gate is (operation, a, b) and writes the next register. A lookup's `a` is the place in
    `operands` of its number of inputs, which their registers follow; `b` is where its table starts.
    """

    def __init__(self, gates, outputs, operands, tables):
        self.gates, self.outputs, self.operands, self.tables = gates, outputs, operands, tables
        self.nodes = len(outputs)
        self.check_wires()
        # The spare planes keep the pointers of a network without nodes valid.
        self.registers = np.zeros((FIRST_NODE + self.nodes + len(gates) + 1, WORDS), np.uint32)
        self.following = np.zeros((self.nodes + 1, WORDS), np.uint32)
        memset(&self.registers[1, 0], 0xFF, PLANE_BYTES)

    cdef check_wires(self):
        cdef int64_t index, a, b, place, count, written = FIRST_NODE + self.nodes
        cdef bint valid = self.gates.shape[1] == 3
        for index in range(self.gates.shape[0] if valid else 0):
            a, b = self.gates[index, 1], self.gates[index, 2]
            if self.gates[index, 0] != LOOKUP:
                valid &= 0 <= a < written and 0 <= b < written
            elif 0 <= a < self.operands.shape[0] and 0 < self.operands[a] < 32:
                count = self.operands[a]
                valid &= a + count < self.operands.shape[0]
                valid &= 0 <= b <= self.tables.shape[0] - (1LL << count)
                for place in range(count if valid else 0):
                    valid &= 0 <= self.operands[a + 1 + place] < written
            else:
                valid = False
            written += 1
        for index in range(self.nodes):
            valid &= 0 <= self.outputs[index] < written
        if not valid:
            raise ValueError("a wire leads outside the circuit")

    cdef void look_up(self, int64_t place, int64_t start, uint32_t *result) noexcept nogil:
        cdef uint32_t[LANES] numbers
        cdef const uint8_t *table = &self.tables[start]
        cdef uint32_t bits
        cdef int row, word
        gather(&self.registers[0, 0], &self.operands[place + 1], self.operands[place], numbers)
        for word in range(WORDS):
            bits = 0
            for row in range(32):
                bits |= <uint32_t>table[numbers[row * WORDS + word]] << row
            result[word] = bits

    cdef int run_gates(self, const int64_t *chosen, int64_t count) except -1 nogil:
        """Run the chosen gates in order, or with NULL the first `count`."""
        cdef uint32_t *registers = &self.registers[0, 0]
        cdef uint32_t *results = registers + (FIRST_NODE + self.nodes) * WORDS
        cdef const int64_t *gates = &self.gates[0, 0]
        cdef const int64_t *gate
        cdef int64_t place, index
        for place in range(count):
            index = chosen[place] if chosen else place
            gate = gates + 3 * index
            if gate[0] == LOOKUP:
                self.look_up(gate[1], gate[2], results + index * WORDS)
            else:
                combine(
                    gate[0],
                    registers + gate[1] * WORDS,
                    registers + gate[2] * WORDS,
                    results + index * WORDS,
                )
        self.unchecked_gates += count + 1
        if self.unchecked_gates > GATES_BETWEEN_SIGNALS:
            self.unchecked_gates = 0
            with gil:
                PyErr_CheckSignals()
        return 0

    cdef int evaluate(self) except -1 nogil:
        self.unchecked_gates += self.nodes
        return self.run_gates(NULL, self.gates.shape[0])

    cdef int step(self) except -1 nogil:
        cdef int64_t node
        self.evaluate()
        for node in range(self.nodes):
            memcpy(&self.following[node, 0], &self.registers[self.outputs[node], 0], PLANE_BYTES)
        memcpy(&self.registers[FIRST_NODE, 0], &self.following[0, 0], self.nodes * PLANE_BYTES)
        return 0

    cdef load(self, const uint32_t[:, ::1] planes):
        if planes.shape[0] != self.nodes or planes.shape[1] != WORDS:
            raise ValueError("each node needs one plane")
        self.registers[FIRST_NODE : FIRST_NODE + self.nodes] = planes

    def successors(self):
        """The state after each state, as numbers whose top bit is the first node."""
        if self.nodes > 31:
            raise ValueError("the states do not fit 31 bits")
        result = np.empty(max(1 << self.nodes, LANES), np.uint32)
        cdef uint32_t[::1] table = result
        cdef uint32_t *last_node = &self.registers[FIRST_NODE + self.nodes - 1, 0]
        cdef uint32_t first
        cdef int64_t block
        cdef int bit
        with nogil:
            for block in range(table.shape[0] // LANES):
                first = block * LANES
                for bit in range(self.nodes):
                    if block == 0 or (first ^ (first - LANES)) >> bit & 1:
                        count_from(first, bit, last_node - bit * WORDS)
                self.evaluate()
                gather(&self.registers[0, 0], &self.outputs[0], self.nodes, &table[first])
        return result[: 1 << self.nodes]

    def run(self, planes, int64_t steps, int lanes):
        """The states of the first lanes, from the start on, by lane, time and node."""
        if not 0 <= lanes <= LANES or steps < 0:
            raise ValueError("no such lanes or steps")
        self.load(planes)
        result = np.empty((lanes, steps + 1, self.nodes), np.uint8)
        cdef uint8_t[:, :, ::1] states = result
        cdef int64_t time, node
        cdef int lane
        with nogil:
            for time in range(steps + 1):
                if time:
                    self.step()
                for lane in range(lanes):
                    for node in range(self.nodes):
                        states[lane, time, node] = (
                            self.registers[FIRST_NODE + node, lane % WORDS] >> (lane // WORDS) & 1
                        )
        return result

    def settle(self, planes, int64_t steps):
        """Each lane's cycle: the planes of its least state, and its length or 0 if none showed.

        This is Brent's method (BIT 20:176, 1980). The state is marked at times 1, 2, 4, and so on.
        Once a mark is on the cycle, and the next is at least a period away, the lane returns to
        it. The time since the mark is then the period, and the least state seen since the mark is
        the least of the cycle. So a cycle shows within 3 * max(transient, period) steps.
        """
        self.load(planes)
        result, found = np.array(planes), np.zeros(LANES, np.int64)
        cdef uint32_t[:, ::1] least = result, marked = np.array(planes)
        cdef int64_t[::1] lengths = found
        cdef uint32_t[WORDS] searching, differs
        cdef int64_t time, mark_time = 0
        cdef int left = LANES
        memset(searching, 0xFF, PLANE_BYTES)
        with nogil:
            for time in range(1, steps + 1):
                self.step()
                self.keep_least(&least[0, 0], &marked[0, 0], differs)
                left -= note_returns(searching, differs, &lengths[0], time - mark_time)
                if not left:
                    break
                if time >= 2 * mark_time:
                    mark_time = time
                    self.mark(&least[0, 0], &marked[0, 0], searching)
        return result, found

    cdef void keep_least(
        self, uint32_t *least, const uint32_t *marked, uint32_t *differs
    ) noexcept nogil:
        """Lower `least` to the present states, and say which of those differ from the mark.

        States compare as binary numbers: the first node at which two differ decides, and the state
        is the lower if `least` has the 1 there. Up to that node the two agree, so one pass can
        both compare and copy.
        """
        cdef const uint32_t *state = &self.registers[FIRST_NODE, 0]
        cdef uint32_t[WORDS] decided, lower, away
        cdef uint32_t gap
        cdef int64_t node
        cdef int word
        for word in range(WORDS):
            decided[word] = lower[word] = away[word] = 0
        for node in range(self.nodes):
            for word in range(WORDS):
                gap = state[word] ^ least[word]
                lower[word] |= gap & least[word] & ~decided[word]
                decided[word] |= gap
                away[word] |= state[word] ^ marked[word]
                least[word] ^= gap & lower[word]
            state, least, marked = state + WORDS, least + WORDS, marked + WORDS
        memcpy(differs, away, PLANE_BYTES)

    cdef void mark(
        self, uint32_t *least, uint32_t *marked, const uint32_t *searching
    ) noexcept nogil:
        cdef int64_t index
        memcpy(marked, &self.registers[FIRST_NODE, 0], self.nodes * PLANE_BYTES)
        for index in range(self.nodes * WORDS):
            least[index] ^= (least[index] ^ marked[index]) & searching[index % WORDS]


cdef int note_returns(
    uint32_t *searching, const uint32_t *differs, int64_t *lengths, int64_t length
) noexcept nogil:
    """End the search of the lanes that are back at their mark, and count them."""
    cdef uint32_t returned
    cdef int word, row, count = 0
    for word in range(WORDS):
        returned = searching[word] & ~differs[word]
        searching[word] ^= returned
        for row in range(32 if returned else 0):
            if returned >> row & 1:
                lengths[row * WORDS + word] = length
                count += 1
    return count
