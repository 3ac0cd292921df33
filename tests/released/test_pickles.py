"""What users pickled with a release still opens. Each pickle here is of `pickled_calls`."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import pickled_calls

pytestmark = pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("*.pickle")), ids=lambda path: path.stem
)


def test_results_open_whole(path):
    for then, now in zip(pickle.loads(path.read_bytes()), pickled_calls.results(), strict=True):
        assert type(then) is type(now)
        assert repr(then) == repr(now)
        for heading, cells in now.columns().items():
            expected = [pytest.approx(cell, nan_ok=True) for cell in cells]
            assert list(then.columns()[heading]) == expected


def test_they_open_before_aidcore_is_imported(path):
    code = "import pickle, sys; print(type(pickle.load(sys.stdin.buffer)[2]).__name__)"
    printed = subprocess.check_output([sys.executable, "-c", code], input=path.read_bytes())
    assert printed.strip() == b"Trajectory"
