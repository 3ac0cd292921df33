"""GenBank's flat files: records from LOCUS to //, with their letters below ORIGIN."""

import re
from collections.abc import Iterable
from functools import partial

import aidcore as aid
from aid_io.common.formats import Container, Records, record_names
from aid_io.common.wording import line_at, quoted
from aid_io.sequences import letters
from aidcore.extend import Reading, ReadOptions, Source

_LOCUS = re.compile(r"(?m)^[ \t]{0,4}LOCUS[^\S\n]+(\S*)(?:.*?\b(\d{1,15}) +(?:bp|aa|rc)\b)?.*")
_ORIGIN = re.compile(r"(?m)^ ?ORIGIN\b.*")
_END = re.compile(r"(?m)^[ \t]*//[ \t]*$")


class GenBank(Container):
    """Sequences in GenBank's flat format."""

    name, suffixes = "genbank", (".gb", ".gbk", ".gbff", ".genbank", ".gp", ".gpff")
    # The files of a release have a few lines above their first record.
    opening = r"(?:[^\n]*+\n){0,20}?LOCUS {2,}\S+ +\d+ (bp|aa|rc)\b"

    def records(self, source: Source, options: ReadOptions) -> Records:
        starts = list(_LOCUS.finditer(source.text))
        if not starts:
            raise source.error("a GenBank record starts with LOCUS. Check the file's format.", 1)
        stops = [*(locus.start() for locus in starts[1:]), len(source.text)]
        names = record_names([locus[1] for locus in starts])
        return {
            name: partial(_read, source, options, name, locus, stop)
            for name, locus, stop in zip(names, starts, stops, strict=True)
        }


def _read(
    source: Source, options: ReadOptions, name: str, locus: re.Match[str], stop: int
) -> Iterable[Reading]:
    text = source.text
    if not (end := _END.search(text, locus.end(), stop)):
        raise _fault(source, locus, "does not end with //. The file may be truncated.")
    origin = _ORIGIN.search(text, locus.end(), end.start())
    residues = re.sub(r"[\d\s]+", "", text[origin.end() : end.start()]) if origin else ""
    if not residues:
        raise _fault(source, locus, "has no letters below ORIGIN. Download it with its sequence.")
    if wrong := re.search(r"[^A-Za-z*.\-]", residues):
        raise _fault(source, locus, f"has {wrong[0]!r} among its letters. Remove it.")
    if locus[2] and int(locus[2]) != len(residues):
        problem = f"declares {int(locus[2]):,} letters and has {len(residues):,}. It is damaged."
        raise _fault(source, locus, problem)
    return letters.records(
        [name], [residues.upper()], "GenBank", options, "ignored the annotations"
    )


def _fault(source: Source, locus: re.Match[str], problem: str) -> aid.InputError:
    return source.error(
        f"the record {quoted(locus[1])} {problem}", line_at(source.text, locus.start())
    )
