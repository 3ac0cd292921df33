"""Surrogates: rearrangements of a series that keep some of its properties and nothing else.

Each function gives a row of positions for each surrogate, so ``series[rows]`` are the surrogates.
"""

from collections import defaultdict

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aidcore.support.arrays import Array, Floats, Integers

ITERATIONS = 30
MOST_TRIMMED = 256
"""The search for matching ends looks at this many values at each end, or a tenth of the series."""


def shuffled(length: int, count: int, generator: np.random.Generator) -> Integers:
    """Random orders, which keep only how often each value occurs."""
    return generator.permuted(np.tile(np.arange(length), (count, 1)), axis=1)


def markov(cells: Array, order: int, count: int, generator: np.random.Generator) -> Integers:
    """Orders that keep the first `order` symbols and the count of every block of ``order + 1``.

    Every string with those counts is equally likely. Take each block of `order` symbols as a
    state, and each position as an edge from its state to the next. The surrogates are then the
    walks that use every edge once.

    References
    ----------
    Kandel, Matias, Unger and Winkler (1996), Shuffling biological sequences, Discrete Applied
    Mathematics 71, 171-185.
    """
    blocks = sliding_window_view(cells, order)
    states: list[int] = np.unique(blocks, axis=0, return_inverse=True)[1].ravel().tolist()
    exits: dict[int, list[int]] = defaultdict(list)
    for edge, state in enumerate(states[:-1]):
        exits[state].append(edge)
    walks = np.array([_euler_walk(states, exits, generator) for _ in range(count)], dtype=np.int64)
    return np.hstack([np.tile(np.arange(order), (count, 1)), walks + order])


def _euler_walk(
    states: list[int], exits: dict[int, list[int]], generator: np.random.Generator
) -> list[int]:
    """A uniformly random order of the edges, where edge k leads from state k to state k + 1."""
    # A walk strands no edge if the edges by which it last leaves each state form a tree towards
    # the final state. Wilson's algorithm draws that tree: wander until the tree is reached, and
    # add the path of the last exits taken.
    last_exit: dict[int, int] = {}
    tree = {states[-1]}
    for start in exits:
        state = start
        while state not in tree:
            last_exit[state] = exits[state][generator.integers(len(exits[state]))]
            state = states[last_exit[state] + 1]
        state = start
        while state not in tree:
            tree.add(state)
            state = states[last_exit[state] + 1]
    stacks = {state: generator.permutation(edges).tolist() for state, edges in exits.items()}
    for state, edge in last_exit.items():
        stacks[state].remove(edge)
        stacks[state].insert(0, edge)
    walk, state = [], states[0]
    for _ in range(len(states) - 1):
        walk.append(edge := stacks[state].pop())
        state = states[edge + 1]
    return walk


def phase_randomized(values: Array, count: int, generator: np.random.Generator) -> Integers:
    """Orders that nearly keep the power spectrum, by the iterated amplitude-adjusted transform.

    A Fourier transform takes a series for periodic. If its ends do not meet, the jump spreads as
    noise over every surrogate, and a smooth linear series then passes for nonlinear. So only a
    stretch whose ends do meet is randomized, and the few values outside it stay.

    References
    ----------
    Schreiber and Schmitz (2000), Surrogate time series, Physica D 142, 346-382.
    """
    series = values.astype(np.float64)
    series /= np.abs(series).max() or 1  # so that no square overflows
    start, stop = _periodic_stretch(series)
    inner = start + _iaaft(series[start:stop], count, generator)
    # A surrogate is periodic too, so it can begin wherever it best continues the values before it.
    seams = (series[np.roll(inner, 1, axis=1)] - series[start - 1]) ** 2
    seams += (series[inner] - series[start]) ** 2
    turned = (seams.argmin(axis=1)[:, None] + np.arange(stop - start)) % (stop - start)
    positions = np.tile(np.arange(len(series)), (count, 1))
    positions[:, start:stop] = np.take_along_axis(inner, turned, axis=1)
    return positions


def _periodic_stretch(series: Floats) -> tuple[int, int]:
    """The start and stop, near the ends, at which level and slope agree best."""
    reach = min(max(len(series) // 10, 1), MOST_TRIMMED)
    pairs = sliding_window_view(series, 2)
    mismatch = ((pairs[:reach, None] - pairs[-reach:]) ** 2).sum(axis=-1)
    first, last = divmod(int(mismatch.argmin()), reach)
    return first + 1, len(series) - reach + last


def _iaaft(series: Floats, count: int, generator: np.random.Generator) -> Integers:
    """From a shuffle, restore the Fourier amplitudes and then the values, again and again."""
    amplitudes, ascending = np.abs(np.fft.rfft(series)), np.argsort(series, kind="stable")
    positions = shuffled(len(series), count, generator)
    for _ in range(ITERATIONS):
        transform = np.fft.rfft(series[positions])
        transform *= amplitudes / np.maximum(np.abs(transform), 1e-100)
        ranking = np.argsort(np.fft.irfft(transform, len(series)), axis=1)
        np.put_along_axis(positions, ranking, ascending[None], axis=1)
    return positions
