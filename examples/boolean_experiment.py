"""Do information values say what a removal does to the attractors of a Boolean network?

Zenil, Kiani et al. (arXiv 1709.05429, figure 5d-e) report that removing negative elements adds
attractors. This script removes every node and every edge in turn, from all connected five-node
digraphs and from larger ones, and counts the attractors of the largest remaining component. Within
each graph it compares the elements that a strategy picks with an element picked at random.

There are a million small networks to run and to value, so it takes them in batches. The tests check
the batches against `aid.spectrum` and `aid_boolean.effects`. docs/replication.md has the results.
"""

import argparse
import sys
from collections.abc import Iterator, Sequence

import numpy as np

import aidcore as aid
from aidcore.cli import Output
from aidcore.extend import PERTURBING_ESTIMATOR, Array, Table
from knockouts.attractors import SOURCES, attractor_counts
from knockouts.comparisons import Finding, Trial, findings
from knockouts.digraphs import five_node_digraphs, larger_graphs, removals
from knockouts.values import Valuation, information_values, numberings, strategies

PERTURBATIONS = ("delete-node", "delete-edge")
LARGER_NODES = 14
LARGER_GRAPHS = 200


def trials(
    family: str, graphs: Array, functions: Sequence[str], valuations: Sequence[Valuation], seed: int
) -> Iterator[list[Trial]]:
    """Each trial on connected graphs of equally many edges, once for each valuation."""
    size = graphs.shape[1]
    orders = [numberings(graphs, valuation, seed) for valuation in valuations]
    for perturbation in PERTURBATIONS:
        removed = removals(graphs, perturbation)
        picks = [
            strategies(information_values(graphs, removed, *each), removed.degrees, size)
            for each in zip(orders, valuations, strict=True)
        ]
        matrices = np.concatenate([graphs[:, None], removed.matrices], axis=1)
        nodes = np.concatenate([np.ones_like(removed.left[:, :1]), removed.largest], axis=1)
        for function in functions:
            if size > 5:  # one graph at a time, each with its own truth tables
                each_graph = enumerate(zip(matrices, nodes, strict=True), seed * len(graphs))
                counts = np.stack([attractor_counts(*it, function, at) for at, it in each_graph], 1)
            else:
                flat = matrices.reshape(-1, size, size), nodes.reshape(-1, size)
                counts = attractor_counts(*flat, function).reshape(2, *nodes.shape[:2])
            for sources, found in zip(SOURCES, counts, strict=True):
                setting = (family, perturbation, function, sources)
                yield [
                    Trial(setting, it, removed.degrees, found[:, :1], found[:, 1:]) for it in picks
                ]


def five_node_study(
    graphs: Array, valuations: Sequence[Valuation], seed: int = 0
) -> list[list[Finding]]:
    """The findings under each valuation, on connected five-node digraphs."""
    edges, found = graphs.sum(axis=(1, 2)), []
    for count in np.unique(edges):
        found += trials("five-node", graphs[edges == count], ("and", "or", "xor"), valuations, seed)
    return [findings(each) for each in zip(*found, strict=True)]


def larger_study(
    valuations: Sequence[Valuation],
    graphs: int = LARGER_GRAPHS,
    nodes: int = LARGER_NODES,
    seed: int = 0,
) -> list[list[Finding]]:
    """The findings under each valuation, on so many complete, random and scale-free graphs each."""
    found = []
    for family in ("complete", "random", "scale-free"):
        drawn = larger_graphs(family, graphs, nodes, seed)
        # OR is left out: it is AND with on and off exchanged.
        found += trials(family, drawn, ("and", "xor", "random"), valuations, seed)
    return [findings(each) for each in zip(*found, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="use only a few graphs")
    parser.add_argument("--estimator", default=PERTURBING_ESTIMATOR)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--output", metavar="FILE", help="write a table, .csv or .json file")
    arguments = parser.parse_args()
    options = {"estimator": arguments.estimator, "seed": arguments.seed}
    try:
        output = Output(path=arguments.output)
        valuations, seed = [Valuation(arguments.estimator)], arguments.seed
        step, *sizes = (150, 3, 8) if arguments.quick else (1, LARGER_GRAPHS, LARGER_NODES)
        (small,) = five_node_study(five_node_digraphs()[::step], valuations, seed)
        (large,) = larger_study(valuations, *sizes, seed)
        found = small + large
        columns = zip(Finding._fields, zip(*found, strict=True), strict=True)
        output.write(Table(dict(columns), options | {"quick": arguments.quick}))
    except aid.AidError as error:
        sys.exit(f"Error: {error}")


if __name__ == "__main__":
    main()
