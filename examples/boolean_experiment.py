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
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse, stats

import aidcore as aid
from aid_orders.structural import Structural
from aidcore.cli import Output
from aidcore.extend import PERTURBING_ESTIMATOR, TIE, Array, Table

PERTURBATIONS = ("delete-node", "delete-edge")
SOURCES = ("constant", "hold")
LARGER_NODES = 14
LARGER_GRAPHS = 200

CELL_BITS = np.zeros((5, 5), np.int64)
"""The bit that stands for each possible edge in the code of a five-node digraph."""
CELL_BITS[~np.eye(5, dtype=bool)] = 2 ** np.arange(20)


class Valuation(NamedTuple):
    """How the elements get their information values."""

    estimator: str = PERTURBING_ESTIMATOR
    order: str = "shuffled"
    """The nodes are "given", "shuffled" once, or in the order "structural"."""
    relabelings: int = 8
    """How many structural orders are averaged."""
    corrected: bool = True
    """As the supplement says: value the largest component, and on five nodes equate orbits."""


class Removals(NamedTuple):
    """Every removal of one kind from equally large graphs. The axes start with graph, element."""

    cells: tuple[Array, Array]
    """Each element's row and column in the adjacency matrix. A node lies on the diagonal."""
    degrees: Array
    matrices: Array
    left: Array
    """A mask of the nodes that are left."""
    largest: Array
    """A mask of the largest component that is left."""


class Trial(NamedTuple):
    """What those removals do under one dynamics. The arrays have a row per graph."""

    setting: tuple[str, str, str, str]
    """The family of graphs, the perturbation, the function and what sources do."""
    picks: dict[str, Array]
    degrees: Array
    before: Array
    after: Array


class Finding(NamedTuple):
    """One strategy against random removal, over the graphs in which it picks anything."""

    family: str
    perturbation: str
    function: str
    sources: str
    strategy: str
    graphs: int
    change: float
    """The mean change in the number of attractors."""
    random_change: float
    difference: float
    """The mean of log2(attractors left), less the same for a random element of the same graph."""
    effect_size: float
    """Cohen's d for pairs: the difference over its standard deviation."""
    p: float
    """Of a two-sided paired t-test, with Holm's correction over the whole study."""
    matched_effect_size: float
    """The effect size against a random element of the same graph and degree."""
    matched_p: float


@cache
def isomorphism_classes() -> Array:
    """For the code of each five-node digraph, the least code of any isomorphic one."""
    bits = np.arange(1024)[:, None] >> np.arange(10) & 1
    least = np.arange(2**20)
    for order in permutations(range(5)):
        moved = CELL_BITS[np.ix_(order, order)][CELL_BITS > 0]
        np.minimum(least, np.add.outer(bits @ moved[10:], bits @ moved[:10]).ravel(), out=least)
    return least


def reachable(matrices: Array) -> Array:
    """Whether two nodes of a graph lie in one component."""
    size = matrices.shape[-1]
    steps = matrices + matrices.swapaxes(1, 2) + np.eye(size)
    return np.asarray(np.linalg.matrix_power(steps, size) > 0)


def largest_components(matrices: Array, nodes: Array) -> Array:
    """A mask of each graph's largest component among `nodes`."""
    reach = reachable(matrices)
    sizes = reach.sum(axis=2) * nodes
    masks, most = reach[np.arange(len(reach)), sizes.argmax(axis=1)], sizes.max(axis=1)
    # Between equally large components, choose as aidcore does.
    for at in np.flatnonzero((sizes == most[:, None]).sum(axis=1) > most):
        graph = aid.Graph(matrices[at], directed=True).take(nodes[at])
        masks[at] = np.isin(np.arange(len(nodes[at])), graph.largest_component().nodes)
    return np.asarray(masks)


def five_node_digraphs() -> Array:
    """The adjacency matrices of the connected five-node digraphs, up to isomorphism."""
    matrices = np.unique(isomorphism_classes())[:, None, None] & CELL_BITS > 0
    return np.asarray(matrices[reachable(matrices).all(axis=(1, 2))], np.uint8)


def removals(graphs: Array, perturbation: str) -> Removals:
    """`graphs` are adjacency matrices, with equally many edges if edges are to be removed."""
    count, size = graphs.shape[:2]
    which, degrees = np.arange(count)[:, None], graphs.sum(axis=1) + graphs.sum(axis=2)
    if perturbation == "delete-edge":
        rows, columns = (ends.reshape(count, -1) for ends in np.nonzero(graphs)[1:])
        degrees = degrees[which, rows] + degrees[which, columns]
    else:
        rows = columns = np.tile(np.arange(size), (count, 1))
    each = np.arange(rows.shape[1])
    matrices = np.repeat(graphs[:, None], len(each), axis=1)
    left = np.ones(matrices.shape[:3], dtype=bool)
    if perturbation == "delete-edge":
        matrices[which, each, rows, columns] = 0
    else:
        left[:, each, each] = False
        matrices = restricted(matrices, left)
    largest = largest_components(matrices.reshape(-1, size, size), left.reshape(-1, size))
    return Removals((rows, columns), degrees, matrices, left, largest.reshape(left.shape))


def restricted(matrices: Array, nodes: Array) -> Array:
    return matrices * nodes[..., :, None] * nodes[..., None, :]


def complexities(matrices: Array, nodes: Array, numberings: Array, name: str) -> Array:
    """C of the subgraph on each mask of nodes, in the numbering of the graph that it comes from."""
    estimator, bits = aid.estimator(name), np.zeros(nodes.shape[:2])
    positions = numberings[:, None, :]
    present = np.take_along_axis(nodes, positions, axis=2)
    positions, sizes = np.broadcast_to(positions, nodes.shape), nodes.sum(axis=2)
    for size in np.unique(sizes).tolist():
        chosen = sizes == size
        order = positions[chosen][present[chosen]].reshape(-1, size)
        cells = matrices[chosen][
            np.arange(len(order))[:, None, None], order[..., None], order[:, None]
        ]
        found = estimator.batch_complexities(aid.Graph(cells[0], directed=True), cells)
        if found is None:
            found = [aid.complexity(aid.Graph(each, directed=True), estimator) for each in cells]
        bits[chosen] = found
    return bits


def numberings(graphs: Array, valuation: Valuation, seed: int) -> Array:
    """The node positions by numbering and graph."""
    given = np.tile(np.arange(graphs.shape[1]), (1, len(graphs), 1))
    if valuation.order == "given":
        return given
    shuffled = np.random.default_rng(seed).permuted(given, axis=2)
    if valuation.order == "shuffled":
        return shuffled
    estimator, found = aid.estimator(valuation.estimator), []
    for matrix, order in zip(graphs, shuffled[0], strict=True):
        graph = aid.Graph(matrix[np.ix_(order, order)], directed=True)
        found.append(order[list(Structural().arrange(graph, estimator, 0, valuation.relabelings))])
    return np.swapaxes(found, 0, 1)


def information_values(
    graphs: Array, removed: Removals, orders: Array, valuation: Valuation
) -> Array:
    """The mean value of each element over the numberings in `orders`."""
    nodes = removed.largest if valuation.corrected else removed.left
    whole, values = np.ones_like(nodes[:, :1]), []
    for order in orders:
        before = complexities(graphs[:, None], whole, order, valuation.estimator)
        values.append(before - complexities(removed.matrices, nodes, order, valuation.estimator))
    if valuation.corrected and graphs.shape[1] == 5:
        return least_in_orbit(graphs, removed, np.array(values)).mean(axis=0)
    return np.mean(values, axis=0)


def least_in_orbit(graphs: Array, removed: Removals, values: Array) -> Array:
    """For each numbering, give elements that an automorphism exchanges the value nearest 0."""
    at = (slice(None), np.arange(len(graphs))[:, None], *removed.cells)
    grid = np.zeros((len(values), *graphs.shape))
    grid[at] = values
    for order in map(list, permutations(range(graphs.shape[1]))):
        symmetric = (graphs[:, order][:, :, order] == graphs).all(axis=(1, 2))
        own = grid[:, symmetric]
        image = own[:, :, order][:, :, :, order]
        grid[:, symmetric] = np.where(np.abs(image) < np.abs(own), image, own)
    return grid[at]


def strategies(values: Array, degrees: Array, nodes: int) -> dict[str, Array]:
    """A mask of the elements that each strategy picks."""
    threshold = np.log2(nodes) + TIE
    return {
        "negative": values < -threshold,
        "neutral": np.abs(values) <= threshold,
        "positive": values > threshold,
        "least value": values <= values.min(axis=1, keepdims=True) + TIE,
        "greatest value": values >= values.max(axis=1, keepdims=True) - TIE,
        "least degree": degrees == degrees.min(axis=1, keepdims=True),
        "greatest degree": degrees == degrees.max(axis=1, keepdims=True),
    }


def attractor_counts(matrices: Array, nodes: Array, function: str, seed: int = 0) -> Array:
    """For each of SOURCES, the number of attractors of the subgraph on each mask of nodes."""
    inputs = (1 << np.arange(matrices.shape[1])) @ restricted(matrices, nodes)
    successors = next_states(inputs, function, seed)
    counts = np.tile(cycle_counts(successors), (2, 1))
    # A node without inputs is constant so far. Where there is one, let it hold its state instead.
    sources = (((inputs == 0) & nodes) @ (1 << np.arange(nodes.shape[1]))).astype(np.uint16)
    if (some := sources > 0).any():
        held, states = sources[some, None], np.arange(successors.shape[1], dtype=np.uint16)
        counts[1, some] = cycle_counts(successors[some] & ~held | states & held)
    return counts


def next_states(inputs: Array, function: str, seed: int) -> Array:
    """The successor of every state of each network, given each node's inputs as a bit mask.

    To the function "random", a truth table for each node, a removed input reads as off.
    """
    states = np.arange(1 << inputs.shape[1], dtype=np.uint16)
    successors = np.zeros((len(inputs), len(states)), dtype=np.uint16)
    generator = np.random.default_rng(seed)
    for node, masks in enumerate(inputs.T.astype(np.uint16)):
        distinct, which = np.unique(masks, return_inverse=True)
        seen = states & distinct[:, None]
        if function == "random":
            is_on = generator.integers(2, size=len(states), dtype=np.uint8)[seen]
        elif function == "xor":
            is_on = np.bitwise_count(seen) & 1
        else:
            is_on = seen == distinct[:, None] if function == "and" else seen > 0
        successors |= (is_on.astype(np.uint16) << node)[which]
    return successors


def cycle_counts(successors: Array) -> Array:
    """The number of cycles in each row's map, which is that of its connected components."""
    count, size = successors.shape
    states, flat = None, (successors + np.arange(0, count * size, size)[:, None]).ravel()
    # States that nothing leads to lie on no cycle. Drop them for as long as they are many.
    while True:
        is_reached = np.zeros(len(flat), dtype=bool)
        is_reached[flat] = True
        reached, before = np.flatnonzero(is_reached), len(flat)
        numbers = np.empty(before, dtype=np.intp)
        numbers[reached] = np.arange(len(reached))
        states, flat = reached if states is None else states[reached], numbers[flat[reached]]
        if len(flat) > 0.75 * before:
            break
    edges = sparse.csr_array((np.ones(len(flat)), flat, np.arange(len(flat) + 1)), (len(flat),) * 2)
    cycles, labels = sparse.csgraph.connected_components(edges, connection="weak")
    owners = np.empty(cycles, dtype=np.intp)
    owners[labels] = states // size
    return np.bincount(owners, minlength=count)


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


def larger_graphs(family: str, count: int, nodes: int, seed: int) -> Array:
    """Connected graphs in the order of their generator, with edges that point at random."""
    generator = np.random.default_rng(seed)
    draw: Callable[[], Any] = {
        "complete": lambda: nx.complete_graph(nodes),
        "random": lambda: nx.gnm_random_graph(nodes, 2 * (nodes - 2), seed=generator),
        "scale-free": lambda: nx.barabasi_albert_graph(nodes, 2, seed=generator),
    }[family]
    graphs = []
    while len(graphs) < count:
        if nx.is_connected(drawn := draw()):
            upper = np.triu(nx.to_numpy_array(drawn, dtype=np.uint8))
            turned = upper * generator.integers(2, size=upper.shape, dtype=np.uint8)
            graphs.append(upper - turned + turned.T)
    return np.array(graphs)


def paired_test(differences: Array) -> tuple[float, float]:
    """Cohen's d and the p-value, or NaN where the differences do not vary."""
    if len(differences) < 2 or np.ptp(differences) < TIE:
        return np.nan, np.nan
    size = float(differences.mean() / differences.std(ddof=1))
    return size, 2 * float(stats.t.sf(abs(size) * len(differences) ** 0.5, len(differences) - 1))


def holm(p_values: Array) -> Array:
    """The p-values corrected for their number. A NaN is no test."""
    order = np.argsort(p_values)[: np.count_nonzero(~np.isnan(p_values))]
    corrected = p_values.copy()
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1)


def findings(trials: Iterable[Trial]) -> list[Finding]:
    """Random removal enters as the mean over all elements, so the control adds no noise."""
    by_graph: dict[tuple[str, ...], list[Array]] = defaultdict(list)
    for setting, picks, degrees, before, after in trials:
        change, logarithm = after - before, np.log2(after)
        peers = degrees[:, :, None] == degrees[:, None, :]
        outcomes = np.broadcast_arrays(
            change,
            change.mean(axis=1, keepdims=True),
            logarithm - logarithm.mean(axis=1, keepdims=True),
            logarithm - (peers * logarithm[:, None, :]).sum(axis=2) / peers.sum(axis=2),
        )
        for strategy, picked in picks.items():
            if (some := picked.any(axis=1)).any():
                sums = (np.array(outcomes) * picked).sum(axis=2)
                by_graph[(*setting, strategy)].append((sums[:, some] / picked[some].sum(axis=1)).T)
    tables = {key: np.concatenate(parts) for key, parts in by_graph.items()}
    tests = np.array([[paired_test(t[:, 2]), paired_test(t[:, 3])] for t in tables.values()])
    tests[:, 0, 1], tests[:, 1, 1] = holm(tests[:, 0, 1]), holm(tests[:, 1, 1])
    return [
        Finding._make([*key, len(table), *table.mean(axis=0)[:3].tolist(), *test.ravel().tolist()])
        for (key, table), test in zip(tables.items(), tests, strict=True)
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
