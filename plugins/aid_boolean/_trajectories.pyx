# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Following 1,024 trajectories at once, each with its own nodes held, to see where they end.

Holding is two masks: a node's next value is rule & free | held_on. A lane succeeds if no node of
the target has the other value or varies in the last window of time, which stands for the attractor.

A literal is a node with a value, numbered 2 * node + value. Lane 32 * w + b is bit b of word w.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from aid_boolean._machine cimport FIRST_NODE, LANES, PLANE_BYTES, WORDS, Machine


cdef inline int64_t random_below(uint64_t *state, int64_t count) noexcept nogil:
    """SplitMix64 (Steele, Lea and Flood 2014). Its top 32 bits, as a fraction, scale `count`."""
    state[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = state[0]
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return ((z >> 32) * <uint64_t>count) >> 32


cdef inline bint is_empty(const uint32_t *plane) noexcept nogil:
    cdef uint32_t bits = 0
    cdef int word
    for word in range(WORDS):
        bits |= plane[word]
    return bits == 0


cdef class Trajectories(Machine):
    """A Machine that can hold nodes, update one node at a time, and watch a target.

    `own_gates` lists for each node the gates of its rule. `target` has literals.
    """

    cdef int64_t[::1] own_gates, first_own, target
    cdef uint32_t[:, ::1] free  # for each node, the lanes in which it is not held
    cdef uint32_t[:, ::1] held_on  # and those in which it is held on
    cdef uint32_t[:, ::1] varied  # and those in which it changed during the present window
    cdef uint32_t[:, ::1] marked

    def __init__(self, gates, outputs, operands, tables, own_gates, target):
        super().__init__(gates, outputs, operands, tables)
        listed = [gate for each in own_gates for gate in each]
        if (
            len(own_gates) != self.nodes
            or not all([0 <= gate < len(gates) for gate in listed])
            or not all([0 <= literal < 2 * self.nodes for literal in target])
        ):
            raise ValueError("no such gate or node")
        self.own_gates, self.target = np.array([*listed, 0], np.int64), np.array(target, np.int64)
        self.first_own = np.cumsum([0, *map(len, own_gates)], dtype=np.int64)
        planes = np.zeros((4, self.nodes + 1, WORDS), np.uint32)
        self.free, self.held_on, self.varied, self.marked = planes
        self.free[:] = 0xFFFFFFFFU

    def hold(self, const int32_t[:, ::1] sets, int64_t copies):
        """Hold each row's literals in `copies` consecutive lanes. Negative entries are skipped."""
        if not 0 < copies <= LANES or sets.shape[0] * copies > LANES:
            raise ValueError("too many sets")
        cdef int64_t row, column, lane, literal
        cdef uint32_t bit
        memset(&self.free[0, 0], 0xFF, self.nodes * PLANE_BYTES)
        memset(&self.held_on[0, 0], 0, self.nodes * PLANE_BYTES)
        for row in range(sets.shape[0]):
            for column in range(sets.shape[1]):
                literal = sets[row, column]
                if literal >= 2 * self.nodes:
                    raise ValueError("no such node")
                for lane in range(row * copies, (row + 1) * copies if literal >= 0 else 0):
                    bit = 1U << (lane % 32)
                    self.free[literal >> 1, lane // 32] &= ~bit
                    if literal & 1:
                        self.held_on[literal >> 1, lane // 32] |= bit

    def follow(
        self, const uint32_t[:, :, ::1] starts, int64_t steps, seeds=None, bint with_values=False
    ):
        """Make one run from each start: asynchronous if it has a seed, and else synchronous.

        `starts` has words by run and node, which repeat to fill a plane. An asynchronous step is as
        many updates of a random node as there are nodes; the lanes of a run share that order.

        The result has four arrays with a plane for each run: the lanes that miss the target in the
        end, those that missed it at half time, those that showed no fixed point or cycle, and for
        each literal those that take its value in the end. The last is empty unless `with_values`.
        """
        cdef int64_t run, runs = starts.shape[0], width = starts.shape[2]
        cdef bint is_synchronous = seeds is None
        cdef const uint64_t[::1] orders = np.zeros(runs, np.uint64) if is_synchronous else seeds
        if starts.shape[1] != self.nodes or orders.shape[0] != runs or steps < 1:
            raise ValueError("each run needs a start, a seed and steps")
        if width not in (1, 2, 4, 8, 16, 32):
            raise ValueError("the starts do not fill a plane")
        results = (
            *np.zeros((3, runs, WORDS), np.uint32),
            np.empty((runs, 2 * self.nodes * with_values, WORDS), np.uint32),
        )
        cdef uint32_t[:, ::1] missed = results[0], missed_early = results[1], moving = results[2]
        cdef uint32_t[:, :, ::1] values = results[3]
        with nogil:
            for run in range(runs):
                self.begin(&starts[run, 0, 0], width)
                if is_synchronous:
                    self.run_synchronously(steps, &missed_early[run, 0], &moving[run, 0])
                else:
                    self.run_asynchronously(
                        steps, orders[run], &missed_early[run, 0], &moving[run, 0]
                    )
                self.find_missed(&missed[run, 0])
                if with_values:
                    self.list_values(&values[run, 0, 0])
        return results

    cdef void begin(self, const uint32_t *start, int64_t width) noexcept nogil:
        cdef int64_t node
        cdef int word
        for node in range(self.nodes):
            for word in range(WORDS):
                self.registers[FIRST_NODE + node, word] = (
                    start[node * width + (word & (width - 1))] & self.free[node, word]
                    | self.held_on[node, word]
                )
        memset(&self.varied[0, 0], 0, self.nodes * PLANE_BYTES)

    cdef int run_synchronously(
        self, int64_t steps, uint32_t *missed_early, uint32_t *searching
    ) except -1 nogil:
        """Brent's method, as in Machine.settle. A lane that is back at its mark has gone once round
        its cycle, so the nodes that varied since the mark are those that vary on the cycle.
        """
        cdef uint32_t *states = &self.registers[FIRST_NODE, 0]
        cdef uint32_t[WORDS] moving, away
        cdef int64_t time
        cdef int word
        memset(searching, 0xFF, PLANE_BYTES)
        for time in range(steps):
            if time & (time - 1) == 0:  # 0, or a power of two
                self.find_missed(missed_early)
                memcpy(&self.marked[0, 0], states, self.nodes * PLANE_BYTES)
                for word in range(WORDS):
                    away[word] = ~searching[word]
                self.keep_varied(away)
            self.look_ahead(moving, away)
            memcpy(states, &self.following[0, 0], self.nodes * PLANE_BYTES)
            for word in range(WORDS):
                searching[word] &= moving[word] & away[word]
            if is_empty(searching):
                break
        self.keep_varied(moving)
        return 0

    cdef int run_asynchronously(
        self, int64_t steps, uint64_t order, uint32_t *missed_early, uint32_t *moving
    ) except -1 nogil:
        """A random walk shows no cycle, so the second half of the run stands for the attractor.
        Only a lane that has come to a fixed point is judged by that alone.
        """
        cdef uint32_t[WORDS] away
        cdef int64_t time, _
        for time in range(steps):
            if time == steps // 2:
                self.look_ahead(moving, away)
                self.keep_varied(moving)
                self.find_missed(missed_early)
            if time == steps // 2 or time == steps // 4:
                memset(&self.varied[0, 0], 0, self.nodes * PLANE_BYTES)
            memset(moving, 0, PLANE_BYTES)
            for _ in range(self.nodes):
                self.update(random_below(&order, self.nodes), moving)
            # A step passes over some nodes, so a quiet one does not yet show a fixed point.
            if is_empty(moving) or time == steps - 1:
                self.look_ahead(moving, away)
                if is_empty(moving):
                    break
        self.keep_varied(moving)
        return 0

    cdef int look_ahead(self, uint32_t *moving, uint32_t *away) except -1 nogil:
        """Compute every node's next value. Find the lanes where any differs from now, and from the
        mark. A node that is about to change counts as varied.
        """
        cdef uint32_t[WORDS] changes, distance, value, varied
        cdef const uint32_t *rule
        cdef const uint32_t *state
        cdef int64_t node
        cdef int word
        self.evaluate()
        for word in range(WORDS):
            changes[word] = distance[word] = 0
        for node in range(self.nodes):
            rule = &self.registers[self.outputs[node], 0]
            state = &self.registers[FIRST_NODE + node, 0]
            for word in range(WORDS):
                value[word] = rule[word] & self.free[node, word] | self.held_on[node, word]
                varied[word] = self.varied[node, word] | (value[word] ^ state[word])
                changes[word] |= value[word] ^ state[word]
                distance[word] |= value[word] ^ self.marked[node, word]
            memcpy(&self.following[node, 0], value, PLANE_BYTES)
            memcpy(&self.varied[node, 0], varied, PLANE_BYTES)
        memcpy(moving, changes, PLANE_BYTES)
        memcpy(away, distance, PLANE_BYTES)
        return 0

    cdef inline int update(self, int64_t node, uint32_t *moving) except -1 nogil:
        """Apply one node's rule, and add the lanes in which it changes to `moving`."""
        cdef int64_t first = self.first_own[node]
        self.run_gates(&self.own_gates[first], self.first_own[node + 1] - first)
        cdef const uint32_t *rule = &self.registers[self.outputs[node], 0]
        cdef const uint32_t *free = &self.free[node, 0]
        cdef uint32_t *state = &self.registers[FIRST_NODE + node, 0]
        cdef uint32_t *varied = &self.varied[node, 0]
        cdef uint32_t[WORDS] flips
        cdef int word
        for word in range(WORDS):
            flips[word] = (rule[word] ^ state[word]) & free[word]
        for word in range(WORDS):
            state[word] ^= flips[word]
        for word in range(WORDS):
            varied[word] |= flips[word]
        for word in range(WORDS):
            moving[word] |= flips[word]
        return 0

    cdef void keep_varied(self, const uint32_t *lanes) noexcept nogil:
        """Forget what varied in all other lanes."""
        cdef uint32_t *varied = &self.varied[0, 0]
        cdef uint32_t[WORDS] kept
        cdef int64_t node
        cdef int word
        memcpy(kept, lanes, PLANE_BYTES)
        for node in range(self.nodes):
            for word in range(WORDS):
                varied[node * WORDS + word] &= kept[word]

    cdef void find_missed(self, uint32_t *missed) noexcept nogil:
        """The lanes in which a node of the target has the other value, or varied."""
        cdef int64_t place, node
        cdef uint32_t wanted
        cdef int word
        memset(missed, 0, PLANE_BYTES)
        for place in range(self.target.shape[0]):
            node, wanted = self.target[place] >> 1, -<uint32_t>(self.target[place] & 1)
            for word in range(WORDS):
                missed[word] |= self.registers[FIRST_NODE + node, word] ^ wanted
                missed[word] |= self.varied[node, word]

    cdef void list_values(self, uint32_t *values) noexcept nogil:
        cdef const uint32_t *state
        cdef int64_t node
        cdef int word
        for node in range(self.nodes):
            state = &self.registers[FIRST_NODE + node, 0]
            for word in range(WORDS):
                values[word] = ~state[word] | self.varied[node, word]
                values[WORDS + word] = state[word] | self.varied[node, word]
            values += 2 * WORDS
