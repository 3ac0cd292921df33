"""A question of reprogramming: checked, and cut down to the nodes that can affect its target."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from aid_boolean.assignments import known_nodes, node_values
from aid_boolean.circuit import Circuit
from aid_boolean.network import BooleanNetwork
from aidcore import OptionError
from aidcore.extend import Array

Hold: TypeAlias = tuple[int, ...]
"""A set of held nodes, as literals in rising order."""


@dataclass(frozen=True)
class Problem:
    """Nodes are known by their place in `kept`, and a literal is 2 * node + value."""

    network: BooleanNetwork
    """With the given nodes held."""
    kept: list[int]
    """The positions of the target's nodes, and of all that they depend on, unless given."""
    distance: int
    """The most edges that any of those needs to reach the target."""
    target: list[int]
    start: list[int]
    """What all starts have in common."""
    choices: list[int]
    """The literals that may be held, in rising order."""

    @classmethod
    def pose(
        cls,
        network: BooleanNetwork,
        target: Mapping[Hashable, int],
        start: Mapping[Hashable, int],
        avoid: Iterable[Hashable],
    ) -> Problem:
        if not target:
            raise OptionError("The target is empty. Give at least one node a value, as in A=1.")
        for node, value in network._held:
            if target.get(node, value) != value:
                raise OptionError(
                    f"The target needs {node}={1 - value}, but {node}={value} is given. "
                    "Leave it out of one of the two."
                )
        kept, distance = _ancestors(network, target)
        labels, avoided = [network.nodes[index] for index in kept], set(avoid)
        choices = [
            2 * place + value
            for place, node in enumerate(labels)
            for value in (0, 1)
            if node not in avoided and target.get(node, value) == value
        ]
        goal, first = _literals(labels, target), _literals(labels, start)
        return cls(network, kept, distance, goal, first, choices)

    def labelled(self, hold: Hold) -> dict[Hashable, int]:
        return {self.network.nodes[self.kept[literal >> 1]]: literal & 1 for literal in hold}


def start_values(network: BooleanNetwork, start: Any) -> dict[Hashable, int]:
    """The values of some nodes, or of all as `BooleanNetwork.run` takes them."""
    if start is None:
        return {}
    if hasattr(start, "items") or (isinstance(start, str) and "=" in start):
        return node_values(network.nodes, start, "the start")
    return dict(zip(network.nodes, network._bits(start).tolist(), strict=True))


def avoided_nodes(network: BooleanNetwork, avoid: Any) -> list[Hashable]:
    """The nodes in a list, or in a text such as ``A,B``."""
    if isinstance(avoid, str) and avoid not in network.nodes:
        avoid = [name.strip() for name in avoid.split(",") if name.strip()]
    elif isinstance(avoid, str) or not isinstance(avoid, Iterable):
        avoid = [] if avoid is None else [avoid]
    return known_nodes(network.nodes, avoid, "the nodes to avoid")


def as_rows(holds: Sequence[Hold], width: int = 0) -> Array:
    """Sets as the kernels take them."""
    width = max(map(len, holds), default=width)
    rows = [hold + (-1,) * (width - len(hold)) for hold in holds]
    return np.array(rows, np.int32).reshape(len(holds), width)


def _literals(labels: Sequence[Hashable], values: Mapping[Hashable, int]) -> list[int]:
    return [2 * place + values[node] for place, node in enumerate(labels) if node in values]


def _ancestors(network: BooleanNetwork, target: Mapping[Hashable, int]) -> tuple[list[int], int]:
    circuit = Circuit(len(network.nodes))
    dependencies = circuit.dependencies(network._build(circuit))
    layer = {index for index in network._unheld() if network.nodes[index] in target}
    found, distance = set(layer), 0
    while layer := {source for index in layer for source in dependencies[index][0]} - found:
        found, distance = found | layer, distance + 1
    return sorted(found), distance
