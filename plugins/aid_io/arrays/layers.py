"""Arrays of any dimension, and files of several arrays."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.formats import Records
from aidcore.extend import Array, Reading, ReadOptions, Runs


def readings(
    values: Array,
    options: ReadOptions,
    format: str,
    name: str = "",
    *,
    notes: Sequence[str] = (),
    axis: int = 0,
) -> Iterator[Reading]:
    """The objects in an array. `axis` is the one that the format's users count matrices along."""
    if not values.ndim or values.dtype.kind not in "biufUS":
        raise aid.InputError(
            f"holds {values.dtype} values in the shape {values.shape}. "
            "Save an array of real numbers or texts."
        )
    if options.each_column and values.ndim > 1:
        yield from _series(values, options, format, name, notes, axis)
        return
    if values.ndim < 3 and options.axis is None:
        yield from _flat(values, options, format, name, notes)
        return
    if not values.size:
        return
    axis, note = _axis(values.shape, options, axis)
    values = np.moveaxis(values, axis, 0)
    layers = values.reshape(-1, *values.shape[-2:]) if values.ndim > 3 else values
    limits.check_count(len(layers), "layers", limits.MOST_LAYERS)
    found = [
        reading
        for number, layer in enumerate(layers, 1)
        for reading in _flat(
            layer, options, format, f"{name} layer {number}".strip(), [*notes, note]
        )
    ]
    if values.ndim > 3 and not options.kind and options.allows(aid.Stack):
        stack = aid.Stack([reading.object for reading in found])
        found = [
            Reading(
                stack, format, (*notes, note, "for each matrix by itself, use --as matrix"), name
            )
        ]
    yield from found


def records(
    arrays: dict[str, Any], options: ReadOptions, convert: Callable[[Any, str], Iterable[Reading]]
) -> Records:
    """Named arrays as a file's records. `convert` takes an array and the name for its objects."""

    def read(name: str) -> Iterable[Reading]:
        if name != options.record:
            return convert(arrays[name], name if len(arrays) > 1 else "")
        found = list(convert(arrays[name], name))
        if len(found) < 2 or options.each_column:
            return found
        if options.kind == "string" and len(arrays[name].shape) == 2:
            return [replace(row, name=f"{name} row {at}") for at, row in enumerate(found, 1)]
        return [replace(found[0], object=aid.Stack([each.object for each in found]), name=name)]

    return {name: partial(read, name) for name in arrays}


def _series(
    values: Array, options: ReadOptions, format: str, name: str, notes: Sequence[str], usual: int
) -> Iterator[Reading]:
    """A series for each column of a matrix, or for each row of each layer of a larger array.

    --axis counts a matrix's series, or the layers. A series is named by its indices, from 0.
    """
    axis = (1 if values.ndim == 2 else usual) if options.axis is None else options.axis
    _check_axis(axis, values.shape)
    other = values.ndim - 1 if axis % values.ndim == 0 else 0
    values = np.moveaxis(values, axis, 0)
    *others, length = values.shape
    limits.check_count(math.prod(others), "series", limits.MOST_LAYERS)
    note = f"took {math.prod(others):,} series of {length:,} values (else use --axis {other})"
    for index in np.ndindex(*others):
        label = f"{name} {','.join(map(str, index))}".strip()
        yield conversion.channel(values[index], label, options, format, [*notes, note])


def _check_axis(axis: int, shape: tuple[int, ...]) -> None:
    count = len(shape)
    if count < 2 or not -count <= axis < count:
        remedy = f"Give --axis a number from 0 to {count - 1}." if count > 1 else "Omit --axis."
        raise aid.OptionError(f"the shape {shape} has no layers along axis {axis}. {remedy}")


def _flat(
    values: Array, options: ReadOptions, format: str, name: str, notes: Sequence[str]
) -> list[Reading]:
    own = list(notes)
    found = conversion.from_array(values, options, own)
    return [Reading(obj, format, tuple(own), name) for obj in found]


def _axis(shape: tuple[int, ...], options: ReadOptions, usual: int) -> tuple[int, str]:
    """The axis that counts the layers, and a note on it. Unasked, it is one that leaves squares."""
    count = len(shape)
    if options.axis is not None:
        _check_axis(options.axis, shape)
        return options.axis, f"cut along axis {options.axis % count}"
    if Runs in options.kinds:
        return 0, f"took axis 0 of the shape {shape} to count runs or frames (else use --axis)"
    axis = usual % count
    if count == 3 and shape[0] != shape[2] and shape[1] in (shape[0], shape[2]):
        axis = 2 if shape[0] == shape[1] else 0
    other = 0 if axis else count - 1
    return (
        axis,
        f"cut the shape {shape} along axis {axis} (else use --axis {other}; "
        "for one object, --as stack; for each row of each layer, --each-column)",
    )
