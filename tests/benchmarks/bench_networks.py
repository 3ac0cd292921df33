"""The audit, and edge values under the structural order."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np

import aidcore as aid
from bench_bdm import random_graph
from harness import Row, at_most, compared, duration, isolated, median_time, within


def edge_values_time(nodes, edges, hub, repeats):
    graph = random_graph(nodes, edges)
    if hub:
        sources, targets = graph.edges()
        spokes = np.arange(1, nodes, 2)
        graph = aid.Graph.from_edges(nodes, np.r_[sources, 0 * spokes], np.r_[targets, spokes])
    aid.audit(np.eye(4), relabelings=2)
    options = {"order": "structural", "relabelings": 8, "jobs": 2}
    return median_time(lambda: aid.spectrum(graph, "delete-edge", **options), repeats)


def ratings(two_mode):
    """100,000 ratings of 1,700 items by 1,000 users, with skewed degrees and eight tastes."""
    rng = np.random.default_rng(0)
    weights = np.outer(rng.lognormal(0, 0.9, 1000), rng.lognormal(0, 1.3, 1700))
    weights *= 1 + 3 * (rng.integers(8, size=(1000, 1)) == rng.integers(8, size=1700))
    cells = np.argsort((rng.exponential(size=weights.shape) / weights).ravel())[:100_000]
    users, items = np.divmod(cells, 1700)
    sides = np.arange(2700) >= 1000 if two_mode else None
    return aid.Graph.from_edges(2700, users, 1000 + items, sides=sides)


def every_pair_time():
    graph = ratings(True)
    return median_time(lambda: aid.audit(graph, candidates=1_600_000), 1)


def two_mode_rows():
    two, one = ratings(True), ratings(False)
    comparison = compared(lambda: aid.audit(two), lambda: aid.audit(one), rounds=3)
    work = "Audit of 1,000 users by 1,700 items, 100,000 ratings"
    yield at_most(work, comparison, 1, "times that as one mode")
    seconds, memory = isolated(every_pair_time)
    yield Row(
        "The same for all 1.6 million absent pairs",
        f"{duration(seconds)}: {seconds / comparison.peer:.1f} times, {memory:,.0f} MB",
        "5 times, 1,000 MB",
        seconds <= 5 * comparison.peer and memory <= 1000,
    )


def measure():
    yield from two_mode_rows()
    for path in Path(os.environ.get("DATA", "../shared/data")).glob("ecoli/network_tf_gene*"):
        command = [sys.executable, "-m", "aidcore", "audit", path, "--directed", "--fold-case"]
        seconds = median_time(
            lambda it=command: subprocess.run(it, capture_output=True, check=True), 5
        )
        yield within("`aid audit` of the E. coli network, start-up included", seconds, 3)

    seconds, memory = isolated(edge_values_time, 21_758, 1_000_000, False, 1)
    yield Row(
        "Edge values over 8 structural orders, 21,758 nodes, 1 million edges, two cores",
        f"{duration(seconds)}, {memory:,.0f} MB",
        "60 s, 2,000 MB",
        seconds <= 60 and memory <= 2000,
    )
    for hub in (False, True):
        small, large = (isolated(edge_values_time, it, 5 * it, hub, 3)[0] for it in (5000, 50_000))
        yield Row(
            "The same for 50,000 nodes and 250,000 edges" + ", with a hub of half the nodes" * hub,
            f"{duration(large)}: {large / small:.1f}x a tenth of it",
            "20x",
            large <= 20 * small,
        )
