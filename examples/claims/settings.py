"""The three settings under which each claim is tested."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import aidcore as aid

FEW_ORDERS = 8
"""How many structural orders serve a test of many graphs, or of a large one."""


class Options(NamedTuple):
    """What the command line asked for."""

    data: Path | None
    quick: bool

    def path(self, name: str) -> Path | None:
        return self.data / name if self.data and (self.data / name).exists() else None

    def size(self, full: Any, quick: Any) -> Any:
        return quick if self.quick else full


@dataclass(frozen=True)
class Setting:
    """An estimator, and a way to number the nodes of a graph."""

    name: str
    estimator: str
    """What C is where something is perturbed."""
    whole: str
    """What C is for a whole object."""
    node_order: str | None = None
    """How the nodes of an edge list are numbered when it is read."""
    relabelings: int | None = None
    """How many structural orders are drawn, or None for the given order."""

    @property
    def structural(self) -> bool:
        return self.relabelings is not None

    @property
    def ordering(self) -> dict[str, Any]:
        return {"order": "structural", "relabelings": self.relabelings} if self.structural else {}

    @property
    def keywords(self) -> dict[str, Any]:
        """The keywords of `aid.spectrum`, `aid.steer` and their like."""
        return {"estimator": self.estimator, **self.ordering}

    def with_orders(self, count: int = FEW_ORDERS) -> "Setting":
        return replace(self, relabelings=count) if self.structural else self

    def graph(self, g: Any, seed: int = 0) -> aid.Graph:
        """The graph as this setting gets it: the structural order has no help from the given."""
        return shuffled(g, seed) if self.structural else aid.Graph(g)

    def spectrum(self, g: Any, perturbation: str = "delete-node") -> aid.Spectrum:
        return aid.spectrum(self.graph(g), perturbation, **self.keywords)

    def bits(self, g: Any, estimator: str | None = None, **options: Any) -> float:
        return aid.complexity(
            self.graph(g), estimator or self.estimator, **self.ordering, **options
        )


AUTHORS = Setting("authors'", "bdm:boundary=ignore", "bdm:boundary=ignore", "appearance")
DEFAULT = Setting("default", "bdm-sliding", "bdm")
STRUCTURAL = Setting("structural", "bdm-code-sliding", "bdm", relabelings=32)
ENTROPY = Setting("entropy", "entropy", "entropy")

FOR_NETWORKS = (AUTHORS, DEFAULT, STRUCTURAL)
FOR_MANY_NETWORKS = tuple(setting.with_orders() for setting in FOR_NETWORKS)
FOR_AUTOMATA = (AUTHORS, DEFAULT)
# The authors' programs for strings keep the remainder, as one short block.
FOR_STRINGS = (replace(AUTHORS, estimator="bdm", whole="bdm"), DEFAULT)


def shuffled(g: Any, seed: int = 0) -> aid.Graph:
    graph = aid.Graph(g)
    return graph.take(np.random.default_rng(seed).permutation(graph.size))
