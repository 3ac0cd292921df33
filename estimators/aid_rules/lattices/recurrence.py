"""The family `recurrence`: each cell of a string or matrix follows from earlier ones."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import aidcore as aid
from aid_rules.lattices import wording
from aid_rules.lattices.counters import CounterProgram, counters
from aid_rules.lattices.fitting import RuleSpace, best_description
from aid_rules.lattices.periods import likeliest_period
from aid_rules.lattices.program import Form, LocalProgram, Wording
from aid_rules.lattices.sampling import sample
from aid_rules.lattices.wiring import (
    COLUMN,
    OPEN,
    ROW,
    SCALE,
    SHIFT,
    Input,
    Lattice,
    Term,
    flat_bytes,
)
from aid_rules.search._linear import linear_weights
from aidcore.extend import Array, Description

TABLE_BITS, LINEAR_BITS, COUNTER_BITS = 1.0, 2.0, 2.0
"""Half of the probability goes to tables, and a quarter to each of the other kinds."""

LEFT, UP, DIAGONAL = range(3)
"""The groups of inputs that are earlier cells. A string has only the first."""
DIAGONALS = ((1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1), (2, 2), (2, -2))
"""Rows up and columns left."""

LINEAR_ORDERS = {16: 8, 40: 8, 72: 8, 256: 1}
"""The longest lags that are tried in turn, each on so many stretches: one may hold an error."""
_LEAST_RULE_BITS = 16
_SPARE_EQUATIONS = 24
"""With these beyond the unknowns, chance solves a system once in millions of times."""


class Recurrence(aid.Mechanism):
    """Each cell of a string or matrix follows from earlier cells and from its position.

    That covers periods, substitutions of constant length (Allouche and Shallit 2003, Automatic
    Sequences), counters, and linear recurrences such as shift registers (Golomb 1967, Shift
    Register Sequences).
    """

    name = "recurrence"
    kinds = (aid.String, aid.Matrix, aid.SpaceTime, aid.Graph, aid.Stack)

    def search(self, obj: aid.Object, bits_to_beat: float) -> Description | None:
        lattice = _lattice_of(obj)
        cells, inputs = flat_bytes(obj.cells()), _Inputs(lattice.layout, lattice.symbols)
        space = inputs.space(lattice)
        periodic, period = _periodic_forms(inputs, space, cells)
        found = [best_description(space, cells, bits_to_beat, periodic, 4 * period)]
        for counter in counters(lattice, cells):
            program = CounterProgram(counter, lattice.step_shape, COUNTER_BITS)
            found.append(Description(program, cells, lattice.symbols))
        bits_to_beat = min([bits_to_beat, *(each.bits for each in found if each)])
        if linear := list(_linear_forms(inputs, space, cells, bits_to_beat)):
            found.append(
                best_description(replace(space, candidates=()), cells, bits_to_beat, linear)
            )
        return min(filter(None, found), key=lambda each: round(each.bits, 6), default=None)


def _lattice_of(obj: aid.Object) -> Lattice:
    if isinstance(obj, aid.Stack) and obj.dimensions == 2:
        raise aid.UnsupportedError(
            "A recurrence describes one string or matrix, not frames or runs. Pass one of them, or "
            "choose the mechanism automaton or network."
        )
    if len(obj.shape) == 1 or 1 in obj.shape:
        return Lattice("string", (math.prod(obj.shape),), (), obj.alphabet)
    return Lattice("matrix", obj.shape[:1], obj.shape[1:], obj.alphabet)


class _Inputs:
    """What a cell of a string, or of a matrix, can read."""

    def __init__(self, layout: str, symbols: int) -> None:
        self.is_string, self.symbols = layout == "string", symbols
        self.shift_groups = 1 if self.is_string else 3
        self.groups = self.shift_groups + (2 if self.is_string else 3)

    def shift(self, up: int, left: int) -> Input:
        if up and left:
            group, number = DIAGONAL, DIAGONALS.index((up, left)) + 1
        else:
            group, number = (UP, up) if up else (LEFT, left)
        index = wording.shifted("n", left) if self.is_string else wording.shifted("ij", up, left)
        return Input(group, number, f"x[{index}]", self.symbols, (Term(SHIFT, 0, up, left),))

    def scale(self, k: int) -> Input:
        text = f"x[n // {k}]" if self.is_string else f"x[i // {k}, j // {k}]"
        return Input(self.shift_groups, k - 1, text, self.symbols, (Term(SCALE, divisor=k),))

    def column(self, k: int) -> Input:
        text = f"{'n' if self.is_string else 'j'} % {k}"
        return Input(self.shift_groups + 1, k - 1, text, k, (Term(COLUMN, divisor=k),))

    def row(self, k: int) -> Input:
        return Input(self.shift_groups + 2, k - 1, f"i % {k}", k, (Term(ROW, divisor=k),))

    def space(self, lattice: Lattice) -> RuleSpace:
        _, rows, columns = lattice.shape
        # A long lag leaves few cells to judge by, so none may pass a quarter of the side.
        reach = min(rows // 4, 4), min(columns // 4, 64 if self.is_string else 4)
        candidates, starts = _candidates(lattice.layout, self.symbols, *reach)
        borders = (OPEN,) if self.is_string else (OPEN, 0)
        bits = TABLE_BITS + math.log2(len(borders))
        return RuleSpace(lattice, WORDING, candidates, starts, self.groups, bits, borders)

    def linear(self, space: RuleSpace, shifts: Sequence[Input], factors: Sequence[int]) -> Form:
        inputs, coefficients = tuple(compress(shifts, factors)), tuple(filter(None, factors))
        bits = LINEAR_BITS + math.log2(len(space.borders))
        return Form(inputs, self.shift_groups, bits, OPEN, coefficients)


@lru_cache(maxsize=64)
def _candidates(
    layout: str, symbols: int, most_up: int, most_left: int
) -> tuple[list[Input], list[list[Input]]]:
    """The inputs of tables, and the sets of them that make a substitution of constant length."""
    inputs = _Inputs(layout, symbols)
    if inputs.is_string:
        blocks = [[inputs.column(k), inputs.scale(k)] for k in range(2, 17)]
        # Only binary inputs are counted by popcounts, and the others take longer.
        shifts = [(0, left) for left in range(1, min(most_left, 64 if symbols == 2 else 16) + 1)]
    else:
        blocks = [[inputs.row(k), inputs.column(k), inputs.scale(k)] for k in range(2, 7)]
        shifts = [(0, left) for left in range(1, most_left + 1)]
        shifts += [(up, 0) for up in range(1, most_up + 1)]
        shifts += [(up, left) for up, left in DIAGONALS if up <= most_up and abs(left) <= most_left]
    # Positions come first, so that the search of pairs extends them by the quickly counted cells.
    candidates = [each for column in zip(*blocks, strict=True) for each in column]
    return candidates + [inputs.shift(*each) for each in shifts], blocks


def _periodic_forms(inputs: _Inputs, space: RuleSpace, cells: Array) -> tuple[list[Form], int]:
    """For the likeliest period, copying the period before and looking up the place in it."""
    symbols, (_, rows, columns) = space.lattice.symbols, space.lattice.shape
    table = cells.reshape(rows, columns)
    across = likeliest_period(table.T, symbols)
    down = None if inputs.is_string else likeliest_period(table, symbols)
    copies = [inputs.shift(0, across)] if across else []
    copies += [inputs.shift(down, 0)] if down else []
    forms = [inputs.linear(space, [each], [1]) for each in copies]
    places = [inputs.row(down)] if down and down > 1 else []
    places += [inputs.column(across)] if across and across > 1 else []
    if places and math.prod(each.values for each in places) * symbols <= 2**22:
        forms.append(space.table(places))
    return forms, (across if inputs.is_string else down) or 0


def _linear_forms(
    inputs: _Inputs, space: RuleSpace, cells: Array, bits_to_beat: float
) -> Iterator[Form]:
    """Sums of earlier cells that give every cell of some part of the data."""
    lattice = space.lattice
    if inputs.is_string:
        systems = _stretches(inputs, cells, bits_to_beat)
    else:
        shifts = [each for each in space.candidates if each.group < inputs.shift_groups]
        shifts.sort(key=lambda each: each.terms[0].up + abs(each.terms[0].left))
        head = lattice.head(64)
        sampled = sample(head, cells[: head.size], shifts)
        step = -(-len(sampled[1]) // 128) if sampled else 0
        systems = iter([(shifts, sampled[0][:, ::step], sampled[1][::step])] if sampled else [])
    solved = 0
    for shifts, columns, outcomes in systems:
        if 0 < solved < len(shifts):
            return  # a shorter order has served
        with_constant = np.ones((len(columns) + 1, len(outcomes)), np.uint8)
        with_constant[1:] = columns
        (weights,) = linear_weights(with_constant, outcomes[None].copy(), lattice.symbols)
        if weights and any(weights[1:]):
            yield inputs.linear(space, shifts, weights[1:])
            solved = len(shifts) if _holds_widely(weights, cells, inputs) else solved


def _holds_widely(weights: list[int], cells: Array, inputs: _Inputs) -> bool:
    """Whether a string's linear rule holds beyond the stretch that gave it, which may be blank."""
    head = cells[:4096].astype(np.int64)
    sums = np.convolve(head[:-1], weights[1:], "valid") + weights[0]
    return inputs.is_string and bool((sums % inputs.symbols == head[-len(sums) :]).mean() > 0.99)


def _stretches(
    inputs: _Inputs, cells: Array, bits_to_beat: float
) -> Iterator[tuple[list[Input], Array, Array]]:
    """Systems of equations from short stretches of a string: the lags, their values, the cells."""
    longest = 0
    for order, count in LINEAR_ORDERS.items():
        order = min(order, (len(cells) - _SPARE_EQUATIONS // 2) // 2)
        # A rule past the orders that were tried would need too many starting cells.
        if (
            order <= longest
            or longest * math.log2(inputs.symbols) + _LEAST_RULE_BITS > bits_to_beat
        ):
            return
        longest, lags = order, _lags(inputs.symbols, order)
        length = min(2 * order + _SPARE_EQUATIONS, len(cells))
        windows = sliding_window_view(cells, order + 1)
        room, count = len(cells) - length, min(count, 2 * len(cells) // length - 1)
        for start in (room * (at + 1) // (count + 1) for at in range(count)):
            equations = windows[start : start + length - order]
            yield lags, equations.T[-2::-1], equations[:, -1]


@lru_cache(maxsize=64)
def _lags(symbols: int, order: int) -> list[Input]:
    return [_Inputs("string", symbols).shift(0, left) for left in range(1, order + 1)]


def _describe(program: LocalProgram) -> tuple[str, str | None]:
    return wording.equation(program) + wording.border_text(program), wording.unseen_text(program)


def _model(program: LocalProgram) -> object:
    return program.local_rule


WORDING = Wording(_describe, _model)
