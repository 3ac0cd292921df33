import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aidcore as aid

CUBE = np.random.default_rng(0).integers(2, size=(5, 6, 3))


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
def test_an_array_is_cut_along_the_axis(axis):
    layers = np.moveaxis(CUBE, axis, 0)
    stack = aid.Stack(CUBE, axis=axis)
    assert stack.members == tuple(map(aid.Matrix, layers))
    assert stack == aid.Stack(list(layers)) == pickle.loads(pickle.dumps(stack))
    assert np.array_equal(stack.to_numpy(), layers)


def test_other_dimensions():
    kernels = np.arange(48).reshape(2, 3, 4, 2) % 5
    assert np.array_equal(aid.Stack(kernels).to_numpy(), kernels.reshape(6, 4, 2))
    frame = pd.DataFrame({"x": [0, 1], "y": [2, 2]}, index=["May", "June"])
    columns = aid.Stack(frame, axis=1).members
    assert [str(column) for column in columns] == ["01", "22"]
    assert columns[1].labels() == ("May", "June")


@pytest.mark.parametrize(
    "members, alphabet",
    [
        (["111", "23"], (1, 2, 3)),
        (["000", ""], (0, 1)),
        (["", "ab"], ("a", "b")),
        (["01", "a"], ("0", "1", "a")),
        ([[1, 1], [-1, 1]], (-1, 1)),
        ([[-1, -1], [5]], (-1, 5)),
        ([aid.String("A", alphabet="TA")] * 2, ("T", "A")),
    ],
)
def test_one_alphabet(members, alphabet):
    stack = aid.Stack(members)
    assert {each.alphabet for each in (stack, *stack.members)} == {alphabet}
    assert stack.members == tuple(aid.String(x, alphabet=alphabet) for x in members)


def test_a_stack_shares_nothing_with_its_input():
    cube = CUBE.astype(np.uint8)
    stack = aid.Stack(cube)
    cube[:] = 0
    assert np.array_equal(stack.to_numpy(), CUBE)


def test_flip_names_the_member_and_its_labels():
    stack = aid.Stack([np.eye(1), nx.Graph([("a", "b")])])
    found = aid.spectrum(stack, estimator="entropy")
    assert found.elements[:3] == [(0, 0, 0), (1, "a", "a"), (1, "a", "b")]
    flipped = found.perturbation.apply(stack, np.array([2]))
    assert flipped.members[1].to_numpy().tolist() == [[0, 0], [1, 0]]


@pytest.mark.parametrize("name", ["entropy", "zlib", "lz76"])
def test_baselines_see_the_members_end_to_end(name):
    apart = aid.spectrum(aid.Stack(["GATTACA", "", "TAG"]), estimator=name)
    joined = aid.spectrum("GATTACATAG", "flip", name)
    assert apart.baseline == pytest.approx(joined.baseline)
    assert apart.values == pytest.approx(joined.values)


@pytest.mark.parametrize(
    "members, options, message",
    [
        ([], {}, "needs a member"),
        ("0101", {}, "in a list"),
        (["01", np.eye(2)], {}, "member 1 is a Matrix"),
        (["01", [0.5]], {}, "Member 1 .* symbolize"),
        (["AC", "AN"], {"alphabet": "ACGT"}, "Member 1 .* 'N'"),
        (CUBE, {"axis": 3}, "no axis 3"),
    ],
)
def test_bad_input(members, options, message):
    with pytest.raises(aid.AidError, match=message):
        aid.Stack(members, **options)
