"""McKay's graph6, sparse6 and digraph6: a graph on each line."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import quoted
from aid_io.networks import graphs
from aidcore.extend import Array, Reading, ReadOptions, Source, counted

_HEADER = re.compile(r">>(graph6|sparse6|digraph6)<<")
_LINE = re.compile(r"([:&]?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
_FORMATS = {"": "graph6", ":": "sparse6", "&": "digraph6"}
_ZERO = ord("?")
"""Each character holds six bits, counted from this one."""


class Graph6(Format):
    """Graphs in graph6, sparse6 or digraph6."""

    # Many a word is a valid graph, so a file needs the header or the suffix.
    name, priority, opening = "graph6", 30, rf"\s*{_HEADER.pattern}"
    suffixes = (".g6", ".s6", ".d6", ".graph6", ".sparse6", ".digraph6")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    lines = [line.strip() for line in _HEADER.sub("", source.text).split("\n")]
    if not (count := sum(map(bool, lines))):
        raise source.error("there are no graphs. Check what wrote the file.", 1)
    nodes = 0
    for number, line in enumerate(lines, 1):
        if not line:
            continue
        if not (found := _LINE.fullmatch(line)):
            raise source.error(
                f"{quoted(line)} is no graph in graph6, sparse6 or digraph6. Mend it, or choose "
                "another reader with --input-format.",
                number,
            )
        mark, size = found[1], _size(found[2])
        limits.check_unlisted_nodes(nodes := nodes + size * (mark == ":"), source)
        bits = size * size if mark == "&" else size * (size - 1) // 2
        if mark != ":" and len(found[3]) != (bits + 5) // 6:
            raise source.error(
                f"the line's length does not fit {counted(size, 'node')}. It may be truncated.",
                number,
            )
        notes: list[str] = []
        sources, targets = _arcs(found[3], size) if mark == "&" else _edges(line)
        directed = mark == "&" and options.directed is not False
        graph = graphs.assemble(
            range(size), sources, targets, None, directed=directed, options=options, notes=notes
        )
        yield Reading(graph, _FORMATS[mark], tuple(notes), f"line {number}" if count > 1 else "")


def _size(characters: str) -> int:
    digits = characters[{1: 0, 4: 1, 8: 2}[len(characters)] :]
    return sum((ord(digit) - _ZERO) << 6 * place for place, digit in enumerate(reversed(digits)))


def _edges(line: str) -> Array:
    import networkx as nx

    parse: Any = nx.from_sparse6_bytes if line.startswith(":") else nx.from_graph6_bytes
    return np.array(list(parse(line.encode()).edges()), np.int64).reshape(-1, 2).T


def _arcs(characters: str, size: int) -> Array:
    """networkx lacks digraph6, which is simply the adjacency matrix row by row."""
    digits = np.frombuffer(characters.encode(), np.uint8) - np.uint8(_ZERO)
    bits = np.unpackbits(digits[:, None], axis=1)[:, 2:].ravel()
    return np.argwhere(bits[: size * size].reshape(size, size)).T
