"""Symbolizing many series of real values, each by its own cuts."""

from functools import partial
from typing import Any

import numpy as np

from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import Group, on_one_alphabet
from aidcore.errors import InputError, OptionError
from aidcore.objects import Object, symbolize
from aidcore.objects.array_input import as_array, check_finite
from aidcore.objects.dense import Dense
from aidcore.objects.discretization import Symbolizer
from aidcore.objects.symbolizing import CUT_REMEDY, FLAT_REMEDY, is_constant
from aidcore.objects.symbols import cell_type
from aidcore.runtime.threads import run_threads
from aidcore.support.arrays import Array, frozen
from aidcore.support.text import listed, notice

VALUES_PER_TASK = 2**16
"""So many values stay in a core's cache between the passes that check and cut them."""


def symbolizer_for(method: str | None, scale: int, alphabet: Any = None) -> Symbolizer | None:
    """Check a function's arguments `symbolize`, `scale` and `alphabet` together."""
    if method is None:
        if scale != 1:
            raise OptionError("scale takes means, which are no symbols. Add symbolize='median'.")
        return None
    if alphabet is not None:
        raise OptionError("symbolize sets the alphabet. Leave alphabet out.")
    return Symbolizer.parse(method, scale=scale)


def symbolized_groups(collection: Collection, symbolizer: Symbolizer) -> list[Group]:
    """The items as symbols. A notice names those that have become constant."""
    items = collection.items
    is_table = isinstance(items, np.ndarray) and not np.ma.is_masked(items) and items.ndim == 2
    if is_table and symbolizer.classes is None and np.asarray(items).dtype.kind in "biuf":
        groups = _of_rows(collection, np.asarray(items), symbolizer) if len(items) else []
    else:
        convert = partial(_of_one, symbolizer=symbolizer)
        objects = [collection.converted(at, convert) for at in range(len(collection))]
        groups = on_one_alphabet(Collection(objects), (Object,))
    if symbolizer.classes is None:
        _report_constant(collection, groups)
    return groups


def _of_one(item: Any, symbolizer: Symbolizer) -> Dense:
    values = item if symbolizer.classes else check_finite(as_array(item))
    if symbolizer.classes is None:
        symbolizer.check_length(len(values))
    return symbolize(values, **vars(symbolizer), quiet=True)


def _of_rows(collection: Collection, rows: Array, symbolizer: Symbolizer) -> list[Group]:
    """What `_of_one` makes of each row, for many rows at a time."""
    like = collection.converted(0, partial(_of_one, symbolizer=symbolizer))
    cells = np.empty((len(rows), len(like)), cell_type(symbolizer.symbols))
    step = max(VALUES_PER_TASK // rows.shape[1], 1)

    def fill(start: int) -> None:
        part = check_finite(np.ascontiguousarray(rows[start : start + step]))
        cells[start : start + step] = symbolizer.cells(part)

    try:
        run_threads(fill, [(start,) for start in range(0, len(rows), step)])
    except InputError:
        collection.converted(int(np.argmin(np.isfinite(rows).all(axis=1))), check_finite)
        raise
    return list(Group(np.arange(len(rows)), like, frozen(cells)).split())


def _report_constant(collection: Collection, groups: list[Group]) -> None:
    series, matrices = [], []
    for group in groups:
        if group.cells is not None and group.cells.ndim == 2:
            series += group.positions[is_constant(group.cells, 1)].tolist()
        elif group.cells is not None:
            lines = [is_constant(group.cells, axis).any(axis=1) for axis in (1, 2)]
            matrices += group.positions[lines[0] | lines[1]].tolist()
    flat = {at for at in series if is_constant(as_array(collection.items[at]), 0)}
    for positions, message in (
        (flat, f"Every value is the same in {{}} series ({{}}). {FLAT_REMEDY}"),
        (set(series) - flat, f"The cut leaves {{}} series constant ({{}}). {CUT_REMEDY}"),
        (
            matrices,
            "The cut leaves rows or columns constant in {} matrices ({}). If they hold series, "
            "name the axis of time, as in axis=-1, to cut each series by itself.",
        ),
    ):
        if positions:
            names = listed([collection.name(at) for at in sorted(positions)[:6]])
            notice(message.format(f"{len(positions):,} of {len(collection):,}", names))
