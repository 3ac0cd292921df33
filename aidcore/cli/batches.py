"""What the commands that take many objects share."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from aidcore.errors import AidError
from aidcore.files.reader import Batch
from aidcore.perturbations.base import pick
from aidcore.results.tables import Columns
from aidcore.support.arrays import Integers
from aidcore.support.text import counted, notice, unique_names

SHOWN_ERRORS = 20


def beside_own_columns(batch: Batch, rows: Integers, figures: Columns) -> Columns:
    """A table of figures, whose rows belong to these objects, with their names and other columns.

    The figures keep their headings and places whatever the input holds, so the user's columns come
    last. One whose heading is taken gets a number after it.
    """
    is_whole = np.array_equal(rows, np.arange(len(batch)))
    names, *own = (
        column if is_whole else pick(column, rows)
        for column in (batch.names, *batch.columns.values())
    )
    headings = unique_names(["object", *figures, *batch.columns])
    return dict(zip(headings, [names, *figures.values(), *own], strict=True))


def report_errors(batch: Batch, errors: Mapping[int, AidError]) -> None:
    """Say which objects have no value, and why. A reason that many share is cut short."""
    repeats: Counter[str] = Counter()
    for position in sorted(errors):
        reason = str(errors[position])
        repeats[reason] += 1
        if repeats[reason] <= SHOWN_ERRORS:
            notice(f"Error: {batch.names[position]}: {reason}")
    for reason, count in repeats.items():
        if count > SHOWN_ERRORS:
            notice(f"Error: {counted(count - SHOWN_ERRORS, 'more object')}: {reason}")
