"""The top of a graph's audit, placed in the drawing."""

from dataclasses import dataclass
from functools import lru_cache

import aidcore as aid
from aid_explore.scenes.naming import spelled
from aid_explore.scenes.networks import GraphDrawer
from aid_explore.scenes.picture import Label
from aidcore.extend import Floats, as_perturbation

LISTED = 10
"""From each of the audit's rankings."""
KINDS = {"edges": "unexpected edge", "missing": "missing edge", "nodes": "odd node"}


@dataclass(frozen=True, eq=False)
class Finding:
    """An edge, an absent pair or a node near the top of one of the audit's rankings."""

    table: str
    """A key of KINDS."""
    name: str
    value: float
    shape: Floats | None
    """None if it lies outside the part of the graph that is drawn."""
    labels: list[Label]
    """The names to show while it is selected."""

    @property
    def kind(self) -> str:
        return KINDS[self.table]


@lru_cache(maxsize=2)
def _audit(graph: aid.Graph, seed: int) -> aid.Audit:
    return aid.audit(graph, seed=seed)


def audit_findings(
    drawer: GraphDrawer, tables: tuple[str, ...], seed: int
) -> tuple[list[Finding], str]:
    """The first rows of these rankings, and a line on how they were made."""
    audit = _audit(drawer.graph, seed)
    findings = []
    for table in tables:
        columns = audit.top(LISTED)[table].columns()
        headings = ("element",) if table == "nodes" else ("source", "target")
        for value, *nodes in zip(*(columns[it] for it in ("value", *headings)), strict=True):
            findings.append(_finding(drawer, table, float(value), nodes))
    facts, hidden = audit.summary(), sum(it.shape is None for it in findings)
    line = (
        f"By {facts['estimator']}, over {facts['relabelings']} {facts['order']} numberings. "
        "Click a row to see it, and again to go back."
    )
    return findings, f"{line} The drawing lacks {hidden} of them." if hidden else line


def _finding(drawer: GraphDrawer, table: str, value: float, nodes: list[object]) -> Finding:
    is_pair = len(nodes) == 2
    like = as_perturbation("delete-edge" if is_pair else "delete-node")
    name = spelled(drawer.graph, like, nodes if is_pair else nodes[0])
    ends = drawer.locate(nodes)
    if ends.min() < 0:
        return Finding(table, name, value, None, [])
    shape = (drawer.pair_shapes(ends[:1], ends[1:]) if is_pair else drawer.node_shapes(ends))[0]
    return Finding(table, name, value, shape, drawer.labels_of(ends))
