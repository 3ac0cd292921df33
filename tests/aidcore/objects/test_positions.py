import numpy as np
import pandas as pd
import pytest

import aidcore as aid

OBJECTS = [aid.String("abcd"), aid.Matrix(np.eye(4)), aid.Graph(np.eye(4, k=1))]
MASK = [True, False, True, True]


@pytest.mark.parametrize("obj", OBJECTS, ids=repr)
@pytest.mark.parametrize(
    "positions", [MASK, np.array(MASK), pd.Series(MASK, dtype="boolean"), [0.0, 2.0, 3.0]]
)
def test_masks_and_whole_floats(obj, positions):
    assert obj.take(positions) == obj.take([0, 2, 3]) != obj


@pytest.mark.parametrize("obj", OBJECTS, ids=repr)
@pytest.mark.parametrize(
    "positions",
    [
        [True],
        [0.5],
        [np.nan],
        [np.inf],
        [4],
        [-5],
        [2**70],
        np.uint64([2**64 - 1]),
        ["1"],
        [[0]],
        0,
    ],
    ids=str,
)
def test_bad_positions(obj, positions):
    with pytest.raises(aid.InputError):
        obj.take(positions)


def test_labels_follow_positions_and_axes_from_the_end():
    matrix = aid.Matrix(np.eye(3), column_labels="xyz")
    assert matrix.take([-1, 0], axis=-1).labels(1) == ("z", "x")
    with pytest.raises(aid.OptionError, match="no axis 2"):
        matrix.take([0], axis=2)
