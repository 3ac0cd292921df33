"""Graphs, as sparse adjacency matrices in a fixed node order."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.objects import adjacency
from aidcore.objects.adjacency import Adjacency
from aidcore.objects.base import Alphabet, Object, check_dense
from aidcore.objects.dense import Dense
from aidcore.objects.symbols import as_array, check_finite, is_instance
from aidcore.support.arrays import Array, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.support.text import counted

DEFAULT_LEVELS = 7
MOST_LEVELS = 255


class Graph(Object):
    """A network, taken as its adjacency matrix in node order.

    `g` is a networkx graph or a dense or sparse adjacency matrix, which is undirected if it is
    symmetric unless `directed` says otherwise. Parallel edges collapse and self-loops stay.

    Weights are kept but do not count. ``weights=N`` quantizes them to N levels that do count
    (``True``: 7). ``weights=False`` accepts a matrix of fractions as plain edges.

    >>> Graph([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    <Graph of 3 nodes and 2 edges, undirected>
    """

    default_perturbation = "delete-node"

    def __init__(
        self, g: Any, *, directed: bool | None = None, weights: int | bool | None = None
    ) -> None:
        self._levels = 1
        if isinstance(g, Graph):
            entries, self._levels = g._entries, g._levels
        elif is_instance(g, "networkx", "Graph"):
            entries = adjacency.from_networkx(g)
        else:
            entries = adjacency.from_matrix(g, fractions=weights is not None)
            if isinstance(g, Dense) and g.labels(0) == g.labels(1):
                entries = replace(entries, labels=g.labels(0))
        if directed is not None and directed != entries.directed:
            entries = replace(entries, directed=bool(directed)).tidied()
        if weights is not None:
            levels = _quantized(entries, weights)
            entries, self._levels = replace(entries, levels=levels), int(levels.max(initial=1))
        self._entries: Adjacency = adjacency.sealed(entries)

    @classmethod
    def from_edges(
        cls,
        nodes: int | Sequence[Hashable],
        sources: Any,
        targets: Any,
        *,
        directed: bool = False,
        edge_weights: Any = None,
    ) -> Self:
        """A graph from its labels (or number of nodes) and the node positions that edges join.

        `edge_weights`, with NaN for an edge that has none, are kept but do not count.

        >>> Graph.from_edges("abc", [0, 1], [1, 2], directed=True).nodes
        ('a', 'b', 'c')
        """
        labels = nodes if hasattr(nodes, "__len__") else range(check_count("nodes", nodes))
        data = None if edge_weights is None else np.asarray(edge_weights, dtype=np.float64)
        return cls._of(adjacency.from_pairs(labels, bool(directed), sources, targets, data), 1)  # type: ignore[arg-type]

    @classmethod
    def _of(cls, entries: Adjacency, levels: int) -> Self:
        graph = cls.__new__(cls)
        graph._entries, graph._levels = adjacency.sealed(entries), levels
        return graph

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The node labels, in order."""
        return self._entries.labels

    @property
    def directed(self) -> bool:
        return self._entries.directed

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.nodes), len(self.nodes))

    @property
    def alphabet(self) -> Alphabet:
        return tuple(range(self._levels + 1))

    def entries(self) -> tuple[Integers, Integers, Array]:
        """The rows, columns and values of the matrix's non-zero cells, row by row."""
        return self._entries.rows, self._entries.columns, self._entries.levels

    def edges(self) -> tuple[Integers, Integers]:
        """The node positions that each edge joins, row by row; an undirected edge comes once."""
        return self._edges

    @cached_property
    def _edges(self) -> tuple[Integers, Integers]:
        rows, columns, _ = self.entries()
        if self.directed:
            return rows, columns
        upper = rows <= columns
        return frozen(rows[upper]), frozen(columns[upper])

    def degrees(self) -> Integers:
        """The edge ends at each node: in and out together, and a self-loop twice."""
        return np.bincount(np.concatenate(self.edges()), minlength=self.size)

    def components(self) -> Integers:
        """The number of each node's connected component, ignoring directions."""
        from scipy.sparse.csgraph import connected_components

        labels = connected_components(self.to_scipy(), directed=False)[1]
        return np.asarray(labels, dtype=np.int64)

    def largest_component(self) -> Self:
        """The subgraph on the largest component, or on the first of equally large ones.

        >>> Graph([[0, 0, 0], [0, 0, 1], [0, 1, 0]]).largest_component()
        <Graph of 2 nodes and 1 edge, undirected>
        """
        if not self.size:
            return self
        labels = self.components()
        largest = labels[np.argmax(np.bincount(labels)[labels])]
        return self.take(np.flatnonzero(labels == largest))

    def take(self, positions: Sequence[int] | Array) -> Self:
        """The subgraph on the nodes at these positions, in this order."""
        chosen = np.asarray(positions, dtype=np.int64)
        if chosen.size and not 0 <= chosen.min() <= chosen.max() < self.size:
            raise InputError(f"Node positions run from 0 to {self.size - 1}.")
        moved = np.full(self.size, -1)
        moved[chosen] = np.arange(len(chosen))
        if np.count_nonzero(moved >= 0) < len(chosen):
            raise InputError("A node position is repeated. Take each node at most once.")
        old, order = self._entries, chosen.tolist()
        new = replace(
            old,
            labels=tuple(map(old.labels.__getitem__, order)),
            rows=moved[old.rows],
            columns=moved[old.columns],
            node_data=old.node_data and [old.node_data[index] for index in order],
        )
        kept = np.flatnonzero((new.rows >= 0) & (new.columns >= 0))
        return self._of(new.select(kept[np.argsort(new.keys()[kept], kind="stable")]), self._levels)

    def cells(self) -> Array:
        check_dense(self.shape, "Use an estimator that keeps graphs sparse, or a smaller graph.")
        rows, columns, levels = self.entries()
        cells = np.zeros(self.shape, dtype=np.uint8)
        cells[rows, columns] = levels
        return frozen(cells)

    def with_cells(self, cells: Array) -> Self:
        cells = check_finite(as_array(cells))
        if not np.isin(cells, self.alphabet).all():
            raise InputError(f"Cells are positions in the alphabet: use 0 to {self._levels}.")
        found = adjacency.from_matrix(cells, fractions=False)
        entries = replace(
            found,
            labels=self.nodes if cells.shape == self.shape else found.labels,
            directed=self.directed or found.directed,
            levels=cells[found.rows, found.columns].astype(np.uint8),
        )
        return self._of(entries, self._levels)

    def to_numpy(self) -> Array:
        """The 0/1 adjacency matrix."""
        return np.array(self.cells() > 0).view(np.uint8)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def to_scipy(self) -> Any:
        """The 0/1 adjacency matrix as a SciPy CSR array."""
        from scipy.sparse import csr_array

        rows, columns, _ = self.entries()
        return csr_array((np.ones(len(rows), np.uint8), (rows, columns)), shape=(self.size,) * 2)

    def to_networkx(self) -> Any:
        """A networkx Graph or DiGraph with the labels, attributes and weights that came in."""
        import networkx as nx

        entries, labels = self._entries, self.nodes
        graph: Any = nx.DiGraph() if self.directed else nx.Graph()
        graph.graph.update(entries.graph_data)
        graph.add_nodes_from(zip(labels, entries.node_data or [{}] * self.size, strict=True))
        if not self.directed:
            entries = entries.select(entries.rows <= entries.columns)
        rows, columns = entries.rows.tolist(), entries.columns.tolist()
        data = [None] * len(rows) if entries.edge_data is None else entries.edge_data.tolist()
        graph.add_edges_from(
            (labels[row], labels[column], _attributes(item))
            for row, column, item in zip(rows, columns, data, strict=True)
        )
        return graph

    def __len__(self) -> int:
        return self.size

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Graph)
            and self.directed == other.directed
            and all(map(np.array_equal, self.entries(), other.entries()))
            and tuple(self.nodes) == tuple(other.nodes)
        )

    def __hash__(self) -> int:
        return hash((self.size, self.directed, self._entries.keys().tobytes()))

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        levels = f", {self._levels} weight levels" if self._levels > 1 else ""
        size = f"{counted(self.size, 'node')} and {counted(len(self.edges()[0]), 'edge')}"
        return f"<Graph of {size}, {kind}{levels}>"


def _attributes(data: dict[Any, Any] | float | None) -> dict[Any, Any]:
    if isinstance(data, dict):
        return data
    return {} if data is None or math.isnan(data) else {"weight": data}


def _quantized(entries: Adjacency, weights: int | bool) -> Array:
    """Levels from 1 up: one per distinct weight if that many are allowed, else by quantile."""
    if weights is False:
        return np.ones(len(entries.rows), dtype=np.uint8)
    levels = DEFAULT_LEVELS if weights is True else check_count("weights", weights, least=1)
    if levels > MOST_LEVELS:
        raise OptionError(f"weights allows at most {MOST_LEVELS} levels, not {levels}.")
    values = entries.weights()
    if len(np.unique(values)) > levels:
        cuts = np.quantile(values, np.arange(1, levels) / levels)
        values = np.searchsorted(cuts, values)
    return (np.unique(values, return_inverse=True)[1] + 1).astype(np.uint8)
