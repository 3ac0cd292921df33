"""NumPy's arrays, and SciPy's sparse matrices."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion, layers
from aid_io.common import dense, limits
from aid_io.common.formats import Container, Format, Records, all_but, parsing
from aid_io.networks import saving
from aidcore.extend import Array, Reading, ReadOptions, Source, Writer

MOST_DENSE_CELLS = 2**29
"""Of a graph that is saved with all its zeros."""


class Npy(Format):
    """A NumPy array."""

    name, priority, magic, suffixes = "npy", 60, rb"\x93NUMPY", (".npy",)
    ignores = all_but("axis", "drop_missing", "each_column")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read_npy(source, options)


class Npz(Container):
    """A sparse SciPy matrix, or several NumPy arrays."""

    name, priority, suffixes = "npz", 60, (".npz",)
    ignores = Npy.ignores
    numbers_objects = True

    def recognises(self, source: Source) -> bool:
        # A zip of other files may hold a .npy too, and is opened first.
        is_zip = source.data.startswith(b"PK\x03\x04") and source.suffix != ".zip"
        return is_zip and b".npy" in source.data[:300]

    def records(self, source: Source, options: ReadOptions) -> Records:
        return _npz_records(source, options)


class NpyWriter(Writer):
    """Any object as a NumPy array."""

    name, suffixes = "npy", (".npy",)
    kinds = (aid.Graph, aid.String, *dense.GRIDS, aid.Stack)

    def obstacle(self, obj: Any, suffix: str) -> str | None:
        if isinstance(obj, aid.Graph) and obj.size**2 > MOST_DENSE_CELLS:
            return f"a dense matrix is past the limit of {MOST_DENSE_CELLS:,} cells. Use .npz"
        if isinstance(obj, aid.Stack) and len({member.shape for member in obj.members}) > 1:
            return "its members differ in size. Use .npz"
        return None

    def write(self, obj: Any, suffix: str, losses: list[str]) -> bytes:
        if isinstance(obj, aid.Graph):
            values = _adjacency(obj, losses).toarray()
        elif isinstance(obj, aid.Stack):
            values = np.stack(_members(obj, losses, " --axis 0"))
        else:
            dense.note_losses(obj, losses)
            values = dense.symbols(obj)
        np.save(stream := io.BytesIO(), values, allow_pickle=False)
        return stream.getvalue()


class NpzWriter(Writer):
    """A graph or matrix as a sparse SciPy matrix, or a stack as NumPy arrays."""

    name, suffixes, kinds = "npz", (".npz",), (aid.Graph, *dense.GRIDS, aid.Stack)

    def obstacle(self, obj: Any, suffix: str) -> str | None:
        return dense.number_obstacle(obj)

    def write(self, obj: Any, suffix: str, losses: list[str]) -> bytes:
        from scipy.sparse import csr_array, save_npz

        stream = io.BytesIO()
        if isinstance(obj, aid.Stack):
            np.savez_compressed(stream, *_members(obj, losses, ""))
        elif isinstance(obj, aid.Graph):
            save_npz(stream, csr_array(_adjacency(obj, losses)))
        else:
            dense.note_losses(obj, losses)
            save_npz(stream, csr_array(dense.symbols(obj)))
        return stream.getvalue()


def _adjacency(graph: aid.Graph, losses: list[str]) -> Any:
    matrix = saving.matrix_of(graph, losses)
    flags = " --directed" * graph.directed + " --weights 1" * bool((matrix.data % 1).any())
    losses.append(f"that it is a graph (read it --as graph{flags})")
    return matrix


def _members(stack: aid.Stack, losses: list[str], flags: str) -> list[Array]:
    members: Sequence[Any] = stack.members
    losses += ["labels"] * any(map(dense.is_labelled, members))
    losses.append(f"that it is a stack (read it --as stack{flags})")
    return [dense.symbols(member) for member in members]


def _read_npy(source: Source, options: ReadOptions) -> Iterator[Reading]:
    with parsing(source, ".npy"):
        values = _load(source.data)
    yield from layers.readings(values, options, "a NumPy array")


def _npz_records(source: Source, options: ReadOptions) -> Records:
    with parsing(source, ".npz"), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        limits.check_archive(source, archive)
        parts = {
            name.removesuffix(".npy"): _load(archive.read(name)) for name in archive.namelist()
        }
        matrix = _sparse(parts) if {"format", "shape", "data"} <= parts.keys() else None
    if matrix is not None:
        return {"": lambda: _read_sparse(matrix, options)}
    return layers.records(
        parts, options, lambda values, name: layers.readings(values, options, "NumPy arrays", name)
    )


def _read_sparse(matrix: Any, options: ReadOptions) -> list[Reading]:
    notes: list[str] = []
    objects = conversion.from_sparse(matrix, options, notes)
    return [Reading(obj, "a sparse SciPy matrix", tuple(notes)) for obj in objects]


def _load(data: bytes) -> Array:
    """The array in a .npy file, whose header is checked before NumPy allocates for it."""
    stream = io.BytesIO(data)
    formats: Any = np.lib.format
    major, _ = formats.read_magic(stream)
    read_header = formats.read_array_header_1_0 if major == 1 else formats.read_array_header_2_0
    with warnings.catch_warnings(action="ignore"):
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise aid.InputError(
                "holds pickled Python objects, which are never loaded. Save an array of numbers."
            )
        limits.check_cells(shape, 2**31)
        if math.prod(shape) * max(dtype.itemsize, 1) > len(data) - stream.tell():
            raise ValueError(f"it declares the shape {shape} and holds less")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))


def _sparse(parts: dict[str, Array]) -> Any:
    """SciPy's own loader trusts the shape and the indices, and its kernels do not check them."""
    from scipy import sparse

    format = parts["format"].item()
    format = format.decode() if isinstance(format, bytes) else format
    rows, columns = shape = tuple(parts["shape"].tolist())
    limits.check_nodes(max(rows, columns))
    if format == "coo":
        ends = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
        matrix = sparse.coo_array((parts["data"], (ends[0], ends[1])), shape=shape)
        matrix.sum_duplicates()
        return matrix
    if format == "dia":
        return sparse.dia_array((parts["data"], parts["offsets"]), shape=shape).tocoo()
    kind: Any = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[format]
    if (np.diff(parts["indptr"].astype(np.int64)) < 0).any():
        raise ValueError("its row offsets decrease")
    compressed = kind((parts["data"], parts["indices"], parts["indptr"]), shape=shape)
    compressed.check_format(full_check=True)
    compressed.sum_duplicates()
    return compressed.tocoo()
