"""How well an audit finds the hidden edges of two-mode networks, beside the usual indices."""

import argparse
from pathlib import Path

import networkx as nx
import numpy as np

import aidcore as aid


def with_a_tenth_hidden(graph: aid.Graph, seed: int) -> aid.Graph:
    """Nodes that lose all their edges are left out, as an earlier list of edges would lack them."""
    sources, targets = graph.edges()
    hidden = np.random.default_rng(seed).permutation(len(sources))[: round(len(sources) / 10)]
    rest = graph.without_edges(sources[hidden], targets[hidden])
    return rest.take(rest.degrees() > 0)


def accuracy(graph: aid.Graph, seed: int) -> list[float]:
    """The AUC of the audit, the degree product and paths of three; then their precisions."""
    found = aid.audit(with_a_tenth_hidden(graph, seed), against=graph).accuracy.columns()
    return [*found["auc"], *found["precision"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", help="edge lists; else Davis's Southern women")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--quick", action="store_true", help="one seed")
    arguments = parser.parse_args()
    graphs = {Path(path).stem: aid.read(path, two_mode=True) for path in arguments.files}
    graphs = graphs or {"Southern women": aid.Graph(nx.davis_southern_women_graph())}
    seeds, rows = range(1 if arguments.quick else arguments.seeds), []
    print("Network: AUC of audit, degree product, paths of three; precision of the same")
    for name, graph in graphs.items():
        rows.append(np.mean([accuracy(graph, seed) for seed in seeds], axis=0))
        print(f"{name}:", *(f"{mean:.3f}" for mean in rows[-1]), flush=True)
    print("Mean:", *(f"{mean:.3f}" for mean in np.mean(rows, axis=0)))


if __name__ == "__main__":
    main()
