"""FASTA: records of a line with > and a name, then lines of letters."""

import re
from functools import partial

import aidcore as aid
from aid_io.common import dense
from aid_io.common.formats import Container, Records, record_names
from aid_io.common.wording import line_at, quoted
from aid_io.sequences import letters
from aidcore.extend import Reading, ReadOptions, Source, Writer

WIDTH = 70


class Fasta(Container):
    """Sequences in FASTA."""

    name, suffixes = "fasta", (".fasta", ".fa", ".fna", ".faa", ".fas", ".ffn")
    opening = r"(?:\s*+[;#][^\n]*+)*+\s*>[^\n]*+\n(?:\s*+;[^\n]*+)*+\s*+[\w*.\- ]++\s*?(\n|\Z)"

    def records(self, source: Source, options: ReadOptions) -> Records:
        text = source.text
        marks = list(re.finditer(r"(?m)^[ \t]*>(.*)", text))
        if not marks or re.sub(r"(?m)^[;#].*", "", text[: marks[0].start()]).strip():
            raise source.error(
                "a FASTA file starts with >NAME. Add that line, or rename the file.", 1
            )
        stops = [*(mark.start() for mark in marks[1:]), len(text)]
        names = record_names([next(iter(mark[1].split()), "") for mark in marks])
        return {
            name: partial(_read, source, options, name, mark, stop)
            for name, mark, stop in zip(names, marks, stops, strict=True)
        }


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


def _read(
    source: Source, options: ReadOptions, name: str, mark: re.Match[str], stop: int
) -> list[Reading]:
    """The string of one record, in capitals."""
    text = source.text
    body = re.sub(r"(?m)^[;#].*", lambda found: " " * len(found[0]), text[mark.end() : stop])
    residues = "".join(body.split())
    if not residues:
        raise source.error(
            f"the record {quoted(name)} has no sequence. The file may be truncated.",
            line_at(text, mark.start()),
        )
    # A record may be all digits, as bits are, but digits among letters are positions.
    if not residues.isdecimal() and (wrong := re.search(r"[^A-Za-z*.\-\s]", body)):
        raise source.error(
            f"{wrong[0]!r} in {quoted(name)} is no letter of a sequence. Remove it.",
            line_at(text, mark.end() + wrong.start()),
        )
    return [letters.record(name, residues, "FASTA", options, *letters.case_note(residues))]
