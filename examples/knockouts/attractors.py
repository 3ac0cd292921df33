"""Counting the attractors of many small Boolean networks at once."""

import numpy as np
from scipy import sparse

from aidcore.extend import Array
from knockouts.digraphs import restricted

SOURCES = ("constant", "hold")


def attractor_counts(matrices: Array, nodes: Array, function: str, seed: int = 0) -> Array:
    """For each of SOURCES, the number of attractors of the subgraph on each mask of nodes."""
    inputs = (1 << np.arange(matrices.shape[1])) @ restricted(matrices, nodes)
    successors = next_states(inputs, function, seed)
    counts = np.tile(cycle_counts(successors), (2, 1))
    # A node without inputs is constant so far. Where there is one, let it hold its state instead.
    sources = (((inputs == 0) & nodes) @ (1 << np.arange(nodes.shape[1]))).astype(np.uint16)
    if (some := sources > 0).any():
        held, states = sources[some, None], np.arange(successors.shape[1], dtype=np.uint16)
        counts[1, some] = cycle_counts(successors[some] & ~held | states & held)
    return counts


def next_states(inputs: Array, function: str, seed: int) -> Array:
    """The successor of every state of each network, given each node's inputs as a bit mask.

    To the function "random", a truth table for each node, a removed input reads as off.
    """
    states = np.arange(1 << inputs.shape[1], dtype=np.uint16)
    successors = np.zeros((len(inputs), len(states)), dtype=np.uint16)
    generator = np.random.default_rng(seed)
    for node, masks in enumerate(inputs.T.astype(np.uint16)):
        distinct, which = np.unique(masks, return_inverse=True)
        seen = states & distinct[:, None]
        if function == "random":
            is_on = generator.integers(2, size=len(states), dtype=np.uint8)[seen]
        elif function == "xor":
            is_on = np.bitwise_count(seen) & 1
        else:
            is_on = seen == distinct[:, None] if function == "and" else seen > 0
        successors |= (is_on.astype(np.uint16) << node)[which]
    return successors


def cycle_counts(successors: Array) -> Array:
    """The number of cycles in each row's map, which is that of its connected components."""
    count, size = successors.shape
    states, flat = None, (successors + np.arange(0, count * size, size)[:, None]).ravel()
    # States that nothing leads to lie on no cycle. Drop them for as long as they are many.
    while True:
        is_reached = np.zeros(len(flat), dtype=bool)
        is_reached[flat] = True
        reached, before = np.flatnonzero(is_reached), len(flat)
        numbers = np.empty(before, dtype=np.intp)
        numbers[reached] = np.arange(len(reached))
        states, flat = reached if states is None else states[reached], numbers[flat[reached]]
        if len(flat) > 0.75 * before:
            break
    edges = sparse.csr_array((np.ones(len(flat)), flat, np.arange(len(flat) + 1)), (len(flat),) * 2)
    cycles, labels = sparse.csgraph.connected_components(edges, connection="weak")
    owners = np.empty(cycles, dtype=np.intp)
    owners[labels] = states // size
    return np.bincount(owners, minlength=count)
