"""Formats that have no reader, and that must not pass for a table."""

import re

from aidcore.extend import ReadOptions, Source

_BINARY = {
    rb"(?s).{257}ustar": "a tar archive. Unpack it",
    rb"\xd0\xcf\x11\xe0": "an old Office file with no workbook. Save its data as CSV",
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded. Save it as GraphML or .npy",
    rb"(?s)GIF8[79]a|RIFF....WEBP": "an image of another format. Save it as PNG",
    rb"%PDF-": "a PDF document. Save its data as CSV",
    rb"\x89HDF|PAR1.*\0": "an HDF5 or Parquet file. Save it as CSV, .npy or .mtx",
}
_TEXT = {
    r"\s*<(!doctype html|html)": "a web page. Download the raw file instead",
    r"\s*<(\?xml|[a-z][\w:]*+[^<>\n]*+>\s*<)": "XML, but not GraphML, GEXF or SBML. Convert it",
    r"version https://git-lfs": "a Git LFS pointer. Fetch the file with git lfs pull",
    r"(\s*+#.*+)*+\s*LEDA\.GRAPH": "a LEDA graph. Convert it to GraphML",
    r"nodedef>": "a GDF network. Convert it to GraphML",
    r"(c\b[^\n]*+\n)*+p (edge|col|sp) \d+ \d+": "a DIMACS graph. Convert it to an edge list",
    r"!gaf-version|(![^\n]*+\n)++([^\t\n]*+\t){3,4}GO:\d": "a GO annotation, which is no network",
}


def refuse(source: Source, options: ReadOptions) -> None:
    """Say what the file is, if it is known to be no table."""
    found = [what for magic, what in _BINARY.items() if re.match(magic, source.data[:300])]
    if not options.columns:
        found += [what for opening, what in _TEXT.items() if re.match(opening, source.head, re.I)]
    if found:
        raise source.error(f"this is {found[0]}; or choose a reader with --input-format.", 1)
