"""The estimators that each release pickled, the baselines and ctm among them, still work."""

import pickle
from pathlib import Path

import pytest

import aidcore as aid


@pytest.mark.parametrize(("release", "count"), [("738df9e", 12), ("daa5b22", 15)])
def test_they_equal_new_ones_with_the_same_options(release, count):
    estimators = pickle.loads(
        (Path(__file__).parent / "pickles" / f"{release}.pickle").read_bytes()
    )
    assert len(estimators) == count
    assert str(estimators[1]) == "bdm:block=3,shift=2,boundary=periodic"
    for old in estimators:
        new = aid.estimator(old.name, **old.options)
        then, now = (aid.spectrum("011010011001", "flip", each) for each in (old, new))
        assert (then.baseline, *then.values) == (now.baseline, *now.values)
