"""FASTQ: records of a name, a sequence and as many marks of quality."""

import re
from collections.abc import Iterable, Iterator

from aid_io.common.formats import Format
from aid_io.common.wording import quoted
from aid_io.sequences import letters
from aidcore.extend import Reading, ReadOptions, Source, counted

_NO_LETTER = re.compile(r"[^A-Za-z*.\-]")


class Fastq(Format):
    """Sequencing reads in FASTQ."""

    name, suffixes = "fastq", (".fastq", ".fq")
    opening = r"\s*@[^\n]*+\n(?:\s*+[a-z.*-]++[ \t]*+\n)++\s*\+"

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


def _read(source: Source, options: ReadOptions) -> Iterable[Reading]:
    names, reads = [], []
    for name, read in _records(source):
        names.append(name)
        reads.append(read)
    if not reads:
        raise source.error("there are no reads. Check what wrote the file.", 1)
    return letters.records(names, reads, "FASTQ", options, "ignored the qualities")


def _records(source: Source) -> Iterator[tuple[str, str]]:
    """A line of qualities may start with @ too, so only their number tells where they end."""
    numbered = enumerate(map(str.strip, source.text.split("\n")), 1)
    lines = ((number, line) for number, line in numbered if line)
    for start, title in lines:
        if not title.startswith("@"):
            raise source.error("a FASTQ record starts with @NAME. The file may be damaged.", start)
        name, parts, is_closed = next(iter(title[1:].split()), f"line {start}"), [], False
        for number, line in lines:
            if is_closed := line.startswith("+"):
                break
            if wrong := _NO_LETTER.search(line):
                raise source.error(f"{wrong[0]!r} is no letter of a sequence. Remove it.", number)
            parts.append(line)
        read, qualities = "".join(parts), 0
        while qualities < len(read) and (following := next(lines, None)):
            qualities += len(following[1])
        if qualities != len(read) or not is_closed:
            raise source.error(
                f"the read {quoted(name)} has {counted(len(read), 'letter')} and {qualities:,} "
                "marks of quality. The file is truncated or damaged.",
                start,
            )
        yield name, read
