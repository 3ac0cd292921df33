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
from claims.page import Claim, Outcome, Part, Section, listing, table, under
from claims.settings import FOR_MANY_NETWORKS, Options, Setting

REMOVED = (0.2, 0.4, 0.6, 0.8)
RIVALS = ("random", "lowest-degree", "spectral")
PROPERTIES = ("clustering", "the degree distribution", "edge betweenness")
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


def preservation(found: Array, setting: Setting) -> Outcome:
    """`found` is one property's error by network, method and share removed."""
    ours, theirs = found[:, [FOR_MANY_NETWORKS.index(setting)]], found[:, -len(RIVALS) :]
    own, rivals = ours.mean(axis=2)[:, 0], theirs.mean(axis=2).T
    p = [wilcoxon(own, rival, alternative="less").pvalue for rival in rivals]
    as_well = np.diag(rivals.mean(axis=1) <= own.mean())
    return Outcome(
        result=f"Mean error {own.mean():.3f}. Of {ours.size} cases it wins "
        f"{listing((ours < theirs).sum(axis=(0, 2)), 'd')} (p = {listing(p, '.2g')})",
        holds=[each < 0.05 for each in p],
        control=f"Their mean errors: {listing(rivals.mean(axis=1), '.3f')}",
        rivals={"its rival": as_well.any(axis=0)},
        figures={"error": own.mean(), "rivals": rivals.mean(axis=1)},
    )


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
    methods = [*(f"MILS, {setting.name}" for setting in FOR_MANY_NETWORKS), *RIVALS]
    rows = [
        [name.removeprefix("the ").capitalize(), method, *(f"{it:.3f}" for it in by_share)]
        for name, by_method in zip(PROPERTIES, found.mean(axis=0).transpose(2, 0, 1), strict=True)
        for method, by_share in zip(methods, by_method, strict=True)
    ]
    claims = [
        Claim(
            key=f"MILS and {name}",
            source="figure 2l-p, extended figures 5 and 6",
            claim=f"MILS preserves {name} better than other methods",
            test="Its error is smaller (Wilcoxon over the networks, p < 0.05) than that of random; "
            "of lowest-degree; of spectral removal",
            outcomes=under(FOR_MANY_NETWORKS, partial(preservation, found[..., at])),
        )
        for at, name in enumerate(PROPERTIES)
    ]
    return [
        *claims,
        f"The networks are {', '.join(graphs)}, each undirected. Under the structural order MILS "
        f"removes {BATCH:.0%} of the remaining edges per scoring; otherwise it is exact. "
        "Lowest-degree removal takes the edges whose ends have the least degree in all. Spectral "
        "removal keeps a sample of the edges in proportion to their effective resistance, without "
        f"reweighting. It and random removal are means over {SEEDS} seeds.",
        "The error is the change in mean clustering; the Kolmogorov-Smirnov distance between the "
        "degree distributions; and 1 less the rank correlation between the kept edges' betweenness "
        f"before and after. Beyond {MOST_SOURCES} nodes, betweenness counts the paths from one "
        "sample of that many. Means over the networks:",
        table(["Property", "Method", *(f"{share:.0%} removed" for share in REMOVED)], rows),
    ]


SECTION = Section("Sparsification", [sparsification])
