"""An intervention in a running automaton: change a cell, and let the rule carry it forward."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from aidcore.automata.lattice import Neighbourhood
from aidcore.automata.rule import Rule
from aidcore.errors import OptionError, UnsupportedError
from aidcore.objects import SpaceTime
from aidcore.perturbations.base import Elements, Perturbation, pick, spans
from aidcore.perturbations.edits import Edits, Plan
from aidcore.support.arrays import Array, Integers, offsets_of
from aidcore.support.checks import check_count


class FlipAndRerun(Perturbation):
    """Change one cell of an evolution, and compute the later rows afresh by its rule.

    ``"flip"`` changes one cell of the picture. This changes the system, so the damage spreads or
    dies out. An element is (row, column), and beyond two states also the new symbol. In a set of
    elements, each cell is forced to its new symbol when its time comes.

    Parameters
    ----------
    rule : Rule or int
        The rule that made the evolution, whose rows wrap around. A number is an elementary rule.
        An evolution that does not follow it is refused.
    columns : iterable of int, optional
        Flip only the cells at these positions in a row. By default all.

    Attributes
    ----------
    rule : Rule
        The rule.

    Examples
    --------
    >>> import aidcore as aid
    >>> evolution = Rule(90).run("0000000", steps=2)
    >>> flips = FlipAndRerun(90, columns=[3])
    >>> print(flips.apply(evolution, np.array([1])))
    0000000
    0001000
    0010100
    >>> aid.spectrum(evolution, flips, "entropy").values.round(1).tolist()
    [-16.6, -12.4, -5.8]
    """

    name = "flip-and-rerun"
    kinds = (SpaceTime,)

    def __init__(self, rule: Rule | int, *, columns: Iterable[int] | None = None) -> None:
        self.rule = rule if isinstance(rule, Rule) else Rule(rule)
        self._neighbourhood = Neighbourhood(self.rule.radius, self.rule.states)
        self._chosen_columns = None
        if columns is not None:
            if not isinstance(columns, Iterable):
                raise OptionError(f"columns must list positions. Pass [{columns!r}].")
            self._chosen_columns = sorted({check_count("A column", each) for each in columns})

    def elements(self, obj: SpaceTime) -> Sequence[Any]:
        self._check(obj)

        def label(chosen: Integers) -> list[Any]:
            times, columns, states = self._changes(obj, chosen)
            parts = [pick(obj.labels(0), times), pick(obj.labels(1), columns)]
            if self.rule.states > 2:
                parts.append(pick(obj.alphabet, states))
            return list(zip(*parts, strict=True))

        return Elements(len(obj) * len(self._columns_of(obj)) * (self.rule.states - 1), label)

    def compatible(self, obj: SpaceTime, sets: Integers) -> Array:
        places = sets // (self.rule.states - 1)
        return np.asarray((places[:, 1:] != places[:, :-1]).all(axis=1))

    def apply(self, obj: SpaceTime, chosen: Integers) -> SpaceTime:
        if not self.compatible(obj, np.sort(chosen)[None]).all():
            raise OptionError("The set gives one cell two new symbols. Flip each cell only once.")
        times, columns, states = self._changes(obj, chosen)
        cells = obj.cells().copy()
        for time in range(times.min(initial=len(cells)), len(cells)):
            if time:
                cells[time] = self._next_rows(cells[time - 1])
            cells[time, columns[times == time]] = states[times == time]
        return obj.with_cells(cells)

    def plan(self, obj: SpaceTime) -> Plan:
        # Two flips interact, so their edits must not be joined. A copy as the start prevents that.
        return Plan(obj.with_cells(obj.cells()), self._batches(obj))

    def _batches(self, obj: SpaceTime) -> Iterator[Edits]:
        """For each element, the cells that differ. The evolutions of a batch run side by side."""
        cells = obj.cells()
        for chosen in spans(len(self.elements(obj)), cells.size // 4):
            times, columns, states = self._changes(obj, chosen)
            reruns = np.repeat(cells[None], len(chosen), axis=0)
            reruns[np.arange(len(chosen)), times, columns] = states
            for time in range(times[0] + 1, len(cells)):
                # Elements come in order of time, so those already flipped are the first ones.
                started = reruns[: np.searchsorted(times, time)]
                started[:, time] = self._next_rows(started[:, time - 1])
            differing = np.flatnonzero(reruns != cells)
            elements, rows, places = np.unravel_index(differing, reruns.shape)
            offsets = offsets_of(np.bincount(elements, minlength=len(chosen)))
            yield Edits(rows, places, reruns.take(differing), offsets)

    def _next_rows(self, rows: Array) -> Array:
        return self.rule.table[self._neighbourhood.codes(rows)]

    def _columns_of(self, obj: SpaceTime) -> Integers:
        chosen = self._chosen_columns
        return np.arange(obj.shape[1]) if chosen is None else np.array(chosen, dtype=np.int64)

    def _changes(self, obj: SpaceTime, chosen: Integers) -> tuple[Integers, Integers, Integers]:
        """The row, the column and the new state of each chosen element."""
        offered = self._columns_of(obj)
        places, others = np.divmod(chosen, self.rule.states - 1)
        times, at = np.divmod(places, len(offered))
        return times, offered[at], others + (others >= obj.cells()[times, offered[at]])

    def _check(self, obj: SpaceTime) -> None:
        cells, width = obj.cells(), obj.shape[1]
        if len(obj.alphabet) != self.rule.states:
            raise UnsupportedError(
                f"{self.rule!r} has {self.rule.states} states, but the evolution has the symbols "
                f"{obj.alphabet}. Give it one per state: SpaceTime(rows, alphabet=...)."
            )
        if self._chosen_columns and self._chosen_columns[-1] >= width:
            raise OptionError(
                f"The rows have {width} cells, so there is no column {self._chosen_columns[-1]}."
            )
        if width and (wrong := (self._next_rows(cells[:-1]) != cells[1:]).any(axis=1)).any():
            raise UnsupportedError(
                f"Row {wrong.argmax() + 1} does not follow from the one before it by "
                f"{self.rule!r}, with rows that wrap around. Pass the rule that infer_rule finds, "
                "or use the perturbation 'flip', which needs none."
            )

    def __str__(self) -> str:
        return f"{self.name} by {self.rule!r}"
