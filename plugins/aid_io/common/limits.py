"""What a file may declare. Each check comes before the memory is taken."""

import math
import zipfile
from collections.abc import Sequence

import aidcore as aid
from aidcore.extend import Source

MOST_NODES = 20_000_000
MOST_UNLISTED_NODES = 2**20
"""Of those that a file only counts, where each still takes a name or an object."""
MOST_EDGES = 2**22
"""Of those that a file implies without listing them, as DOT's {a b} -- {c d} does."""
MOST_CELLS = 2**28
"""Of a sparse matrix made dense, whose file can be far smaller than its cells."""
MOST_PIXELS = 2**27
MOST_SHEET_CELLS = 2**24
MOST_PARQUET_CELLS = 2**22
"""Of a table that is read as a whole, and not as a series in each column."""
MOST_LAYERS = 2**17
"""Of an array or a file of images that is cut into matrices or series."""
MOST_STRINGS = 2**23
"""Of a text with a string on each line, or of the records in FASTA."""
MOST_VARIABLES = 2**15
"""Of the arrays in a MATLAB or HDF5 file."""
MOST_NESTING = 50


def check_nodes(count: int) -> None:
    check_count(count, "nodes", MOST_NODES)


def check_unlisted_nodes(count: int, source: Source) -> None:
    """Refuse more nodes than the limit beyond those that a file of this length could list."""
    check_nodes(count)
    if count > len(source.data):
        check_count(count, "nodes that it does not list", MOST_UNLISTED_NODES)


def check_count(count: int, things: str, limit: int) -> None:
    if count > limit:
        raise aid.LimitError(
            f"declares {count:,} {things}, past the limit of {limit:,}. "
            "Check the file, or read a part of it."
        )


def check_cells(shape: Sequence[int], limit: int = MOST_CELLS) -> None:
    if max(math.prod(shape), *shape, 0) > limit:
        raise aid.LimitError(
            f"declares {' x '.join(f'{side:,}' for side in shape)} cells, "
            f"past the limit of {limit:,}. Check the file, or read a part of it."
        )


def too_deep(source: Source, line: int, limit: int = MOST_NESTING) -> aid.LimitError:
    return aid.LimitError(
        f"{source.name}, line {line}: nested deeper than the limit of {limit:,} levels. "
        "Check what wrote the file."
    )


def check_archive(source: Source, archive: zipfile.ZipFile) -> None:
    """zipfile gives no more of a member than the size that is checked here."""
    check_expansion(source, sum(member.file_size for member in archive.infolist()))


def check_expansion(source: Source, size: int) -> None:
    if size > (limit := source.expansion_limit):
        raise aid.LimitError(
            f"expands past the limit of {limit // 2**20:,} MiB for a compressed file of its size. "
            "If you trust it, save it without compression."
        )
