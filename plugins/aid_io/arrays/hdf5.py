"""The arrays in an HDF5 file, through h5py."""

import io
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

import aidcore as aid
from aid_io.arrays import layers
from aid_io.common import limits
from aid_io.common.formats import Container, Records, all_but, parsing
from aid_io.common.wording import listed
from aidcore.extend import Array, Reading, ReadOptions, Source, import_extra, is_clock

SIGNATURE = b"\x89HDF\r\n\x1a\n"


class Hdf5(Container):
    """Each dataset of real numbers in an HDF5 file, under its path."""

    # MATLAB's version 7.3 is HDF5 too, and its reader is asked first.
    name, priority, suffixes = "hdf5", 55, (".h5", ".hdf5", ".hdf")
    ignores = all_but("axis", "drop_missing", "each_column")
    numbers_objects = True

    def recognises(self, source: Source) -> bool:
        # A block of the user's own bytes may come first.
        starts = (0, *(2**power for power in range(9, 21)))
        return any(source.data.startswith(SIGNATURE, start) for start in starts)

    def records(self, source: Source, options: ReadOptions) -> Records:
        h5py = import_extra("h5py", "hdf5")
        arrays: dict[str, _Array] = {}

        def visit(path: str, item: Any) -> None:
            if "pandas_type" in item.attrs:
                raise source.error("holds pandas' own tables. Save them with to_parquet or to_csv.")
            if isinstance(item, h5py.Dataset):
                for field in item.dtype.names or [None]:
                    arrays[path if field is None else f"{path}/{field}"] = _Array(item, field)
                limits.check_count(len(arrays), "datasets", limits.MOST_VARIABLES)

        with parsing(source, "HDF5"):
            # The file is only bytes in memory, and stays open for as long as its datasets are held.
            h5py.File(io.BytesIO(source.data), "r").visititems(visit)
            usable = {path: array for path, array in arrays.items() if array.is_data()}
        signals = {path: it for path, it in usable.items() if not _is_time(path, options)} or usable
        if not signals:
            raise source.error("holds no array of real numbers. Check what wrote it.")
        others = [path for path in arrays if path not in signals]
        notes = [f"passed over {listed(others)}"] * bool(others)
        loader = Loader(source)

        def convert(array: _Array, name: str) -> Iterable[Reading]:
            with parsing(source, "HDF5"):
                values = loader.values(array.dataset, array.field)
            return layers.readings(values, options, "HDF5", name, notes=notes)

        return layers.records(signals, options, convert)


class _Array(NamedTuple):
    """A dataset, or one field of a dataset of records."""

    dataset: Any
    field: str | None

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self.dataset.shape or ())

    def is_data(self) -> bool:
        dtype = self.dataset.dtype if self.field is None else self.dataset.dtype[self.field]
        return dtype.kind in "biuf" and (self.dataset.size or 0) > 1


def _is_time(path: str, options: ReadOptions) -> bool:
    """Whether a dataset is named as the times of the others, and was not asked for."""
    return path != options.record and is_clock(path.rpartition("/")[2], np.zeros(0))


class Loader:
    """Reads the datasets of one file, and holds them together to the limit of its expansion."""

    def __init__(self, source: Source) -> None:
        self._source, self._size = source, 0

    def values(self, dataset: Any, field: str | None = None) -> Array:
        if dataset.external or dataset.is_virtual:
            raise aid.InputError("points to other files, which are never opened. Save it again.")
        self._size += (
            dataset.size * (dataset.dtype if field is None else dataset.dtype[field]).itemsize
        )
        limits.check_expansion(self._source, self._size)
        return np.asarray((dataset if field is None else dataset.fields(field))[()])
