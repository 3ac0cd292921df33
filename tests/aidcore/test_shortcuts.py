"""What an estimator may offer for speed, and when it is used."""

import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest

import aidcore as aid

TEXT = "0110100110010110011010011"
Sliding = type(aid.estimator("bdm-sliding"))


class Halved:
    def complexity(self, obj):
        return super().complexity(obj) / 2


class Mixed(Halved, Sliding):
    pass


class MixedAgain(Mixed):
    pass


@pytest.mark.parametrize("kind", [Mixed, MixedAgain])
def test_a_mixins_complexity_drops_the_inherited_shortcuts(kind):
    assert aid.spectrum(TEXT, estimator=kind).values == pytest.approx(aid.spectrum(TEXT).values / 2)


def test_a_mixin_without_complexity_keeps_them():
    class Named:
        name = "named"

    class Kept(Named, Sliding):
        pass

    assert Kept().tracker(aid.String(TEXT)) is not None


def test_invariances_go_with_the_complexity():
    class Changed(Halved, type(aid.estimator("degree-entropy"))):
        pass

    assert "relabel" in aid.estimator("degree-entropy").invariances
    assert not Changed().invariances


class Ones(aid.Estimator):
    calls = 0

    def complexity(self, obj):
        self.calls += 1
        return float(obj.cells().sum())

    def closed_form(self, obj, perturbation):
        if perturbation.name == "delete-symbol":
            return float(obj.cells().sum()) - obj.cells()
        return None


def test_a_closed_form_spares_every_recomputation():
    estimator = Ones()
    assert aid.spectrum(TEXT, estimator=estimator).values.tolist() == list(map(int, TEXT))
    pairs = aid.powerset_spectrum(TEXT, estimator=estimator).values[len(TEXT) :]
    assert pairs.tolist() == [int(a) + int(b) for a, b in combinations(TEXT, 2)]
    assert estimator.calls == 2


def test_a_closed_form_may_decline():
    assert aid.spectrum("01", "flip", Ones).values.tolist() == [-1, 1]


@pytest.mark.parametrize("values", [[1.0], [1.0, np.nan], ["a", "b"]])
def test_a_faulty_closed_form_is_named(values):
    class Faulty(Ones):
        def closed_form(self, obj, perturbation):
            return values

    with pytest.raises(aid.EstimatorError, match="Faulty"):
        aid.spectrum("01", estimator=Faulty)


def test_sets_of_flips_give_no_cell_two_symbols():
    found = aid.powerset_spectrum("GATC", "flip", size=2)
    assert len(found) == 4 * 3 + 6 * 9
    assert found.values[-1] == pytest.approx(aid.set_value("GATC", found.elements[-1], "flip"))
    assert len(aid.steer("GATTACA", "simplicity", 1, perturbation="flip", subset=2)) == 1


def test_first_use_from_several_threads():
    code = """
import sys
from concurrent.futures import ThreadPoolExecutor
import aidcore as aid
sys.setswitchinterval(1e-6)
aid.orders()
with ThreadPoolExecutor(8) as pool:
    assert len(set(pool.map(aid.complexity, ["0110"] * 16))) == 1
"""
    subprocess.run([sys.executable, "-c", code], check=True)
