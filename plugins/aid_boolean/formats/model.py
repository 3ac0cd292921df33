"""What every format of model gives."""

from collections.abc import Mapping
from typing import NamedTuple

from aid_boolean.rules import Formula
from aidcore import InputError


class Model(NamedTuple):
    """Each node's rule in the order of the file, or None for a node that keeps its state."""

    rules: dict[str, Formula | None]
    notes: tuple[str, ...] = ()

    def relabeled(self, labels: Mapping[str, str]) -> "Model":
        """The same rules, with some of the names replaced."""
        used = (name for rule in self.rules.values() if rule for name in rule.names)
        new = {name: str(labels.get(name, name)) for name in (*self.rules, *used)}
        if unknown := [name for name in labels if name not in new]:
            raise InputError(f"The model has no node {unknown[0]!r} to label. Leave it out.")
        if len(set(new.values())) < len(new):
            raise InputError("Two nodes would have the same label. Give each its own.")
        rules = {new[node]: rule and rule.relabeled(new) for node, rule in self.rules.items()}
        return Model(rules, self.notes)


def multi_valued(node: str, level: object) -> str:
    """The refusal of a model with more than two levels."""
    return (
        f"this is a multi-valued model: {node[:60]!r} reaches level {level}, and only levels 0 and "
        "1 are supported. Booleanize it first, as GINsim and bioLQM can."
    )
