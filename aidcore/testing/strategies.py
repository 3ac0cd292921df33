"""Hypothesis strategies for every kind of object."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String
from aidcore.perturbations.edits import Edits
from aidcore.support.arrays import Array, offsets_of
from aidcore.support.checks import import_extra

if TYPE_CHECKING:
    from hypothesis import strategies as st
else:
    st = import_extra("hypothesis.strategies", "testing")


@st.composite
def cell_arrays(draw: st.DrawFn, shape: tuple[int, ...], symbols: int) -> Array:
    """Cells from blank to full, sometimes periodic, so that blocks both repeat and differ."""
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    density = draw(st.sampled_from([0.5, 0.0, 0.03, 0.15, 0.9, 1.0]))
    cells = generator.integers(1, symbols, size=shape) * (generator.random(shape) < density)
    if period := draw(st.sampled_from([0, 0, 0, 2, 3])):
        cells = cells[np.ix_(*(np.arange(side) % period for side in shape))]
    return cells


@st.composite
def strings(
    draw: st.DrawFn, *, max_size: int = 40, symbols: Sequence[int] = (2, 3, 4, 12)
) -> String:
    """Generate strings, from constant to random.

    Parameters
    ----------
    max_size : int, optional
        The greatest length.
    symbols : sequence of int, optional
        The sizes that the alphabet may have.

    Returns
    -------
    hypothesis strategy
        It draws a String, which may be empty.
    """
    count = draw(st.sampled_from(symbols))
    return String(
        draw(cell_arrays((draw(st.integers(0, max_size)),), count)), alphabet=range(count)
    )


@st.composite
def matrices(draw: st.DrawFn, *, max_size: int = 12, symbols: Sequence[int] = (2, 3)) -> Matrix:
    """Generate matrices, from constant to random.

    Parameters
    ----------
    max_size : int, optional
        The longest side.
    symbols : sequence of int, optional
        The sizes that the alphabet may have.

    Returns
    -------
    hypothesis strategy
        It draws a Matrix, which may be empty.
    """
    count = draw(st.sampled_from(symbols))
    shape = (draw(st.integers(0, max_size)), draw(st.integers(0, max_size)))
    return Matrix(draw(cell_arrays(shape, count)), alphabet=range(count))


def spacetimes(
    *, max_size: int = 12, symbols: Sequence[int] = (2, 3)
) -> st.SearchStrategy[SpaceTime]:
    """Generate space-time diagrams, which need follow no rule.

    Parameters
    ----------
    max_size : int, optional
        The longest side.
    symbols : sequence of int, optional
        The sizes that the alphabet may have.

    Returns
    -------
    hypothesis strategy
        It draws a SpaceTime, which may be empty.
    """
    return matrices(max_size=max_size, symbols=symbols).map(SpaceTime)


@st.composite
def graphs(
    draw: st.DrawFn,
    *,
    max_size: int = 12,
    directed: bool | None = None,
    levels: Sequence[int] = (1, 1, 3),
) -> Graph:
    """Generate graphs, from empty to complete, some with self-loops.

    Parameters
    ----------
    max_size : int, optional
        The most nodes.
    directed : bool, optional
        By default some are and some are not.
    levels : sequence of int, optional
        The numbers of weight levels that a graph may have.

    Returns
    -------
    hypothesis strategy
        It draws a Graph.
    """
    size, count = draw(st.integers(0, max_size)), draw(st.sampled_from(levels))
    cells = draw(cell_arrays((size, size), count + 1))
    if not draw(st.booleans()):
        np.fill_diagonal(cells, 0)
    if directed is None:
        directed = draw(st.booleans())
    if not directed:
        cells = np.triu(cells) + np.triu(cells, 1).T
    return Graph(cells, directed=directed, weights=count, quiet=True)


@st.composite
def stacks(draw: st.DrawFn, *, max_size: int = 8, symbols: Sequence[int] = (2, 3)) -> Stack:
    """Generate stacks of up to four strings or matrices, which differ in size.

    Parameters
    ----------
    max_size : int, optional
        The longest side of a matrix. Strings are up to three times as long.
    symbols : sequence of int, optional
        The sizes that the alphabet may have.

    Returns
    -------
    hypothesis strategy
        It draws a Stack.
    """
    members, count = draw(st.sampled_from([strings, matrices])), draw(st.sampled_from(symbols))
    longest = 3 * max_size if members is strings else max_size
    return Stack(draw(st.lists(members(max_size=longest, symbols=[count]), min_size=1, max_size=4)))


def objects(*, max_size: int = 12) -> st.SearchStrategy[Object]:
    """Generate strings, matrices, space-time diagrams and graphs.

    Parameters
    ----------
    max_size : int, optional
        The longest side. Strings are up to three times as long.

    Returns
    -------
    hypothesis strategy
        It draws an Object.
    """
    return st.one_of(
        strings(max_size=3 * max_size),
        matrices(max_size=max_size),
        spacetimes(max_size=max_size),
        graphs(max_size=max_size),
    )


@st.composite
def edits(draw: st.DrawFn, obj: Object, *, max_groups: int = 8) -> Edits:
    """Generate groups of up to four writes, mirrored in an undirected graph.

    Parameters
    ----------
    obj : Object
        The object whose cells are written.
    max_groups : int, optional
        The most groups.

    Returns
    -------
    hypothesis strategy
        It draws Edits.
    """
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    height, width = math.prod(obj.shape[:-1]), obj.shape[-1]
    groups = draw(st.integers(1, max_groups))
    lengths = generator.integers(5 if height * width else 1, size=groups)
    rows, columns, values = (
        generator.integers(max(bound, 1), size=lengths.sum())
        for bound in (height, width, len(obj.alphabet))
    )
    if isinstance(obj, Graph) and not obj.directed:
        ends = np.column_stack([rows, columns])
        return Edits(ends, ends[:, ::-1], values[:, None], offsets_of(2 * lengths))
    return Edits(rows, columns, values, offsets_of(lengths))
