"""From an array of values to the kind of object that the options ask for."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.common import limits
from aid_io.common.wording import quoted
from aid_io.networks import graphs
from aidcore.extend import Array, Reading, ReadOptions, Runs, counted, runs_from_columns

Labels = Sequence[Hashable] | None

LARGE_SPARSE = 2**26
"""A square sparse matrix of more cells stays sparse, as a graph, unless a matrix is asked for."""

DROP = "Mend the cell, or leave such rows out with --drop-missing."
SYMBOLIZE = "Turn real values into symbols with --symbolize median, threshold=X or quantiles=N."
FRACTIONS = (
    "Cut the weights with --symbolize threshold=X, make them count with --weights N, "
    "or take every non-zero cell for an edge with --weights 1."
)


def grid_kind(options: ReadOptions, *, is_square: bool, is_network: bool) -> type[aid.Object]:
    """The first kind that the user or the command allows."""
    kinds: list[type[aid.Object]] = [aid.Matrix, aid.SpaceTime, aid.Graph]
    is_asked = options.two_mode or options.directed is not None or (is_square and options.weights)
    if is_network or is_asked:
        kinds.insert(0, aid.Graph)
    return next((kind for kind in kinds if options.allows(kind)), kinds[0])


def as_string(
    values: Array, options: ReadOptions, notes: list[str], labels: Labels = None
) -> aid.String:
    if not options.symbolize:
        return aid.String(values, labels=labels)
    symbols: aid.String = _symbols(values, options, notes, labels)
    return symbols


@contextmanager
def in_channel(name: str, notes: list[str]) -> Iterator[None]:
    """Name one of several series in its errors, and in a note that it is constant."""
    known = len(notes)
    try:
        yield
    except (aid.InputError, aid.OptionError) as error:
        raise type(error)(f"{error} (This is in the series {quoted(name)}.)") from None
    notes[known:] = [
        f"in {quoted(name)} {note}" if "constant" in note else note for note in notes[known:]
    ]


def channel(
    values: Array, name: str, options: ReadOptions, format: str, notes: Sequence[str] = ()
) -> Reading:
    """One of several series, such as a recording's channel, cut by itself."""
    own = list(notes)
    with in_channel(name, own):
        values = _complete_rows(values, options, own)
        if not options.symbolize and values.dtype.kind == "f" and (values % 1).any():
            raise aid.InputError(f"{values[np.argmax(values % 1)]:g} is no symbol. {SYMBOLIZE}")
        string = as_string(values, options, own)
    own += note_on_numbers(string, options)
    return Reading(string, format, tuple(own), name)


def note_on_numbers(string: aid.String, options: ReadOptions) -> list[str]:
    """A note for a series of whole numbers, which are more often levels than symbols."""
    is_meant = options.symbolize or options.alphabet or string.alphabet in ((0, 1), (-1, 1))
    if is_meant or isinstance(string.alphabet[0], str):
        return []
    return ["each distinct number is a symbol (to cut them, use --symbolize median)"]


def as_grid(
    values: Array,
    kind: type[aid.Object],
    options: ReadOptions,
    notes: list[str],
    rows: Labels = None,
    columns: Labels = None,
) -> aid.Object:
    if kind is aid.Graph:
        return _adjacency(values, options, notes, rows, columns)
    cells = _symbols(values, options, notes, rows, columns)
    is_square = len(values) == values.shape[1] > 1
    if is_square and kind is aid.Matrix and not options.kind and options.allows(aid.Graph):
        notes.append("for an adjacency matrix, use --as graph")
    grid = aid.SpaceTime if kind is aid.SpaceTime else aid.Matrix
    return grid(cells) if options.symbolize else grid(cells, row_labels=rows, column_labels=columns)


def from_array(values: Array, options: ReadOptions, notes: list[str]) -> list[aid.Object]:
    """The objects in an array that has no labels."""
    if Runs in options.kinds:
        columns = list(enumerate(values.reshape(len(values), -1).T))
        one_run = np.zeros(len(values), dtype=np.int64)
        return [runs_from_columns(columns, one_run, notes, drop_missing=options.drop_missing)]
    values = values.ravel() if options.kind == "string" and 1 in values.shape else values
    values = values if options.kind == "graph" else _complete_rows(values, options, notes)
    if values.ndim == 1:
        return [as_string(values, options, notes)]
    if options.kind == "string":
        limits.check_count(len(values), "rows", limits.MOST_LAYERS)
        values, options = cut_by_column(values, options, notes)
        return [as_string(row, options, notes) for row in values]
    kind = grid_kind(options, is_square=len(values) == values.shape[1], is_network=False)
    return [as_grid(values, kind, options, notes)]


def cut_by_column(
    values: Array, options: ReadOptions, notes: list[str]
) -> tuple[Array, ReadOptions]:
    """Under --per-column, symbolize rows before they part. Also gives the options that remain."""
    if not (options.per_column and options.symbolize):
        return values, options
    if graphs.needs_sequence(options):
        raise aid.OptionError(
            "A string's differences, patterns and means run along its row. Omit --per-column."
        )
    symbols = _symbols(values, options, notes).to_numpy()
    if constant := int((symbols == symbols[:, :1]).all(axis=1).sum()):
        notes.append(
            f"cutting each column leaves {constant:,} of {counted(len(symbols), 'row')} constant "
            "(to cut each row by itself, omit --per-column)"
        )
    return symbols, replace(options, symbolize=None, scale=None, per_column=False)


def _complete_rows(values: Array, options: ReadOptions, notes: list[str]) -> Array:
    if values.dtype.kind != "f" or not (missing := np.isnan(values)).any():
        return values
    lacking = missing.reshape(len(values), -1).any(axis=1)
    if lacking.all():
        raise aid.InputError("every row lacks a value. Fill the gaps.")
    if not options.drop_missing:
        raise aid.InputError(f"row {np.argmax(lacking) + 1:,} lacks a value. {DROP}")
    notes.append(dropped(int(lacking.sum())))
    return np.asarray(values[~lacking])


def dropped(count: int) -> str:
    return f"dropped {counted(count, 'row')} with a missing value"


def from_sparse(
    matrix: Any, options: ReadOptions, notes: list[str], *, nodes: range | None = None
) -> list[aid.Object]:
    """The objects in a SciPy COO array. With `nodes`, it is a network unless told otherwise."""
    size = matrix.shape[0]
    is_square = matrix.shape == (size, size)
    is_network = is_square and (nodes is not None or size**2 > LARGE_SPARSE)
    if matrix.dtype.kind not in "biuf" or not np.isfinite(matrix.data).all():
        raise aid.InputError("holds values that are not finite real numbers. Replace them.")
    if grid_kind(options, is_square=is_square, is_network=is_network) is not aid.Graph:
        are_bytes = not options.symbolize and (matrix.data == matrix.data.clip(0, 255) // 1).all()
        limits.check_cells(matrix.shape, limits.MOST_CELLS if are_bytes else LARGE_SPARSE)
        return from_array(
            (matrix.astype(np.uint8) if are_bytes else matrix).toarray(), options, notes
        )
    stored = matrix.data != 0
    rows, columns = matrix.row[stored], matrix.col[stored]
    weights = matrix.data[stored].astype(np.float64)
    if options.two_mode:
        limits.check_count(sum(matrix.shape), "nodes", limits.MOST_UNLISTED_NODES + 2 * len(rows))
        first = nodes.start if nodes else 0
        names = [range(first, first + count) for count in matrix.shape]
        return [graphs.from_two_sides(names, rows, columns, weights, options, notes)]
    check_square(matrix.shape)
    limits.check_nodes(size)
    return [network(nodes or range(size), rows, columns, weights, options, notes)]


def check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise aid.InputError(
            f"an adjacency matrix is square, but this has {' x '.join(map(str, shape))} cells. "
            "It may be truncated; if not, see --two-mode, --header, --row-labels, --columns and "
            "--as matrix."
        )


def _symbols(
    values: Array,
    options: ReadOptions,
    notes: list[str],
    rows: Labels = None,
    columns: Labels = None,
) -> Any:
    if not options.symbolize:
        return values
    if values.dtype.kind not in "biuf":
        example = "".join(map(str, values.flat[:1]))
        raise aid.OptionError(
            f"--symbolize needs numbers, but these are texts, such as {quoted(example)}. "
            "Save them as plain numbers, or omit it."
        )
    if values.size == 1:
        raise aid.OptionError("--symbolize needs several numbers, but this is one text. Omit it.")
    each = "each column " * (options.per_column and values.ndim == 2)
    notes.append(f"symbolized {each}by {options.symbolize}")
    return options.symbolized(values, notes, rows=rows, columns=columns)


def _adjacency(
    values: Array, options: ReadOptions, notes: list[str], row_names: Labels, column_names: Labels
) -> aid.Graph:
    if not options.two_mode:
        check_square(values.shape)
    if values.dtype.kind not in "biuf" or not np.isfinite(values).all():
        raise aid.InputError("an adjacency matrix holds finite numbers only. Try --as matrix.")
    if options.symbolize:
        graphs.check_graph_symbolizing(options)
        notes.append(f"symbolized by {options.symbolize}")
        values = options.symbolized(values).cells()
    elif values.size and (np.abs(values) == 1).all():
        values = values > 0  # -1 marks a missing edge
    elif values.dtype.kind == "f" and not options.weights and (values % 1).any():
        raise aid.InputError(f"{values[values % 1 != 0][0]} is neither 0 nor 1. {FRACTIONS}")
    rows, columns = np.nonzero(values)
    weights = values[rows, columns].astype(np.float64)
    options = replace(options, symbolize=None, scale=None)
    if options.two_mode:
        names = [row_names or range(len(values)), column_names or range(values.shape[1])]
        return graphs.from_two_sides(names, rows, columns, weights, options, notes)
    return network(
        row_names or column_names or range(len(values)), rows, columns, weights, options, notes
    )


def network(
    nodes: Sequence[Hashable],
    rows: Array,
    columns: Array,
    weights: Array,
    options: ReadOptions,
    notes: list[str],
) -> aid.Graph:
    """A matrix is undirected if it is symmetric."""
    forward, backward = np.lexsort((weights, columns, rows)), np.lexsort((weights, rows, columns))
    pairs = ((rows, columns), (columns, rows), (weights, weights))
    symmetric = all(np.array_equal(one[forward], other[backward]) for one, other in pairs)
    directed = not symmetric if options.directed is None else options.directed
    if symmetric and not directed:
        upper = rows <= columns
        rows, columns, weights = rows[upper], columns[upper], weights[upper]
    elif options.directed is None and ((rows <= columns).all() or (rows >= columns).all()):
        notes.append("only one triangle is filled, so it may be --undirected")
    weighted = weights if options.symbolize or (weights != 1).any() else None
    return graphs.assemble(
        nodes, rows, columns, weighted, directed=directed, options=options, notes=notes
    )
