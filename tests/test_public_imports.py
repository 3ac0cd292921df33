"""aidcore imports no plugin, and a plugin uses only the public names of other packages."""

import ast
import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PACKAGES = [
    ROOT / "aidcore",
    *sorted(init.parent for init in ROOT.glob("*/aid_*/__init__.py")),
    *sorted(ROOT.glob("examples/aid-*")),
]
PUBLIC_SUBMODULES = {"aidcore.extend", "aidcore.cli", "aidcore.testing", "aid_ctm.machines"}
# Every module has these, and __all__ does not list them.
METADATA = {"__version__", "__file__", "__name__"}


def used_names(source):
    """The dotted names that a source imports, or reaches through a name that it imports."""
    nodes, bound = list(ast.walk(ast.parse(source))), {}
    for node in nodes:
        if isinstance(node, ast.Import):
            for alias in node.names:
                top = alias.name.partition(".")[0]
                bound[alias.asname or top] = alias.name if alias.asname else top
                yield alias.name
        elif isinstance(node, ast.ImportFrom) and not node.level:
            for alias in node.names:
                bound[alias.asname or alias.name] = f"{node.module}.{alias.name}"
                yield f"{node.module}.{alias.name}"
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in bound and rest.replace(".", "").isidentifier():
                yield f"{bound[first]}.{rest}"


def is_public(name):
    module, *rest = name.split(".")
    if rest and f"{module}.{rest[0]}" in PUBLIC_SUBMODULES:
        module = f"{module}.{rest.pop(0)}"
    if not rest or rest[0] in METADATA:
        return True
    is_hidden = any(part.startswith("_") and not part.endswith("__") for part in rest)
    return rest[0] in importlib.import_module(module).__all__ and not is_hidden


def trespasses(source, package):
    ours = (name for name in used_names(source) if name.startswith(("aidcore", "aid_")))
    foreign = {name for name in ours if name.partition(".")[0] != package}
    return sorted(name for name in foreign if package == "aidcore" or not is_public(name))


def python_in(path):
    """A module's source, or only the one-line imports of a kernel, with cimport as import."""
    if path.suffix in (".py", ".pyi"):
        return path.read_text()
    lines = (line.strip().replace("cimport ", "import ") for line in path.read_text().splitlines())
    imports = (line for line in lines if line.startswith(("from aid", "import aid")))
    return "\n".join(line.replace("import (", "import unlisted  # ") for line in imports)


@pytest.mark.parametrize("folder", PACKAGES, ids=lambda folder: folder.name)
def test_package(folder):
    package = folder.name.replace("-", "_")
    paths = [path for path in folder.rglob("*") if path.suffix in (".py", ".pyi", ".pyx", ".pxd")]
    assert paths
    found = {str(path.relative_to(ROOT)): trespasses(python_in(path), package) for path in paths}
    assert not {path: names for path, names in found.items() if names}


@pytest.mark.parametrize(
    "source, package",
    [
        ("from aid_bdm.estimators import BlockEntropy", "aid_x"),
        ("from aid_ctm import patterns", "aid_x"),
        ("import aidcore.objects.graph", "aid_x"),
        ("def f():\n    from aidcore.objects import Graph", "aid_x"),
        ("import aidcore as aid\naid.registry.plugins.registry()", "aid_x"),
        ("from aidcore import extend\nextend.Plan._hidden", "aid_x"),
        ("import aid_bdm", "aidcore"),
    ],
)
def test_a_trespass_is_found(source, package):
    assert trespasses(source, package)
