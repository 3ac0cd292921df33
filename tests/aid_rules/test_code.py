"""`mechanism` is a code: its bits suffice to rebuild the data, and it loses little to `ctw`."""

import itertools
import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import aidcore as aid
import systems
from aid_benchmark.suite.sources import MarkovChain
from aid_boolean import BooleanNetwork
from aid_rules.formulas import AND, FALSE, OR, TRUE
from arithmetic_code import Channel, transmit_cells


class Unknown:
    """What the reader has in place of the program: nothing that it could use."""

    def __getattr__(self, name):
        return self

    def __iter__(self):
        return iter(())

    def __getitem__(self, key):
        return 0


def table_rule(channel, program, read, symbols):
    """A table whose entries are sent as they are first needed. `read` gives the inputs' values."""
    entries = {}

    def rule(cells, at, is_peeking):
        context = 0
        for value, count in read(cells, at):
            context = context * count + int(value)
        if is_peeking:
            return program.table[context]
        if context not in entries:
            entries[context] = channel.uniform(int(program.table[context]), symbols)
        return entries[context]

    return rule


def numbers_in(program, group):
    return sorted(each.number for each in program.form.inputs if each.group == group)


def transmit_recurrence(channel, program, true, record, symbols):
    is_counter, size = not hasattr(program, "form"), len(true)
    kind = 2 if is_counter else int(program.form.coefficients is not None)
    kind = channel.weighted(kind, [2, 1, 1])
    if kind == 2:
        counter = program.model if is_counter else SimpleNamespace()
        field = lambda name: getattr(counter, name, 0)  # noqa: E731
        width = channel.integer(field("width"))
        skipped = channel.uniform(field("skipped"), width)
        lowest_first = channel.uniform(field("lowest_first"), 2)
        first = channel.uniform(field("first"), symbols**width)
        step = (1, -1)[channel.uniform(field("step") < 0, 2)] * channel.integer(abs(field("step")))
        digits = systems.counter(width, size + skipped, first, step, symbols, lowest_first)
        rule = lambda cells, at, _: int(digits[at + skipped])  # noqa: E731
        return transmit_cells(channel, [False] * size, rule, true, record, symbols)
    lags = channel.numbers(numbers_in(program, 0))
    if kind == 1:
        known = [*program.form.coefficients] or [1] * len(lags)
        factors = [1 + channel.uniform(each - 1, symbols - 1) for each in known]
        constant = channel.uniform(int(program.table[0]), symbols)

        def rule(cells, at, _):
            pairs = zip(factors, lags, strict=True)
            return (
                constant + sum(factor * int(cells[at - lag]) for factor, lag in pairs)
            ) % symbols
    else:
        scales, periods = (channel.numbers(numbers_in(program, group)) for group in (1, 2))

        def read(cells, at):
            yield from ((at % (k + 1), k + 1) for k in periods)
            yield from ((cells[at // (k + 1)], symbols) for k in scales)
            yield from ((cells[at - lag], symbols) for lag in lags)

        rule = table_rule(channel, program, read, symbols)
    is_start = np.arange(size) < max([1, *lags])
    return transmit_cells(channel, is_start, rule, true, record, symbols)


def transmit_life(channel, program, true, record, shape):
    assert channel.uniform(0, 2) == 0  # the matrices are frames, not runs
    assert channel.uniform(0, 4) == 0  # the borders wrap
    groups = [channel.numbers(numbers_in(program, group)) for group in range(3)]
    assert groups == [[1], [], [1]]  # the cell itself, and the sum of its 8 neighbours
    _, rows, columns = shape

    def read(cells, at):
        time, i, j = np.unravel_index(at, shape)
        around = [
            int(cells[((time - 1) * rows + (i + up) % rows) * columns + (j + left) % columns])
            for up, left in itertools.product((-1, 0, 1), repeat=2)
        ]
        return [(sum(around) - around[4], 9), (around[4], 2)]

    is_start = np.arange(len(true)) < rows * columns
    return transmit_cells(channel, is_start, table_rule(channel, program, read, 2), true, record, 2)


def transmit_formula(channel, tokens, variables):
    """In prefix order, from the end of the postfix `tokens`. It gives a function of a row."""
    token = tokens.pop() if tokens else 0
    part = channel.weighted({AND: 1, OR: 2}.get(token, 0), [3, 1, 1])
    if part:
        second, first = (transmit_formula(channel, tokens, variables) for _ in range(2))
        return lambda row: (min if part == 1 else max)(first(row), second(row))
    variable, negated = channel.uniform(token >> 1, variables), channel.weighted(token & 1, [3, 1])
    return lambda row: int(row[variable]) ^ negated


def transmit_network(channel, program, true, record, shape):
    _, states, variables = shape
    functions = []
    for rule in [*program.chosen] or [SimpleNamespace(kind="formula", formula=())] * variables:
        chances = [Fraction(2**-0.5), Fraction(1, 8)]
        if channel.weighted(["formula", "constant"].index(rule.kind), chances, total=1):
            value = channel.uniform({(FALSE,): 0, (TRUE,): 1}.get(rule.formula, 0), 2)
            functions.append(lambda row, value=value: value)
        else:
            functions.append(transmit_formula(channel, list(rule.formula), variables))

    def rule(cells, at, _):
        row, variable = divmod(at, variables)
        return functions[variable](cells[(row - 1) * variables : row * variables])

    is_start = np.arange(len(true)) // variables % states == 0
    return transmit_cells(channel, is_start, rule, true, record, 2, variables)


def examples():
    rng = np.random.default_rng(0)
    thue_morse = systems.substitution([[0, 1], [1, 0]], 256)
    changed = systems.linear_recurrence({5: 1, 9: 1}, 100, rng)
    changed[-1] ^= 1
    changed = np.append(changed, np.zeros(200, int))
    for at in range(100, 300):
        changed[at] = changed[at - 5] ^ changed[at - 9]
    ternary = systems.linear_recurrence({2: 2, 7: 1}, 200, rng, modulus=3, constant=1)
    ternary[90] = (ternary[90] + 2) % 3
    network = BooleanNetwork.parse("a, b & !c\nb, a | (c & d)\nc, !a\nd, d\ne, 1")
    return {
        "substitution": (thue_morse, "recurrence"),
        "misread substitution": (systems.misread(thue_morse, 0.02, rng), "recurrence"),
        "changed register": (changed, "recurrence"),
        "misread ternary register": (ternary, "recurrence"),
        "counter": (systems.counter(7, 300, 90, -3)[2:], "recurrence"),
        "life": (systems.misread(systems.life_like("3", "23", 5, 16, rng), 0.01, rng), "automaton"),
        "network": (systems.misread(systems.runs_of(network, 30, 5, rng), 0.02, rng), "network"),
    }


@pytest.mark.parametrize("name", examples())
def test_the_reported_bits_rebuild_the_data(name):
    x, family = examples()[name]
    found = aid.explain(x)
    families = ["recurrence"] if x.ndim == 1 else ["automaton", "recurrence", "network"]
    transmit = {"automaton": transmit_life, "network": transmit_network}.get(family)
    known = (transmit and x.shape) or len(found.data.alphabet)

    def through(channel, program, true, record):
        weights = [15] * len(families) + [len(families)]  # the last choice is "no rule"
        assert families[channel.weighted(families.index(found.mechanism), weights)] == family
        return (transmit or transmit_recurrence)(channel, program, true, record, known)

    description = found._description
    through(writer := Channel(), description.program, description.mended.ravel(), x.ravel())
    bits, blank = writer.bits(), np.zeros(x.size, int)
    assert through(Channel(bits), Unknown(), blank, blank) == x.ravel().tolist()
    assert found.bits <= len(bits) <= found.bits + 1


@pytest.mark.parametrize(
    "shape, symbols", [((8,), 2), ((5,), 3), ((2, 4), 2), ((2, 2, 2), 2)], ids=str
)
def test_kraft_sum(shape, symbols):
    wrap = {1: aid.String, 2: aid.Matrix, 3: aid.Stack}[len(shape)]
    every = itertools.product(range(symbols), repeat=math.prod(shape))
    objects = (wrap(np.reshape(each, shape), alphabet=range(symbols)) for each in every)
    assert 0.06 <= sum(2 ** -aid.complexity(each, "mechanism") for each in objects) <= 1


def statistical(seed):
    rng = np.random.default_rng(seed)
    shape = [(30,), (200,), (2000,), (9, 7), (40, 12), (3, 50), (5, 6, 6), (12, 3, 4)][seed % 8]
    if seed % 3 == 1 and len(shape) == 1:
        return MarkovChain(1 + seed % 4, rng).sample(*shape, rng)
    if seed % 3 == 2:
        return (rng.random(shape) < rng.uniform(0.02, 0.5)).astype(int)
    return rng.integers(2 + seed % 5 // 3, size=shape)


def test_noise_and_markov_chains_cost_little_more_than_ctw_and_earn_no_confidence():
    found = [aid.explain(statistical(seed)) for seed in range(200)]
    assert max(each.bits - aid.complexity(each.data, "ctw") for each in found) <= 4 + 1e-9
    assert sum(each.confident for each in found) <= 2
