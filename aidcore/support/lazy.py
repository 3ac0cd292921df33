"""Importing a package's public names only when they are used, which keeps start-up short."""

import ast
import importlib
import importlib.util
import sys
from collections.abc import Callable
from functools import cache
from typing import Any


def lazy_exports(package: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Import each name under a module's ``if TYPE_CHECKING:`` when it is first used.

    Type checkers read those imports, and so does this function, so each stands only once::

        if TYPE_CHECKING:
            from my_plugin.heavy import Model
        else:
            __getattr__, __dir__ = lazy_exports(__name__)

    Parameters
    ----------
    package : str
        The module's ``__name__``. Only the names in its ``__all__`` are served.

    Returns
    -------
    tuple of callable
        The module's ``__getattr__`` and ``__dir__``, as in PEP 562.
    """
    namespace = vars(sys.modules[package])

    def get(name: str) -> Any:
        if name not in namespace.get("__all__", ()):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, original = _imports(package)[name]
        namespace[name] = getattr(importlib.import_module(module, package), original)
        return namespace[name]

    return get, lambda: sorted({*namespace, *namespace["__all__"]})


@cache
def _imports(package: str) -> dict[str, tuple[str, str]]:
    """For each name that a module imports conditionally, its home and what it is called there."""
    blocks = (node.body for node in syntax_tree(package).body if isinstance(node, ast.If))
    return {
        alias.asname or alias.name: ("." * node.level + (node.module or ""), alias.name)
        for block in blocks
        for node in block
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }


@cache
def syntax_tree(module: str) -> ast.Module:
    """A module's source, parsed but not run."""
    spec: Any = importlib.util.find_spec(module)
    source: str = spec.loader.get_source(module)
    return ast.parse(source)
