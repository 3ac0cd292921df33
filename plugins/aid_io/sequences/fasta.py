"""FASTA: records of a line with > and a name, then lines of letters."""

import re
from collections.abc import Iterable

import aidcore as aid
from aid_io.common import dense, limits
from aid_io.common.formats import Format, in_record, record_names
from aid_io.common.wording import line_at, quoted
from aid_io.sequences import letters
from aidcore.extend import Reading, ReadOptions, Source, Writer

WIDTH = 70

_COMMENT = re.compile(r"(?m)^[;#].*")
_NO_LETTER = re.compile(r"[^A-Za-z*.\-\s]")


class Fasta(Format):
    """Sequences in FASTA."""

    name, suffixes = "fasta", (".fasta", ".fa", ".fna", ".faa", ".fas", ".ffn")
    opening = r"(?:\s*+[;#][^\n]*+)*+\s*>[^\n]*+\n(?:\s*+;[^\n]*+)*+\s*+[\w*.\- ]++\s*?(\n|\Z)"

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        spans = _spans(source)
        texts = []
        for name, span in spans.items():
            try:
                texts.append(_residues(source, name, *span))
            except aid.InputError as error:
                raise in_record(error, name, list(spans)) from None
        return letters.records(list(spans), texts, "FASTA", options)

    def read_record(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        spans = _spans(source)
        name = list(spans)[options.find_record(list(spans))]
        note = f"record {name or options.record} of {len(spans):,}"
        return letters.records(
            [name], [_residues(source, name, *spans[name])], "FASTA", options, note
        )


class FastaWriter(Writer):
    """A string of capital letters in FASTA."""

    name, suffixes, kinds = "fasta", (".fasta", ".fa", ".fna", ".faa"), (aid.String,)

    def obstacle(self, string: aid.String, suffix: str) -> str | None:
        words = dense.words(string)
        if words and all(re.fullmatch("[A-Z*.-]", word) for word in words):
            return None
        return "FASTA holds capital letters only. Use .txt"

    def write(self, string: aid.String, suffix: str, losses: list[str]) -> bytes:
        dense.note_losses(string, losses)
        text = str(string)
        lines = [text[start : start + WIDTH] for start in range(0, len(text), WIDTH)]
        return "\n".join([">sequence", *lines, ""]).encode()


def _spans(source: Source) -> dict[str, tuple[int, int]]:
    """Where each record's letters start and stop, by its name."""
    text = source.text
    limits.check_count(text.count("\n>"), "records", limits.MOST_STRINGS)
    marks = list(re.finditer(r"(?m)^[ \t]*>[^\S\n]*(\S*).*", text))
    if not marks or _COMMENT.sub("", text[: marks[0].start()]).strip():
        raise source.error("a FASTA file starts with >NAME. Add that line, or rename the file.", 1)
    stops = [*(mark.start() for mark in marks[1:]), len(text)]
    spans = zip((mark.end() for mark in marks), stops, strict=True)
    return dict(zip(record_names([mark[1] for mark in marks]), spans, strict=True))


def _residues(source: Source, name: str, start: int, stop: int) -> str:
    text = source.text
    body = _COMMENT.sub(lambda comment: " " * len(comment[0]), text[start:stop])
    residues = "".join(body.split())
    if not residues:
        raise source.error(
            f"the record {quoted(name)} has no sequence. The file may be truncated.",
            line_at(text, start),
        )
    # A record may be all digits, as bits are, but digits among letters are positions.
    if not residues.isdecimal() and (wrong := _NO_LETTER.search(body)):
        raise source.error(
            f"{wrong[0]!r} in {quoted(name)} is no letter of a sequence. Remove it.",
            line_at(text, start + wrong.start()),
        )
    return residues
