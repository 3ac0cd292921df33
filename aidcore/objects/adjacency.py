"""The sparse adjacency matrix behind a Graph, and the ways to fill one."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.symbols import as_array, check_finite, is_instance, is_sparse
from aidcore.support.arrays import Array, Integers, frozen, run_starts


@dataclass(frozen=True, eq=False)
class Adjacency:
    """The non-zero entries, row by row. An undirected edge has an entry on both sides."""

    labels: Sequence[Hashable]
    directed: bool
    rows: Integers
    columns: Integers
    levels: Array
    """Each entry's cell: 1, or its quantized weight."""
    edge_data: Array | None = None
    """Each entry's weight (NaN for none), or its dict of attributes (None for none)."""
    node_data: Sequence[dict[Any, Any]] | None = None
    graph_data: dict[Any, Any] = field(default_factory=dict)

    def select(self, entries: Array) -> Adjacency:
        """Only these entries, given as a mask or as positions."""
        return replace(
            self,
            rows=self.rows[entries],
            columns=self.columns[entries],
            levels=self.levels[entries],
            edge_data=None if self.edge_data is None else self.edge_data[entries],
        )

    def keys(self) -> Integers:
        """Each entry's position in the flattened matrix."""
        return self.rows * len(self.labels) + self.columns

    def tidied(self) -> Adjacency:
        """Sorted, and mirrored if undirected. Of parallel edges the first one stays."""
        entries = self
        if not self.directed:
            twice = self.select(np.repeat(np.arange(len(self.rows)), 2))
            twice.rows[1::2], twice.columns[1::2] = self.columns, self.rows
            entries = twice
        keys = entries.keys()
        order = np.argsort(keys)  # several times quicker than a stable sort
        return entries.select(np.minimum.reduceat(order, np.flatnonzero(run_starts(keys[order]))))

    def weights(self) -> Array:
        """Each entry's weight; an edge without one weighs 1."""
        if self.edge_data is None:
            return np.ones(len(self.rows))
        if self.edge_data.dtype != object:
            return np.where(np.isnan(self.edge_data), 1.0, self.edge_data)
        return check_finite(as_array([(data or {}).get("weight", 1) for data in self.edge_data]))


def from_pairs(
    labels: Sequence[Hashable], directed: bool, sources: Any, targets: Any, data: Array | None
) -> Adjacency:
    ends = [np.asarray(end) for end in (sources, targets)]
    for end in ends:
        if end.ndim != 1 or end.shape != ends[0].shape or (end.size and end.dtype.kind not in "iu"):
            raise InputError("Sources and targets must be integer arrays of one length.")
        if end.size and not 0 <= end.min() <= end.max() < len(labels):
            raise InputError(f"Edges join node positions: use 0 to {len(labels) - 1}.")
    if data is not None and data.shape != ends[0].shape:
        raise InputError(f"Got {data.size} weights for {ends[0].size} edges. Give one each.")
    if not isinstance(labels, range):
        labels = tuple(labels)
        if len(set(labels)) < len(labels):
            seen: set[Hashable] = set()
            twice = next(label for label in labels if label in seen or seen.add(label))  # type: ignore[func-returns-value]
            raise InputError(f"Two nodes are named {twice!r}. Give each node its own label.")
    rows, columns = (end.astype(np.int64, copy=False) for end in ends)
    return Adjacency(labels, directed, rows, columns, np.ones(len(rows), np.uint8), data).tidied()


def from_networkx(graph: Any) -> Adjacency:
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    sources = np.fromiter((position[edge[0]] for edge in edges), np.int64, len(edges))
    targets = np.fromiter((position[edge[1]] for edge in edges), np.int64, len(edges))
    edge_data = None
    if any(edge[2] for edge in edges):
        edge_data = np.fromiter((dict(edge[2]) for edge in edges), object, len(edges))
    node_data = [dict(data) for _, data in graph.nodes(data=True)]
    return replace(
        from_pairs(list(graph), graph.is_directed(), sources, targets, edge_data),
        node_data=node_data if any(node_data) else None,
        graph_data=copy.copy(graph.graph),
    )


def from_matrix(matrix: Any, *, fractions: bool) -> Adjacency:
    """Read an adjacency matrix. Fractional entries are an error unless `fractions`."""
    labels: Sequence[Hashable] | None = None
    if is_instance(matrix, "pandas", "DataFrame"):
        matrix, labels = _aligned(matrix)
    if not is_sparse(matrix):
        matrix = as_array(matrix)
        matrix = matrix.reshape(0, 0) if matrix.shape == (0,) else matrix
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"An adjacency matrix is square, but the input has shape {matrix.shape}. "
            "For a list of edges, build a networkx graph; for a rectangle, use Matrix."
        )
    rows, columns, weights = _nonzero(matrix)
    if not fractions and (partial := weights % 1 != 0).any():
        first = int(np.argmax(partial))
        raise InputError(
            f"The adjacency matrix holds {weights[first]} at ({rows[first]}, {columns[first]}). "
            "Pass weights=False to take every non-zero entry as an edge, weights=N to quantize "
            "to N levels, or threshold it with symbolize."
        )
    data = None if (weights == 1).all() else weights
    found = from_pairs(labels or range(matrix.shape[0]), True, rows, columns, data)
    return replace(found, directed=not _is_symmetric(found))


def _aligned(frame: Any) -> tuple[Any, list[Hashable] | None]:
    """A data frame with its columns in the order of its rows, and the node labels."""
    rows, columns = list(frame.index), list(frame.columns)
    if len(rows) != len(columns) or rows == columns:
        return frame, rows
    if set(rows) == set(columns):
        return frame[rows], rows
    numbered = list(range(len(rows)))
    if numbered in (rows, columns):
        return frame, columns if rows == numbered else rows
    raise InputError(
        "The rows and columns of the adjacency matrix name different nodes. "
        "Give both the same labels, or pass frame.to_numpy()."
    )


def _nonzero(matrix: Any) -> tuple[Array, Array, Array]:
    if is_sparse(matrix):
        entries = matrix.tocsr(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        entries = entries.tocoo()
        rows, columns, weights = entries.row, entries.col, check_finite(entries.data)
    else:
        rows, columns = np.nonzero(check_finite(matrix))
        weights = matrix[rows, columns]
    weights = weights.astype(np.float64)
    if len(weights) == matrix.shape[0] ** 2 and (np.abs(weights) == 1).all():
        present = weights > 0  # a matrix of plus and minus ones marks a missing edge with -1
        return rows[present], columns[present], weights[present]
    return rows, columns, weights


def _is_symmetric(entries: Adjacency) -> bool:
    mirrored = entries.columns * len(entries.labels) + entries.rows
    if entries.edge_data is None:
        return np.array_equal(np.sort(mirrored), entries.keys())
    order = np.argsort(mirrored)
    return np.array_equal(mirrored[order], entries.keys()) and np.array_equal(
        entries.edge_data[order], entries.edge_data
    )


def sealed(entries: Adjacency) -> Adjacency:
    """The same entries in read-only arrays."""
    return replace(
        entries,
        rows=frozen(entries.rows),
        columns=frozen(entries.columns),
        levels=frozen(entries.levels),
    )
