"""MILS against other ways to thin a network: figure 2l-p and extended figures 5 and 6."""

from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from scipy.stats import ks_2samp, wilcoxon

import aidcore as aid
from aidcore.extend import Array, spearman
from claims.checks import (
    Check,
    Claim,
    Part,
    Section,
    check,
    under,
)
from claims.settings import FOR_MANY_NETWORKS, Options, Setting

REMOVED = (0.2, 0.4, 0.6, 0.8)
RIVALS = ("random", "lowest-degree", "spectral")
PROPERTIES = {
    "clustering": "the change in mean clustering",
    "degrees": "the Kolmogorov-Smirnov distance",
    "edge betweenness": "1 less the rank correlation",
}
"""What MILS should preserve, and how the error is measured."""
SEEDS = 5
MOST_SOURCES = 600
"""In a larger network, betweenness counts the paths from a sample of this many nodes."""
BATCH = 0.1
"""Under the structural order, MILS removes this share of the edges left per scoring."""


def simple_graph(path: Path, node_order: str | None = None) -> aid.Graph:
    """The network in a file, undirected and without self-loops."""
    graph = aid.read(path, kind="graph", directed=False, node_order=node_order, quiet=True)
    ends = np.array(graph.edges())
    return aid.Graph.from_edges(graph.nodes, *ends[:, ends[0] != ends[1]])


def network_files(folder: Path) -> dict[str, Path]:
    """Files that differ only in their suffix count once."""
    paths = sorted(folder.iterdir(), reverse=True)
    named = {path.name.removeprefix("out.").partition(".")[0]: path for path in paths}
    return dict(sorted(named.items(), key=lambda item: item[0].lower()))


def resistances(graph: aid.Graph) -> Array:
    """Each edge's effective resistance. Grounding one node per component makes L invertible."""
    (a, b), diagonal = graph.edges(), graph.degrees().astype(float)
    diagonal[np.unique(graph.components(), return_index=True)[1]] += 1
    upper = sparse.coo_array((np.ones(len(a)), (a, b)), shape=(graph.size,) * 2)
    laplacian = (sparse.diags_array(diagonal) - upper - upper.T).tocsc()
    inverse = splu(laplacian, "MMD_AT_PLUS_A").solve(np.eye(graph.size))
    return inverse[a, a] + inverse[b, b] - 2 * inverse[a, b]


def rival_orders(graph: aid.Graph, seeds: int) -> list[list[Array]]:
    """For each of RIVALS, one or more orders in which the edges go."""
    (a, b), generator = graph.edges(), np.random.default_rng(0)
    degrees, weights = graph.degrees()[a] + graph.degrees()[b], resistances(graph)
    return [
        [generator.permutation(len(a)) for _ in range(seeds)],
        [np.lexsort((generator.random(len(a)), degrees))],
        # The last of these are a sample without replacement, in proportion to the weights.
        [np.argsort(weights / generator.exponential(size=len(a))) for _ in range(seeds)],
    ]


def mils_order(graph: aid.Graph, numbered: aid.Graph, setting: Setting) -> Array:
    """The edges of `graph` that MILS removes from `numbered`, which has the same labels."""
    pairs = zip(*(ends.tolist() for ends in graph.edges()), strict=True)
    position = {frozenset((graph.nodes[a], graph.nodes[b])): at for at, (a, b) in enumerate(pairs)}
    keep = len(position) - round(REMOVED[-1] * len(position))
    batch = BATCH if setting.structural else None
    removed = aid.mils(setting.graph(numbered), keep, batch=batch, **setting.keywords).elements
    return np.array([position[frozenset(edge)] for edge in removed])


def errors(graph: aid.Graph, methods: list[list[Array]]) -> Array:
    """The error by method, share removed and property. A method is some orders of removal."""
    edges = np.column_stack(graph.edges())
    sources = np.random.default_rng(0).permutation(graph.size)[:MOST_SOURCES].tolist()

    def figures(kept: Array) -> tuple[float, list[int], Array]:
        thin = igraph.Graph(graph.size, edges[kept].tolist())
        clustering = thin.transitivity_avglocal_undirected(mode="zero")
        return clustering, thin.degree(), np.array(thin.edge_betweenness(sources=sources))

    clustering, degrees, betweenness = figures(np.arange(len(edges)))

    def error(order: Array, share: float) -> list[float]:
        kept = np.delete(np.arange(len(edges)), order[: round(share * len(edges))])
        new = figures(kept)
        return [
            abs(new[0] - clustering),
            ks_2samp(new[1], degrees, method="asymp").statistic,
            1 - (spearman(new[2], betweenness[kept]) or 0.0),
        ]

    return np.array(
        [
            np.mean([[error(order, share) for share in REMOVED] for order in orders], axis=0)
            for orders in methods
        ]
    )


def preservation(found: Array, error: str, setting: Setting) -> list[Check]:
    """`found` is one property's error by network, method and share removed."""
    by_method = found.mean(axis=2).T
    own, rivals = by_method[FOR_MANY_NETWORKS.index(setting)], by_method[-len(RIVALS) :]
    p = np.array([wilcoxon(own, rival, alternative="less").pvalue for rival in rivals])
    means = dict(zip(RIVALS, rivals.mean(axis=1), strict=True))
    return [
        check("It beats all three controls", p, lambda each: each < 0.05),
        check(f"Its error, as {error}", own.mean(), None, "{:.3f}", controls=means),
    ]


def sparsification(options: Options) -> list[Part]:
    """figure 2l-p, MILS on real networks"""
    if options.quick:
        graphs = {f"trial {n}": aid.Graph(nx.gnm_random_graph(12, 30, seed=n)) for n in range(2)}
        listed = graphs
    elif folder := options.path("networks"):
        files = network_files(folder)
        graphs = {name: simple_graph(path) for name, path in files.items()}
        listed = {name: simple_graph(path, "appearance") for name, path in files.items()}
    else:
        return []
    by_network = []
    for name, graph in graphs.items():
        ours = [
            [mils_order(graph, listed[name] if it.node_order else graph, it)]
            for it in FOR_MANY_NETWORKS
        ]
        by_network.append(errors(graph, ours + rival_orders(graph, options.size(SEEDS, 1))))
    found = np.array(by_network)
    return [
        f"Each method removes {REMOVED[0]:.0%} to {REMOVED[-1]:.0%} of the edges of the networks "
        f"`{'`, `'.join(graphs)}`. To beat a control takes p < 0.05 in a Wilcoxon test over the "
        "networks. Spectral removal keeps edges in proportion to their effective resistance. "
        f"Under the structural order MILS uses `batch={BATCH}`.",
        *(
            Claim(
                key=f"MILS and {name}",
                source="2l-p",
                claim=f"MILS best preserves {name}",
                checks=under(FOR_MANY_NETWORKS, partial(preservation, found[..., at], error)),
            )
            for at, (name, error) in enumerate(PROPERTIES.items())
        ),
    ]


SECTION = Section("Sparsification", [sparsification])
