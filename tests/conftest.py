import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    max_examples=40,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), max_examples=1000, derandomize=False
)
settings.load_profile("quick")

TESTS = Path(__file__).parent


@pytest.fixture(scope="session")
def shared():
    """The folder of real networks and models, which may not be redistributed."""
    folder = TESTS.parent.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the real data sets in ../shared/data, which are not part of the project")
    return folder


@pytest.fixture(scope="session")
def reference():
    """Expected values, from a slow literal implementation of the definitions."""
    return json.loads((TESTS / "reference" / "values.json").read_text())


@pytest.fixture
def run():
    """Run the `aid` command in this process: the result has exit_code, stdout and stderr."""
    from typer.testing import CliRunner

    from aidcore.cli.main import build_app

    def invoke(*arguments, stdin=None):
        words = [str(argument) for argument in arguments]
        return CliRunner().invoke(build_app(), words, input=stdin, catch_exceptions=False)

    return invoke


def pytest_make_parametrize_id(val, argname):
    """Compressed bytes hold the time, and parallel workers must agree on every test's name."""
    return argname if isinstance(val, bytes) else None
