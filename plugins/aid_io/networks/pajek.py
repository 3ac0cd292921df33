"""Pajek networks.

networkx is not used: it reads only the first section of edges, and merges nodes that share a label.
"""

import math
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

import aidcore as aid
from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import quoted
from aid_io.networks import graphs, saving
from aidcore.extend import Reading, ReadOptions, Source

_VERTEX = re.compile(r'(\S+)(?:\s+(?:"((?:[^"\\]|\\.)*+)"|"([^"]*)"|([^\s"]\S*))(.*))?')
_EDGE_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_SECTIONS = ("partition", "vector", "permutation", "cluster", "hierarchy")
_ESCAPE = re.compile(r'\\(["\\])|&#([1-9]\d{1,5});')


class Pajek(Format):
    """A Pajek network or project."""

    # Plain edge lists are often named .net, so that suffix says nothing.
    name, suffixes = "pajek", (".paj", ".pajek")
    opening = (
        r"(?:\s*+[%#][^\n]*+)*+\s*\*\s?(network|vertices)\b"
        r"|(?:\s*+(?:[%#][^\n]*+\s*+)*+[^*\s][^\n]*+){1,12}+\s*+\*\s?(network\b|vertices[ \t]+\d)"
    )

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class PajekWriter(saving.NamedGraphWriter):
    """A Pajek network."""

    name, suffixes = "pajek", (".net",)

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        first_mode = 0 if graph.sides is None else int((graph.sides == 0).sum())
        if graph.sides is not None and not first_mode:
            losses.append("that it has two sides, since the first is empty")
        if graph.sides is not None and graph.sides[:first_mode].any():
            losses.append("the node order, since it lists one side first")
            graph = graph.take(np.argsort(graph.sides, kind="stable"))
        names = map(_escaped, saving.names_of(graph, losses))
        numbers = [str(number) for number in range(1, graph.size + 1)]
        lines = [
            f"*Vertices {graph.size}" + f" {first_mode}" * bool(first_mode),
            *(f'{number} "{name}"' for number, name in zip(numbers, names, strict=True)),
            "*Arcs" if graph.directed else "*Edges",
            *(" ".join(map(str, edge)) for edge in saving.edges_of(graph, numbers, losses)),
        ]
        return "\n".join([*lines, ""]).encode()


def _escaped(name: str) -> str:
    """A quote as Pajek and igraph write it, since to them every quote ends the name."""
    return name.replace("\\", "\\\\").replace("&#", "&#38;#").replace('"', "&#34;")


def _unescaped(found: re.Match[str]) -> str:
    if found[1]:
        return found[1]
    character = chr(int(found[2]))
    return character if character.isprintable() else found[0]


@dataclass
class _Network:
    name: str
    size: int = -1
    first_mode: int = 0
    """In a two-mode network, how many nodes the first mode has."""
    labels: dict[int, str] = field(default_factory=dict)
    edges: list[tuple[int, int, float, bool]] = field(default_factory=list)
    """Source, target, weight, and whether it is directed."""
    matrix: list[float] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def start(self, words: list[str]) -> None:
        self.size = int(words[0])
        self.first_mode = int(words[1]) if len(words) > 1 and words[1].isdecimal() else 0
        limits.check_nodes(self.size)
        if not 0 <= self.first_mode <= self.size:
            raise ValueError

    def node(self, word: str) -> int:
        if not 1 <= abs(int(word)) <= self.size:
            raise ValueError
        return abs(int(word)) - 1

    def add(self, section: str, line: str) -> None:
        words = line.split()
        if section == "vertices":
            self._add_vertex(line)
        elif section == "matrix":
            self.matrix += map(_number, words)
        elif section.endswith("list"):
            source, *targets = map(self.node, words)
            self.edges += [(source, end, math.nan, section == "arcslist") for end in targets]
        else:
            words = words[words[0].endswith(":") :]  # the number of a relation
            has_weight = len(words) > 2 and words[2][0] in "+-.0123456789"
            weight = _number(words[2]) if has_weight else math.nan
            self.edges.append((self.node(words[0]), self.node(words[1]), weight, section == "arcs"))

    def _add_vertex(self, line: str) -> None:
        if not (found := _VERTEX.fullmatch(line)):
            raise ValueError
        label = _ESCAPE.sub(_unescaped, found[2]) if found[2] else found[3] or found[4]
        self.labels[self.node(found[1])] = label or ""
        if found[5] and not self.notes:
            self.notes.append("ignored the nodes' coordinates and styles")

    def close_matrix(self) -> None:
        rows = self.first_mode or self.size
        cells = np.array(self.matrix).reshape(rows, self.size - self.first_mode)
        directed = not self.first_mode and not np.array_equal(cells, cells.T)
        present = cells if directed or self.first_mode else np.triu(cells)
        for row, column in np.argwhere(present).tolist():
            self.edges.append((row, column + self.first_mode, cells[row, column], directed))
        self.matrix = []


def _number(word: str) -> float:
    if (value := graphs.number_in(word)) is None:
        raise ValueError
    return value


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    networks: list[_Network] = []
    section, has_edges = "", False
    lines = source.text.rstrip().split("\n")
    for number, line in enumerate([*map(str.strip, lines), "*end"], 1):
        if not line or line[0] in "%#":
            continue
        try:
            if not line.startswith("*"):
                if section and section not in _OTHER_SECTIONS:  # above any section is the title
                    networks[-1].add(section, line)
                continue
            if section == "matrix":
                networks[-1].close_matrix()
            section = _open_section(line, section, networks)
            has_edges |= section in _EDGE_SECTIONS
        except aid.AidError:
            raise
        except (ValueError, IndexError):
            size = f", whose nodes run from 1 to {networks[-1].size}" if networks else ""
            what = "the matrix" if section == "matrix" else quoted(line)
            raise source.error(
                f"{what} does not fit a Pajek network{size}. The file may be truncated.",
                min(number, len(lines)),
            ) from None
    if not has_edges or any(network.size < 0 for network in networks):
        raise source.error("no *Edges or *Arcs follow. The file may be truncated.", len(lines))
    costly = [it.size for it in networks if it.first_mode or any(it.labels.values())]
    limits.check_unlisted_nodes(sum(costly), source)
    for network in networks:
        graph = _graph(network, options, has_arcs="*arcs" in source.text.lower())
        name = network.name if len(networks) > 1 else ""
        yield Reading(graph, "Pajek", tuple(network.notes), name)


def _open_section(line: str, previous: str, networks: list[_Network]) -> str:
    keyword, *words = line[1:].split()
    section = keyword.lower()
    if section == "network":
        networks.append(_Network(" ".join(words)))
    elif section == "vertices":
        if previous in _OTHER_SECTIONS:  # a project's partitions count their vertices again
            return previous
        if not networks or networks[-1].size >= 0:
            networks.append(_Network(""))
        networks[-1].start(words)
    elif section not in (*_EDGE_SECTIONS, *_OTHER_SECTIONS, "end"):
        raise ValueError
    return section


def _graph(network: _Network, options: ReadOptions, *, has_arcs: bool) -> aid.Graph:
    nodes: Sequence[Hashable] = range(1, network.size + 1)
    if any(network.labels.values()):
        labels = [network.labels.get(index) for index in range(network.size)]
        nodes = graphs.labels_if_distinct(nodes, labels, network.notes)
    table = np.array(network.edges, dtype=np.float64).reshape(-1, 4)
    is_arc = table[:, 3] == 1
    directed = options.directed
    if directed is None:
        directed = bool(is_arc.any()) if len(table) else has_arcs
    if directed and not is_arc.all():
        network.notes.append("each undirected edge runs both ways")
        backward = table[~is_arc & (table[:, 0] != table[:, 1])][:, [1, 0, 2, 3]]
        table = np.concatenate([table, backward])
    sources, targets = table[:, :2].astype(np.int64).T
    sides = None
    if network.first_mode and options.two_mode is not False:
        sides = np.arange(network.size) >= network.first_mode
        if (sides[sources] == sides[targets]).any():
            network.notes.append(
                "declared as two-mode, but read as one, since an edge joins a mode to itself"
            )
            sides = None
    return graphs.assemble(
        nodes,
        sources,
        targets,
        table[:, 2],
        directed=directed,
        options=options,
        notes=network.notes,
        sides=sides,
    )
