"""Run the tests with the oldest release of each library that pyproject.toml allows.

The libraries go into an environment of their own. The project is not built again: that
environment imports this working copy, whose kernels are compiled already and do not depend on
NumPy's version. Any arguments go to pytest.
"""

import re
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / "build" / "lower-bounds"
PYTHON = ENVIRONMENT / "bin" / "python"
SOURCES = (ROOT, ROOT / "estimators", ROOT / "plugins")
UNUSED_TOOLS = re.compile("aidcore|build|mypy|ruff|types-|.*-stubs")


def requirements(project: dict) -> list[str]:
    """What users install, each at its lower bound, and then what the tests need."""
    extras = dict(project["optional-dependencies"])
    tools = [each for each in extras.pop("dev") if not UNUSED_TOOLS.match(each)]
    # The product does not run on the tools for the manual, but one of them checks the docstrings.
    tools += [each for each in extras.pop("docs") if each == "numpydoc"]
    del extras["peers"]  # they are only compared with
    wanted = [*project["dependencies"], *(each for extra in extras.values() for each in extra)]
    wanted = [each for each in dict.fromkeys(wanted) if not each.startswith("aidcore")]
    if unbounded := [each for each in wanted if ">=" not in each]:
        sys.exit(f"Give these a lower bound in pyproject.toml: {', '.join(unbounded)}")
    return [re.sub(r">=([\w.]+)", r"==\1", each) for each in wanted] + tools


def link(project: dict) -> None:
    """Make the working copy importable, with its plugins and its command."""
    (packages,) = ENVIRONMENT.glob("lib/python*/site-packages")
    (packages / "aidcore.pth").write_text("".join(f"{folder}\n" for folder in SOURCES))
    metadata = packages / f"aidcore-{version('aidcore')}.dist-info"
    metadata.mkdir(exist_ok=True)
    (metadata / "METADATA").write_text(
        f"Metadata-Version: 2.1\nName: aidcore\nVersion: {version('aidcore')}\n"
    )
    points = (f"{name} = {module}\n" for name, module in project["entry-points"]["aidcore"].items())
    (metadata / "entry_points.txt").write_text("".join(["[aidcore]\n", *points]))
    module, function = project["scripts"]["aid"].split(":")
    command = PYTHON.with_name("aid")
    command.write_text(f"#!{PYTHON}\nfrom {module} import {function}\n\n{function}()\n")
    command.chmod(0o755)


def main() -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--prefer-binary"]
    if failure := subprocess.run([*install, *requirements(project)]).returncode:
        return failure
    link(project)
    command = [PYTHON, "-m", "pytest", "-q", "-n", "auto", "--dist", "worksteal", *sys.argv[1:]]
    return subprocess.run(command, cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
