"""Elements as a person would call them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import aidcore as aid
from aidcore.extend import Integers, printable

LISTING_GAIN = 30
"""About how many elements can be listed in the time that it takes to look one up."""


def elements_at(elements: Sequence[Any], positions: Integers) -> list[Any]:
    if len(elements) <= LISTING_GAIN * len(positions):
        elements = list(elements)
    return [elements[position] for position in positions.tolist()]


def element_names(
    obj: aid.Object, perturbation: aid.Perturbation, positions: Integers
) -> list[str]:
    chosen = elements_at(perturbation.elements(obj), positions)
    return list(names_of(obj, perturbation, zip(positions.tolist(), chosen, strict=True)))


def names_of(
    obj: aid.Object, perturbation: aid.Perturbation, elements: Iterable[tuple[int, Any]]
) -> Iterator[str]:
    """The names of elements that come with their positions. A symbol's name says which it is."""
    symbols = obj.cells() if perturbation.name == "delete-symbol" else None
    for position, element in elements:
        name = spelled(obj, perturbation, element)
        yield name if symbols is None else printable(f"{obj.alphabet[symbols[position]]} at {name}")


def spelled(obj: aid.Object, perturbation: aid.Perturbation, element: Any) -> str:
    """One element's name, with nothing in it that could break or reorder a line."""
    return printable(_spelled(obj, perturbation, element))


def _spelled(obj: aid.Object, perturbation: aid.Perturbation, element: Any) -> str:
    if isinstance(obj, aid.Graph):
        if perturbation.element_kind == "node-pair":
            return f"{element[0]} {'→' if obj.directed else '—'} {element[1]}"
        return str(element)
    if perturbation.name == "insert-symbol":
        return f"{element[1]} before {element[0]}"
    if perturbation.name in ("delete-row", "delete-column"):
        return f"{perturbation.name.removeprefix('delete-')} {element}"
    if perturbation.name in ("delete-symbol", "flip"):
        has_symbol = perturbation.name == "flip" and len(obj.alphabet) > 2
        parts = element if has_symbol or len(obj.shape) > 1 else (element,)
        words = ("position",) if len(obj.shape) == 1 else ("row", "column")
        place = ", ".join(f"{word} {part}" for word, part in zip(words, parts, strict=False))
        return f"{place} to {parts[-1]}" if has_symbol else place
    if len(obj.shape) == 2 and perturbation.name == "delete-edge":
        return f"row {element[0]}, column {element[1]}"
    return str(element)
