"""UCINET's Data Language: a header of keywords, then matrices or lists of ties.

igraph reads only three of its layouts, and only one matrix a file.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import line_at, quoted
from aid_io.networks import graphs
from aidcore.extend import Array, Reading, ReadOptions, Source

_WORD = re.compile(r'"([^"\n]*)"|([^\s,="]+)')
_DATA = re.compile(r'"[^"\n]*"|\b(?P<data>data\s*:)', re.IGNORECASE)
_PHRASE = re.compile(
    r"\b(?:(?P<size>n[rcm]?)\s*[=,\s]\s*(?P<count>\d{1,18})\b"
    r"|format[\s=,]+(?P<format>\w+)"
    r"|(?:diagonal|diag)[\s=,]+(?P<diagonal>present|absent)"
    r"|(?:(?P<side>row|col|matrix|level)(?:umn)?s?\s+)?labels?\s*(?P<how>:|embedded\s*:?)"
    r"|(?P<embedded>embedded)\s*:?)",
    re.IGNORECASE,
)
_SHORT = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}
_MATRICES = ("fullmatrix", "upperhalf", "lowerhalf")
_LISTS = ("edgelist1", "edgelist2", "nodelist1", "nodelist2", "nodelist1b")
_MISSING = "."
MOST_MATRICES = 2**14

Tie = tuple[int, int, float]
Line = tuple[int, list[str]]


class Dl(Format):
    """Networks in UCINET's DL."""

    name, suffixes = "dl", (".dl",)
    # A table may be headed "dl,n", so a keyword without "=" or ":" needs another after it.
    opening = (
        r"\s*dl[\s,]+(n[rcm]?\s*=\s*\d|format\s*=|labels?\s*:"
        r"|(n[rcm]?|format|diag\w*|rows?|col\w*|matrix|labels?|embedded)\b.*?\b(data|labels?)\s*:)"
    )

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _File(source).readings(options)


class _Side:
    """The rows or the columns, which data name by number or by a label in any case."""

    def __init__(self, size: int, labels: list[str], *, is_embedded: bool) -> None:
        self.size, self.labels, self.is_embedded = size, labels, is_embedded
        self._places = {label.casefold(): place for place, label in enumerate(labels)}

    def place(self, word: str) -> int:
        if self.is_embedded and word.casefold() not in self._places:
            self._places[word.casefold()] = len(self.labels)
            self.labels.append(word)
        is_number = word.isdecimal() and len(word) < 19 and not self.is_embedded
        place = int(word) - 1 if is_number else self._places.get(word.casefold(), -1)
        if not 0 <= place < self.size:
            raise ValueError(f"{quoted(word)} is not among the {self.size:,} nodes declared")
        return place

    def names(self, prefix: str = "") -> list[str]:
        return [
            *self.labels,
            *(f"{prefix}{place + 1}" for place in range(len(self.labels), self.size)),
        ]

    def distinct_names(self, prefix: str, notes: list[str]) -> list[str]:
        names = self.names(prefix)
        if not self.labels:
            return names
        return graphs.labels_if_distinct(range(1, self.size + 1), names, notes)


class _File:
    def __init__(self, source: Source) -> None:
        self._source = source
        if not (data := next((it for it in _DATA.finditer(source.text) if it["data"]), None)):
            raise source.error("a DL file has the line 'data:'. The file may be truncated.", 1)
        self._line = line_at(source.text, data.start())
        lines = enumerate(source.text[data.end() :].split("\n"), self._line)
        self._lines = [(number, words) for number, line in lines if (words := _words(line))]
        self._read_header(source.text[: data.start()])

    def _read_header(self, header: str) -> None:
        sizes: dict[str, int] = {}
        labels: dict[str, list[str]] = {}
        embedded: set[str] = set()
        self._format, self._has_diagonal = "fullmatrix", True
        phrases = _keywords(header)
        ends = [*(each.start() for each in phrases[1:]), None]
        for phrase, end in zip(phrases, ends, strict=False):
            side = _side_of(phrase)
            if phrase["size"]:
                sizes.setdefault(phrase["size"].lower(), int(phrase["count"]))
            elif format := (phrase["format"] or "").lower():
                self._format = _SHORT.get(format, format)
            elif phrase["diagonal"]:
                self._has_diagonal = phrase["diagonal"].lower() == "present"
            elif phrase["how"] == ":":
                labels[side] = _words(header[phrase.end() : end])
            else:
                embedded.add(side)
        if self._format not in (*_MATRICES, *_LISTS):
            raise self._source.error(
                f"the DL format {self._format} is not read. Export it as a full matrix.", 1
            )
        if "n" not in sizes and not {"nr", "nc"} <= sizes.keys():
            raise self._source.error("the header gives no size. Add n=, or nr= and nc=.", 1)
        self._rows, self._columns = (
            _Side(
                sizes.get(key, sizes.get("n", 0)),
                [*labels.get(side, labels.get("", []))],
                is_embedded=bool(embedded & {"", side}),
            )
            for key, side in (("nr", "row"), ("nc", "col"))
        )
        if any(len(side.labels) > side.size for side in (self._rows, self._columns)):
            raise self._source.error(
                "there are more labels than nodes. Quote those with spaces.", 1
            )
        if self._format in _LISTS and not self._format.endswith("2"):
            self._rows = self._columns = max(
                self._rows, self._columns, key=lambda side: len(side.labels)
            )
        self._has_two_sizes = {"nr", "nc"} <= sizes.keys()
        self._count, self._titles = sizes.get("nm", 1), labels.get("matrix", [])
        limits.check_count(self._count, "matrices", MOST_MATRICES)
        size = max(self._rows.size, self._columns.size)
        limits.check_unlisted_nodes(max(self._count, 1) * size, self._source)

    def readings(self, options: ReadOptions) -> Iterator[Reading]:
        try:
            found = self._matrices() if self._format in _MATRICES else self._lists()
        except ValueError as error:
            raise self._source.error(
                f"{error}. The file may be truncated or damaged.", self._line
            ) from None
        for index, ties in enumerate(found):
            notes: list[str] = []
            title = "".join(self._titles[index : index + 1]) if len(found) > 1 else ""
            yield Reading(self._graph(ties, options, notes), "UCINET DL", tuple(notes), title)

    def _matrices(self) -> list[list[Tie]]:
        words = ((number, word) for number, line in self._lines for word in line)

        def take() -> str:
            self._line, word = next(words, (self._line, None))
            if word is None:
                raise ValueError("there are fewer values than the header declares")
            return word

        found = [list(self._matrix(take)) for _ in range(self._count)]
        if extra := next(words, None):
            self._line = extra[0]
            raise ValueError("there are more values than the header declares")
        return found

    def _matrix(self, take: Callable[[], str]) -> Iterator[Tie]:
        rows, columns = self._rows, self._columns
        order: Sequence[int] = range(columns.size)
        if columns.is_embedded:
            order = [columns.place(take()) for _ in order]
        for row in range(rows.size):
            place = rows.place(take()) if rows.is_embedded else row
            start = row if self._format == "upperhalf" else 0
            stop = row + 1 if self._format == "lowerhalf" else columns.size
            for column in range(start, min(stop, columns.size)):
                word = take() if self._has_diagonal or column != row else "0"
                if (word != _MISSING or order[column] != place) and (value := _value(word)):
                    yield place, order[column], value

    def _lists(self) -> list[list[Tie]]:
        found: list[list[Tie]] = [[]]
        row = 0
        for number, words in self._lines:
            self._line = number
            if words in (["!"], ["|"]):  # the next matrix follows
                found.append([])
                row = 0
            else:
                found[-1] += self._ties(words, row)
                row += 1
        if len(found) == self._count + 1 and not found[-1]:
            found.pop()
        if len(found) != self._count:
            raise ValueError(f"the header declares {self._count:,} matrices, not {len(found):,}")
        return found

    def _ties(self, words: list[str], row: int) -> list[Tie]:
        if self._format == "nodelist1b":
            if words[0] != str(len(words) - 1) or row >= self._rows.size:
                raise ValueError("the row does not start with its number of ties")
        else:
            row = self._rows.place(words[0])
        if self._format.startswith("nodelist"):
            return [(row, self._columns.place(word), 1.0) for word in words[1:]]
        if len(words) > 3:
            raise ValueError("a line has more than two nodes and a value")
        columns = [self._columns.place(word) for word in words[1:2]]
        value = _value(words[2]) if len(words) == 3 else 1.0
        return [(row, column, value) for column in columns if value]

    def _graph(self, ties: list[Tie], options: ReadOptions, notes: list[str]) -> aid.Object:
        rows, columns = self._rows, self._columns
        table = np.array(ties, np.float64).reshape(-1, 3)
        sources, targets = table[:, :2].astype(np.int64).T
        weights = table[:, 2]
        is_two_mode = self._is_two_mode(options)
        if options.kind == "matrix" and (is_two_mode or self._has_two_sizes):
            limits.check_cells((rows.size, columns.size))
            cells = np.zeros((rows.size, columns.size))
            cells[sources, targets] = weights
            labels = (side.names() if side.labels else None for side in (rows, columns))
            return conversion.as_grid(cells, aid.Matrix, options, notes, *labels)
        if is_two_mode:
            notes.append("two-mode, so the rows' nodes come first and then the columns'")
            names = [rows.distinct_names("L", notes), columns.distinct_names("R", notes)]
            return graphs.from_two_sides(names, sources, targets, weights, options, notes)
        if rows.labels and columns.labels:
            targets = self._as_rows()[targets]
        nodes = (rows if rows.labels else columns).distinct_names("", notes)
        if self._format.endswith("half") and options.directed is None:
            options = replace(options, directed=False)
        return conversion.network(nodes, sources, targets, weights, options, notes)

    def _is_two_mode(self, options: ReadOptions) -> bool:
        """Whether rows and columns are different things. Only of a square can the user decide."""
        rows, columns = self._rows, self._columns
        if self._format.endswith("2") or rows.size != columns.size:
            return True
        if rows.labels and columns.labels:
            first, second = ({it.casefold() for it in side.labels} for side in (rows, columns))
            if first == second or first.isdisjoint(second):
                return first != second
        is_full = self._format == "fullmatrix"
        if options.two_mode is not None:
            return options.two_mode and is_full
        return self._has_two_sizes and is_full

    def _as_rows(self) -> Array:
        """The row of each column, where the same nodes come in another order."""
        rows, columns = self._rows.names(), self._columns.names()
        if rows == columns or sorted(rows) != sorted(columns):
            return np.arange(len(rows))
        place = {name: index for index, name in enumerate(rows)}
        return np.array([place[name] for name in columns])


def _keywords(header: str) -> list[re.Match[str]]:
    """The header's phrases, without the labels that only look like one, as in "NY,NM,12,TX".

    Such words are labels as long as their list has fewer labels than there are nodes.
    """
    unquoted = re.sub(r'"[^"\n]*"', lambda found: "_" * len(found[0]), header)
    phrases: list[re.Match[str]] = []
    sizes: dict[str, int] = {}
    lacking = counted_to = 0
    for phrase in _PHRASE.finditer(unquoted):
        lacking -= len(_words(header[counted_to : phrase.start()]))
        counted_to = phrase.start()
        if lacking > 0 and _may_be_labels(phrase):
            continue
        phrases.append(phrase)
        if phrase["size"]:
            sizes.setdefault(phrase["size"].lower(), int(phrase["count"]))
        key = {"row": "nr", "col": "nc", "matrix": "nm"}.get(_side_of(phrase), "nr")
        size = sizes.get(key, 0 if key == "nm" else sizes.get("n", 0))
        lacking, counted_to = size * (phrase["how"] == ":"), phrase.end()
    return phrases


def _may_be_labels(phrase: re.Match[str]) -> bool:
    if format := (phrase["format"] or "").lower():
        return "=" not in phrase[0] and _SHORT.get(format, format) not in (*_MATRICES, *_LISTS)
    if phrase["size"]:  # "=" parts labels too, but then it also stands before this one
        return "=" not in phrase[0] or phrase.string[phrase.start() - 1] == "="
    return bool(phrase["embedded"]) and ":" not in phrase[0]


def _side_of(phrase: re.Match[str]) -> str:
    return (phrase["side"] or "").lower().replace("level", "matrix")


def _words(text: str) -> list[str]:
    return [within or bare for within, bare in _WORD.findall(text)]


def _value(word: str) -> float:
    if word == _MISSING:
        raise ValueError("'.' marks a missing value, so a tie is unknown: write 0 or its value")
    if (value := graphs.number_in(word)) is None:
        raise ValueError(f"{quoted(word)} is no number")
    return value
