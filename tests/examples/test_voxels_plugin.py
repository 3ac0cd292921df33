"""A plugin's own kind of object works with every generic algorithm, or is clearly refused."""

import inspect
import re
import sys
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

import numpy as np
import pytest

import aid_plot
import aidcore as aid
from aidcore.registry import plugins
from aidcore.testing import check_estimator, check_object, check_perturbation

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "examples" / "aid-voxels"
SOLID = np.random.default_rng(0).integers(2, size=(2, 3, 4))
OWN = {"perturbation": "carve", "estimator": "surface"}
PAIR = [tuple(place) for place in np.argwhere(SOLID)[:2].tolist()]


@pytest.fixture(scope="module", autouse=True)
def voxels():
    """The example package, as if it were installed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(PACKAGE)
        points = {*entry_points(group="aidcore"), EntryPoint("aid_voxels", "aid_voxels", "aidcore")}
        installed = plugins.Registry(points)
        patch.setattr(plugins, "_installed", lambda: installed)
        yield sys.modules["aid_voxels"]


def plain(obj):
    """The estimator without its shortcut."""
    return aid.estimator("surface").complexity(obj)


GENERIC = {
    "complexity": lambda x, e: [
        aid.complexity(x, e, **options) for options in ({}, {"normalized": True}, {"given": x})
    ],
    "complexities": lambda x, e: aid.complexities([x, x], e),
    "causal_content": aid.causal_content,
    "compare": lambda x, e: aid.compare([x], [e]).values,
    "compare_spectra": lambda x, e: aid.compare_spectra(x, "carve", [e]).values,
    "spectrum": lambda x, e: np.concatenate(
        [aid.spectrum(x, name, e).values for name in (None, "flip", "carve")]
    ),
    "reprogrammability": lambda x, e: aid.reprogrammability(aid.spectrum(x, "carve", e)).combined,
    "sensitivity": lambda x, e: (
        aid.sensitivity(x, "carve", e).to_pandas().select_dtypes("number").to_numpy()
    ),
    "powerset_spectrum": lambda x, e: aid.powerset_spectrum(x, "carve", e, size=2).values,
    "set_value": lambda x, e: aid.set_value(x, PAIR, "carve", e),
    "is_coherent": lambda x, e: aid.is_coherent(x, PAIR, "carve", e),
    "mils": lambda x, e: aid.mils(x, 0.5, perturbation="carve", estimator=e).final.cells(),
    "steer": lambda x, e: aid.steer(x, "simplicity", 2, estimator=e, beam=2).complexities,
}
REFUSED = {
    "marpa": (lambda x: aid.marpa(x, 1, **OWN), "carve does not"),
    "profile": (lambda x: aid.profile(x, 1, estimator="surface"), "Voxels"),
    "explain": (aid.explain, "one or two dimensions"),
    "surrogate_test": (lambda x: aid.surrogate_test(x, "surface"), "one series, not a Voxels"),
    "arrival_order": (aid.arrival_order, "needs a Graph"),
    "audit": (aid.audit, "needs a Graph"),
    "deconvolve": (lambda x: aid.deconvolve(x, 2), "needs a Graph"),
    "randomness_deficiency": (aid.randomness_deficiency, "needs a Graph"),
    "reorder": (lambda x: aid.reorder(x, "degree"), "needs a Graph"),
    "rewiring_test": (aid.rewiring_test, "needs a Graph"),
    "foreign_rows": (lambda x: aid.foreign_rows(x, 1), "2 dimension"),
    "hamming_trajectory": (aid.hamming_trajectory, "2 dimension"),
    "infer_rule": (aid.infer_rule, "2 dimension"),
    "reconstruct": (aid.reconstruct, "2 dimension"),
    "symbolize": (aid.symbolize, "a series or a matrix"),
    "write": (lambda x: aid.write(x, "solid.npy"), "Voxels"),
}


def test_no_function_that_takes_an_object_is_left_out():
    functions = {name: f for name in aid.__all__ if inspect.isfunction(f := getattr(aid, name))}
    firsts = {
        name: next(iter(inspect.signature(f).parameters), "") for name, f in functions.items()
    }
    taking = {name for name in firsts if firsts[name] in ("x", "g", "obj", "objects", "rows", "s")}
    assert taking == {*GENERIC, *REFUSED}


@pytest.mark.parametrize("name", GENERIC)
def test_generic_algorithms_equal_recomputation(name, voxels):
    solid = voxels.Voxels(SOLID)
    expected = GENERIC[name](solid, plain)
    assert np.isfinite(expected).all()
    assert GENERIC[name](solid, "surface") == pytest.approx(expected)
    assert GENERIC[name](SOLID, "surface") == pytest.approx(expected)


@pytest.mark.parametrize("name", REFUSED)
def test_the_others_refuse(name, voxels, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    call, message = REFUSED[name]
    with pytest.raises(aid.AidError, match=message):
        call(voxels.Voxels(SOLID))


def test_every_estimator_gives_a_value_or_a_reason(voxels):
    found = aid.compare_spectra(voxels.Voxels(SOLID), "carve")
    reasons = dict(zip(found.estimators, found.reasons[0], strict=True))
    assert not any(reasons[name] for name in ("surface", "entropy", "lz76", "zlib"))
    assert "has 3 dimensions" in reasons["bdm"]
    assert not any("failed" in (reason or "") for reason in reasons.values())


def test_elements_are_coordinates(voxels):
    solid = voxels.Voxels(SOLID)
    found = aid.spectrum(solid, voxels.Carve(), "entropy")
    assert list(found.columns())[:3] == ["x", "y", "z"]
    assert aid.spectrum(SOLID, "flip", "surface").elements[5] == (0, 1, 1)


@pytest.mark.parametrize("perturbation", ["carve", "flip"])
def test_the_report(perturbation, tmp_path):
    aid_plot.report(SOLID, tmp_path / "page.html", perturbation=perturbation, estimator="surface")
    assert "Voxels of 2 by 3 by 4 cells" in (tmp_path / "page.html").read_text()


def test_the_conformance_kit(voxels):
    check_object(voxels.Voxels, examples=10)
    check_perturbation("carve", examples=10)
    check_perturbation("flip", examples=5, objects=[voxels.Voxels(SOLID)])
    check_estimator("surface", examples=10)


def test_input_that_the_kind_rejects():
    with pytest.raises(aid.InputError, match="in three dimensions"):
        aid.complexity(np.eye(2), "surface")


def test_the_tutorial_names_the_members_and_links_to_the_finished_class(voxels):
    page = (ROOT / "docs" / "plugins.md").read_text()
    (listed,) = re.findall(r"needs five members:(.*?)\. ", page, re.DOTALL)
    members = set(re.findall(r"`(\w+)", listed))
    assert members == aid.Object.__abstractmethods__ <= set(vars(voxels.Voxels))
    assert "(../examples/aid-voxels/aid_voxels.py)" in page
