"""From a networkx graph or a matrix to the entries of a Graph. Each is checked once, here."""

import copy
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aidcore.errors import InputError
from aidcore.objects.adjacency import (
    Adjacency,
    check_node_arrays,
    check_node_count,
    checked_labels,
    from_pairs,
)
from aidcore.objects.array_input import as_array, check_finite, is_instance, is_sparse
from aidcore.objects.dense import Dense
from aidcore.objects.sides import declared_sides, kept_if_crossed, two_mode_labels
from aidcore.support.arrays import Array, Floats, Integers


def from_networkx(graph: Any) -> Adjacency:
    """Read a networkx graph. It keeps its nodes distinct and its edges among them, so no check."""
    position = {node: index for index, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    sources = np.fromiter((position[edge[0]] for edge in edges), np.int64, len(edges))
    targets = np.fromiter((position[edge[1]] for edge in edges), np.int64, len(edges))
    edge_data = None
    if any(edge[2] for edge in edges):
        edge_data = np.fromiter((dict(edge[2]) for edge in edges), object, len(edges))
    node_data = [dict(data) for _, data in graph.nodes(data=True)]
    found = Adjacency(
        tuple(position),
        graph.is_directed(),
        sources,
        targets,
        np.ones(len(edges), np.uint8),
        edge_data,
        node_data if any(node_data) else None,
        copy.copy(graph.graph),
    ).tidied(heaviest=True)
    sides = declared_sides(found)
    return found if sides is None else replace(found, sides=kept_if_crossed(found, sides))


def from_matrix(matrix: Any, *, fractions: bool) -> Adjacency:
    """Read an adjacency matrix. Fractional entries are an error unless `fractions`."""
    labels: Sequence[Hashable] | None = None
    if isinstance(matrix, Dense):
        labels = matrix.labels(0) if matrix.labels(0) == matrix.labels(-1) else None
    elif is_instance(matrix, "pandas", "DataFrame"):
        matrix, labels = _aligned(matrix)
    (size, _), rows, columns, weights = _nonzero(matrix, square=True, fractions=fractions)
    # The cells come row by row and each once, so they need no sorting.
    levels = np.ones(len(rows), np.uint8)
    found = Adjacency(checked_labels(labels or range(size)), True, rows, columns, levels, weights)
    return replace(found, directed=not _is_symmetric(found))


def from_biadjacency(matrix: Any, *, fractions: bool) -> Adjacency:
    """Read a matrix whose rows are the nodes of one side, and whose columns those of the other."""
    shape, rows, columns, weights = _nonzero(matrix, square=False, fractions=fractions)
    names: Sequence[Sequence[Hashable]] = [range(count) for count in shape]
    if isinstance(matrix, Dense):
        names = [matrix.labels(0), matrix.labels(1)]
    elif is_instance(matrix, "pandas", "DataFrame"):
        names = [list(matrix.index), list(matrix.columns)]
    found = from_pairs(two_mode_labels(*names), False, rows, columns + shape[0], weights)
    return replace(found, sides=np.repeat(np.arange(2, dtype=np.int8), shape))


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
        "Give both the same labels, or pass frame.to_numpy(). If they are the two sides of a "
        "network, pass two_mode=True."
    )


def _nonzero(
    matrix: Any, *, square: bool, fractions: bool
) -> tuple[tuple[int, int], Integers, Integers, Floats | None]:
    """A matrix's shape, and its edges row by row. They have no weights if all would be 1."""
    sparse = is_sparse(matrix)
    if not sparse:
        matrix = as_array(matrix)
        matrix = matrix.reshape(0, 0) if matrix.shape == (0,) else matrix
    if matrix.ndim != 2 or (square and matrix.shape[0] != matrix.shape[1]):
        wanted = "An adjacency matrix is square" if square else "A two-mode matrix has two axes"
        raise InputError(
            f"{wanted}, but the input has shape {matrix.shape}. For a list of edges, build a "
            "networkx graph; for a rectangle, use Matrix, or two_mode=True if it is a network."
        )
    rows, columns, weights = _sparse_cells(matrix) if sparse else _dense_cells(matrix)
    if len(weights) == matrix.shape[0] * matrix.shape[1] and (np.abs(weights) == 1).all():
        present = weights > 0  # a matrix of plus and minus ones marks a missing edge with -1
        rows, columns, weights = rows[present], columns[present], weights[present]
    if not fractions and (partial := weights % 1 != 0).any():
        first = int(np.argmax(partial))
        raise InputError(
            f"The adjacency matrix holds {weights[first]} at ({rows[first]}, {columns[first]}). "
            "Pass weights=False to take every non-zero entry as an edge, weights=N to quantize "
            "to N levels, or threshold it with symbolize."
        )
    rows, columns = (np.ascontiguousarray(ends, np.int64) for ends in (rows, columns))
    return matrix.shape, rows, columns, None if (weights == 1).all() else weights


def _dense_cells(matrix: Array) -> tuple[Array, Array, Floats]:
    rows, columns = np.nonzero(check_finite(matrix))
    return rows, columns, matrix[rows, columns].astype(np.float64)


def _sparse_cells(matrix: Any) -> tuple[Array, Array, Floats]:
    check_node_arrays(check_node_count(max(matrix.shape)))
    entries = matrix.tocoo(copy=True)
    if check_finite(entries.data).dtype.kind in "iu":
        entries.data = entries.data.astype(np.float64)  # repeated entries add up, and may wrap
    entries = entries.tocsr()
    entries.sum_duplicates()
    entries.eliminate_zeros()
    entries = entries.tocoo()
    return entries.row, entries.col, entries.data.astype(np.float64)


def _is_symmetric(entries: Adjacency) -> bool:
    mirrored = entries.columns * len(entries.labels) + entries.rows
    if entries.edge_data is None:
        return np.array_equal(np.sort(mirrored), entries.keys())
    order = np.argsort(mirrored)
    return np.array_equal(mirrored[order], entries.keys()) and np.array_equal(
        entries.edge_data[order], entries.edge_data
    )
