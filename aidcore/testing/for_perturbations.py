"""The checks that every perturbation should pass."""

import pickle
from collections.abc import Iterator
from typing import Any

import numpy as np
from hypothesis import strategies as st

from aidcore.estimation.perturbed import edits_in_place
from aidcore.objects import Graph, Object
from aidcore.perturbations import Perturbation
from aidcore.perturbations.edits import Edits
from aidcore.perturbations.graph_elements import WIDTHS, declared_nodes, keys_of
from aidcore.registry.lookup import PerturbationLike, as_perturbation
from aidcore.support.arrays import Integers
from aidcore.testing import strategies
from aidcore.testing.checking import (
    Check,
    Property,
    checks_of,
    edited,
    require,
    require_cells,
    run_all,
    some_positions,
)
from aidcore.testing.samples import BUILT_IN, Samples, objects_for


def _outcomes(
    perturbation: Perturbation, obj: Object, data: st.DataObject
) -> Iterator[tuple[int, Object]]:
    """Some elements' positions, each with the object perturbed there."""
    for position in some_positions(len(perturbation.elements(obj)), data).tolist():
        yield position, perturbation.apply(obj, np.array([position]))


def _some_set(perturbation: Perturbation, obj: Object, data: st.DataObject) -> Integers | None:
    """The ascending positions of two or three elements, if the perturbation allows them."""
    count = len(perturbation.elements(obj))
    if count < 2:
        return None
    # Neighbours in the list are the likeliest to clash, so half the sets are made of them.
    first = data.draw(st.integers(0, count - 2))
    anywhere = st.sets(st.integers(0, count - 1), min_size=2, max_size=min(count, 3))
    chosen = np.array(sorted(data.draw(st.just({first, first + 1}) | anywhere)))
    mask = np.asarray(perturbation.compatible(obj, chosen[None]))
    require(mask.shape == (1,) and mask.dtype == bool, "compatible gives no boolean for each set")
    return chosen if mask[0] else None


def _lists_elements(perturbation: Perturbation, obj: Object, data: st.DataObject) -> bool:
    elements = perturbation.elements(obj)
    is_sequence = hasattr(elements, "__len__") and hasattr(elements, "__getitem__")
    require(is_sequence, f"elements gives a {type(elements).__name__}, not a sequence")
    names = [repr(element) for element in elements]
    require(len(set(names)) == len(elements), "an element is listed twice")
    require(list(map(repr, perturbation.elements(obj))) == names, "a second call gives others")
    if len(columns := perturbation.columns(obj)) != 1:
        do_fit = all(isinstance(each, tuple) and len(each) == len(columns) for each in elements)
        require(do_fit, f"the elements are not tuples that fill the columns {columns}")
    return bool(names)


def _keeps_kind_and_alphabet(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    for _, perturbed in _outcomes(perturbation, obj, data):
        require(isinstance(perturbed, type(obj)), f"apply gives a {type(perturbed).__name__}")
        require(perturbed.alphabet == obj.alphabet, f"the alphabet becomes {perturbed.alphabet}")


def _deterministic(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    for position, perturbed in _outcomes(perturbation, obj, data):
        again = perturbation.apply(obj, np.array([position]))
        require_cells(again.cells(), perturbed.cells(), "a second call")


def _leaves_input_alone(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    before = obj.cells().copy()
    for position in some_positions(len(perturbation.elements(obj)), data):
        perturbation.apply(obj, chosen := np.array([position]))
        require(np.array_equal(obj.cells(), before), "the object's cells changed")
        require(chosen[0] == position, "the array of chosen positions changed")


def _survives_pickling(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    clone = pickle.loads(pickle.dumps(perturbation))
    for position, perturbed in _outcomes(clone, obj, data):
        expected = perturbation.apply(obj, np.array([position]))
        require_cells(perturbed.cells(), expected.cells(), "the unpickled copy")


def _applies_sets(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    """A set is accepted, and where its members change different cells it makes all the changes."""
    if (chosen := _some_set(perturbation, obj, data)) is None:
        return
    before, together = obj.cells(), perturbation.apply(obj, chosen).cells()
    singles = [perturbation.apply(obj, chosen[[at]]).cells() for at in range(len(chosen))]
    if all(cells.shape == before.shape for cells in singles):
        changed = np.array([cells != before for cells in singles])
        for at, own in enumerate(changed & (changed.sum(axis=0) == 1)):
            if own.any() and np.array_equal(together[own], before[own]):
                # Members may undo each other, as two opposite edges do when both are reversed.
                rest = np.delete(chosen, at)
                others = perturbation.apply(obj, rest).cells() if len(rest) else before
                is_ignored = np.array_equal(together, others)
                require(not is_ignored, f"the set {chosen.tolist()} leaves out a member's change")


def _plan_equals_apply(perturbation: Perturbation, obj: Object, data: st.DataObject) -> bool:
    count = len(perturbation.elements(obj))
    if not count or (plan := perturbation.plan(obj)) is None:
        return False
    edits, start = Edits.concatenate(list(plan.batches)), plan.start.cells()
    require(len(edits) == count, f"the plan has {len(edits)} groups for {count} elements")
    require(plan.start.alphabet == obj.alphabet, "the plan starts on another alphabet")
    cells, done = start, 0
    for position, perturbed in _outcomes(perturbation, obj, data):
        if plan.walk:
            cells, done = edited(cells, edits, range(done, position + 1)), position + 1
        else:
            cells = edited(start, edits, [position])
        require_cells(cells, perturbed.cells(), f"group {position} of the plan")
    if edits_in_place(plan, obj) and (chosen := _some_set(perturbation, obj, data)) is not None:
        union = edited(start, edits, chosen)
        if np.array_equal(union, edited(start, edits, chosen[::-1])):
            expected = perturbation.apply(obj, chosen).cells()
            require_cells(union, expected, f"the union of the groups {chosen.tolist()}")
    return True


def _consumes(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    count = len(perturbation.elements(obj))
    for _, perturbed in _outcomes(perturbation, obj, data):
        left = len(perturbation.elements(perturbed))
        require(left == count - 1, f"perturbing one of {count} elements leaves {left}")
    if (chosen := _some_set(perturbation, obj, data)) is not None:
        # The other members have moved up by one place.
        in_turn = perturbation.apply(perturbation.apply(obj, chosen[:1]), chosen[1:] - 1)
        expected = perturbation.apply(obj, chosen).cells()
        require_cells(in_turn.cells(), expected, f"perturbing {chosen.tolist()} in turn")


def _adds(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    before = obj.cells()
    for position, perturbed in _outcomes(perturbation, obj, data):
        after = perturbed.cells()
        has_grown = after.size > before.size or after.sum() > before.sum()
        require(has_grown, f"element {position} adds no cell and fills none")


def _elements_are_as_declared(perturbation: Perturbation, obj: Any, data: st.DataObject) -> bool:
    """Nodes and pairs are labels, so the same ones come up in any order of the nodes."""
    if not isinstance(obj, Graph):
        return False
    order = np.array(data.draw(st.permutations(range(obj.size))), dtype=np.int64)
    own, moved = (declared_nodes(perturbation, graph) for graph in (obj, obj.take(order)))
    assert own is not None and moved is not None
    are_same = np.array_equal(np.sort(keys_of(own, obj)), np.sort(keys_of(order[moved], obj)))
    require(are_same, "the elements change with the order of the nodes; declare 'other'")
    return True


def _keeps_graph_data(perturbation: Perturbation, obj: Object, data: st.DataObject) -> None:
    if not isinstance(obj, Graph):
        return
    before = obj.to_networkx()
    for _, perturbed in _outcomes(perturbation, obj, data):
        after = Graph(perturbed).to_networkx()
        require(len(after) < 2 or set(after) & set(before), "the nodes lose their labels")
        for old, new in ((before.nodes, after.nodes), (before.edges, after.edges)):
            for item in (item for item in new if item in old):
                lost = old[item].keys() - new[item].keys()
                require(not lost, f"{item!r} loses its attributes {sorted(map(str, lost))}")


def _annotated(graph: Graph) -> Graph:
    """The graph with labels that are no positions, and with attributes that could get lost."""
    import networkx as nx

    network = nx.relabel_nodes(graph.to_networkx(), lambda node: f"n{node}")
    nx.set_node_attributes(network, "node", "tag")
    nx.set_edge_attributes(network, "edge", "tag")
    return Graph(network, weights=len(graph.alphabet) - 1, quiet=True)


_PROPERTIES: dict[str, Property] = {
    "lists-elements": _lists_elements,
    "keeps-kind-and-alphabet": _keeps_kind_and_alphabet,
    "deterministic": _deterministic,
    "leaves-input-alone": _leaves_input_alone,
    "survives-pickling": _survives_pickling,
    "applies-sets": _applies_sets,
}


def perturbation_checks(
    perturbation: PerturbationLike | type[Perturbation],
    *,
    examples: int = 100,
    objects: Samples = None,
) -> list[Check]:
    """List the checks for a perturbation, to use as pytest parameters.

    What it declares selects further checks: `plan`, `consumes`, `adds`, `element_kind`, and graphs
    among its `kinds`.

    Parameters
    ----------
    perturbation : str, Perturbation or type
        A name, an instance or a class.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to perturb. By default they are made to suit its `kinds`; see `object_checks`
        for a kind of your own.

    Returns
    -------
    list of Check
        Call each one.

    Examples
    --------
    >>> perturbation_checks("delete-symbol")[-1]
    delete-symbol: consumes
    """
    if isinstance(perturbation, type) and issubclass(perturbation, Perturbation):
        perturbation = perturbation()
    perturbation = as_perturbation(perturbation)
    properties = dict(_PROPERTIES)
    if type(perturbation).plan is not Perturbation.plan:
        properties["plan-equals-apply"] = _plan_equals_apply
    if perturbation.consumes:
        properties["consumes"] = _consumes
    if perturbation.adds:
        properties["adds"] = _adds
    if perturbation.element_kind in WIDTHS:
        properties["elements-are-as-declared"] = _elements_are_as_declared
    if any(issubclass(Graph, kind) or issubclass(kind, Graph) for kind in perturbation.kinds):
        properties["keeps-graph-data"] = _keeps_graph_data
    usual = dict(BUILT_IN)
    usual[Graph] = strategies.graphs(max_size=8).map(_annotated)
    strategy = objects_for(perturbation.kinds, objects, usual)
    return checks_of(perturbation, properties, strategy, examples)


def check_perturbation(
    perturbation: PerturbationLike | type[Perturbation],
    *,
    examples: int = 100,
    objects: Samples = None,
) -> None:
    """Run every check for a perturbation.

    Parameters
    ----------
    perturbation : str, Perturbation or type
        A name, an instance or a class.
    examples : int, optional
        On how many seeded objects each check runs.
    objects : list or hypothesis strategy, optional
        The objects to perturb; see `perturbation_checks`.

    Raises
    ------
    CheckError
        It lists the checks that fail, each with an object that shows the fault.
    """
    run_all(perturbation_checks(perturbation, examples=examples, objects=objects))
