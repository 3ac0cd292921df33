"""What the user can say about a file."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from aidcore.errors import OptionError
from aidcore.files.decoding import check_encoding
from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String, symbolize
from aidcore.objects.graph import MOST_LEVELS
from aidcore.objects.symbolizing import METHODS, describe_constant
from aidcore.support.checks import check_choice, check_count

KINDS: dict[str, type[Object]] = {
    "string": String,
    "matrix": Matrix,
    "graph": Graph,
    "spacetime": SpaceTime,
    "stack": Stack,
}
NODE_ORDERS = ("natural", "appearance")
DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What the user has said about a file. None leaves a matter to the reader.

    Attributes
    ----------
    kinds : tuple of type
        The objects that the caller can use.
    kind, directed, columns, weights, symbolize, fold_case, header, row_labels, skip, delimiter
        As for `aidcore.read`.
    encoding, sheet, record, input_format, alphabet, group, per_column, drop_missing, axis
        Likewise.
    node_order, dates
        Likewise.
    """

    kind: str | None = None
    kinds: tuple[type[Object], ...] = (Object,)
    directed: bool | None = None
    columns: str | Sequence[str | int] | int | None = None
    weights: int | None = None
    symbolize: str | None = None
    fold_case: bool = False
    header: bool | None = None
    row_labels: bool | None = None
    skip: int | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | int | None = None
    record: str | int | None = None
    input_format: str | None = None
    alphabet: str | Sequence[Any] | None = None
    group: str | int | Sequence[str | int] | None = None
    per_column: bool = False
    drop_missing: bool = False
    axis: int | None = None
    node_order: str | None = None
    dates: bool = False

    def __post_init__(self) -> None:
        if self.kind is not None:
            check_choice("kind of object", self.kind, KINDS)
        for name in (
            "directed",
            "fold_case",
            "header",
            "row_labels",
            "per_column",
            "drop_missing",
            "dates",
        ):
            if getattr(self, name) not in (None, True, False):
                raise OptionError(f"{name} must be True or False, not {getattr(self, name)!r}.")
        if self.weights not in (None, True, False):
            levels = check_count("weights", self.weights, least=1)
            if levels > MOST_LEVELS:
                raise OptionError(f"weights allows at most {MOST_LEVELS} levels, not {levels}.")
        if self.skip is not None:
            check_count("skip", self.skip)
        if self.encoding is not None:
            check_encoding(self.encoding)
        if self.symbolize is not None:
            _symbolizing(self.symbolize)
        if self.per_column and self.symbolize is None:
            raise OptionError("--per-column says how to symbolize. Add --symbolize median.")
        if self.node_order is not None:
            check_choice("node order", self.node_order, NODE_ORDERS)
        if self.axis is not None and not isinstance(self.axis, Integral):
            raise OptionError(f"axis must be a whole number, not {self.axis!r}.")
        if (symbols := self.symbols) is not None and not 0 < len(symbols) == len({*symbols} - {""}):
            raise OptionError(
                f"Cannot use the alphabet {self.alphabet!r}. List each symbol once, as in ACGT or "
                "left,right."
            )
        if self.group is not None and not {"", "0"}.isdisjoint(self.group_keys or {""}):
            raise OptionError(f"Cannot group by {self.group!r}. Give a name, or a number from 1.")
        keys = self.column_keys
        if self.columns is not None and not (keys and {"", "0"}.isdisjoint(keys)):
            raise OptionError(
                f"Cannot read the columns {self.columns!r}. Give names, or numbers from 1: "
                "SOURCE,TARGET for an edge list, or one column for a string."
            )
        mark = self.separator
        if mark is not None and not (len(mark) == 1 and mark.isascii() and mark not in "'\"\n\r\0"):
            raise OptionError(
                f"Cannot split at {self.delimiter!r}. "
                "Give tab, space, comma, semicolon or one ASCII character as the delimiter."
            )

    @property
    def column_keys(self) -> tuple[str, ...]:
        """The chosen columns, each as its name or its number from 1."""
        return _keys(self.columns)

    @property
    def group_keys(self) -> tuple[str, ...]:
        """The columns that tell groups of rows apart, each as its name or its number from 1."""
        return _keys(self.group)

    @property
    def symbols(self) -> tuple[Any, ...] | None:
        """The alphabet: a text's characters, or its words between commas. Numbers become int."""
        if self.alphabet is None:
            return None
        if not isinstance(self.alphabet, Iterable):
            return ()
        is_list = isinstance(self.alphabet, str) and "," in self.alphabet.strip(",")
        symbols = _keys(self.alphabet) if is_list else tuple(self.alphabet)
        are_numbers = all(re.fullmatch("0|-?[1-9][0-9]{0,17}", str(each)) for each in symbols)
        return tuple(map(int if are_numbers else str, symbols))

    @property
    def has_classes(self) -> bool:
        """Whether `symbolize` sorts symbols into classes, and so needs no numbers."""
        return self.symbolize is not None and _symbolizing(self.symbolize)[0] == "classes"

    @property
    def separator(self) -> str | None:
        """The delimiter as a character. A space stands for any run of spaces and tabs."""
        if self.delimiter is None:
            return None
        mark = str(self.delimiter)
        return DELIMITERS.get(mark, mark)

    def allows(self, kind: type[Object]) -> bool:
        """Tell whether the file may become a kind of object: --as decides, or else the command.

        Parameters
        ----------
        kind : type
            Such as `Graph`.

        Returns
        -------
        bool
            Whether an object of that class is of use.
        """
        return kind is KINDS[self.kind] if self.kind else issubclass(kind, self.kinds)

    def symbolized(
        self,
        values: Any,
        notes: list[str] | None = None,
        *,
        columns: Sequence[Hashable] | None = None,
    ) -> String | Matrix:
        """Turn values into symbols, as the options `symbolize` and `per_column` ask.

        Parameters
        ----------
        values : array_like
            A series or a matrix.
        notes : list of str, optional
            Gets a note if the cut leaves the series or a column constant.
        columns : sequence, optional
            The headings of a matrix's columns, for that note.

        Returns
        -------
        String or Matrix
            The symbols.
        """
        method, arguments = _symbolizing(self.symbolize)
        axis = 0 if self.per_column else None
        result = symbolize(values, method, axis=axis, quiet=True, **arguments)
        if columns is not None:
            result = Matrix(result, column_labels=columns)
        is_cut = method not in ("difference", "classes")
        if (
            notes is not None
            and is_cut
            and (said := describe_constant(result, axis, "--per-column"))
        ):
            notes.append(said[0].lower() + said[1:].removesuffix("."))
        return result


def _keys(given: Any) -> tuple[str, ...]:
    if given is None:
        return ()
    keys = given if isinstance(given, list | tuple) else str(given).split(",")
    return tuple(str(key).strip() for key in keys)


def _symbolizing(text: object) -> tuple[str, dict[str, Any]]:
    method, _, value = (part.strip() for part in str(text).partition("="))
    check_choice("symbolizing method", method, METHODS)
    try:
        if method == "threshold" and math.isfinite(float(value)):
            return method, {"threshold": float(value)}
        if method in ("quantiles", "uniform") and 2 <= int(value or 4) <= 2**16:
            return method, {"levels": int(value or 4)}
    except ValueError:
        pass
    if method == "classes" and len(classes := _keys(value)) > 1 and all(classes):
        return method, {"classes": list(classes)}
    if value or method in ("threshold", "classes"):
        raise OptionError(
            f"Cannot symbolize by {text!r}. Use median, threshold=X, quantiles=N or uniform=N "
            "(2 to 65536), difference, or two or more classes of letters, as in classes=AG,CT."
        )
    return method, {}
