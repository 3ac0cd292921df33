"""Groups of options: a dataclass among a command's parameters stands for all its fields."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from typing import Any, get_type_hints


def with_groups_expanded(command: Callable[..., None]) -> Callable[..., None]:
    """Let typer see each parameter that is annotated with a dataclass as that class's fields."""
    hints = get_type_hints(command, include_extras=True)
    groups = {name: hint for name, hint in hints.items() if dataclasses.is_dataclass(hint)}
    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY, annotation=hints.get(name, str))
        for name, parameter in inspect.signature(command).parameters.items()
        if name not in groups
    ]
    for name, group in groups.items():
        field_hints = get_type_hints(group, include_extras=True)
        parameters += [
            inspect.Parameter(
                f"{name}_{field.name}",
                inspect.Parameter.KEYWORD_ONLY,
                default=field.default,
                annotation=field_hints[field.name],
            )
            for field in dataclasses.fields(group)
        ]

    @functools.wraps(command)
    def expanded(**arguments: Any) -> None:
        for name, group in groups.items():
            fields = [field.name for field in dataclasses.fields(group)]
            arguments[name] = group(**{key: arguments.pop(f"{name}_{key}") for key in fields})  # type: ignore[operator]
        command(**arguments)

    expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded
