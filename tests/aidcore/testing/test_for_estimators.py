"""The checks pass every built-in estimator, and each catches the fault that it is for."""

import itertools
import math

import numpy as np
import pytest

import aidcore as aid
from aidcore.extend import as_perturbation
from aidcore.testing import CheckError, check_estimator, estimator_checks, stacks


@pytest.mark.parametrize(
    "check",
    [check for name in aid.estimators() for check in estimator_checks(name, examples=60)],
    ids=str,
)
def test_built_in_estimators(check):
    check()


@pytest.mark.parametrize(
    "check",
    [
        check
        for name in ("entropy", "lz76", "bdm", "bdm-sliding")
        for check in estimator_checks(name, examples=10, objects=stacks())
        if check.name.startswith(("finite", "tracker", "invariant"))
    ],
    ids=str,
)
def test_on_stacks(check):
    check()


class Sound(aid.Estimator):
    name = "sound"

    def complexity(self, obj):
        return float(obj.cells().sum())


class Infinite(Sound):
    def complexity(self, obj):
        return super().complexity(obj) or math.inf


class Negative(Sound):
    def complexity(self, obj):
        return super().complexity(obj) - 1


class Restless(Sound):
    calls = itertools.count()

    def complexity(self, obj):
        return float(next(self.calls))


class Vandal(Sound):
    def complexity(self, obj):
        cells = obj.cells()
        cells.flags.writeable = True
        cells[...] = 0
        return 0.0


class Unpicklable(Sound):
    def __init__(self):
        self.hook = lambda: None


class SumTracker(aid.Tracker):
    def __init__(self, obj):
        self.cells = np.atleast_2d(obj.cells()).copy()

    @property
    def complexity(self):
        return float(self.cells.sum())

    def apply(self, edits):
        sums = []
        for start, stop in itertools.pairwise(edits.offsets):
            for at in range(start, stop):
                self.cells[edits.rows[at], edits.columns[at]] = edits.values[at]
            sums.append(self.complexity)
        return np.array(sums)

    def probe(self, edits):
        saved, sums = self.cells, []
        for group in range(len(edits)):
            self.cells = saved.copy()
            sums.extend(self.apply(edits.take(np.array([group]))))
        self.cells = saved
        return np.array(sums)


class Tracked(Sound):
    tracker = SumTracker


class Forgetful(Sound):
    class tracker(SumTracker):
        probe = SumTracker.apply


class Stale(Sound):
    class tracker(SumTracker):
        def watch(self, edits):
            return self.probe(edits).__getitem__


class Boastful(Sound):
    invariances = ("complement", "reverse", "transpose", "relabel")

    def complexity(self, obj):
        return float(np.flatnonzero(obj.cells()).sum())


class Choosy(Sound):
    def complexity(self, obj):
        raise aid.UnsupportedError("Nothing suits me.")


class Closed(Sound):
    error = 0

    def closed_form(self, obj, perturbation):
        if perturbation.name != "delete-symbol":
            return None
        values = self.complexity(obj) - obj.cells()
        values[-1] += self.error
        return values


class WrongAtTheEnd(Closed):
    error = 1


class TooShort(Closed):
    def closed_form(self, obj, perturbation):
        return np.zeros(0)


class Hasty(Sound):
    def batch_complexities(self, like, cells):
        return np.full(len(cells), self.complexity(like))

    def window_complexities(self, obj, window, step):
        return np.array([obj.cells()[at : at + window].sum() for at in range(0, len(obj), step)])


class Silent(Sound):
    def closed_form(self, obj, perturbation):
        return np.zeros(len(obj)) if perturbation.name == "unregistered" else None


def test_a_sound_closed_form_passes():
    check_estimator(Closed, examples=10, objects=["0110", "abc"])


def test_a_closed_form_that_never_answers_is_reported():
    class Unregistered(type(as_perturbation("flip"))):
        name = "unregistered"

    with pytest.warns(aid.PluginWarning, match="nothing to test"):
        check_estimator(Silent, examples=3, objects=["0110"])
    with pytest.raises(CheckError, match="closed form for unregistered"):
        check_estimator(Silent, examples=3, objects=["0110"], perturbations=[Unregistered()])


def test_a_sound_estimator_with_its_own_tracker_passes():
    check_estimator(Tracked, examples=30)


@pytest.mark.parametrize(
    "faulty, name",
    [
        (Infinite, "finite"),
        (Choosy, "finite"),
        (Negative, "non-negative"),
        (Restless, "deterministic"),
        (Vandal, "leaves-input-alone"),
        (Unpicklable, "survives-pickling"),
        (Forgetful, "tracker-equals-recomputation"),
        (Stale, "tracker-equals-recomputation"),
        (WrongAtTheEnd, "closed-form-equals-recomputation"),
        (TooShort, "closed-form-equals-recomputation"),
        (Hasty, "batch-equals-recomputation"),
        (Hasty, "windows-equal-recomputation"),
        *((Boastful, f"invariant-under-{name}") for name in Boastful.invariances),
    ],
)
def test_each_check_catches_its_fault(faulty, name):
    (check,) = (check for check in estimator_checks(faulty) if check.name == name)
    with pytest.raises(CheckError, match=f"{name} fails"):
        check()


def test_one_call_lists_the_failures():
    with pytest.raises(CheckError, match=r"non-negative fails on \w+\(.*-1.0 is negative"):
        check_estimator(Negative, examples=10)
