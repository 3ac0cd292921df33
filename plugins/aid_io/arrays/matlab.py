"""MATLAB's .mat files, through SciPy, or through h5py from version 7.3 on."""

import io
import math
import re
import struct
import warnings
import zlib
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from aid_io.arrays import conversion, hdf5, layers
from aid_io.common import limits
from aid_io.common.formats import Container, Records, all_but, parsing
from aid_io.common.wording import listed
from aidcore.extend import Reading, ReadOptions, Source, import_extra

_HEADER_BYTES = 128
_INT8, _MATRIX, _COMPRESSED = 1, 14, 15
_PLAIN = frozenset({1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18})
"""The types of element that hold numbers or characters."""
_CELL, _STRUCT, _OBJECT, _SPARSE, _LAST_NUMERIC = 1, 2, 3, 5, 15
_COMPLEX = 0x800


class Matlab(Container):
    """The arrays in a MATLAB file."""

    name, priority, magic = "mat", 60, rb"(?s)MATLAB \d.{116}(\0[\1\2]IM|[\1\2]\0MI)"
    ignores = all_but("axis", "drop_missing", "each_column")
    numbers_objects = True

    def claims(self, source: Source, options: ReadOptions) -> bool:
        # Version 4 has no mark, and tables of text are named .mat too.
        is_old = source.suffix == ".mat" and re.match(rb"(?s)..\0\0|\0\0", source.data)
        return self.recognises(source) or bool(is_old and not source.head)

    def records(self, source: Source, options: ReadOptions) -> Records:
        return _records(source, options)


def _records(source: Source, options: ReadOptions) -> Records:
    with parsing(source, "MATLAB"), warnings.catch_warnings(action="ignore"):
        is_hdf5 = source.data.startswith(hdf5.SIGNATURE, 512)
        found = dict(_hdf5_variables(source) if is_hdf5 else _variables(source))
    usable = {name: value for name, value in found.items() if _is_data(value)}
    if options.kind == "graph" and options.record is None:
        squares = {name: value for name, value in usable.items() if _has_square(value.shape)}
        usable = squares or usable
    if not usable:
        raise source.error(
            "holds no array of real numbers. Save the matrix itself, as with save('a.mat', 'A')."
        )
    others = [name for name in found if name and name not in usable]
    said = [f"passed over {listed(others)}"] * bool(others)

    def convert(value: Any, name: str) -> Iterable[Reading]:
        if isinstance(value, np.ndarray):
            is_vector = value.ndim == 2 and 1 in value.shape  # MATLAB has no single dimension
            value = value.ravel() if is_vector else value
            return layers.readings(value, options, "MATLAB", name, notes=said, axis=-1)
        notes = list(said)
        limits.check_nodes(max(value.shape))
        if value.format == "csc":  # SciPy's kernels trust the indices
            with parsing(source, "MATLAB"):
                value.check_format(full_check=True)
        objects = conversion.from_sparse(value.tocoo(), options, notes)
        return [Reading(obj, "a sparse MATLAB matrix", tuple(notes), name) for obj in objects]

    return layers.records(usable, options, convert)


def _is_data(value: Any) -> bool:
    """Whether a variable is an array of real numbers, and not a setting or a label."""
    return value is not None and value.dtype.kind in "biuf" and math.prod(value.shape) > 1


def _has_square(shape: tuple[int, ...]) -> bool:
    return any(one == other for one, other in pairwise(shape))


def _variables(source: Source) -> Iterator[tuple[str, Any]]:
    from scipy.io import loadmat

    data = source.data
    if 0 not in data[:4]:
        checker = _Checker(source)
        data = checker.checked()
        yield from ((name, None) for name in checker.left_out)
    else:
        _check_version_4(data)
    stream: Any = io.BytesIO(data)
    for name, value in loadmat(stream).items():
        if not name.startswith("__"):
            yield from _unpacked(name, value)


def _unpacked(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The arrays within structs and cells, named as MATLAB would address them."""
    if not isinstance(value, np.ndarray) or not value.dtype.hasobject:
        yield name, value if hasattr(value, "dtype") else None
        return
    for number, item in enumerate(value.ravel(order="F"), 1):
        if not value.dtype.names:
            yield from _unpacked(f"{name}{{{number}}}", item)
        for key in value.dtype.names or ():
            yield from _unpacked(
                f"{name}({number}).{key}" if value.size > 1 else f"{name}.{key}", item[key]
            )


def _check_version_4(data: bytes) -> None:
    order, start = "<" if data[2:4] == b"\0\0" else ">", 0
    while start < len(data):
        kind, rows, columns, is_complex, name = struct.unpack_from(f"{order}5I", data, start)
        limits.check_cells((rows, columns))
        size = rows * columns * (8, 4, 4, 2, 2, 1)[kind // 10 % 10] * (2 if is_complex else 1)
        if (start := start + 20 + name + size) > len(data):
            raise ValueError("it declares more than it holds")


class _Checker:
    """Holds a file of versions 5 to 7 to the limits. SciPy trusts its types, sizes and depth."""

    def __init__(self, source: Source) -> None:
        self._source, self._size, self._arrays = source, 0, 0
        self.left_out: list[str] = []
        """The variables that are functions or objects."""
        self._order = "<" if source.data[126:128] == b"IM" else ">"

    def checked(self) -> bytes:
        """The file without compression, and without its functions and objects."""
        parts = [self._source.data[:_HEADER_BYTES]]
        for kind, data in self._elements(memoryview(self._source.data)[_HEADER_BYTES:]):
            if kind == _COMPRESSED:
                ((kind, data),) = self._elements(self._expanded(data))
            if kind != _MATRIX:
                raise ValueError(f"a variable is of the type {kind}")
            if plain := self._plain(data, 1):
                parts.append(self._element(kind, plain))
            elif data:
                texts = (bytes(part) for kind, part in self._elements(data) if kind == _INT8)
                self.left_out.append(next(texts, b"").decode("latin-1"))
        return b"".join(parts)

    def _element(self, kind: int, data: bytes | memoryview) -> bytes:
        return b"".join(
            [struct.pack(f"{self._order}2I", kind, len(data)), data, bytes(-len(data) % 8)]
        )

    def _expanded(self, data: memoryview) -> memoryview:
        room = self._source.expansion_limit - self._size
        expanded = zlib.decompressobj().decompress(data, room + 1)
        self._size += len(expanded)
        limits.check_expansion(self._source, self._size)
        return memoryview(expanded)

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        start = 0
        while start < len(data):
            kind, size = struct.unpack_from(f"{self._order}2I", data, start)
            if kind >> 16:  # up to four bytes share the place of their size
                yield kind & 0xFFFF, data[start + 4 : start + 8][: kind >> 16]
                size = 0
            elif start + 8 + size > len(data):
                raise ValueError("it declares more than it holds")
            else:
                yield kind, data[start + 8 : start + 8 + size]
            start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)

    def _plain(self, data: memoryview, depth: int) -> bytes | memoryview:
        """Check an array. Any function or object in it becomes empty, as it does if it is one."""
        self._arrays += 1
        limits.check_count(self._arrays, "arrays", limits.MOST_LAYERS)
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(self._source, 1)
        if not (parts := list(self._elements(data))):
            return b""
        flags = struct.unpack(f"{self._order}2I", parts[0][1])[0]
        kind = flags & 0xFF
        if kind == _OBJECT or not _CELL <= kind <= _LAST_NUMERIC:
            return b""
        shape = np.frombuffer(parts[1][1], f"{self._order}u4").tolist()
        own = {_CELL: 3, _STRUCT: 5, _SPARSE: 6}.get(kind, 4)
        children = 0
        if kind == _SPARSE:
            limits.check_nodes(max(shape))
        else:
            limits.check_cells(shape, limits.MOST_LAYERS if kind <= _STRUCT else 2**31)
        if kind == _CELL:
            children = math.prod(shape)
        elif kind == _STRUCT:
            (width,) = struct.unpack(f"{self._order}I", parts[3][1])
            children = math.prod(shape) * (len(parts[4][1]) // max(width, 1))
        elif kind != _SPARSE and math.prod(shape) > len(data):
            raise ValueError("it declares more than it holds")
        own += kind >= _SPARSE and bool(flags & _COMPLEX)
        types = [each for each, _ in parts]
        if (
            len(types) != own + children
            or not _PLAIN.issuperset(types[:own])
            or {*types[own:]} - {_MATRIX}
        ):
            raise ValueError("an array's parts do not fit its kind")
        if not children:
            return data
        parts[own:] = [(kind, memoryview(self._plain(it, depth + 1))) for kind, it in parts[own:]]
        return b"".join(self._element(*part) for part in parts)


def _hdf5_variables(source: Source) -> list[tuple[str, Any]]:
    h5py = import_extra("h5py", "hdf5")
    from scipy.sparse import csc_array

    values, found = hdf5.Loader(source).values, list[tuple[str, Any]]()

    def member(group: Any, key: str) -> Any:
        return group[key] if isinstance(group.get(key, getlink=True), h5py.HardLink) else None

    def visit(name: str, item: Any, depth: int) -> None:
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(source, 1)
        limits.check_count(len(found), "variables", limits.MOST_VARIABLES)
        attributes = {} if item is None else item.attrs
        if "MATLAB_sparse" in attributes:
            starts = values(member(item, "jc"))
            data, rows = (
                values(member(item, part)) if part in item else np.zeros(0, int)
                for part in ("data", "ir")
            )
            shape = int(attributes["MATLAB_sparse"]), len(starts) - 1
            found.append((name, csc_array((data, rows, starts), shape=shape)))
        elif isinstance(item, h5py.Group) and len(item):  # a struct
            for key in item:
                visit(f"{name}.{key}", member(item, key), depth + 1)
        elif not isinstance(item, h5py.Dataset) or not item.size:
            found.append((name, None))
        elif h5py.check_ref_dtype(item.dtype) is h5py.Reference:  # a cell, or a field of structs
            for number, reference in enumerate(values(item).ravel(), 1):
                visit(f"{name}{{{number}}}", file[reference] if reference else None, depth + 1)
        elif (
            item.dtype.kind not in "biuf"
            or attributes.get("MATLAB_class") == b"char"
            or {"MATLAB_empty", "MATLAB_object_decode"} & {*attributes}
        ):
            found.append((name, None))
        else:
            found.append((name, values(item).T))  # MATLAB lists its axes the other way

    with h5py.File(io.BytesIO(source.data), "r") as file:
        for key in (key for key in file if not key.startswith("#")):
            visit(key, member(file, key), 1)
    return found
