"""Graphs, as sparse adjacency matrices in a fixed node order."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence, Sized
from dataclasses import replace
from functools import cached_property
from operator import eq
from typing import Any, Self

import numpy as np

from aidcore.errors import InputError, UnsupportedError
from aidcore.objects import adjacency, components, graph_input, rewiring
from aidcore.objects.adjacency import Adjacency, check_node_arrays, checked_ends
from aidcore.objects.array_input import as_array, is_instance
from aidcore.objects.base import Alphabet, Object, check_dense
from aidcore.objects.levels import MOST_LEVELS as MOST_LEVELS
from aidcore.objects.levels import describe_shortfall, level_count, quantized
from aidcore.objects.positions import selected
from aidcore.objects.sides import (
    ATTRIBUTE,
    check_edges_cross,
    checked_sides,
    find_sides,
    kept_if_crossed,
)
from aidcore.support.arrays import Array, Integers, frozen
from aidcore.support.checks import check_count
from aidcore.support.text import counted, notice


class Graph(Object):
    """A network, taken as its adjacency matrix in node order.

    Self-loops stay, and parallel edges collapse into the heaviest. Labels, sides, weights and
    attributes pass to every graph that is made from this one, and so does the state of a subclass.
    Graphs are equal if their labels, sides, direction, alphabet and cells are.

    Parameters
    ----------
    g : networkx graph, array_like or Graph
        The network, or its dense or sparse adjacency matrix.
    directed : bool, optional
        By default a networkx graph says so itself, and a matrix is undirected if it is symmetric.
    weights : int or bool, optional
        By default weights are kept but do not count. A number cuts them at quantiles into at most
        that many levels that do count, and True into 7. False accepts a matrix of fractions as
        plain edges. A notice on standard error says when equal weights leave fewer levels.
    quiet : bool, optional
        Whether to withhold that notice.
    two_mode : bool, optional
        Whether the nodes are of two kinds, with edges only between the kinds; see `sides`. By
        default a networkx graph says so by the node attribute ``bipartite``. With True, a matrix
        of any shape has one kind as its rows and the other as its columns. Where the two share a
        label, the rows get an L before theirs and the columns an R.

    Examples
    --------
    >>> Graph([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    <Graph of 3 nodes and 2 edges, undirected>
    >>> Graph([[1, 1, 0], [0, 1, 1]], two_mode=True).nodes
    ('L0', 'L1', 'R0', 'R1', 'R2')
    """

    default_perturbation = "delete-node"

    def __init__(
        self,
        g: Any,
        *,
        directed: bool | None = None,
        weights: int | bool | None = None,
        quiet: bool = False,
        two_mode: bool | None = None,
    ) -> None:
        self._levels = 1
        if isinstance(g, Graph):
            entries, self._levels = g._entries, g._levels
        elif is_instance(g, "networkx", "Graph"):
            entries = graph_input.from_networkx(g)
        else:
            convert = graph_input.from_biadjacency if two_mode else graph_input.from_matrix
            entries = convert(g, fractions=weights is not None)
        if two_mode is not None and bool(two_mode) != (entries.sides is not None):
            entries = replace(entries, sides=find_sides(entries) if two_mode else None)
        if directed is not None and directed != entries.directed:
            entries = replace(entries, directed=bool(directed)).tidied(heaviest=True)
        if weights is not None:
            count = level_count(weights)
            values = np.ones(len(entries.rows)) if weights is False else entries.weights()
            levels = quantized(values, count)
            if not quiet and (message := describe_shortfall(values, levels, count)):
                notice(message)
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
        sides: Any = None,
    ) -> Self:
        """Make a graph from arrays of edges.

        Parameters
        ----------
        nodes : int or sequence
            The number of nodes, below 2**31, or their labels.
        sources, targets : array_like
            The node positions that each edge joins.
        directed : bool, optional
            Whether an edge runs from its source to its target only.
        edge_weights : array_like, optional
            A weight for each edge, or NaN for none. They are kept but do not count.
        sides : array_like, optional
            For a two-mode network, a 0 or a 1 for each node. Every edge must join a 0 to a 1.

        Returns
        -------
        Graph
            The graph. A subclass's ``__init__`` is not called.

        Examples
        --------
        >>> Graph.from_edges("abc", [0, 1], [1, 2], directed=True).nodes
        ('a', 'b', 'c')
        """
        labels = nodes if isinstance(nodes, Sized) else range(check_count("nodes", nodes))
        data = None if edge_weights is None else np.asarray(edge_weights, dtype=np.float64)
        entries = adjacency.from_pairs(labels, bool(directed), sources, targets, data)
        if sides is not None:
            sides = check_edges_cross(entries, checked_sides(sides, len(labels)))
            entries = replace(entries, sides=sides)
        graph = cls.__new__(cls)
        graph._entries, graph._levels = adjacency.sealed(entries), 1
        return graph

    def _with(self, entries: Adjacency) -> Self:
        """A graph of this class, alphabet and state that has other entries."""
        other = self._copy()
        other._entries = adjacency.sealed(entries)
        return other

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The node labels, in order."""
        return self._entries.labels

    @property
    def directed(self) -> bool:
        """Whether an edge runs one way only."""
        return self._entries.directed

    @property
    def sides(self) -> Array | None:
        """Each node's side in a two-mode network, 0 or 1. None in any other network."""
        return self._entries.sides

    @property
    def shape(self) -> tuple[int, ...]:
        return (len(self.nodes), len(self.nodes))

    @property
    def alphabet(self) -> Alphabet:
        return tuple(range(self._levels + 1))

    def entries(self) -> tuple[Integers, Integers, Array]:
        """List the non-zero cells of the adjacency matrix, row by row.

        Returns
        -------
        rows, columns, values : numpy.ndarray
            Read-only arrays. A value is 1, or a weight level. An undirected edge comes twice.
        """
        return self._entries.rows, self._entries.columns, self._entries.levels

    def edges(self) -> tuple[Integers, Integers]:
        """List the edges, row by row.

        Returns
        -------
        sources, targets : numpy.ndarray
            The node positions that each edge joins. An undirected edge comes once.
        """
        return self._edges

    @cached_property
    def _edges(self) -> tuple[Integers, Integers]:
        rows, columns, _ = self.entries()
        if self.directed:
            return rows, columns
        upper = rows <= columns
        return frozen(rows[upper]), frozen(columns[upper])

    def has_edges(self, sources: Any, targets: Any) -> Array:
        """Tell which of some edges the graph has.

        Parameters
        ----------
        sources, targets : array_like
            The node positions that each edge joins.

        Returns
        -------
        numpy.ndarray
            A boolean for each edge.
        """
        return self._entries.find(*checked_ends(self.size, sources, targets)) >= 0

    def degrees(self) -> Integers:
        """Count the edge ends at each node.

        Returns
        -------
        numpy.ndarray
            In and out together, and a self-loop twice.
        """
        check_node_arrays(self.size)
        return np.bincount(np.concatenate(self.edges()), minlength=self.size)

    def components(self) -> Integers:
        """Find the connected components, ignoring directions.

        Returns
        -------
        numpy.ndarray
            The number of each node's component.
        """
        from scipy.sparse.csgraph import connected_components

        labels = connected_components(self.to_scipy(), directed=False)[1]
        return np.asarray(labels, dtype=np.int64)

    def largest_component(self) -> Self:
        """Take the connected component that has the most nodes.

        The order of the nodes has no say in a tie. The denser component wins, then a hash of each
        one's structure decides, and between those that look alike the least label does.

        Returns
        -------
        Graph
            The subgraph, with its nodes in their present order.

        Examples
        --------
        >>> Graph([[0, 0, 0], [0, 0, 1], [0, 1, 0]]).largest_component()
        <Graph of 2 nodes and 1 edge, undirected>
        """
        if not self.size:
            return self
        component_of = self.components()
        return self.take(component_of == components.largest(self._entries, component_of))

    def take(self, positions: Sequence[int] | Array) -> Self:
        """Select or reorder nodes.

        Parameters
        ----------
        positions : array_like
            Node positions in the order wanted, each at most once, or one boolean per node.

        Returns
        -------
        Graph
            The subgraph on those nodes.

        Examples
        --------
        >>> Graph.from_edges("abc", [0, 1], [1, 2]).take([2, 1]).nodes
        ('c', 'b')
        """
        return self._with(self._entries.induced(selected(positions, self.size)))

    def with_edges(self, sources: Any, targets: Any) -> Self:
        """Add edges. They have no attributes, and the lowest weight level.

        Parameters
        ----------
        sources, targets : array_like
            The node positions that each edge joins. An edge that exists stays as it is.

        Returns
        -------
        Graph
            A new graph. An edge within a side makes it a one-mode network.

        Examples
        --------
        >>> Graph.from_edges(3, [0], [1]).with_edges([1], [2])
        <Graph of 3 nodes and 2 edges, undirected>
        """
        ends = checked_ends(self.size, sources, targets)
        return self._with(rewiring.with_edges(self._entries, *ends))

    def without_edges(self, sources: Any, targets: Any) -> Self:
        """Remove edges. Their nodes stay.

        Parameters
        ----------
        sources, targets : array_like
            The node positions that each edge joins. Every edge must exist.

        Returns
        -------
        Graph
            A new graph.
        """
        return self._with(rewiring.without_edges(self._entries, self._places(sources, targets)))

    def with_reversed_edges(self, sources: Any, targets: Any) -> Self:
        """Turn directed edges round. One that then runs parallel to another takes its place.

        Parameters
        ----------
        sources, targets : array_like
            The node positions that each edge joins. Every edge must exist.

        Returns
        -------
        Graph
            A new graph, in which those edges keep their weights and attributes.
        """
        if not self.directed:
            raise UnsupportedError("Only directed edges can be reversed. Pass directed=True.")
        places = self._places(sources, targets)
        return self._with(rewiring.with_reversed_edges(self._entries, places))

    def _places(self, sources: Any, targets: Any) -> Integers:
        """Where these edges stand among the entries. Every one must exist."""
        rows, columns = checked_ends(self.size, sources, targets)
        places = self._entries.find(rows, columns)
        if (places < 0).any():
            first = int(np.argmin(places))
            raise InputError(
                f"The graph has no edge from position {rows[first]} to {columns[first]}. "
                "Pass node positions as edges() gives them, or test them with has_edges."
            )
        return places

    def with_nodes(self, nodes: int | Sequence[Hashable], *, side: Any = 0) -> Self:
        """Append nodes that have no edges.

        Parameters
        ----------
        nodes : int or sequence
            Their labels, or how many. They then take the next numbers if all the labels are
            numbers, and else the names new1, new2 and so on.
        side : int or array_like, optional
            In a two-mode network, their side or that of each.

        Returns
        -------
        Graph
            A new graph.

        Examples
        --------
        >>> Graph.from_edges("ab", [0], [1]).with_nodes(1).with_nodes(["z"]).nodes
        ('a', 'b', 'new1', 'z')
        """
        added = nodes if isinstance(nodes, Sized) else check_count("nodes", nodes)
        return self._with(rewiring.with_nodes(self._entries, added, side))

    def cells(self) -> Array:
        check_dense(self.shape, "Use an estimator that keeps graphs sparse, or a smaller graph.")
        rows, columns, levels = self.entries()
        cells = np.zeros(self.shape, dtype=np.uint8)
        cells[rows, columns] = levels
        return frozen(cells)

    def with_cells(self, cells: Array) -> Self:
        """Make a graph that differs from this one only in its adjacency matrix.

        Parameters
        ----------
        cells : numpy.ndarray
            A square of positions in the alphabet. If it is not symmetric, the result is directed.
            If it has an edge within a side, the result is a one-mode network.

        Returns
        -------
        Graph
            The nodes, and the edges that remain, keep their labels, weights and attributes. A
            square of another size has new nodes, numbered from 0; `take` and `with_nodes` change
            the size and keep the old ones.
        """
        cells = as_array(cells)
        old, found = self._entries, graph_input.from_matrix(cells, fractions=True)
        if not np.isin(cells, self.alphabet).all():
            raise InputError(f"Cells are positions in the alphabet: use 0 to {self._levels}.")
        same_nodes = len(found.labels) == self.size
        entries = replace(
            old,
            labels=old.labels if same_nodes else found.labels,
            directed=old.directed or found.directed,
            rows=found.rows,
            columns=found.columns,
            levels=found.weights().astype(np.uint8),
            edge_data=old.data_at(old.find(found.rows, found.columns)) if same_nodes else None,
            node_data=old.node_data if same_nodes else None,
            sides=kept_if_crossed(found, old.sides) if same_nodes else None,
        )
        return self._with(entries)

    def to_numpy(self) -> Array:
        """Convert the graph to a dense adjacency matrix.

        Returns
        -------
        numpy.ndarray
            0 and 1 as 64-bit integers, so that its powers count walks without wrapping around.
        """
        check_dense(self.shape, "Use to_scipy, which stays sparse.")
        matrix = np.zeros(self.shape, dtype=np.int64)
        matrix[self._entries.rows, self._entries.columns] = 1
        return matrix

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.asarray(self.to_numpy(), dtype=dtype)

    def to_scipy(self) -> Any:
        """Convert the graph to a sparse adjacency matrix.

        Returns
        -------
        scipy.sparse.csr_array
            The values of `to_numpy`.
        """
        from scipy.sparse import csr_array

        check_node_arrays(self.size)
        rows, columns, _ = self.entries()
        # The graph routines of older SciPy take only 32-bit positions.
        ends = rows.astype(np.int32), columns.astype(np.int32)
        return csr_array((np.ones(len(rows), np.int64), ends), shape=(self.size,) * 2)

    def to_networkx(self) -> Any:
        """Convert the graph for networkx.

        Returns
        -------
        networkx.Graph or networkx.DiGraph
            It has the labels, attributes and weights that came in, and any sides as the node
            attribute ``bipartite``.
        """
        import networkx as nx

        check_node_arrays(self.size)
        entries, labels = self._entries, self.nodes
        graph: Any = nx.DiGraph() if self.directed else nx.Graph()
        graph.graph.update(entries.graph_data)
        graph.add_nodes_from(zip(labels, entries.node_data or [{}] * self.size, strict=True))
        if self.sides is not None:
            sides = dict(zip(labels, self.sides.tolist(), strict=True))
            nx.set_node_attributes(graph, sides, ATTRIBUTE)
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
            and (self.directed, self._levels) == (other.directed, other._levels)
            and all(map(np.array_equal, self.entries(), other.entries()))
            and self.size == other.size
            and np.array_equal(self.sides, other.sides)  # type: ignore[arg-type]
            and (self.nodes == other.nodes or all(map(eq, self.nodes, other.nodes)))
        )

    def __hash__(self) -> int:
        return hash((self.size, self.directed, self._entries.keys().tobytes()))

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        levels = f", {self._levels} weight levels" if self._levels > 1 else ""
        if self.sides is not None:
            second = int(self.sides.sum())
            kind += f", two-mode ({self.size - second:,} + {second:,})"
        size = f"{counted(self.size, 'node')} and {counted(len(self.edges()[0]), 'edge')}"
        return f"<Graph of {size}, {kind}{levels}>"


def _attributes(data: dict[Any, Any] | float | None) -> dict[Any, Any]:
    if isinstance(data, dict):
        return data
    return {} if data is None or math.isnan(data) else {"weight": data}
