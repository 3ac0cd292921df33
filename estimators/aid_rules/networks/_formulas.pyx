# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""A beam search for a formula of AND and OR that gives an outcome.

Most published rules of gene networks are short formulas, which cost far fewer bits than a table of
the same inputs. A formula grows by joining one more literal to any of its parts, as in logic
regression (Ruczinski, Kooperberg and LeBlanc 2003, Journal of Computational and Graphical
Statistics 12, 475-511).

Joining a literal to a part changes the formula only in the rows where that part decides it. So two
popcounts for each variable give the new table of formula against outcome, for both signs.
Formulas are in postfix order, as formulas.py defines them.
"""

import numpy as np

from aid_rules.packing import adaptive_tables

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy

from aid_rules.counting cimport adaptive_bits, count_ones

cdef enum:
    AND = -1
    OR = -2
    MOST_LITERALS = 12
    MOST_TOKENS = 2 * MOST_LITERALS - 1
    WIDEST = 32


cdef struct Formula:
    int32_t tokens[MOST_TOKENS]
    int32_t size
    double cost  # of naming it
    double bits  # of naming it, and of the outcomes given its values
    double signature


cdef struct Beam:
    Formula formulas[WIDEST]  # the shortest first
    Py_ssize_t count


def best_formulas(columns, outcomes, rows, costs, double operator_bits, width):
    """Formulas with their bits: the `width` best of each size, until growing stops paying.

    `columns` and `outcomes` are packed, and `costs` has the bits of each literal.
    """
    cdef Search search = Search(columns, outcomes, rows, costs, operator_bits, width)
    cdef Beam beam, grown
    cdef Py_ssize_t at, stalled = 0
    cdef double best = INFINITY
    found = []
    search.start(&beam)
    while beam.count:
        for at in range(beam.count):
            tokens = tuple(beam.formulas[at].tokens)[: beam.formulas[at].size]
            found.append((beam.formulas[at].bits, tokens))
        stalled = 0 if beam.formulas[0].bits < best else stalled + 1
        best = min(best, beam.formulas[0].bits)
        if stalled == 2 or beam.formulas[0].size == MOST_TOKENS:
            break
        if beam.formulas[0].cost + operator_bits > best:
            break  # even a perfect fit would not pay for a longer formula
        grown.count = 0
        with nogil:
            for at in range(beam.count):
                search.grow(&beam.formulas[at], &grown)
        beam = grown
    return found


cdef class Search:
    cdef const uint64_t[:, ::1] columns
    cdef const uint64_t[::1] outcomes
    cdef const double[::1] costs, per_outcome, per_total
    cdef uint64_t[:, ::1] values, deciding, masks
    cdef uint64_t[::1] every_row
    cdef int32_t[::1] counts
    cdef int32_t totals[2]  # the rows of each outcome
    cdef Py_ssize_t variables, words, width
    cdef double operator_bits

    def __init__(self, columns, outcomes, rows, costs, operator_bits, width):
        self.columns, self.outcomes, self.costs = columns, outcomes, costs
        self.variables, self.words = columns.shape
        self.operator_bits, self.width = operator_bits, width
        if not (
            len(outcomes) == self.words == (rows + 63) // 64 > 0
            and len(costs) == 2 * self.variables > 0
            and 0 < width <= WIDEST
        ):
            raise ValueError("the columns, outcomes, costs and width do not agree")
        self.per_outcome, self.per_total = adaptive_tables(rows)
        self.values, self.deciding = np.empty((2, MOST_TOKENS, self.words), np.uint64)
        self.masks = np.empty((2, self.words), np.uint64)
        self.counts = np.empty(2 * self.variables, np.int32)
        self.every_row = np.full(self.words, 2**64 - 1, np.uint64)
        self.every_row[self.words - 1] >>= -rows & 63
        self.split(&self.every_row[0], &self.every_row[0], 0, self.totals)

    cdef void start(self, Beam* beam) noexcept nogil:
        """The best single literals. Each is the constant 0, joined to it by OR."""
        cdef Formula empty
        cdef int32_t on[2]
        empty.size, empty.cost, beam.count, on[0], on[1] = 0, 0, 0, 0, 0
        self.join(&empty, -1, OR, on, self.totals, beam)

    cdef void grow(self, const Formula* formula, Beam* beam) noexcept nogil:
        cdef Py_ssize_t parents[MOST_TOKENS]
        cdef Py_ssize_t root = formula.size - 1, part
        cdef int32_t on[2]
        cdef int32_t exposed[2]
        cdef int32_t operator
        cdef uint64_t flip
        self.evaluate(formula, parents)
        self.split(&self.every_row[0], &self.values[root, 0], 0, on)
        for part in range(formula.size):
            for operator in range(OR, AND + 1):
                # (a & x) & b is the same as (a & b) & x, which the parent's turn covers.
                if part != root and formula.tokens[parents[part]] == operator:
                    continue
                # AND can switch off the rows where the part is on, and OR the reverse.
                flip = -<uint64_t> (operator == OR)
                self.split(&self.deciding[part, 0], &self.values[part, 0], flip, exposed)
                self.join(formula, part, operator, on, exposed, beam)

    cdef void evaluate(self, const Formula* formula, Py_ssize_t* parents) noexcept nogil:
        """Find the value of each part, and the rows in which that value decides the whole."""
        cdef Py_ssize_t stack[MOST_TOKENS]
        cdef Py_ssize_t siblings[MOST_TOKENS]
        cdef Py_ssize_t depth = 0, part, left, right, w
        cdef int32_t token
        cdef uint64_t flip
        for part in range(formula.size):
            token = formula.tokens[part]
            if token >= 0:
                flip = -<uint64_t> (token & 1)
                for w in range(self.words):
                    self.values[part, w] = self.columns[token >> 1, w] ^ flip
            else:
                depth -= 2
                left, right = stack[depth], stack[depth + 1]
                parents[left] = parents[right] = part
                siblings[left], siblings[right] = right, left
                for w in range(self.words):
                    if token == AND:
                        self.values[part, w] = self.values[left, w] & self.values[right, w]
                    else:
                        self.values[part, w] = self.values[left, w] | self.values[right, w]
            stack[depth] = part
            depth += 1
        memcpy(&self.deciding[formula.size - 1, 0], &self.every_row[0], self.words * 8)
        for part in range(formula.size - 2, -1, -1):
            flip = -<uint64_t> (formula.tokens[parents[part]] == OR)
            for w in range(self.words):
                self.deciding[part, w] = (
                    self.deciding[parents[part], w] & (self.values[siblings[part], w] ^ flip)
                )

    cdef void split(
        self, const uint64_t* within, const uint64_t* value, uint64_t flip, int32_t* sizes
    ) noexcept nogil:
        """For each outcome, set its mask to the rows of `within` where `value ^ flip` is on."""
        cdef Py_ssize_t w
        for w in range(self.words):
            self.masks[0, w] = within[w] & (value[w] ^ flip) & ~self.outcomes[w]
            self.masks[1, w] = within[w] & (value[w] ^ flip) & self.outcomes[w]
        count_ones(&self.every_row[0], 1, &self.masks[0, 0], 2, self.words, sizes)

    cdef void join(
        self,
        const Formula* formula,
        Py_ssize_t part,
        int32_t operator,
        const int32_t* on,
        const int32_t* exposed,
        Beam* beam,
    ) noexcept nogil:
        """Offer the beam each literal, joined to a part. The masks hold the rows that can switch.

        `on` counts the rows of each outcome in which the formula is on, and `exposed` the masks.
        """
        cdef const double* per_outcome = &self.per_outcome[0]
        cdef const double* per_total = &self.per_total[0]
        cdef int32_t* counts = &self.counts[0]
        cdef double cost = formula.cost + (self.operator_bits if formula.size else 0), bits
        cdef Formula longer
        cdef Py_ssize_t literal, wrong, right, zeros = self.totals[0], ones = self.totals[1]
        count_ones(&self.columns[0, 0], self.variables, &self.masks[0, 0], 2, self.words, counts)
        for literal in range(2 * self.variables):
            # First the exposed rows in which the literal is on, then all in which the formula is.
            wrong, right = counts[literal & ~1], counts[literal | 1]
            if literal & 1:
                wrong, right = exposed[0] - wrong, exposed[1] - right
            wrong += on[0] - (exposed[0] if operator == AND else 0)
            right += on[1] - (exposed[1] if operator == AND else 0)
            if right * zeros <= wrong * ones or (wrong == on[0] and right == on[1]):
                continue  # it goes against the outcome, or the literal does nothing
            bits = adaptive_bits(per_outcome, per_total, wrong, right)
            bits += adaptive_bits(per_outcome, per_total, zeros - wrong, ones - right)
            bits += cost + self.costs[literal]
            if beam.count < self.width or bits < beam.formulas[beam.count - 1].bits:
                longer = joined(formula, part, literal, operator)
                self.keep(longer, cost + self.costs[literal], bits, beam)

    cdef void keep(self, Formula formula, double cost, double bits, Beam* beam) noexcept nogil:
        cdef Py_ssize_t at
        formula.cost, formula.bits, formula.signature = cost, bits, signature(&formula)
        for at in range(beam.count):
            if fabs(beam.formulas[at].signature - formula.signature) < 1e-13:
                return
        beam.count = min(beam.count + 1, self.width)
        at = beam.count - 1
        while at and beam.formulas[at - 1].bits > bits:
            beam.formulas[at] = beam.formulas[at - 1]
            at -= 1
        beam.formulas[at] = formula


cdef Formula joined(
    const Formula* formula, Py_ssize_t part, int32_t literal, int32_t operator
) noexcept nogil:
    cdef Formula result = formula[0]
    cdef Py_ssize_t at
    result.tokens[part + 1], result.size = literal, 1
    if formula.size:
        result.tokens[part + 2], result.size = operator, formula.size + 2
        for at in range(part + 1, formula.size):
            result.tokens[at + 2] = formula.tokens[at]
    return result


cdef double signature(const Formula* formula) noexcept nogil:
    """A number that is the same for any order of the operands, and otherwise all but never.

    It is the chance that the formula is on, if each literal is on with a chance of its own.
    """
    cdef double stack[MOST_LITERALS]
    cdef Py_ssize_t depth = 0, at
    cdef uint64_t mixed
    for at in range(formula.size):
        if formula.tokens[at] >= 0:
            mixed = (formula.tokens[at] + <uint64_t> 1) * 0x9E3779B97F4A7C15ULL
            mixed = (mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9ULL
            stack[depth] = 0.25 + (mixed >> 12) / 9007199254740992.0
            depth += 1
        else:
            depth -= 1
            if formula.tokens[at] == AND:
                stack[depth - 1] *= stack[depth]
            else:
                stack[depth - 1] = 1 - (1 - stack[depth - 1]) * (1 - stack[depth])
    return stack[0]
