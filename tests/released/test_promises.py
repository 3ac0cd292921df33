"""A program written against a release keeps working. Each file here records one release."""

import json
from pathlib import Path

import pytest

import surface

pytestmark = pytest.mark.parametrize(
    "release",
    [
        pytest.param(json.loads(path.read_text()), id=path.stem)
        for path in sorted(Path(__file__).parent.glob("*.json"))
    ],
)


def positional(parameters):
    return [name for name, kind, _ in parameters if kind.startswith("POSITIONAL")]


def test_names_and_arguments_stay(release):
    items = dict(surface.public_items())
    assert set(release["names"]) <= set(items)
    for name, then in release["names"].items():
        now = surface.parameters(items[name])
        assert positional(now)[: len(positional(then))] == positional(then), name
        defaults, before = ({it: default for it, _, default in each} for each in (now, then))
        assert set(before) <= set(defaults), name
        for argument, default in defaults.items():
            if (argument, default, before.get(argument)) == ("estimator", "None", "'bdm-sliding'"):
                continue  # None picks the same estimator, as `test_results_stay` shows
            if (name, argument, default) == ("aid_plot.report", "order", "None"):
                continue  # the page of a network follows the audit's order; no value is returned
            if before.get(argument) != "required":
                assert default == before.get(argument, default) != "required", (name, argument)


def test_flags_stay(release):
    now = surface.flags()
    for command, flags in release["flags"].items():
        assert set(flags) <= set(now[command]), command


def test_results_stay(release):
    now = surface.results()
    for name, values in release["results"].items():
        assert now[name] == pytest.approx(values, rel=1e-9, abs=1e-9), name
