"""Choosing a graph's largest component in a way that no numbering of its nodes can sway."""

from collections.abc import Hashable
from numbers import Real
from typing import Any

import numpy as np

from aidcore.objects.adjacency import Adjacency
from aidcore.support.arrays import Array, Integers

ROUNDS = 16
"""How many steps away from a node its colour looks."""
SINGLED_OUT_LIMIT = 64
"""The largest components that are coloured anew from each of their nodes."""


def largest(entries: Adjacency, component_of: Integers) -> int:
    """The component of most nodes, then of most entries. Structure, then labels, break a tie."""
    sizes = np.bincount(component_of)
    tied = _greatest(np.arange(len(sizes)), sizes)
    tied = _greatest(tied, np.bincount(component_of[entries.rows], minlength=len(sizes)))
    if len(tied) > 1:
        tied = _greatest(tied, _fingerprints(entries, component_of, tied))
    if len(tied) == 1:
        return int(tied[0])
    nodes = np.flatnonzero(np.isin(component_of, tied)).tolist()
    return int(component_of[min(nodes, key=lambda node: _label_key(entries.labels[node]))])


def _greatest(candidates: Integers, scores: Array) -> Integers:
    own = scores[candidates]
    return np.asarray(candidates[own == own.max()])


def _label_key(label: Hashable) -> tuple[str, Any]:
    return ("", label) if isinstance(label, Real) else (type(label).__name__, str(label))


def _fingerprints(entries: Adjacency, component_of: Integers, tied: Integers) -> Array:
    """For each of the equally large `tied` components, a hash of its structure."""
    nodes = np.flatnonzero(np.isin(component_of, tied))
    members = nodes[np.argsort(component_of[nodes], kind="stable")].reshape(len(tied), -1)
    size = members.shape[1]
    inner = entries.induced(members.ravel())
    # Colouring alone cannot tell regular graphs apart, but with one node singled out it mostly can.
    starts = np.eye(size) if size <= SINGLED_OUT_LIMIT else np.zeros((1, size))
    hashes = np.zeros(component_of.max() + 1, dtype=np.uint64)
    for start in starts.astype(np.uint64):
        colours = _refined(inner, np.tile(start, len(tied)), min(size, ROUNDS))
        hashes[tied] += _mixed(colours.reshape(members.shape).sum(axis=1))
    return hashes


def _refined(entries: Adjacency, colours: Array, rounds: int) -> Array:
    """Colours that hash each node's own colour with those of its neighbours, round after round."""
    levels = _mixed(entries.levels.astype(np.uint64))
    for _ in range(rounds):
        sums = _mixed(colours)
        np.add.at(sums, entries.rows, _mixed(colours[entries.columns] + levels))
        if entries.directed:
            np.add.at(sums, entries.columns, _mixed(colours[entries.rows] - levels))
        colours = _mixed(sums)
    return colours


def _mixed(values: Array) -> Array:
    """Scramble 64-bit values, so that different sets of them have different sums."""
    values = (values + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ (values >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return np.asarray(values ^ (values >> np.uint64(29)))
