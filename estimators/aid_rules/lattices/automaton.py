"""The family `automaton`: each cell follows from its neighbours one or two steps earlier."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache

import aidcore as aid
from aid_rules.lattices import automaton_names
from aid_rules.lattices.fitting import RuleSpace, best_description
from aid_rules.lattices.program import Wording
from aid_rules.lattices.wiring import OPEN, SHIFT, WRAPPED, Input, Lattice, Term, flat_bytes
from aid_rules.lattices.wording import shifted
from aidcore.extend import Description

LAST_STEP, STEP_BEFORE, SUMS = range(3)
"""The groups of inputs."""

LINE = ((0, 0), (0, 1), (0, -1), (0, 2), (0, -2), (0, 3), (0, -3))
PLANE = ((0, 0), (1, 0), (0, 1), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1))
"""A cell and its neighbours, nearest first, as rows up and columns left."""

_MOST_STATES = 16
WORDING = Wording(automaton_names.describe, automaton_names.model)


class Automaton(aid.Mechanism):
    """A cellular automaton in one or two dimensions, of first or second order.

    Its rules are named as in Wolfram (1983), Statistical mechanics of cellular automata, Reviews of
    Modern Physics 55, 601-644, or by the counts for birth and survival, as Conway's Life is.
    """

    name = "automaton"
    kinds = (aid.Matrix, aid.SpaceTime, aid.Stack)

    def search(self, obj: aid.Object, bits_to_beat: float) -> Description | None:
        if len(obj.alphabet) > _MOST_STATES:
            raise aid.UnsupportedError(
                f"An automaton has at most {_MOST_STATES} states here, not {len(obj.alphabet):,}. "
                "Merge the symbols, as with --symbolize quantiles=4."
            )
        lattices = list(_lattices(obj))
        if not lattices:
            raise aid.UnsupportedError(
                "An automaton needs at least two rows of three cells, or two frames of 3 x 3. "
                "Pass more, all of one width, or choose the mechanism recurrence."
            )
        cells, best = flat_bytes(obj.cells()), None
        for lattice in lattices:
            space = _space(lattice, len(lattices))
            found = best_description(space, cells, bits_to_beat, [space.table(space.starts[0])])
            if found and (best is None or found.bits < best.bits):
                best, bits_to_beat = found, min(found.bits, bits_to_beat)
        return best


def _lattices(obj: aid.Object) -> Iterator[Lattice]:
    """The ways to read an object. Matrices in a stack may be frames, or runs of one row each."""
    shapes = [each.shape for each in obj.members] if isinstance(obj, aid.Stack) else [obj.shape]
    if len(shapes[0]) != 2 or len({shape[1] for shape in shapes}) > 1 or shapes[0][1] < 3:
        return
    lengths = tuple(shape[0] for shape in shapes)
    if len(shapes) > 1 and len(set(lengths)) == 1 and lengths[0] >= 3:
        yield Lattice("frames", (len(shapes),), shapes[0], obj.alphabet)
    if max(lengths) > 1:
        yield Lattice("evolution", lengths, shapes[0][1:], obj.alphabet)


def _space(lattice: Lattice, readings: int) -> RuleSpace:
    radius = 1 if lattice.layout == "frames" else min(max(lattice.step_shape[0] // 6, 1), 3)
    # With few steps, reading two steps back would leave too little to judge by.
    order = 2 if max(lattice.lengths) > 3 else 1
    candidates, starts = _candidates(lattice.layout, lattice.symbols, radius, order)
    borders = (WRAPPED, *range(lattice.symbols), OPEN)
    bits = math.log2(readings * len(borders))
    return RuleSpace(lattice, WORDING, candidates, starts, 3, bits, borders)


@lru_cache(maxsize=64)
def _candidates(
    layout: str, symbols: int, radius: int, order: int
) -> tuple[list[Input], list[list[Input]]]:
    """The inputs of tables, and the usual neighbourhoods as sets of them, the commonest first."""

    def cells(group: int, offsets: Iterable[tuple[int, int]]) -> Iterator[Input]:
        for number, (up, left) in enumerate(offsets, 1):
            back = 1 if group == LAST_STEP else 2
            index = shifted("tij", back, up, left) if is_plane else shifted("tj", back, left)
            yield Input(group, number, f"x[{index}]", symbols, (Term(SHIFT, back, up, left),))

    is_plane = layout == "frames"
    around = PLANE if is_plane else LINE[: 2 * radius + 1]
    near = list(cells(LAST_STEP, around))
    earlier = list(cells(STEP_BEFORE, around if is_plane else LINE[:3])) if order == 2 else []
    sums = [
        Input(SUMS, number, text, len(terms) * (symbols - 1 if terms[0].only < 0 else 1) + 1, terms)
        for number, (text, terms) in enumerate(_sums(is_plane, symbols, radius), 1)
    ]
    whole = [near[:size] for size in ((5, 9) if is_plane else range(3, len(near) + 1, 2))]
    totalistic = [[each, near[0]] for each in sums]
    starts = totalistic + whole if is_plane else whole + totalistic
    starts += [[*each, earlier[0]] for each in starts] if earlier else []
    return [*sums, *near, *earlier], starts


def _sums(is_plane: bool, symbols: int, radius: int) -> Iterator[tuple[str, tuple[Term, ...]]]:
    """What totalistic rules read: sums over a neighbourhood, and counts of one state in it."""

    def terms(offsets: Iterable[tuple[int, int]], only: int = -1) -> tuple[Term, ...]:
        return tuple(Term(SHIFT, 1, up, left, only=only) for up, left in offsets)

    if not is_plane:
        for size in range(2, 2 * radius + 1, 2):
            yield f"sum of the cell and its {size} neighbours", terms(LINE[: size + 1])
            yield f"sum of the {size} neighbours", terms(LINE[1 : size + 1])
        return
    for size in (8, 4):
        yield f"sum of the {size} neighbours", terms(PLANE[1 : size + 1])
    if symbols > 2:
        yield "sum of the cell and its 8 neighbours", terms(PLANE)
        for state in range(symbols):
            yield f"neighbours in state {state}", terms(PLANE[1:], state)
