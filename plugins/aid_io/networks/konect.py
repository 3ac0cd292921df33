"""What the first two comments of a KONECT file say about its rows."""

import re

import numpy as np

from aid_io.common import limits
from aid_io.tables.cells import TextTable
from aidcore.extend import Array, counted

HEADER = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")

_COUNTS = re.compile(r"%\s*(\d{1,18})\s+(\d{1,18})\s+(\d{1,18})\s*")


class Konect:
    """The kind of network, and any declared numbers of lines and of nodes on each side."""

    def __init__(self, table: TextTable) -> None:
        header = HEADER.match(table.preamble[0])
        assert header
        self.is_bipartite, self._is_symmetric = header[1] == "bip", header[1] == "sym"
        self.is_dynamic = header[2] == "dynamic"
        counts = _COUNTS.fullmatch("".join(table.preamble[1:2]))
        lines, *self.sizes = map(int, counts.groups()) if counts else (len(table), 0, 0)
        nodes = sum(self.sizes) if self.is_bipartite else max(self.sizes)
        limits.check_unlisted_nodes(nodes, table.source)
        if lines > len(table):
            raise table.source.error(
                f"its second comment declares {lines:,} edges, and {len(table):,} follow. The file "
                "is truncated; if that is meant, remove the comment.",
                int(table.lines[-1]) if len(table) else 1,
            )

    def remaining(self, table: TextTable, sources: Array, targets: Array) -> Array:
        """The rows of a dynamic network that add an edge which no later row removes."""
        changes, times = (table.values[table.column(index)] for index in (2, 3))
        if (wrong := np.abs(changes) != 1).any():
            row = int(np.argmax(wrong))
            raise table.error(
                row, f"{table.shown(row)} has neither +1 nor -1 after its ends. Mend it."
            )
        if self._is_symmetric:
            sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
        keys = sources * np.int64(len(table.words)) + targets
        order = np.lexsort((np.nan_to_num(times), keys))
        last = order[np.append(np.diff(keys[order]) != 0, True)]
        kept = np.sort(last[changes[last] > 0])
        table.notes.append(
            f"dynamic, so this is its last state, without "
            f"{counted(len(last) - len(kept), 'removed edge')}"
        )
        return kept


def numbered(table: TextTable, words: Array, size: int) -> list[str] | None:
    """The declared nodes from 1, if the rows name no others. Those without edges are among them."""
    values = table.values[table.distinct(words)]
    if size <= len(values) or not ((values >= 1) & (values <= size) & (values % 1 == 0)).all():
        return None
    table.notes.append(f"kept {counted(size - len(values), 'declared node')} without edges")
    return list(map(str, range(1, size + 1)))
