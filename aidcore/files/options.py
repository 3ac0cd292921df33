"""What the user can say about a file."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from aidcore.errors import OptionError
from aidcore.files.decoding import check_encoding
from aidcore.objects import Graph, Matrix, Object, SpaceTime, String, symbolize
from aidcore.objects.graph import MOST_LEVELS
from aidcore.objects.symbolizing import METHODS
from aidcore.support.checks import check_choice, check_count

KINDS: dict[str, type[Object]] = {
    "string": String,
    "matrix": Matrix,
    "graph": Graph,
    "spacetime": SpaceTime,
}
DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What the user has said about a file. None leaves a matter to the reader.

    `aidcore.read` describes the options. `kinds` are the objects that the caller can use.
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

    def __post_init__(self) -> None:
        if self.kind is not None:
            check_choice("kind of object", self.kind, KINDS)
        for name in ("directed", "fold_case", "header", "row_labels"):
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
        if self.columns is None:
            return ()
        many = isinstance(self.columns, list | tuple)
        keys: Any = self.columns if many else str(self.columns).split(",")
        return tuple(str(key).strip() for key in keys)

    @property
    def separator(self) -> str | None:
        """The delimiter as a character. A space stands for any run of spaces and tabs."""
        if self.delimiter is None:
            return None
        mark = str(self.delimiter)
        return DELIMITERS.get(mark, mark)

    def allows(self, kind: type[Object]) -> bool:
        """Whether the file may become this kind of object: --as decides, or else the command."""
        return kind is KINDS[self.kind] if self.kind else issubclass(kind, self.kinds)

    def symbolized(self, values: Any) -> String | Matrix:
        """Real values as symbols, by the method that the `symbolize` option names."""
        method, arguments = _symbolizing(self.symbolize)
        return symbolize(values, method, **arguments)


def _symbolizing(text: object) -> tuple[str, dict[str, Any]]:
    method, _, value = (part.strip() for part in str(text).partition("="))
    check_choice("symbolizing method", method, METHODS)
    try:
        if method == "threshold" and math.isfinite(float(value)):
            return method, {"threshold": float(value)}
        if method == "quantiles" and 2 <= int(value or 4) <= 2**16:
            return method, {"levels": int(value or 4)}
    except ValueError:
        pass
    if value or method == "threshold":
        raise OptionError(
            f"Cannot symbolize by {text!r}. "
            "Use median, threshold=X, quantiles=N (2 to 65536) or difference."
        )
    return method, {}
