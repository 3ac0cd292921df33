"""aid_pybdm beside pybdm itself: the same numbers, warnings and types of error."""

import inspect
import random
import warnings

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import aid_pybdm

pybdm = pytest.importorskip("pybdm")
pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

# pybdm takes seconds to load its larger tables, and they differ from this one only in size.
ALPHABETS = [2, 2, 4]


@st.composite
def cases(draw, partitions=("Ignore", "Correlated", "Recursive")):
    """One setting in both packages, and an array that is random, sparse or constant."""
    ndim = draw(st.integers(1, 2))
    nsymbols = draw(st.sampled_from(ALPHABETS)) if ndim == 1 else 2
    side = draw(st.none() | st.integers(1, 12 if ndim == 1 else 4))
    name = draw(st.sampled_from(partitions))
    extra = {"Correlated": "shift", "Recursive": "min_length"}.get(name)
    options = {extra: draw(st.integers(1, 5))} if extra and draw(st.booleans()) else {}
    ours, theirs = (
        package.BDM(
            ndim,
            nsymbols,
            side and (side,) * ndim,
            getattr(package, f"Partition{name}"),
            raise_if_zero=False,
            **options,
        )
        for package in (aid_pybdm, pybdm)
    )
    generator = np.random.default_rng(draw(st.integers(0, 2**16)))
    shape = generator.integers(1, 60 if ndim == 1 else 14, size=ndim)
    density = draw(st.sampled_from([1, 1, 0.2, 0]))
    cells = generator.integers(nsymbols, size=shape) * (generator.random(shape) < density)
    return ours, theirs, cells.astype(draw(st.sampled_from([np.int64, np.uint8])))


def close(value):
    return pytest.approx(value, abs=1e-8, nan_ok=True)


def outcome(function, *arguments):
    """The result, or the name of the error's type."""
    try:
        return function(*arguments)
    except Exception as error:
        return type(error).__name__


@settings(max_examples=150)
@given(cases())
def test_whole_arrays(case):
    ours, theirs, cells = case
    assert ours.bdm(cells) == close(theirs.bdm(cells))
    assert ours.ent(cells) == close(theirs.ent(cells))


@settings(max_examples=60)
@given(cases())
def test_normalised_values(case):
    ours, theirs, cells = case
    for normalized in ("nbdm", "nent"):
        # pybdm stumbles over a remainder that is not square.
        if (expected := outcome(getattr(theirs, normalized), cells)) != "StopIteration":
            assert outcome(getattr(ours, normalized), cells) == close(expected)


@settings(max_examples=60)
@given(cases())
def test_blocks_and_counters(case):
    ours, theirs, cells = case
    blocks = [[block.tolist() for block in each.decompose(cells)] for each in (ours, theirs)]
    assert blocks[0] == blocks[1]
    counter, expected = ours.decompose_and_count(cells), theirs.decompose_and_count(cells)
    assert counter == expected
    assert ours.count(ours.lookup(ours.decompose(cells))) == expected
    assert ours.decompose_and_count(cells, False) == theirs.decompose_and_count(cells, False)
    other = ours.decompose_and_count(cells[::-1])
    assert ours.compute_bdm(counter, other) == close(theirs.compute_bdm(expected, other))
    assert ours.compute_ent(counter, other) == close(theirs.compute_ent(expected, other))


def steps(cells, nsymbols, seed):
    generator = np.random.default_rng(seed)
    indices = generator.integers(cells.shape, size=(12, cells.ndim))
    return indices[generator.integers(12, size=12)], generator.integers(-2, nsymbols, size=12)


@settings(max_examples=60)
@given(cases(["Ignore"]), st.sampled_from(["bdm", "ent"]), st.booleans(), st.integers(0, 99))
def test_experiments_equal_pybdm_even_in_their_random_draws(case, metric, keep, seed):
    *estimators, cells = case
    indices, values = steps(cells, case[0].nsymbols, seed)
    found = []
    for package, bdm in zip((aid_pybdm, pybdm), estimators, strict=True):
        random.seed(seed)
        experiment = package.PerturbationExperiment(bdm, array := cells.copy(), metric)
        # pybdm gives the whole result the type of its first change, and an unchanged cell an int.
        changes = [
            experiment.perturb(tuple(index), value, keep)
            for index, value in zip(indices, values, strict=True)
        ]
        found.append([*changes, *array.ravel(), random.random()])
    assert found[0] == close(found[1])


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize(("shape", "nsymbols"), [((40,), 2), ((40,), 4), ((9, 10), 2)])
def test_a_run_over_all_cells_equals_pybdm(shape, nsymbols, keep):
    found = []
    for package in (aid_pybdm, pybdm):
        random.seed(0)
        cells = np.random.default_rng(0).integers(nsymbols, size=shape)
        experiment = package.PerturbationExperiment(package.BDM(len(shape), nsymbols), cells)
        found.append([*experiment.run(keep_changes=keep), *cells.ravel()])
    assert found[0] == close(found[1])


@settings(max_examples=60)
@given(cases(), st.sampled_from(["bdm", "ent"]), st.booleans(), st.integers(0, 99))
def test_experiments_equal_pybdms_recomputation(case, metric, keep, seed):
    ours, theirs, cells = case
    indices, values = steps(cells, ours.nsymbols, seed)
    experiment = aid_pybdm.PerturbationExperiment(ours, cells.copy(), metric)
    random.seed(seed)
    found = experiment.run(indices, values, keep)
    random.seed(seed)
    measure, expected = getattr(theirs, metric), []
    for index, value in zip(map(tuple, indices), values, strict=True):
        changed = cells.copy()
        others = [symbol for symbol in range(ours.nsymbols) if symbol != cells[index]]
        changed[index] = random.choice(others) if value < 0 else value
        expected.append(measure(changed) - measure(cells))
        cells = changed if keep else cells
    assert found.tolist() == close(expected)
    assert np.array_equal(experiment.X, cells)


def test_pybdm_disagrees_with_its_own_recomputation_where_blocks_overlap():
    cells = np.random.default_rng(0).integers(2, size=(9, 9))
    bdm = pybdm.BDM(2, partition=pybdm.PartitionCorrelated, shift=2)
    flipped = cells.copy()
    flipped[4, 4] ^= 1
    tracked = outcome(pybdm.PerturbationExperiment(bdm, cells).perturb, (4, 4))
    assert tracked != close(bdm.bdm(flipped) - bdm.bdm(cells))


@given(cases())
def test_warns_of_the_same_arrays(case):
    *estimators, cells = case
    assume(cells.ndim == 1)
    for method in ("bdm", "decompose_and_count"):
        warned = []
        for bdm in estimators:
            with warnings.catch_warnings(record=True, action="always") as caught:
                getattr(bdm, method)(cells)
            warned.append({each.category.__name__ for each in caught})
        assert warned[0] == warned[1]


BITS, GRID = np.arange(30) % 2, np.eye(6, dtype=int)
FAULTS = {
    "three axes": lambda p: p.BDM(3),
    "three symbols": lambda p: p.BDM(1, 3),
    "a matrix of four symbols": lambda p: p.BDM(2, 4),
    "unknown table": lambda p: p.BDM(1, ctmname="mine"),
    "oblong blocks": lambda p: p.BDM(2, shape=(3, 4)),
    "a number as shape": lambda p: p.BDM(1, shape=3),
    "empty blocks": lambda p: p.BDM(1, shape=(0,)).bdm(BITS),
    "blocks beyond the table": lambda p: p.BDM(2, shape=(5, 5)).bdm(GRID),
    "another partition's option": lambda p: p.BDM(1, shift=2),
    "no shift": lambda p: p.BDM(1, partition=p.PartitionCorrelated, shift=0),
    "floats": lambda p: p.BDM(1).bdm(BITS / 1),
    "booleans": lambda p: p.BDM(1).ent(BITS > 0),
    "other symbols": lambda p: p.BDM(1).bdm(BITS + 1),
    "signs": lambda p: p.BDM(1).bdm(2 * BITS - 1),
    "more symbols": lambda p: p.BDM(1).bdm(np.arange(30)),
    "other axes": lambda p: p.BDM(1).bdm(GRID),
    "no block": lambda p: p.BDM(1).bdm(BITS[:5]),
    "no cell": lambda p: p.BDM(1).bdm(BITS[:0]),
    "no counter": lambda p: p.BDM(1).compute_bdm(),
    "unknown option": lambda p: p.options.get("speed"),
    "unknown metric": lambda p: p.PerturbationExperiment(p.BDM(1), BITS, "zip"),
    "no data": lambda p: p.PerturbationExperiment(p.BDM(1)).run(),
    "data of other axes": lambda p: p.PerturbationExperiment(p.BDM(1), GRID),
    "data of other symbols": lambda p: p.PerturbationExperiment(p.BDM(1), BITS + 1),
    "a bare index": lambda p: p.PerturbationExperiment(p.BDM(1), BITS).perturb(3),
    "an index outside": lambda p: p.PerturbationExperiment(p.BDM(1), BITS).perturb((30,)),
    "too few indices": lambda p: p.PerturbationExperiment(p.BDM(2), GRID).perturb((3,)),
    "real indices": lambda p: p.PerturbationExperiment(p.BDM(1), BITS).run(BITS / 1),
    "no value": lambda p: p.PerturbationExperiment(p.BDM(1), BITS).perturb((3,), None),
    "too few values": lambda p: p.PerturbationExperiment(p.BDM(1), BITS).run(BITS, BITS[:2]),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_raises_the_same_type(fault):
    expected = outcome(FAULTS[fault], pybdm)
    assert expected.endswith("Error")
    assert outcome(FAULTS[fault], aid_pybdm) == expected


ODDITIES = {
    "entropy beyond the table": lambda p: p.BDM(2, shape=(5, 5)).ent(np.eye(16, dtype=int)),
    "entropy of long blocks": lambda p: p.BDM(1, shape=(70,)).ent(np.arange(700) % 3 % 2),
    "unchecked symbols": lambda p: p.BDM(1).bdm(BITS + 1, check_data=False),
    "counted signs": lambda p: dict(p.BDM(1).decompose_and_count(2 * BITS - 1, False)),
    "a named table": lambda p: p.BDM(1, 3, ctmname="CTM-B4-D12").nbdm(BITS),
    "a transposed array": lambda p: p.BDM(2).bdm(np.tri(9, 13, dtype=int).T),
    "the text of a BDM": lambda p: repr(p.BDM(2, partition=p.PartitionCorrelated)),
    "the text of an experiment": lambda p: repr(p.PerturbationExperiment(p.BDM(1), BITS)),
}


@pytest.mark.parametrize("oddity", ODDITIES)
def test_oddities(oddity):
    assert ODDITIES[oddity](aid_pybdm) == close(ODDITIES[oddity](pybdm))


@pytest.mark.parametrize("name", [name for name in aid_pybdm.__all__ if name[0].isupper()])
def test_has_the_same_methods_arguments_and_defaults(name):
    def arguments(function):
        parameters = inspect.signature(function).parameters.values()
        return [
            (it.name, it.kind, getattr(it.default, "__name__", it.default)) for it in parameters
        ]

    ours, theirs = getattr(aid_pybdm, name), getattr(pybdm, name)
    for member in ["__init__", *(each for each in dir(theirs) if not each.startswith("_"))]:
        assert hasattr(ours, member)
        if callable(getattr(theirs, member)):
            assert arguments(getattr(ours, member)) == arguments(getattr(theirs, member))
