"""The options for reading a file.

Each is declared once, as a field of `FileOptions`. The keyword arguments of `aidcore.read`, the
flags of every command and the documentation of both are made from those fields.
"""

import re
import textwrap
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral
from typing import Any, TypeVar

from aidcore.errors import OptionError
from aidcore.files import symbolizing
from aidcore.files.decoding import check_encoding
from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String
from aidcore.objects.discretization import Symbolizer
from aidcore.objects.graph import MOST_LEVELS
from aidcore.objects.symbolizing import Signal
from aidcore.support.checks import check_choice, check_count

T = TypeVar("T")

KINDS: dict[str, type[Object]] = {
    "string": String,
    "matrix": Matrix,
    "graph": Graph,
    "spacetime": SpaceTime,
    "stack": Stack,
}
NODE_ORDERS = ("natural", "appearance")
DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


def _option(usage: str, purpose: str, default: Any = None) -> Any:
    """Declare an option. `usage` is its flag, followed by a word for its value if it takes one."""
    flag, _, metavar = usage.partition(" ")
    return field(default=default, metadata={"flag": flag, "metavar": metavar, "help": purpose})


@dataclass(frozen=True)
class FileOptions:
    """What a user can say about a file. None leaves a matter to the reader."""

    # New options go last: `aidcore.cli.Inputs` takes these by position too.
    kind: str | None = _option(
        f"--as {'|'.join(KINDS)}",
        "What the file holds: a string, matrix, graph or spacetime, or a stack of all its objects.",
    )
    directed: bool | None = _option("--directed/--undirected", "Whether edges have a direction.")
    columns: str | int | Sequence[str | int] | None = _option(
        "--columns SOURCE,TARGET",
        "Names, or numbers from 1: an edge's two ends and perhaps its weight, the one column of a "
        "string, or the columns of a matrix.",
    )
    weights: int | None = _option("--weights N", "Make edge weights count, in this many levels.")
    symbolize: str | None = _option(
        "--symbolize METHOD",
        "Turn real values into symbols: median, mean, threshold=X, quantiles=N, uniform=N, "
        "difference or ordinal=ORDER,delay=N. Or letters into classes, as in classes=AG,CT.",
    )
    fold_case: bool = _option(
        "--fold-case", "Merge names and letters that differ only in case.", False
    )
    header: bool | None = _option("--header/--no-header", "Whether the first row holds names.")
    row_labels: bool | None = _option(
        "--row-labels/--no-row-labels", "Whether a matrix's rows start with names."
    )
    skip: int | None = _option("--skip N", "The number of lines above a table.")
    delimiter: str | None = _option(
        "--delimiter MARK", "What parts the cells: tab, space, comma, semicolon or a character."
    )
    encoding: str | None = _option("--encoding NAME", "The text's encoding, such as cp1250.")
    sheet: str | int | None = _option(
        "--sheet NAME", "A workbook's sheet, by name or number from 1."
    )
    record: str | int | None = _option(
        "--record NAME", "One of a file's objects, by name or number from 1."
    )
    input_format: str | None = _option(
        "--input-format NAME", "The reader to use; `aid plugins` lists them."
    )
    alphabet: str | Sequence[Any] | None = _option(
        "--alphabet SYMBOLS", "The symbols that may occur, as ACGT or left,right."
    )
    group: str | int | Sequence[str | int] | None = _option(
        "--group COLUMN", "Read a string for each value in this column of a table."
    )
    per_column: bool = _option(
        "--per-column", "Symbolize each column of a matrix by its own cuts.", False
    )
    drop_missing: bool = _option(
        "--drop-missing", "Leave out and count the rows that lack a value.", False
    )
    axis: int | None = _option("--axis N", "The axis, from 0, that counts an array's matrices.")
    node_order: str | None = _option(
        f"--node-order {'|'.join(NODE_ORDERS)}",
        "The order of an edge list's nodes: natural (sorted by name) or of their appearance.",
    )
    dates: bool = _option(
        "--dates", "Label a series' values by their dates, as a profile does.", False
    )
    each_column: bool = _option(
        "--each-column", "Read each column of a table or an array as a series of its own.", False
    )
    scale: int | None = _option(
        "--scale N", "Before symbolizing, replace every so many values in a row by their mean."
    )
    two_mode: bool | None = _option(
        "--two-mode/--one-mode",
        "Whether an edge list's two columns, or a matrix's rows and columns, are different kinds "
        "of node, such as users and items.",
    )


def documents_options(item: T) -> T:
    """Replace the line ``{options}`` of a docstring with a numpydoc entry for each option."""
    entries = "\n".join(
        f"{option.name} : {_type_name(option.type)}, optional\n    {option.metadata['help']}"
        for option in fields(FileOptions)
    )
    item.__doc__ = re.sub(
        r"( *)\{options\}", lambda line: textwrap.indent(entries, line[1]), item.__doc__ or ""
    )
    return item


def _type_name(hint: object) -> str:
    """``str | int | None`` as numpydoc writes it: "str or int"."""
    names = re.findall(r"\b(?:bool|str|int|Sequence)\b", str(hint))
    return " or ".join(dict.fromkeys(names)).lower()


@documents_options
@dataclass(frozen=True, kw_only=True)
class ReadOptions(FileOptions):
    """What the user has said about a file, checked. None leaves a matter to the reader.

    Parameters
    ----------
    {options}
    kinds : tuple of type, optional
        The objects that the caller can use.
    """

    kinds: tuple[type[Object], ...] = (Object,)

    def __post_init__(self) -> None:
        for option in fields(FileOptions):
            value = getattr(self, option.name)
            if not option.metadata["metavar"] and value not in (None, True, False):
                raise OptionError(f"{option.name} must be True or False, not {value!r}.")
        if self.kind is not None:
            check_choice("kind of object", self.kind, KINDS)
        if self.weights not in (None, True, False):
            levels = check_count("weights", self.weights, least=1)
            if levels > MOST_LEVELS:
                raise OptionError(f"weights allows at most {MOST_LEVELS} levels, not {levels}.")
        if self.skip is not None:
            check_count("skip", self.skip)
        if self.encoding is not None:
            check_encoding(self.encoding)
        if self.symbolize is not None:
            Symbolizer.parse(self.symbolize, scale=self.scale)
        elif self.scale not in (None, 1):
            raise OptionError("--scale takes means, which are no symbols. Add --symbolize median.")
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
        return self.symbolize is not None and Symbolizer.parse(self.symbolize).method == "classes"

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

    def find_record(self, names: Sequence[str]) -> int:
        """Find the record that the option `record` chooses. It is an error if there is none.

        Parameters
        ----------
        names : sequence of str
            The name of each record in a file.

        Returns
        -------
        int
            The position of the record, from 0.
        """
        key = str(self.record)
        if isinstance(self.record, str) and key in names:
            return names.index(key)
        if re.fullmatch("[1-9][0-9]{0,17}", key) and int(key) <= len(names):
            return int(key) - 1
        raise OptionError(
            f"there is no record {self.record!r}. "
            f"Give --record a number from 1 to {len(names):,}, or a name: {first_names(names)}."
        )

    def symbolized(
        self,
        values: Any,
        notes: list[str] | None = None,
        *,
        columns: Sequence[Hashable] | None = None,
        rows: Sequence[Hashable] | None = None,
    ) -> String | Matrix:
        """Turn values into symbols, as the options `symbolize`, `scale` and `per_column` ask.

        Parameters
        ----------
        values : array_like
            A series or a matrix.
        notes : list of str, optional
            Gets a note if the cut leaves the series or a column constant.
        columns : sequence, optional
            The headings of a matrix's columns, for that note.
        rows : sequence, optional
            A label for each value or row. A symbol of several values gets that of the last.

        Returns
        -------
        String or Matrix
            The symbols.
        """
        return symbolizing.symbolized(
            values,
            Symbolizer.parse(str(self.symbolize), scale=self.scale),
            [] if notes is None else notes,
            (rows, columns),
            per_column=self.per_column,
            keep_values=Signal in self.kinds,
        )


def first_names(names: Sequence[str], most: int = 5) -> str:
    """The first names of a file's records, for a message."""
    return ", ".join([name[:40] or "1" for name in names[:most]] + ["..."] * (len(names) > most))


def _keys(given: Any) -> tuple[str, ...]:
    if given is None:
        return ()
    keys = given if isinstance(given, list | tuple) else str(given).split(",")
    return tuple(str(key).strip() for key in keys)
