# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Valuing the same candidates again after every step of a greedy loop.

A *term* is one block's count changing by one amount. A candidate's *recipe* is the list of terms
that its writes cause. A term's value is renewed when that count changes, and a recipe only when a
cell near the candidate changes. Candidates with the same neighbourhood share a recipe and its sum.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp

from aid_bdm._code cimport LANES, changed_bits, mixed
from aid_bdm._counter cimport BlockCounter, Tally, cost_at
from aid_bdm._ledger cimport CODE, Ledger, lanes_behind, term

cdef enum:
    MOST_TERMS = 1 << 19
    MOST_LISTED = 1 << 26
    PADDING = 4  # recipes are padded to this many terms with term 0, which is worth nothing


cdef struct Term:
    int64_t count  # the count that its value was computed for
    int64_t change
    uint32_t slot
    int32_t next  # the next term of the same slot, or 0


cdef struct Recipe:
    double value
    int64_t valued_at
    int32_t start
    int32_t length


cdef class Watcher:
    """Groups of writes on a counter whose slots never move.

    `touch` must hear of every write that the counter keeps. `reach` is how far apart two cells of
    one block can be.
    """

    cdef BlockCounter counter
    cdef const int64_t[::1] rows, columns, values, offsets
    cdef int[::1] undo
    cdef int64_t reach, clock
    cdef int64_t[::1] row_touched_at, column_touched_at, derived_at
    cdef int32_t[::1] recipe_of, first_term, listed, recipe_table
    cdef double[::1] term_values
    cdef Term *terms
    cdef Recipe *recipes
    cdef object memory
    cdef Py_ssize_t term_count, recipe_count, most_recipes, listed_count

    def __init__(self, BlockCounter counter, int64_t reach, rows, columns, values, offsets):
        self.counter, self.reach = counter, reach
        self.rows, self.columns = np.array(rows), np.array(columns)
        self.values, self.offsets = np.array(values), np.array(offsets)
        largest = counter.check(self.rows, self.columns, self.values, self.offsets)
        groups, slots = len(offsets) - 1, counter.tally.slots
        if slots > MOST_TERMS // 2:
            raise ValueError("the counter has too many slots to watch")
        self.undo = np.empty(largest + 1, np.intc)
        self.row_touched_at = np.zeros(counter.height, np.int64)
        self.column_touched_at = np.zeros(counter.width, np.int64)
        self.derived_at = np.zeros(groups, np.int64)
        self.recipe_of = np.zeros(groups, np.int32)
        self.first_term = np.zeros(slots, np.int32)
        self.term_values = np.zeros(MOST_TERMS * (LANES if counter.ledger.formula == CODE else 1))
        self.listed = np.empty(min(64 * len(rows), MOST_LISTED) + 2 * slots + PADDING, np.int32)
        self.most_recipes = min(2 * groups + 64, MOST_LISTED)
        self.recipe_table = np.zeros(2 * self.most_recipes, np.int32)
        self.memory = (
            np.empty(MOST_TERMS * sizeof(Term) // 8, np.int64),
            np.empty(self.most_recipes * sizeof(Recipe) // 8, np.int64),
        )
        cdef int64_t[::1] terms = self.memory[0], recipes = self.memory[1]
        self.terms, self.recipes = <Term *> &terms[0], <Recipe *> &recipes[0]
        self.forget()

    def touch(self, const int64_t[::1] rows, const int64_t[::1] columns):
        """Hear of kept writes, which the counter has checked."""
        cdef Py_ssize_t at
        self.clock += 1
        for at in range(min(rows.shape[0], columns.shape[0])):
            stamp(self.row_touched_at, rows[at], self.reach, self.clock)
            stamp(self.column_touched_at, columns[at], self.reach, self.clock)

    def probe(self, const int64_t[::1] groups):
        """The sum after each of these groups alone."""
        result = np.empty(groups.shape[0])
        cdef double[::1] sums = result
        cdef double before = self.counter.total()
        cdef Py_ssize_t at
        cdef int64_t group
        cdef Recipe *recipe
        cdef const int32_t *terms
        cdef double lanes[LANES]
        cdef bint is_code = self.counter.ledger.formula == CODE
        if is_code:
            before = lanes_behind(self.counter.ledger.lanes, lanes)
        self.clock += 1
        with nogil:
            self.renew_terms()
            for at in range(groups.shape[0]):
                group = groups[at]
                if not 0 <= group < self.recipe_of.shape[0]:
                    raise IndexError("there is no such group")
                if is_stale(self, group):
                    self.derive(group)
                recipe = &self.recipes[self.recipe_of[group]]
                if recipe.valued_at != self.clock:
                    recipe.valued_at = self.clock
                    terms = &self.listed[recipe.start]
                    if is_code:
                        recipe.value = mix_up(&self.term_values[0], terms, recipe.length, lanes)
                    else:
                        recipe.value = add_up(&self.term_values[0], terms, recipe.length)
                sums[at] = before + recipe.value
        return result

    cdef void forget(self) noexcept nogil:
        """Start afresh, which is how the room of outdated recipes is won back."""
        self.recipe_of[:] = 0
        self.first_term[:] = 0
        self.recipe_table[:] = 0
        self.term_count, self.recipe_count, self.listed_count = 1, 1, 0

    cdef void renew_terms(self) noexcept nogil:
        cdef Tally *tally = &self.counter.tally
        cdef Py_ssize_t index
        for index in range(1, self.term_count):
            if self.terms[index].count != tally.entries[self.terms[index].slot].count:
                self.value_term(index)

    cdef void value_term(self, Py_ssize_t index) noexcept nogil:
        cdef Tally *tally = &self.counter.tally
        cdef Term *it = &self.terms[index]
        it.count = tally.entries[it.slot].count
        # Only an outdated recipe takes away more blocks than there are.
        cdef int64_t after = max(it.count + it.change, 0)
        cdef const Ledger *ledger = &self.counter.ledger
        cdef double share, cost = cost_at(tally, it.slot)
        cdef int lane
        if ledger.formula != CODE:
            self.term_values[index] = term(ledger, cost, after) - term(ledger, cost, it.count)
            return
        for lane in range(LANES):
            share = ledger.concentrations[lane] * cost
            self.term_values[index * LANES + lane] = changed_bits(share, it.count, after - it.count)

    cdef int32_t term_for(self, uint32_t slot, int64_t change) noexcept nogil:
        cdef int32_t index = self.first_term[slot]
        while index and self.terms[index].change != change:
            index = self.terms[index].next
        if not index:
            index = self.term_count
            self.term_count += 1
            self.terms[index] = Term(0, change, slot, self.first_term[slot])
            self.first_term[slot] = index
            self.value_term(index)
        return index

    cdef int derive(self, int64_t group) except -1 nogil:
        """Work out a group's recipe by trying its writes."""
        cdef Tally *tally = &self.counter.tally
        cdef Py_ssize_t at = self.offsets[group], length = 0
        cdef int64_t change
        cdef int32_t *terms
        self.counter.attempt(
            &self.rows[at],
            &self.columns[at],
            &self.values[at],
            self.offsets[group + 1] - at,
            &self.undo[0],
        )
        if (
            self.recipe_count == self.most_recipes
            or self.term_count + tally.dirty_count > MOST_TERMS
            or self.listed_count + tally.dirty_count + PADDING > self.listed.shape[0]
        ):
            self.forget()
        terms = &self.listed[self.listed_count]
        for at in range(tally.dirty_count):
            change = tally.entries[tally.dirty[at]].pending >> 1
            tally.entries[tally.dirty[at]].pending = 0
            if change:
                terms[length] = self.term_for(tally.dirty[at], change)
                length += 1
        tally.dirty_count = 0
        while length % PADDING:
            terms[length] = 0
            length += 1
        self.recipe_of[group] = self.recipe_for(terms, length)
        self.derived_at[group] = self.clock
        return 0

    cdef int32_t recipe_for(self, const int32_t *terms, Py_ssize_t length) noexcept nogil:
        """The known recipe with the terms just listed, or else a new one that keeps them."""
        cdef uint64_t digest = length, size = self.recipe_table.shape[0]
        cdef Py_ssize_t at
        cdef Recipe *known
        for at in range(length):
            digest = (digest + terms[at]) * 0x9E3779B97F4A7C15ULL
        at = (digest >> 32) * size >> 32
        while self.recipe_table[at]:
            known = &self.recipes[self.recipe_table[at]]
            if known.length == length and not memcmp(&self.listed[known.start], terms, 4 * length):
                return self.recipe_table[at]
            at = (at + 1) % size
        self.recipes[self.recipe_count] = Recipe(0, 0, self.listed_count, length)
        self.recipe_table[at] = self.recipe_count
        self.recipe_count += 1
        self.listed_count += length
        return self.recipe_table[at]


cdef void stamp(int64_t[::1] times, int64_t centre, int64_t reach, int64_t now) noexcept:
    cdef int64_t position, length = times.shape[0]
    for position in range(centre - reach, centre + reach + 1):
        times[(position % length + length) % length] = now


cdef inline bint is_stale(Watcher watcher, int64_t group) noexcept nogil:
    cdef int64_t at, since = watcher.derived_at[group]
    for at in range(watcher.offsets[group], watcher.offsets[group + 1]):
        if (
            watcher.row_touched_at[watcher.rows[at]] > since
            and watcher.column_touched_at[watcher.columns[at]] > since
        ):
            return True
    return watcher.recipe_of[group] == 0


cdef inline double add_up(const double *values, const int32_t *terms, int length) noexcept nogil:
    # Four sums at once, since each addition must wait for the one before it.
    cdef double a = 0, b = 0, c = 0, d = 0
    cdef int at
    for at in range(0, length, 4):
        a += values[terms[at]]
        b += values[terms[at + 1]]
        c += values[terms[at + 2]]
        d += values[terms[at + 3]]
    return (a + b) + (c + d)


cdef inline double mix_up(
    const double *values, const int32_t *terms, int length, const double *before
) noexcept nogil:
    """Add up a code's terms, which have a value per lane, and mix the lanes."""
    cdef double lanes[LANES]
    cdef int at, lane
    for lane in range(LANES):
        lanes[lane] = 0
    for at in range(length):
        for lane in range(LANES):
            lanes[lane] += values[terms[at] * LANES + lane]
    for lane in range(LANES):
        lanes[lane] += before[lane]
    return mixed(lanes)
