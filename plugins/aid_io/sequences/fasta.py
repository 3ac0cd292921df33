"""FASTA: records of a line with > and a name, then lines of letters."""

import re
from collections.abc import Iterable, Iterator

import aidcore as aid
from aid_io.common import dense
from aid_io.common.formats import Format
from aid_io.common.wording import quoted
from aid_io.sequences import letters
from aidcore.extend import Reading, ReadOptions, Source, Writer

WIDTH = 70


class Fasta(Format):
    """Sequences in FASTA."""

    name, suffixes = "fasta", (".fasta", ".fa", ".fna", ".faa", ".fas", ".ffn")
    opening = r"(?:\s*+[;#][^\n]*+)*+\s*>[^\n]*+\n(?:\s*+;[^\n]*+)*+\s*+[\w*.\- ]++\s*?(\n|\Z)"

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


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


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    """One string for each record, in capitals."""
    text = source.text
    marks = list(re.finditer(r"(?m)^[ \t]*>(.*)", text))
    if not marks or re.sub(r"(?m)^[;#].*", "", text[: marks[0].start()]).strip():
        raise source.error("a FASTA file starts with >NAME. Add that line, or rename the file.", 1)
    for mark, end in zip(marks, [*(mark.start() for mark in marks[1:]), len(text)], strict=True):
        name = next(iter(mark[1].split()), "")
        body = re.sub(r"(?m)^[;#].*", lambda found: " " * len(found[0]), text[mark.end() : end])
        residues = "".join(body.split())
        if not residues:
            raise source.error(
                f"the record {quoted(name)} has no sequence. The file may be truncated.",
                text.count("\n", 0, mark.start()) + 1,
            )
        # A record may be all digits, as bits are, but digits among letters are positions.
        if not residues.isdecimal() and (wrong := re.search(r"[^A-Za-z*.\-\s]", body)):
            raise source.error(
                f"{wrong[0]!r} is no letter of a sequence. Remove it.",
                text.count("\n", 0, mark.end() + wrong.start()) + 1,
            )
        yield letters.record(name, residues, "FASTA", options, *letters.case_note(residues))
