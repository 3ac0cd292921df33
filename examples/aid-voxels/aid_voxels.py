"""A new kind of object for aidcore, with a perturbation and an estimator of its own."""

import math
from typing import Any, Self

import numpy as np

import aidcore as aid
from aidcore.extend import Array, Edits, Floats, Integers, Plan


class Voxels(aid.Object):
    """A solid: a three-dimensional array of empty (0) and filled (1) cells."""

    def __init__(self, x: Any) -> None:
        array = np.asarray(x)
        if array.ndim != 3 or not np.isin(array, (0, 1)).all():
            raise aid.InputError("Voxels are 0 or 1, in three dimensions. Pass such an array.")
        self._cells = array.astype(np.uint8)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(self._cells.shape)

    @property
    def alphabet(self) -> tuple[int, ...]:
        return (0, 1)

    def cells(self) -> Array:
        view = self._cells.view()
        view.flags.writeable = False
        return view

    def with_cells(self, cells: Array) -> Self:
        return type(self)(cells)

    def to_numpy(self) -> Array:
        return self._cells.astype(np.int64)


class Carve(aid.Perturbation):
    """Empty one filled voxel."""

    name = "carve"
    kinds = (Voxels,)
    consumes = True

    def elements(self, obj: Voxels) -> list[tuple[int, ...]]:
        return [tuple(place) for place in np.argwhere(obj.cells()).tolist()]

    def columns(self, obj: Voxels) -> tuple[str, ...]:
        return ("x", "y", "z")

    def apply(self, obj: Voxels, chosen: Integers) -> Voxels:
        cells = obj.cells().copy()
        cells.flat[np.flatnonzero(cells)[chosen]] = 0
        return obj.with_cells(cells)

    def plan(self, obj: Voxels) -> Plan:
        rows, columns = np.divmod(np.flatnonzero(obj.cells()), obj.shape[-1])
        return Plan(obj, [Edits(rows, columns, 0)])


class Surface(aid.Estimator):
    """The bits that it takes to say which faces lie between a filled and an empty voxel."""

    name = "surface"
    kinds = (Voxels,)
    invariances = ("transpose",)

    def complexity(self, obj: aid.Object) -> float:
        return self._bits(obj, int(self._open_faces(obj).sum()))

    def closed_form(self, obj: aid.Object, perturbation: aid.Perturbation) -> Floats | None:
        if perturbation.name != "carve":
            return None
        # Carving a voxel removes its open faces, and opens the rest of its six.
        faces = self._open_faces(obj)
        areas = faces.sum() + 6 - 2 * faces[obj.cells() == 1]
        return np.array([self._bits(obj, area) for area in areas.tolist()])

    def _open_faces(self, obj: aid.Object) -> Array:
        """For each filled voxel, how many of its six neighbours are empty or outside."""
        empty = np.pad(obj.to_numpy(), 1) == 0
        around = np.sum([np.roll(empty, by, axis) for axis in range(3) for by in (-1, 1)], axis=0)
        return np.asarray(around[1:-1, 1:-1, 1:-1] * obj.cells())

    def _bits(self, obj: aid.Object, area: int) -> float:
        """Send the area, and then which of all the faces make it up."""
        x, y, z = obj.shape
        faces = 3 * x * y * z + x * y + y * z + z * x
        ways = math.lgamma(faces + 1) - math.lgamma(area + 1) - math.lgamma(faces - area + 1)
        return math.log2(faces + 1) + ways / math.log(2)


@aid.hookimpl
def aid_perturbations() -> list[type[aid.Perturbation]]:
    return [Carve]


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    return [Surface]
