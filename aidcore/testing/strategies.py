"""Hypothesis strategies for every kind of object."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from aidcore.estimation.edits import Edits
from aidcore.objects import Graph, Matrix, Object, SpaceTime, String
from aidcore.support.arrays import Array, offsets_of
from aidcore.support.checks import import_extra

if TYPE_CHECKING:
    from hypothesis import strategies as st
else:
    st = import_extra("hypothesis.strategies", "testing")


@st.composite
def _cells(draw: st.DrawFn, shape: tuple[int, ...], symbols: int) -> Array:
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
    """Strings of up to `max_size` symbols, with an alphabet of one of these sizes."""
    count = draw(st.sampled_from(symbols))
    return String(draw(_cells((draw(st.integers(0, max_size)),), count)), alphabet=range(count))


@st.composite
def matrices(draw: st.DrawFn, *, max_size: int = 12, symbols: Sequence[int] = (2, 3)) -> Matrix:
    """Matrices with sides of up to `max_size`."""
    count = draw(st.sampled_from(symbols))
    shape = (draw(st.integers(0, max_size)), draw(st.integers(0, max_size)))
    return Matrix(draw(_cells(shape, count)), alphabet=range(count))


def spacetimes(
    *, max_size: int = 12, symbols: Sequence[int] = (2, 3)
) -> st.SearchStrategy[SpaceTime]:
    """Space-time diagrams with sides of up to `max_size`."""
    return matrices(max_size=max_size, symbols=symbols).map(SpaceTime)


@st.composite
def graphs(
    draw: st.DrawFn,
    *,
    max_size: int = 12,
    directed: bool | None = None,
    levels: Sequence[int] = (1, 1, 3),
) -> Graph:
    """Graphs of up to `max_size` nodes, some with self-loops, with this many weight levels."""
    size, count = draw(st.integers(0, max_size)), draw(st.sampled_from(levels))
    cells = draw(_cells((size, size), count + 1))
    if not draw(st.booleans()):
        np.fill_diagonal(cells, 0)
    if directed is None:
        directed = draw(st.booleans())
    if not directed:
        cells = np.triu(cells) + np.triu(cells, 1).T
    return Graph(cells, directed=directed, weights=count, quiet=True)


def objects(*, max_size: int = 12) -> st.SearchStrategy[Object]:
    """Objects of every kind. Strings are up to three times `max_size` long."""
    return st.one_of(
        strings(max_size=3 * max_size),
        matrices(max_size=max_size),
        spacetimes(max_size=max_size),
        graphs(max_size=max_size),
    )


@st.composite
def edits(draw: st.DrawFn, obj: Object, *, max_groups: int = 8) -> Edits:
    """Groups of up to four writes to the cells of `obj`, mirrored in an undirected graph."""
    generator = np.random.default_rng(draw(st.integers(0, 2**32)))
    height, width = (1, *obj.shape)[-2:]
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
