"""Replacing and inserting symbols."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from aidcore.errors import OptionError, UnsupportedError
from aidcore.objects import Matrix, Object, SpaceTime, Stack, String
from aidcore.objects.coercion import PluginObject
from aidcore.objects.dense import Dense
from aidcore.perturbations.base import Elements, Perturbation, pick, spans
from aidcore.perturbations.edits import Edits, Plan
from aidcore.support.arrays import Array, Integers


class Flip(Perturbation):
    """Change one cell. Beyond two symbols, an element also names the new symbol."""

    name = "flip"
    kinds = (String, Matrix, SpaceTime, Stack, PluginObject)

    def elements(self, obj: Object) -> Sequence[Any]:
        if len(obj.alphabet) < 2:
            raise UnsupportedError(
                f"flip needs a second symbol, but the only one is {obj.alphabet[0]!r}. "
                f"Name the others: {type(obj).__name__}(x, alphabet=...)."
            )

        def label(chosen: Integers) -> list[Any]:
            places, symbols = self._changes(obj, chosen)
            parts = _coordinates(obj, places)
            if len(obj.alphabet) > 2:
                parts.append(pick(obj.alphabet, symbols))
            return parts[0] if len(parts) == 1 else list(zip(*parts, strict=True))

        return Elements(obj.cells().size * (len(obj.alphabet) - 1), label)

    def compatible(self, obj: Object, sets: Integers) -> Array:
        """A cell can take only one new symbol."""
        places = np.sort(sets // max(len(obj.alphabet) - 1, 1), axis=1)
        return np.asarray((places[:, 1:] != places[:, :-1]).all(axis=1))

    def apply(self, obj: Object, chosen: Integers) -> Object:
        places, symbols = self._changes(obj, chosen)
        if len(np.unique(places)) < len(places):
            raise OptionError("The set gives one cell two new symbols. Flip each cell only once.")
        cells = obj.cells().copy()
        cells.flat[places] = symbols
        return obj.with_cells(cells)

    def plan(self, obj: Object) -> Plan:
        def batch(chosen: Integers) -> Edits:
            places, symbols = self._changes(obj, chosen)
            rows = places // obj.shape[-1]
            return Edits(rows, places - rows * obj.shape[-1], symbols)

        return Plan(obj, map(batch, spans(len(self.elements(obj)))))

    @staticmethod
    def _changes(obj: Object, chosen: Integers) -> tuple[Integers, Array]:
        """The flat position and the new symbol of each chosen element."""
        cells = obj.cells().ravel()
        if len(obj.alphabet) == 2:
            return chosen, cells[chosen] ^ 1
        places, other = np.divmod(chosen, len(obj.alphabet) - 1)
        return places, other + (other >= cells[places])


def _coordinates(obj: Object, places: Integers) -> list[list[Any]]:
    """For each axis, what the cells at these flat positions are called along it."""
    if isinstance(obj, Stack):
        numbers, rows, columns = (part.tolist() for part in obj.locate(places))
        members, indices = obj.members, [rows, columns][-obj.dimensions :]
        return [numbers] + [
            [members[number].labels(axis)[at] for number, at in zip(numbers, along, strict=True)]
            for axis, along in enumerate(indices)
        ]
    axes = np.unravel_index(places, obj.shape)
    if isinstance(obj, Dense):
        return [pick(obj.labels(axis), along) for axis, along in enumerate(axes)]
    return [along.tolist() for along in axes]


class InsertSymbol(Perturbation):
    """Insert a symbol before a position, or at the end. An element is (position, symbol)."""

    name = "insert-symbol"
    adds = True
    kinds = (String,)

    def elements(self, obj: String) -> Sequence[Any]:
        def label(chosen: Integers) -> list[Any]:
            places, symbols = np.divmod(chosen, len(obj.alphabet))
            return list(zip(places.tolist(), pick(obj.alphabet, symbols), strict=True))

        return Elements((len(obj) + 1) * len(obj.alphabet), label)

    def apply(self, obj: String, chosen: Integers) -> String:
        places, symbols = np.divmod(chosen, len(obj.alphabet))
        return obj.with_cells(np.insert(obj.cells(), places, symbols))

    def plan(self, obj: String) -> Plan:
        return Plan(self.apply(obj, np.array([0])), self._walk(obj), walk=True)

    def _walk(self, obj: String) -> Iterator[Edits]:
        # Each step puts back the symbol left of the gap, then fills the gap.
        before = np.insert(obj.cells(), 0, 0)
        for chosen in spans(len(self.elements(obj)), 2):
            places, symbols = np.divmod(chosen, len(obj.alphabet))
            columns = np.column_stack([np.maximum(places - 1, 0), places])
            yield Edits.of_width(2, 0, columns, np.column_stack([before[places], symbols]))
