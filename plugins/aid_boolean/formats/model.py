"""What every format of model gives."""

from typing import NamedTuple

from aid_boolean.rules import Formula


class Model(NamedTuple):
    """Each node's rule in the order of the file, or None for a node that keeps its state."""

    rules: dict[str, Formula | None]
    notes: tuple[str, ...] = ()


def multi_valued(node: str, level: object) -> str:
    """The refusal of a model with more than two levels."""
    return (
        f"this is a multi-valued model: {node[:60]!r} reaches level {level}, and only levels 0 and "
        "1 are supported. Booleanize it first, as GINsim and bioLQM can."
    )
