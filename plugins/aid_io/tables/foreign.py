"""Formats that have no reader, and that must not pass for a table."""

import re

from aidcore.extend import ReadOptions, Source

_AS_RLE = "Open it in Golly and save it as RLE"
_AS_EDF = "Export it as EDF, or as CSV with a column for each channel"
_MATHEMATICA = (
    r"(?s)\s*(\(\*.*?\*\)\s*)*+(\w+\s*=\s*)?"  # comments, and a name
    r"(SparseArray\[|(\{\s*)++(-?[\d.]+|True|False)\s*(,|->))"
)

_BINARY = {
    rb"(?s).{257}ustar": "a tar archive. Unpack it",
    rb"\xd0\xcf\x11\xe0": "an old Office file with no workbook. Save its data as CSV",
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded. Save it as GraphML or .npy",
    rb"(?s)GIF8[79]a|RIFF....WEBP": "an image of another format. Save it as PNG",
    rb"%PDF-": "a PDF document. Save its data as CSV",
    rb"(?s)fLaC[\0\x80]|OggS\0|ID3[\2-\4]|FORM....AIF|....ftyp": "sound or video. Save it as WAV",
    rb"GDF \d\.\d|XDF:|\0\0\0d\0\0\0\x1f": f"a GDF, XDF or FIF recording. {_AS_EDF}",
    rb"ARROW1\0|FEA1": "an Arrow or Feather table. Save it as Parquet",
    rb"RD[AX][23]\n|X\n\0\0\0[\2\3]": "R's own data. Save it with write.csv",
    rb"CDF[\1\2\5]|SQLite format 3": "a NetCDF or SQLite file. Save its data as CSV or HDF5",
}
_TEXT = {
    r"\s*<(!doctype html|html)": "a web page. Download the raw file instead",
    r"\s*<(\?xml|[a-z][\w:]*+[^<>\n]*+>\s*<)": "XML, but not GraphML, GEXF or SBML. Convert it",
    r"version https://git-lfs": "a Git LFS pointer. Fetch the file with git lfs pull",
    r"(\s*+#.*+)*+\s*LEDA\.GRAPH": "a LEDA graph. Convert it to GraphML",
    r"nodedef>": "a GDF network. Convert it to GraphML",
    r"(c\b[^\n]*+\n)*+p (edge|col|sp) \d+ \d+": "a DIMACS graph. Convert it to an edge list",
    r"!gaf-version|(![^\n]*+\n)++([^\t\n]*+\t){3,4}GO:\d": "a GO annotation, which is no network",
    r"\s*(#Life 1\.0\d|#MCell|\[M2\])": f"a Life, MCell or macrocell pattern. {_AS_RLE}",
    _MATHEMATICA: 'a Mathematica list. Save it with Export["a.csv", list]',
    r"Brain ?Vision Data Exchange": f"the header of a BrainVision recording. {_AS_EDF}",
    r"[\w-]+ \d+ [\d.]+.*\n(#.*\n)*[\w-]+\.dat \d+": f"the header of a WFDB record. {_AS_EDF}",
}
_OCTAVE_VARIABLE = re.compile(r"(?m)^[#%] name: .*\n[#%] type: (.*)(\n[#%] rows:)?")


def refuse(source: Source, options: ReadOptions) -> None:
    """Say what the file is, if it is known to be no table."""
    found = [what for magic, what in _BINARY.items() if re.match(magic, source.data[:300])]
    if not options.columns:
        found += [what for opening, what in _TEXT.items() if re.match(opening, source.head, re.I)]
    if _is_life_pattern(source) and options.kind not in ("matrix", "spacetime", "string"):
        found.append(f"a Life pattern in plain text. {_AS_RLE}")
    if _is_octave_workspace(source):
        found.append("Octave's text format. Save it with save('-v7', 'a.mat')")
    if found:
        raise source.error(f"this is {found[0]}.", 1)


def _is_life_pattern(source: Source) -> bool:
    """Whether these are rows of dots and live cells, under a suffix or a comment that says so."""
    is_marked = source.suffix in (".cells", ".lif", ".life") or source.head.startswith(("!", "#P"))
    rows = re.sub(r"(?m)^[!#].*", "", source.head) if is_marked else ""
    return bool(re.fullmatch(r"\s*+[.O*o][.O*o\s]*+", rows))


def _is_octave_workspace(source: Source) -> bool:
    """Whether Octave saved anything but one dense matrix, which is a table as it stands."""
    if not _OCTAVE_VARIABLE.search(source.head):
        return False
    (kind, has_rows), *others = _OCTAVE_VARIABLE.findall(source.text)
    return bool(others) or not has_rows or kind not in ("matrix", "bool matrix", "global matrix")
