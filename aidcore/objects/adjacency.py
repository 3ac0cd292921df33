"""The sparse adjacency matrix behind a Graph, and the checks on its nodes and edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from aidcore.errors import InputError, LimitError
from aidcore.objects.base import DENSE_LIMIT
from aidcore.support.arrays import Array, Floats, Integers, frozen, run_starts

NODE_LIMIT = 2**31 - 1
"""The most nodes of a graph. Twice the number of its cells must fit a signed 64-bit integer."""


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
    sides: Array | None = None
    """Each node's side in a two-mode network. Pickles from before this field find its default."""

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

    def find(self, rows: Integers, columns: Integers) -> Integers:
        """Where these cells stand among the entries, or -1 for a cell that is zero."""
        keys, wanted = self.keys(), rows * len(self.labels) + columns
        if not len(keys):
            return np.full(len(wanted), -1)
        places = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[places] == wanted, places, -1)

    def data_at(self, places: Integers) -> Array | None:
        """The edge data of the entries at these places, with none where a place is -1."""
        if self.edge_data is None:
            return None
        nothing = None if self.edge_data.dtype == object else np.nan
        data = np.full(len(places), nothing, self.edge_data.dtype)
        data[places >= 0] = self.edge_data[places[places >= 0]]
        return data

    def induced(self, nodes: Integers) -> Adjacency:
        """The entries among the nodes at these positions, renumbered in that order."""
        check_node_arrays(len(self.labels))
        moved = np.full(len(self.labels), -1)
        moved[nodes] = np.arange(len(nodes))
        if np.count_nonzero(moved >= 0) < len(nodes):
            raise InputError("A node position is repeated. Take each node at most once.")
        order = nodes.tolist()
        new = replace(
            self,
            labels=tuple(map(self.labels.__getitem__, order)),
            rows=moved.take(self.rows),
            columns=moved.take(self.columns),
            node_data=self.node_data and [self.node_data[index] for index in order],
            sides=None if self.sides is None else self.sides[nodes],
        )
        if len(nodes) < len(moved):
            new = new.select((new.rows | new.columns) >= 0)
        return new if (nodes[1:] > nodes[:-1]).all() else new._sorted()

    def _sorted(self) -> Adjacency:
        """Row by row, where no cell has two entries. The rows and columns are overwritten."""
        node_bits, entry_bits = len(self.labels).bit_length(), len(self.rows).bit_length()
        if 2 * node_bits + entry_bits > 63:
            return self.select(np.argsort(self.keys()))
        # Sorting numbers that spell out (row, column, entry) is several times quicker than argsort.
        packed, columns = self.rows, self.columns
        packed <<= node_bits
        packed |= columns
        carries_data = not self._is_bare()
        if carries_data:
            packed <<= entry_bits
            packed |= np.arange(len(packed))
        packed.sort()
        levels, data = self.levels, self.edge_data
        if carries_data:
            order = np.bitwise_and(packed, (1 << entry_bits) - 1, out=columns)
            levels, data = levels.take(order), None if data is None else data.take(order)
            packed >>= entry_bits
        np.bitwise_and(packed, (1 << node_bits) - 1, out=columns)
        packed >>= node_bits
        return replace(self, rows=packed, columns=columns, levels=levels, edge_data=data)

    def tidied(self, *, heaviest: bool = False) -> Adjacency:
        """Sorted, and mirrored if undirected. Of parallel edges the first or `heaviest` stays."""
        if self._is_bare():
            return self._tidied_bare()
        entries = self
        if not self.directed:
            twice = self.select(np.repeat(np.arange(len(self.rows)), 2))
            twice.rows[1::2], twice.columns[1::2] = self.columns, self.rows
            entries = twice
        keys = entries.keys()
        order = np.argsort(keys)  # several times quicker than a stable sort
        is_start = run_starts(keys[order])
        del keys  # the copy below is the peak of memory in reading a large file
        starts = np.flatnonzero(is_start)
        if heaviest and entries.edge_data is not None and len(starts) < len(order):
            weights = _comparable_weights(entries.edge_data)[order]
            greatest = np.maximum.reduceat(weights, starts)[np.cumsum(is_start) - 1]
            order = np.where(weights == greatest, order, len(order))
        return entries.select(np.minimum.reduceat(order, starts))

    def _is_bare(self) -> bool:
        """Whether an entry holds nothing but its position."""
        return self.edge_data is None and bool(self.levels.max(initial=1) == 1)

    def _tidied_bare(self) -> Adjacency:
        """With nothing to carry along, sorting the positions themselves is much quicker."""
        node_bits = len(self.labels).bit_length()
        packed = self.rows << node_bits | self.columns
        if not self.directed:
            packed = np.concatenate([packed, self.columns << node_bits | self.rows])
        packed.sort()
        packed = packed[run_starts(packed)]
        columns = packed & ((1 << node_bits) - 1)
        packed >>= node_bits
        levels = np.ones(len(packed), self.levels.dtype)
        return replace(self, rows=packed, columns=columns, levels=levels)

    def weights(self) -> Floats:
        """Each entry's weight; an edge without one weighs 1."""
        if self.edge_data is None:
            return np.ones(len(self.rows))
        weights = _comparable_weights(self.edge_data)
        if not np.isfinite(weights).all():
            first = int(np.argmin(np.isfinite(weights)))
            edge = self.labels[self.rows[first]], self.labels[self.columns[first]]
            raise InputError(
                f"The weight of the edge {edge!r} is not a finite number. Mend it, or leave "
                "weights out."
            )
        return weights


def _comparable_weights(edge_data: Array) -> Floats:
    """The weights, with 1 for none and minus infinity for one that is no number."""
    if edge_data.dtype != object:
        return np.where(np.isnan(edge_data), 1.0, edge_data)
    given = ((data or {}).get("weight", 1) for data in edge_data)
    weights = np.array([it if isinstance(it, Real | np.bool_) else np.nan for it in given], float)
    return np.where(np.isnan(weights), -np.inf, weights)


def check_node_count(count: int) -> int:
    """Return `count` if a graph can have that many nodes."""
    if count > NODE_LIMIT:
        raise LimitError(
            f"A graph has at most {NODE_LIMIT:,} nodes, not {count:,}. If the node numbers are "
            "identifiers, pass them as labels, so that unused numbers make no nodes."
        )
    return count


def check_node_arrays(count: int) -> None:
    """Refuse work that takes memory for each node, where a sparse graph has too many for that."""
    if count > DENSE_LIMIT:
        raise LimitError(
            f"This takes memory for each of {count:,} nodes, past the limit of {DENSE_LIMIT:,}. "
            "Leave out the nodes that have no edges."
        )


def checked_ends(nodes: int, sources: Any, targets: Any) -> tuple[Integers, Integers]:
    """The two ends of some edges, if they are positions among this many nodes."""
    ends = [np.asarray(end) for end in (sources, targets)]
    for end in ends:
        if end.ndim != 1 or end.shape != ends[0].shape or (end.size and end.dtype.kind not in "iu"):
            raise InputError("Sources and targets must be integer arrays of one length.")
        if end.size and not 0 <= end.min() <= end.max() < nodes:
            raise InputError(f"Edges join node positions: use 0 to {nodes - 1}.")
    return ends[0].astype(np.int64, copy=False), ends[1].astype(np.int64, copy=False)


def checked_labels(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    """The labels in a form that cannot change, if each node has its own."""
    if isinstance(labels, range):
        # len() itself overflows on a range that is long enough.
        check_node_count(labels.index(labels[-1]) + 1 if labels else 0)
        return labels
    labels = tuple(labels)
    # Sorting many hashes takes a third of the time of filling a set, and equal labels share one.
    may_repeat = len(labels) < 10_000 or not run_starts(_sorted_hashes(labels)).all()
    if may_repeat and len(set(labels)) < len(labels):
        twice = next(label for label, count in Counter(labels).items() if count > 1)
        raise InputError(f"Two nodes are named {twice!r}. Give each node its own label.")
    return labels


def _sorted_hashes(labels: Sequence[Hashable]) -> Integers:
    return np.sort(np.fromiter(map(hash, labels), np.int64, len(labels)))


def from_pairs(
    labels: Sequence[Hashable], directed: bool, sources: Any, targets: Any, data: Array | None
) -> Adjacency:
    """The entries of edges in any order. Of parallel edges the heaviest stays."""
    labels = checked_labels(labels)
    rows, columns = checked_ends(len(labels), sources, targets)
    if data is not None and data.shape != rows.shape:
        raise InputError(f"Got {data.size} weights for {rows.size} edges. Give one each.")
    entries = Adjacency(labels, directed, rows, columns, np.ones(len(rows), np.uint8), data)
    return entries.tidied(heaviest=True)


def sealed(entries: Adjacency) -> Adjacency:
    """The same entries in read-only arrays."""
    return replace(
        entries,
        rows=frozen(entries.rows),
        columns=frozen(entries.columns),
        levels=frozen(entries.levels),
        sides=None if entries.sides is None else frozen(entries.sides),
    )
