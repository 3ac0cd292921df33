"""Strings in plain text: a whole file, or one on each line."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import dense, limits
from aid_io.common.formats import Format, all_but
from aid_io.sequences import letters
from aid_io.tables import writing
from aidcore.extend import Batch, Reading, ReadOptions, Source, Writer, counted

WRAPPED_WIDTH = 50
"""Lines this long, all alike but for a shorter last one, may be one wrapped string."""


class Lines(Format):
    """One string on each line."""

    name = "lines"
    ignores = all_but("skip")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return from_lines(source, numbered_lines(source, options), options, [])


class Text(Format):
    """A whole text as one string."""

    name = "text"

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return [_whole_text(source, options)]


class TextWriter(Writer):
    """A string as one line, or a matrix as rows of cells."""

    name, suffixes, kinds = "text", (".txt",), (aid.String, *dense.GRIDS)

    def obstacle(self, obj: dense.Dense, suffix: str) -> str | None:
        if not _is_line(obj):
            return writing.obstacle(obj)
        return dense.text_obstacle(text := str(obj), is_altered=text != text.strip())

    def write(self, obj: dense.Dense, suffix: str, losses: list[str]) -> bytes:
        if not _is_line(obj):
            return writing.as_text(obj, " ", losses)
        dense.note_losses(obj, losses)
        text = str(obj)
        if text and not text.isalnum():
            losses.append("that it is plain text (read it with --input-format text)")
        return f"{text}\n".encode()


def _is_line(obj: dense.Dense) -> bool:
    """Whether this is a string whose every symbol is one character, and needs no separator."""
    return isinstance(obj, aid.String) and all(len(str(symbol)) == 1 for symbol in obj.alphabet)


def _whole_text(source: Source, options: ReadOptions) -> Reading:
    text = source.text.strip("\n")
    notes: list[str] = []
    if "\n" in text:
        lines = [line.strip() for line in text.split("\n")]
        if any(" " in line for line in lines):
            notes.append("each line break is a symbol")
        else:
            text = "".join(lines)
            notes.append("joined the lines")
    return Reading(letters.as_string(text, options, notes), "plain text", tuple(notes))


def numbered_lines(source: Source, options: ReadOptions) -> list[tuple[int, str]]:
    """The lines that are not blank, each with its number."""
    limits.check_count(source.text.count("\n"), "lines", limits.MOST_STRINGS)
    lines = enumerate(map(str.strip, source.text.split("\n")), 1)
    return [(number, line) for number, line in lines if line and number > (options.skip or 0)]


def from_lines(
    source: Source, lines: Sequence[tuple[int, str]], options: ReadOptions, notes: list[str]
) -> Iterable[Reading]:
    """A string on each line, or one grid with a symbol in each character."""
    texts = [text for _, text in lines]
    if _is_grid(texts, options):
        return [_grid(source, lines, options, notes)]
    if len(texts) == 1:
        return [Reading(letters.as_string(texts[0], options, notes), "plain text", tuple(notes))]
    lengths = set(map(len, texts[:-1]))
    if any(" " in text for text in texts) or (len(lengths) == 1 and min(lengths) >= WRAPPED_WIDTH):
        notes.append("to read the lines as one string, use --input-format text")
    elif options.kind is None and all(text.isdecimal() for text in texts):
        notes.append("a matrix would need rows of one length; for a series, use --columns 1")
    texts = letters.folded(texts, options, notes)
    names = [f"line {number}" for number, _ in lines]
    return Batch(texts, names, format="one string per line", notes=tuple(notes))


def _is_grid(texts: Sequence[str], options: ReadOptions) -> bool:
    if options.input_format == "lines" and options.kind is None:
        return False
    if not options.allows(aid.String):
        is_asked = options.kind is not None
        return is_asked or (len(texts) > 1 and not any(" " in text for text in texts))
    if len(texts) < 2 or options.kind == "string":
        return False
    can_use = options.allows(aid.Matrix) or options.allows(aid.SpaceTime)
    is_even = len(set(map(len, texts))) == 1 or options.directed is not None
    return can_use and is_even and bool(re.fullmatch("[0-9]+", "".join(texts)))


def _grid(
    source: Source, lines: Sequence[tuple[int, str]], options: ReadOptions, notes: list[str]
) -> Reading:
    width = Counter(len(text) for _, text in lines).most_common(1)[0][0]
    for number, text in lines:
        if len(text) != width:
            raise source.error(
                f"the rows are ragged: this one has {counted(len(text), 'symbol')}, not {width}. "
                "The file may be truncated; if its lines are strings, use --as string.",
                number,
            )
    joined = "".join(text for _, text in lines)
    if is_digits := bool(re.fullmatch("[0-9]+", joined)):
        values = np.frombuffer(joined.encode(), np.uint8) - np.uint8(ord("0"))
    else:
        joined = "".join(map(letters.upper, joined)) if options.fold_case else joined
        values = np.frombuffer(joined.encode("utf-32-le", "replace"), "<U1")
    if options.allows(aid.String):
        notes.append("for one string per line, use --as string")
    (grid,) = conversion.from_array(values.reshape(len(lines), width), options, notes)
    return Reading(grid, f"rows of {'digits' if is_digits else 'characters'}", tuple(notes))
