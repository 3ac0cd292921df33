# cython: boundscheck=False, wraparound=False, cdivision=True, initializedcheck=False
"""What a Boolean rule says of cells whose true values are uncertain.

A rule comes as a decision diagram: node 0 is false, node 1 is true, and each further node is a row
(input, low, high) that takes the earlier node `high` where that input is on, and else `low`. If the
inputs are on independently, with the chances q, a node is true with the chance

    p[node] = p[low] + q[input] * (p[high] - p[low]).

The last node is the rule's output.
"""

import numpy as np

from libc.math cimport frexp, log2
from libc.stdint cimport int64_t

cdef enum:
    BLOCK = 32  # rows done at once: enough for vectors, and few enough for a product not to vanish
    MOST_RATES = 8
    MOST_INPUTS = 64


cdef int check(
    const int64_t[:, ::1] diagram, const int64_t[::1] inputs, Py_ssize_t variables
) except -1:
    cdef Py_ssize_t at
    if diagram.shape[1] != 3 or not diagram.shape[0] or not 0 < inputs.shape[0] <= MOST_INPUTS:
        raise ValueError("a diagram has 1 to 64 inputs, and at least one node of three numbers")
    for at in range(diagram.shape[0]):
        if not 0 <= diagram[at, 0] < inputs.shape[0]:
            raise IndexError("a node reads no input")
        if not (0 <= diagram[at, 1] < at + 2 and 0 <= diagram[at, 2] < at + 2):
            raise IndexError("a node must lead to earlier ones")
    for at in range(inputs.shape[0]):
        if not 0 <= inputs[at] < variables:
            raise IndexError("an input is no variable")
    return 0


def surprises(
    const int64_t[:, ::1] diagram,
    const int64_t[::1] inputs,
    const double[:, ::1] chances,
    const int64_t[::1] replaced,
    const double[:, ::1] replacements,
    const double[::1] outcomes,
    const double[::1] rates,
):
    """How badly a rule fits, in bits, for each rate at which it may be broken.

    `chances` has a row for each variable, with its chance of being on in each transition. For the
    variables in `replaced`, the rows of `replacements` count instead. `outcomes` has the chances of
    the target one step later. If the rule's output agrees with the target with the chance a, then
    that transition has the likelihood rate + (1 - 2 rate) a.
    """
    check(diagram, inputs, chances.shape[0])
    if not chances.shape[1] == replacements.shape[1] == outcomes.shape[0]:
        raise ValueError("the chances and outcomes differ in length")
    if replaced.shape[0] != replacements.shape[0] or rates.shape[0] > MOST_RATES:
        raise ValueError("a replacement is missing, or there are too many rates")
    cdef const double* rows[MOST_INPUTS]
    cdef double[:, ::1] nodes = np.empty((diagram.shape[0] + 2, BLOCK))
    cdef double products[MOST_RATES]
    cdef int64_t exponents[MOST_RATES]
    cdef double rate[MOST_RATES]
    cdef Py_ssize_t block, start, size, node, row, at
    cdef const double *q
    cdef double *low
    cdef double *high
    cdef double *p
    cdef double agreement
    cdef int exponent
    with nogil:
        nodes[0, :], nodes[1, :] = 0, 1
        for at in range(inputs.shape[0]):
            rows[at] = &chances[inputs[at], 0]
            for row in range(replaced.shape[0]):
                if replaced[row] == inputs[at]:
                    rows[at] = &replacements[row, 0]
        for at in range(MOST_RATES):
            products[at], exponents[at], rate[at] = 1, 0, rates[at] if at < rates.shape[0] else 0.5
        for block in range((outcomes.shape[0] + BLOCK - 1) // BLOCK):
            start = block * BLOCK
            size = min(BLOCK, outcomes.shape[0] - start)
            for node in range(diagram.shape[0]):
                q, p = rows[diagram[node, 0]] + start, &nodes[node + 2, 0]
                low, high = &nodes[diagram[node, 1], 0], &nodes[diagram[node, 2], 0]
                for row in range(size):
                    p[row] = low[row] + q[row] * (high[row] - low[row])
            q = &outcomes[start]
            for row in range(size):
                agreement = p[row] * q[row] + (1 - p[row]) * (1 - q[row])
                for at in range(MOST_RATES):
                    products[at] *= rate[at] + (1 - 2 * rate[at]) * agreement
            for at in range(MOST_RATES):
                products[at] = frexp(products[at], &exponent)
                exponents[at] += exponent
    return [-log2(products[at]) - exponents[at] for at in range(rates.shape[0])]


def pass_messages(
    const int64_t[:, ::1] diagram,
    const int64_t[::1] inputs,
    Py_ssize_t target,
    double rate,
    const int64_t[::1] before,
    double[:, ::1] odds,
    double[:, ::1] messages,
    Py_ssize_t start,
    Py_ssize_t stop,
):
    """Let one variable's rule update the odds of its inputs and its outputs, in some transitions.

    `odds` is variables by rows, and a transition leads from a row in `before` to the next. Each
    cell's odds are a product with one factor, a message, from each rule that it takes part in.
    `messages` has this rule's: a row for each input, and a last one for the target. Only the
    transitions from `start` up to `stop` are updated.

    Without its own messages, the rule sees inputs that are on with the chances q, and its output is
    on with the chance p. As p is linear in each q, with some slope, fixing that input on or off
    gives p + (1 - q) slope or p - q slope. The message is the ratio of the two likelihoods.
    """
    check(diagram, inputs, odds.shape[0])
    cdef Py_ssize_t count = inputs.shape[0], last = diagram.shape[0] + 1, step, row, at, node
    if (messages.shape[0], messages.shape[1]) != (count + 1, before.shape[0]):
        raise ValueError("there is a message for each input and the target, in each transition")
    start, stop = max(start, 0), min(stop, before.shape[0])
    for step in range(start, stop):
        if not (0 <= target < odds.shape[0] and 0 <= before[step] < odds.shape[1] - 1):
            raise IndexError("the target or a transition lies outside")
    cdef double[:, ::1] scratch = np.zeros((5, max(count, last + 1)))
    cdef double *rest = &scratch[0, 0]  # an input's odds without this rule's message
    cdef double *q = &scratch[1, 0]
    cdef double *slopes = &scratch[2, 0]
    cdef double *p = &scratch[3, 0]
    cdef double *reach = &scratch[4, 0]  # the chance that the path from the output passes a node
    cdef double target_rest, on, if_off, gain, likelihood
    cdef int64_t low, high
    p[1] = 1
    with nogil:
        for step in range(start, stop):
            row = before[step]
            for at in range(count):
                rest[at] = odds[inputs[at], row] / messages[at, step]
                q[at], slopes[at] = rest[at] / (1 + rest[at]), 0
            for node in range(2, last + 1):
                at, low, high = diagram[node - 2, 0], diagram[node - 2, 1], diagram[node - 2, 2]
                p[node], reach[node] = p[low] + q[at] * (p[high] - p[low]), node == last
            for node in range(last, 1, -1):
                at, low, high = diagram[node - 2, 0], diagram[node - 2, 1], diagram[node - 2, 2]
                slopes[at] += reach[node] * (p[high] - p[low])
                reach[low] += reach[node] * (1 - q[at])
                reach[high] += reach[node] * q[at]

            target_rest = odds[target, row + 1] / messages[count, step]
            on = rate + (1 - 2 * rate) * p[last]
            messages[count, step] = on / (1 - on)
            odds[target, row + 1] = bounded(target_rest * messages[count, step])

            # The target's likelihood is if_off when the output is off, and gain more when it is on.
            if_off = rate + (1 - 2 * rate) / (1 + target_rest)
            gain = 1 - 2 * if_off
            likelihood = if_off + gain * p[last]
            for at in range(count):
                messages[at, step] = (likelihood + gain * (1 - q[at]) * slopes[at]) / (
                    likelihood - gain * q[at] * slopes[at]
                )
                odds[inputs[at], row] = bounded(rest[at] * messages[at, step])


cdef inline double bounded(double odds) noexcept nogil:
    """A hub has so many readers that its odds could overflow."""
    return min(max(odds, 1e-150), 1e150)
