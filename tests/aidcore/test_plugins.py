"""Third-party plugins, found as installed distributions are."""

import subprocess
import sys
import warnings

import pytest

import aidcore as aid
from aidcore.extend import import_extra
from aidcore.registry.commands import function_of, heading_of
from aidcore.registry.plugins import _installed, purpose_of, registry

LENGTH = """
import aidcore as aid

class Length(aid.Estimator):
    name = "NAME"
    def complexity(self, obj):
        return float(obj.size)

@aid.hookimpl
def aid_estimators():
    return [Length]
"""
HOOK = "import aidcore\n@aidcore.hookimpl\ndef "


@pytest.fixture
def install(tmp_path, monkeypatch):
    def write(source):
        (tmp_path / "guest.py").write_text(source)
        info = tmp_path / "guest-1.dist-info"
        info.mkdir()
        (info / "METADATA").write_text("Metadata-Version: 2.1\nName: guest\nVersion: 1\n")
        (info / "entry_points.txt").write_text("[aidcore]\nguest = guest\n")
        monkeypatch.syspath_prepend(tmp_path)
        _installed.cache_clear()

    yield write
    sys.modules.pop("guest", None)
    _installed.cache_clear()


def test_a_registered_estimator_runs_every_algorithm(install):
    install(LENGTH.replace("NAME", "length"))
    assert "length" in aid.estimators()
    assert aid.spectrum("0110", estimator="length").values.tolist() == [1] * 4
    assert aid.mils("0110", estimator="length").elements == [0, 1]


@pytest.mark.parametrize(
    "source, error",
    [
        ("import no_such_module", "No module named"),
        ("def broken(:", "SyntaxError"),
        ("raise SystemExit(3)", "SystemExit"),
        (HOOK + "aid_estimators(): return [1 / 0]", "ZeroDivisionError"),
        (HOOK + "aid_estimators(): return [int]", "subclasses of Estimator"),
        (HOOK + "aid_estimator(): return []", "unknown hook"),
    ],
)
def test_a_broken_plugin_costs_one_warning(install, run, source, error):
    install(source)
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert aid.complexity("0110") > 0
        assert aid.spectrum("0110").baseline > 0
        listing = run("plugins")
    assert [each.category for each in caught] == [aid.PluginWarning]
    assert "'guest'" in str(caught[0].message)
    assert error in listing.stdout


def test_a_broken_command_leaves_the_others(install, run):
    install(HOOK + "aid_commands():\n def odd(x: 'Undefined'): ...\n return [odd]")
    assert run("plugins").exit_code == 0
    with pytest.warns(aid.PluginWarning, match="'guest'"):
        assert run("odd").exit_code == 2


def test_a_clash_is_never_resolved_silently(install, run):
    install(LENGTH.replace("NAME", "zlib"))
    with pytest.warns(aid.PluginWarning, match="2 plugins claim"):
        assert "2 plugins claim" in run("plugins").stdout
    with pytest.raises(aid.PluginError, match="aid_baselines/zlib or guest/zlib"):
        aid.complexity("0110", "zlib")
    assert aid.complexity("0110", "guest/zlib") == 4


@pytest.mark.parametrize(
    "name, message",
    [
        ("bmd", "Did you mean 'bdm'"),
        ("bdm:block", "key=value"),
        ("bdm:block=3,block=4", "each key once"),
        ("entropy:block=3", "takes no options"),
        (3, "a name, an Estimator or a function"),
    ],
)
def test_bad_estimators(name, message):
    with pytest.raises(aid.OptionError, match=message):
        aid.complexity("01", name)


def loaded_by(code):
    report = "import sys; print(*{name.partition('.')[0] for name in sys.modules})"
    done = subprocess.run(
        [sys.executable, "-c", f"{code}\n{report}"], capture_output=True, check=True
    )
    return set(done.stdout.decode().splitlines()[-1].split())


def test_the_core_imports_no_plugin():
    assert not {
        name for name in loaded_by("import aidcore, aidcore.cli") if name.startswith("aid_")
    }


def test_help_loads_nothing_heavy():
    code = "from aidcore.cli.main import build_app; build_app()(['--help'], standalone_mode=False)"
    assert not loaded_by(code) & {"numpy", "scipy", "networkx", "matplotlib", "pandas", "joblib"}


def test_a_lazy_command_is_listed_as_its_function_would_be():
    for command in registry().named("command").values():
        function = function_of(command)
        assert purpose_of(command) == purpose_of(function)
        assert heading_of(command) == heading_of(function)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(aid.MissingExtraError, match="'symmetry'"):
        aid.reorder([[0, 1], [1, 0]], "canonical")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (LENGTH.replace("@aid.hookimpl", ""), "registers nothing"),
        (LENGTH.replace('"NAME"', '"length"; kinds = ("graph",)'), "List classes"),
    ],
)
def test_a_slip_in_a_plugin_is_named_when_it_loads(install, source, message):
    install(source)
    with pytest.warns(aid.PluginWarning, match=message):
        assert "bdm" in aid.compare(["0110"]).estimators


def test_an_estimator_that_needs_an_option_leaves_an_empty_cell(install):
    install(LENGTH.replace('"NAME"', '"needy"\n    def __init__(self, k): pass'))
    found = aid.compare(["0110"])
    assert "could not be made" in found.reasons[0][found.estimators.index("needy")]
    assert found.values[0, found.estimators.index("entropy")] == 4


def test_a_subclass_with_its_own_complexity_inherits_no_shortcut():
    class Double(type(aid.estimator("bdm-sliding"))):
        def complexity(self, obj):
            return 2 * aid.complexity(obj, "bdm-sliding")

    class Scaled(type(aid.estimator("bdm-sliding"))):
        def complexity(self, obj):
            return 2 * super().complexity(obj)

    text = "0110100110010110" * 2
    for subclass in (Double, Scaled):
        values = aid.spectrum(text, estimator=subclass).values
        assert values == pytest.approx(2 * aid.spectrum(text).values)


def test_a_missing_extra_names_the_package_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.ensemble", None)
    with pytest.raises(aid.MissingExtraError, match="pip install scikit-learn,"):
        import_extra("sklearn.ensemble", "sklearn")
