"""How well an audit finds faults planted in real networks, beside the resource-allocation index."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial

import networkx as nx
import numpy as np
from joblib import Parallel, delayed
from scipy.stats import mannwhitneyu

import aidcore as aid

Scorer = Callable[[np.ndarray, bool], np.ndarray]
"""From an adjacency matrix to a score for each edge (unexpected) or each absent pair (missing)."""


def resource_allocation(adjacency: np.ndarray, missing: bool) -> np.ndarray:
    index = adjacency / adjacency.sum(axis=0).clip(1) @ adjacency
    return index if missing else -index


def audit(adjacency: np.ndarray, missing: bool, **options: object) -> np.ndarray:
    found = aid.audit(adjacency, relabelings=32, candidates=None if missing else 0, **options)
    columns, scores = (
        (found.missing if missing else found.edges).columns(),
        np.zeros(adjacency.shape),
    )
    scores[columns["source"], columns["target"]] = columns["value"]
    return scores + scores.T


METHODS: dict[str, Scorer] = {
    "Resource-allocation index": resource_allocation,
    "`aid.audit`": audit,
    "With `prior=flat`": partial(audit, estimator="bdm-code-sliding:prior=flat"),
    "With `bdm-sliding`": partial(audit, estimator="bdm-sliding"),
    "With `bdm-sliding`, random orders": partial(audit, estimator="bdm-sliding", order="random"),
}


def auc(scores: np.ndarray, planted: np.ndarray) -> float:
    wins = mannwhitneyu(scores[planted], scores[~planted], method="asymptotic").statistic
    return wins / planted.sum() / (~planted).sum()


def shuffled(generator: np.random.Generator, *matrices: np.ndarray) -> list[np.ndarray]:
    order = generator.permutation(len(matrices[0]))
    return [matrix[np.ix_(order, order)] for matrix in matrices]


def trial(true: np.ndarray, score: Scorer, seed: int) -> Iterator[float]:
    """The AUC for spurious edges and for missing ones, the precision, and the AUC for impostors."""
    generator, size, degrees = np.random.default_rng(seed), len(true), true.sum(axis=0)
    by_degree, edges = degrees / degrees.sum(), np.argwhere(np.triu(true))

    seen = true.copy()
    while (seen - true).sum() < 2 * max(round(0.05 * len(edges)), 1):
        a, b = generator.choice(size, 2, replace=False, p=by_degree)
        seen[a, b] = seen[b, a] = 1
    seen, truth = shuffled(generator, seen, true)
    present = np.triu(seen) > 0
    yield auc(score(seen, False)[present], truth[present] == 0)

    seen = true.copy()
    a, b = generator.choice(edges, round(0.1 * len(edges)), replace=False).T
    seen[a, b] = seen[b, a] = 0
    seen, truth = shuffled(generator, seen, true)
    absent = np.triu(1 - seen, 1) > 0
    scores, hidden = score(seen, True)[absent], truth[absent] == 1
    yield auc(scores, hidden)
    yield hidden[np.argsort(-scores, kind="stable")[: hidden.sum()]].mean()

    seen = np.pad(true, (0, max(round(0.05 * size), 1)))
    for node in range(size, len(seen)):
        degree = generator.choice(degrees[degrees >= 3])
        neighbours = generator.choice(size, degree, replace=False, p=by_degree)
        seen[node, neighbours] = seen[neighbours, node] = 1
    seen, impostors = shuffled(generator, seen, np.diag(np.arange(len(seen)) >= size))
    judged = seen.sum(axis=0) >= 3
    means = (score(seen, False) * seen).sum(axis=0)[judged] / seen.sum(axis=0)[judged]
    yield auc(means, impostors.diagonal()[judged])


def scores_of(graph: aid.Graph, score: Scorer, seed: int) -> list[float]:
    simple = aid.Graph(graph, directed=False).to_numpy() * (1 - np.eye(graph.size, dtype=int))
    return list(trial(simple, score, seed))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "files", nargs="*", help="networks of up to 1,000 nodes; else the karate club"
    )
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--quick", action="store_true", help="one seed, and no variants")
    arguments = parser.parse_args()
    graphs = [aid.read(path, kind="graph") for path in arguments.files]
    graphs = [it for it in graphs if it.size <= 1000] or [aid.Graph(nx.karate_club_graph())]
    seeds = range(1 if arguments.quick else arguments.seeds)
    print("| | Spurious edges | Missing edges | Precision of the top missing | Impostors |")
    print("|---|---|---|---|---|")
    for name, score in list(METHODS.items())[: 2 if arguments.quick else None]:
        trials = (delayed(scores_of)(graph, score, seed) for graph in graphs for seed in seeds)
        means = np.mean(Parallel(arguments.jobs)(trials), axis=0)
        print(f"| {name} | {' | '.join(f'{mean:.3f}' for mean in means)} |", flush=True)


if __name__ == "__main__":
    main()
