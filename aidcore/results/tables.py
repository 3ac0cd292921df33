"""What every result can do: say how it was made, and turn into a table or a figure."""

from __future__ import annotations

import html
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from aidcore.registry.plugins import registry
from aidcore.results.figures import plot_result
from aidcore.support.arrays import Array, Integers
from aidcore.support.checks import import_extra
from aidcore.support.text import printable

Columns: TypeAlias = dict[str, Sequence[Any] | Array]

SHOWN_ROWS = 10


class Result(ABC):
    """The outcome of an analysis."""

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """Say how the result was made.

        Returns
        -------
        dict
            The estimator and options, and the result's single figures.
        """

    @abstractmethod
    def columns(self) -> Columns:
        """Give the result as a table.

        Returns
        -------
        dict
            Each heading with its values. None is an empty cell.
        """

    def to_pandas(self) -> Any:
        """Give the table to pandas, which must be installed.

        Returns
        -------
        pandas.DataFrame
            The `columns`, with the `summary` in its ``attrs``.
        """
        frame = import_extra("pandas", "pandas").DataFrame(self.columns())
        frame.attrs.update(self.summary())
        return frame

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the result's usual figure with matplotlib.

        Parameters
        ----------
        ax : matplotlib.axes.Axes or sequence, optional
            Where to draw; by default a new figure, which a notebook shows. Of a figure with two
            panels, one Axes gets the first, and two get both.
        **options
            Those of the drawing function in `aid_plot`, such as ``top=10`` for an audit.

        Returns
        -------
        matplotlib.axes.Axes or array
            What it drew on.

        Raises
        ------
        UnsupportedError
            If this kind of result has no figure.
        """
        registry()  # a result from a pickle may be here before the plugin that draws it
        return plot_result(self, ax, **options)

    def __len__(self) -> int:
        """The number of rows in the table."""
        return _row_count(self.columns())

    def __bool__(self) -> bool:
        # Programs from before tables had a length write `if result:` to tell a result from None.
        return type(self).__len__ is Result.__len__ or len(self) > 0

    def __repr__(self) -> str:
        columns, note = self._preview()
        title = f"{type(self).__name__}: {describe(self.summary())}"
        return "\n".join([title, *aligned(columns), *([note] if note else [])])

    def _repr_html_(self) -> str:
        columns, note = self._preview()
        head = "".join(f"<th>{html.escape(name)}</th>" for name in columns)
        body = "".join(
            "<tr>" + "".join(f"<td>{html.escape(brief(cell))}</td>" for cell in row) + "</tr>"
            for row in rows_of(columns)
        )
        title = f"<b>{type(self).__name__}</b>: {html.escape(describe(self.summary()))}"
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f"<p>{title}</p>{table}<p>{note}</p>"

    def _preview(self) -> tuple[Columns, str]:
        columns = self.columns()
        count = _row_count(columns)
        note = f"... {count:,} rows in all" if count > SHOWN_ROWS else ""
        return {name: values[:SHOWN_ROWS] for name, values in columns.items()}, note


class Table(Result):
    """A result that is only a table and its summary.

    Parameters
    ----------
    columns : dict
        Each heading with its values.
    summary : mapping, optional
        How it was made.
    """

    def __init__(self, columns: Columns, summary: Mapping[str, Any] | None = None) -> None:
        self._columns, self._summary = columns, dict(summary or {})

    def summary(self) -> dict[str, Any]:
        return dict(self._summary)

    def columns(self) -> Columns:
        return dict(self._columns)


def _row_count(columns: Columns) -> int:
    return max(map(len, columns.values()), default=0)


def element_columns(headings: Sequence[str], elements: Sequence[Any]) -> Columns:
    """Elements as one column, or as one column per part."""
    if len(headings) == 1:
        return {headings[0]: list(elements)}
    return {name: [element[part] for element in elements] for part, name in enumerate(headings)}


def rows_at(result: Result, rows: Integers | slice) -> Table:
    """The table of a result, cut down to these rows in this order."""

    def cut(values: Any) -> Any:
        is_direct = isinstance(values, np.ndarray) or isinstance(rows, slice)
        return values[rows] if is_direct else [values[at] for at in np.asarray(rows).tolist()]

    return Table({name: cut(values) for name, values in result.columns().items()}, result.summary())


def rows_of(columns: Columns) -> Iterator[tuple[Any, ...]]:
    """The rows of a table, in plain Python values."""
    lists = (
        values.tolist() if isinstance(values, np.ndarray) else values for values in columns.values()
    )
    return zip(*lists, strict=True)


def brief(value: Any) -> str:
    """A value as a person wants to read it."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.3g}" if 1e-9 < abs(value) < 1e-3 else f"{value:z.4f}"
    return printable(" ".join(map(str, value)) if isinstance(value, list) else str(value))


def describe(summary: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} {brief(value)}" for key, value in summary.items() if value is not None)


def aligned(columns: Columns) -> Iterator[str]:
    """The lines of a plain-text table, with numbers to the right."""
    padded = []
    for name, values in columns.items():
        cells = values.tolist() if isinstance(values, np.ndarray) else values
        numeric = all(cell is None or isinstance(cell, int | float) for cell in cells)
        texts = [printable(name), *map(brief, cells)]
        width = max(map(len, texts))
        padded.append([text.rjust(width) if numeric else text.ljust(width) for text in texts])
    return ("  ".join(row).rstrip() for row in zip(*padded, strict=True))
