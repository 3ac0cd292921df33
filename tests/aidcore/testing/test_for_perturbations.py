"""The checks pass every built-in perturbation, and each catches the fault that it is for."""

import itertools

import networkx as nx
import numpy as np
import pytest

import aidcore as aid
from aidcore.extend import Edits, Plan
from aidcore.registry.plugins import registry
from aidcore.testing import CheckError, check_perturbation, perturbation_checks


@pytest.mark.parametrize("name", registry().named("perturbation"))
def test_built_in_perturbations(name):
    check_perturbation(name, examples=12)


class Clear(aid.Perturbation):
    name, kinds, consumes = "clear", (aid.String,), True

    def elements(self, obj):
        return np.flatnonzero(obj.cells()).tolist()

    def apply(self, obj, chosen):
        cells = obj.cells().copy()
        cells[np.flatnonzero(cells)[chosen]] = 0
        return obj.with_cells(cells)

    def plan(self, obj):
        return Plan(obj, [Edits(0, np.flatnonzero(obj.cells()), 0)])


class Loop(aid.Perturbation):
    name, kinds, element_kind = "loop", (aid.Graph,), "node"

    def elements(self, obj):
        return obj.nodes

    def apply(self, obj, chosen):
        return obj.with_edges(chosen, chosen)


@pytest.mark.parametrize("sound", [Clear, Loop])
def test_sound_perturbations(sound):
    check_perturbation(sound, examples=10)


CALLS = itertools.count()


def _vandal(self, obj, chosen):
    chosen += 1
    return obj


def _single_only(self, obj, chosen):
    (position,) = chosen
    return Clear().apply(obj, [position])


def _through_arrays(self, obj, chosen):
    return aid.Graph.from_edges(obj.nodes, *Loop().apply(obj, chosen).edges())


def _plan(rows, columns):
    return {"plan": lambda self, obj: Plan(obj, [Edits(rows, columns, 0)])}


@pytest.mark.parametrize(
    "name, base, fault",
    [
        ("lists-elements", Clear, {"elements": lambda self, obj: iter([0])}),
        ("lists-elements", Clear, {"elements": lambda self, obj: [0, 0]}),
        ("lists-elements", Clear, {"elements": lambda self, obj: [next(CALLS)]}),
        ("lists-elements", Clear, {"columns": lambda self, obj: ("x", "y")}),
        ("keeps-kind-and-alphabet", Clear, {"apply": lambda self, obj, _: obj.cells()}),
        ("keeps-kind-and-alphabet", Clear, {"apply": lambda self, obj, _: aid.String("ab")}),
        ("deterministic", Clear, {"apply": lambda self, obj, _: obj.take([next(CALLS) % 2])}),
        ("leaves-input-alone", Clear, {"apply": _vandal}),
        ("survives-pickling", Clear, {}),
        ("applies-sets", Clear, {"apply": _single_only}),
        ("applies-sets", Clear, {"apply": lambda self, obj, at: Clear().apply(obj, at[:1])}),
        ("applies-sets", Clear, {"compatible": lambda self, obj, sets: True}),
        ("plan-equals-apply", Clear, _plan(0, [1, 2])),
        ("plan-equals-apply", Clear, _plan(0, [1, 2, 3])),
        ("plan-equals-apply", Clear, _plan(-1, [1, 2, 4])),
        ("consumes", Clear, {"elements": lambda self, obj: range(3)}),
        ("adds", Clear, {"adds": True}),
        ("elements-are-as-declared", Loop, {"elements": lambda self, obj: range(obj.size)}),
        ("elements-are-as-declared", Loop, {"elements": lambda self, obj: obj.nodes[:1]}),
        ("keeps-graph-data", Loop, {"apply": lambda self, obj, _: aid.Graph(obj.to_numpy())}),
        ("keeps-graph-data", Loop, {"apply": _through_arrays}),
    ],
)
def test_each_check_catches_its_fault(name, base, fault):
    network = nx.Graph([("a", "b", {"sign": "-"}), ("b", "c")])
    objects = ["01101" if base is Clear else network]
    checks = perturbation_checks(type("Faulty", (base,), fault), objects=objects)
    (check,) = (check for check in checks if check.name == name)
    with pytest.raises(CheckError, match=f"{name} fails on"):
        check()


def test_the_default_graphs_have_data_to_lose():
    faulty = type("Faulty", (Loop,), {"apply": _through_arrays})
    with pytest.raises(CheckError, match="loses its attributes"):
        perturbation_checks(faulty)[-1]()
