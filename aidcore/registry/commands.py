"""Commands that are listed without being imported."""

import ast
import importlib.util
from collections.abc import Callable
from dataclasses import dataclass

from aidcore.errors import PluginError
from aidcore.support.lazy import syntax_tree


@dataclass(frozen=True)
class LazyCommand:
    """A command whose module is imported only when it runs. `aid_commands` may return these.

    ``aid --help`` reads the function's docstring and heading from its source.

    Parameters
    ----------
    module : str
        The full name of the module that defines the function.
    function : str
        The function's name, and so the command's.
    """

    module: str
    function: str

    def __post_init__(self) -> None:
        if importlib.util.find_spec(self.module) is None:
            raise PluginError(f"There is no module {self.module}. Give its full name.")


def function_of(command: LazyCommand | Callable[..., None]) -> Callable[..., None]:
    if not isinstance(command, LazyCommand):
        return command
    found: Callable[..., None] = getattr(importlib.import_module(command.module), command.function)
    return found


def docstring_of(item: object) -> str | None:
    """That of any registered item."""
    if not isinstance(item, LazyCommand):
        return item.__doc__
    definition = _definition(item)
    return function_of(item).__doc__ if definition is None else ast.get_docstring(definition)


def heading_of(command: LazyCommand | Callable[..., None]) -> str | None:
    """What the command passed to `aidcore.cli.listed_under`, if anything."""
    definition = _definition(command) if isinstance(command, LazyCommand) else None
    for decorator in definition.decorator_list if definition else ():
        match decorator:
            case ast.Call(func=called, args=[ast.Constant(value=str(heading))]):
                if ast.unparse(called).endswith("listed_under"):
                    return heading
    return getattr(function_of(command), "heading", None)


def _definition(command: LazyCommand) -> ast.FunctionDef | None:
    for node in syntax_tree(command.module).body:
        if isinstance(node, ast.FunctionDef) and node.name == command.function:
            return node
    return None
