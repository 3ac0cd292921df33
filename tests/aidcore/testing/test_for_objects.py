"""The checks pass every built-in kind of object, and each catches the fault that it is for."""

import numpy as np
import pytest

import aidcore as aid
from aidcore.testing import CheckError, check_estimator, check_object, object_checks


class Sound(aid.Object):
    alphabet = (0, 1)
    shape = property(lambda self: self.array.shape)

    def __init__(self, x, unit="m"):
        self.array, self.unit = np.array(x), unit

    def cells(self):
        return self.array.copy()

    def with_cells(self, cells):
        return type(self)(cells, self.unit)

    def to_numpy(self):
        return self.array.copy()


class Priced(aid.Matrix):
    def __init__(self, x, price):
        super().__init__(x)
        self.price = price


@pytest.mark.parametrize(
    "kind",
    [aid.String, aid.Matrix, aid.SpaceTime, aid.Graph, aid.Stack, Sound, Priced(np.eye(3), 2)],
    ids=str,
)
def test_sound_kinds(kind):
    check_object(kind, examples=8)


def _in_place(self, cells):
    self.array[...] = cells
    return self


def _sharing(self, cells):
    other = type(self)(cells, self.unit)
    other.array = cells
    return other


@pytest.mark.parametrize(
    "name, fault",
    [
        ("cells-fit-the-shape", {"shape": (2, 2)}),
        ("cells-fit-the-alphabet", {"alphabet": ("a",)}),
        ("cells-fit-the-alphabet", {"cells": lambda self: self.array / 1}),
        ("has-a-size", {"size": 2.5}),
        ("immutable", {"cells": lambda self: self.array}),
        ("immutable", {"with_cells": _in_place}),
        ("immutable", {"with_cells": _sharing}),
        ("with-cells-holds-them", {"with_cells": lambda self, cells: self}),
        ("with-cells-holds-them", {"with_cells": lambda self, cells: Sound(cells)}),
        ("with-cells-holds-them", {"alphabet": property(lambda self: (*np.unique(self.array),))}),
        ("with-cells-keeps-state", {"with_cells": lambda self, cells: type(self)(cells)}),
        ("converts-to-numpy", {"to_numpy": lambda self: self.array}),
        ("equality-follows-cells", {"__eq__": lambda self, other: True}),
        ("survives-pickling", {"__reduce__": lambda self: (Sound, (1 - self.array,))}),
        ("default-perturbation-applies", {"default_perturbation": "delete-node"}),
    ],
)
def test_each_check_catches_its_fault(name, fault):
    faulty = type("Faulty", (Sound,), fault)(np.arange(12).reshape(2, 3, 2) % 2, unit="mm")
    (check,) = (check for check in object_checks(faulty, examples=20) if check.name == name)
    with pytest.raises(CheckError, match=f"{name} fails on"):
        check()


class Cost(aid.Estimator):
    kinds = (Priced,)

    def complexity(self, obj):
        return obj.price * float(obj.cells().sum())


def test_a_kind_that_needs_more_than_an_array_asks_for_objects():
    for check in (lambda: check_object(Priced), lambda: check_estimator(Cost)):
        with pytest.raises(aid.OptionError, match=r"cannot make a Priced .* objects="):
            check()
    check_estimator(Cost, examples=3, objects=[Priced(np.eye(2), 3)])
