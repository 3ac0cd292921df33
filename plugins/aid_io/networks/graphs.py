"""From names and edges to a Graph, with an account of what was merged or ignored."""

import math
import re
from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any

import numpy as np

import aidcore as aid
from aid_io.common import limits
from aid_io.common.wording import quoted
from aid_io.networks import two_mode
from aidcore.extend import Array, Floats, ReadOptions, counted, two_mode_labels

_DIGITS = re.compile("[0-9]+")


def natural_order(names: Sequence[str]) -> Array:
    """The positions that sort names with their numbers by value, ignoring case.

    >>> natural_order(["g10", "G9", "a", "2"]).tolist()
    [3, 2, 1, 0]
    """
    joined = "\n".join(names)
    if re.fullmatch(r"(?:(?:0|[1-9][0-9]{0,17})(?:\n|\Z))++", joined):
        return np.argsort(np.array(list(map(int, names))))
    keys = [f"{_DIGITS.sub(_by_value, name.casefold())}\0\0{name}" for name in names]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def _by_value(digits: re.Match[str]) -> str:
    number = digits[0].lstrip("0")
    return f"\0{chr(min(len(number), 50_000) + 1)}{number}"


def number_in(word: str) -> float | None:
    """The finite number that a word spells, with a point or a comma, if any."""
    try:
        value = float(word.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def in_order_asked(
    nodes: Sequence[Hashable],
    sources: Array,
    targets: Array,
    options: ReadOptions,
    mentions: Array | None = None,
) -> tuple[Sequence[Hashable], Array, Array]:
    """The nodes of a list, and its edges' ends, renumbered if --node-order asks for appearance.

    `mentions` are the nodes as the file names them. By default each edge names its source first.
    """
    if options.node_order != "appearance":
        return nodes, sources, targets
    mentions = np.column_stack([sources, targets]).ravel() if mentions is None else mentions
    first = np.full(len(nodes), len(mentions))
    np.minimum.at(first, mentions, np.arange(len(mentions)))
    order = np.argsort(first, kind="stable")
    position = np.argsort(order)
    return [nodes[index] for index in order.tolist()], position[sources], position[targets]


def from_names(
    mentions: Sequence[str],
    edges: Sequence[tuple[str, str, float]],
    options: ReadOptions,
    notes: list[str],
    *,
    directed: bool,
    is_list: bool = False,
) -> aid.Graph:
    """The graph of named ends and weights. Nodes come as mentioned, but in a list naturally."""
    nodes = list(dict.fromkeys(mentions))
    if is_list and options.node_order != "appearance":
        nodes = [nodes[index] for index in natural_order(nodes)]
    place = {node: index for index, node in enumerate(nodes)}
    sources = np.array([place[source] for source, _, _ in edges], np.int64)
    targets = np.array([place[target] for _, target, _ in edges], np.int64)
    weights = np.array([weight for *_, weight in edges], np.float64)
    return assemble(
        nodes, sources, targets, weights, directed=directed, options=options, notes=notes
    )


def from_two_sides(
    names: Sequence[Sequence[Hashable]],
    rows: Array,
    columns: Array,
    values: Floats,
    options: ReadOptions,
    notes: list[str],
) -> aid.Graph:
    """The two-mode graph of a matrix's non-zero cells, given the names of its rows and columns."""
    return assemble(
        labels_of_sides(names, notes),
        rows,
        columns + len(names[0]),
        values if options.symbolize or (values != 1).any() else None,
        directed=bool(options.directed),
        options=options,
        notes=notes,
        sides=np.repeat([0, 1], [len(side) for side in names]),
    )


def labels_of_sides(names: Sequence[Sequence[Hashable]], notes: list[str]) -> list[Hashable]:
    """The nodes of both sides in turn, with a note if they had to be renamed."""
    labels = two_mode_labels(*names)
    if not set(names[0]).isdisjoint(names[1]):
        notes.append("the sides share names, so each name now starts with L or R")
    return labels


def assemble(
    nodes: Sequence[Hashable],
    sources: Array,
    targets: Array,
    weights: Floats | None,
    *,
    directed: bool,
    options: ReadOptions,
    notes: list[str],
    sides: Array | None = None,
) -> aid.Graph:
    """The graph of these edges between node positions. Of repeated edges the heaviest stays."""
    limits.check_nodes(len(nodes))
    if sides is None and options.two_mode:
        sides = two_mode.sides_by_end(len(nodes), sources, targets)
    if (merged := _folded(nodes, options, notes, sides)) is not None:
        nodes, moved = merged
        sources, targets = moved[sources], moved[targets]
        sides = None if sides is None else sides[np.unique(moved, return_index=True)[1]]
    if sides is None and options.two_mode is None:
        two_mode.note_separate_ends(len(nodes), sources, targets, notes)
    if weights is not None and np.isnan(weights).all():
        weights = None
    if options.symbolize:
        kept = _symbolized_edges(weights, options, notes)
        sources, targets = sources[kept], targets[kept]
        weights = None if weights is None else weights[kept]
    _note_weights(weights, options, notes)
    if _note_repeats(len(nodes), sources, targets, directed, notes) and weights is not None:
        # The lines' order must not decide which weight stays.
        order = np.argsort(-weights)
        sources, targets, weights = sources[order], targets[order], weights[order]
        notes.append("each merged edge keeps its greatest weight")
    return aid.Graph.from_edges(
        nodes, sources, targets, directed=directed, edge_weights=weights, sides=sides
    )


def from_networkx(network: Any, options: ReadOptions, notes: list[str]) -> aid.Graph:
    """The graph with its attributes. Of repeated edges the heaviest stays, or else the first."""
    import networkx as nx

    nodes = list(network)
    moved = np.arange(len(nodes))
    if (merged := _folded(nodes, options, notes)) is not None:
        nodes, moved = list(merged[0]), merged[1]
    position = dict(zip(network, moved.tolist(), strict=True))
    edges = [(position[u], position[v], data) for u, v, data in network.edges(data=True)]
    _adopt_weights([data for *_, data in edges], notes)
    found = [data.get("weight") for *_, data in edges]
    weights = np.array([value if isinstance(value, Real) else math.nan for value in found], float)
    weighted = None if np.isnan(weights).all() else weights
    if options.symbolize:
        edges = [edges[index] for index in _symbolized_edges(weighted, options, notes)]
    _note_weights(weighted, options, notes)
    directed = network.is_directed() and options.directed is not False
    sources, targets = (np.array([edge[end] for edge in edges], np.int64) for end in (0, 1))
    _note_repeats(len(nodes), sources, targets, directed, notes, hint=False)
    if options.directed and not directed:
        notes.append("the file's edges are undirected, so each now runs both ways")
    simple: Any = nx.DiGraph() if directed else nx.Graph()
    simple.graph.update((key, value) for key, value in network.graph.items() if value != {})
    simple.add_nodes_from(nodes)
    simple.add_nodes_from((nodes[position[node]], data) for node, data in network.nodes(data=True))
    for source, target, data in edges:
        known = simple.get_edge_data(nodes[source], nodes[target])
        if known is None:
            simple.add_edges_from([(nodes[source], nodes[target], data)])
        elif _weight_of(data) > _weight_of(known):
            known.clear()
            known.update(data)
    graph = aid.Graph(simple)
    # A forest has no cycle, so it could not but have two sides.
    has_cycles = simple.number_of_edges() >= max(graph.size, two_mode.LEAST_EDGES)
    if graph.sides is None and options.two_mode is None and has_cycles and nx.is_bipartite(simple):
        notes.append(f"every edge runs between two sets of nodes ({two_mode.ADVICE})")
    return graph


def _weight_of(data: dict[str, Any]) -> float:
    return float(data["weight"]) if isinstance(data.get("weight"), Real) else -math.inf


def _adopt_weights(records: list[dict[str, Any]], notes: list[str]) -> None:
    """Where no edge has a weight, take the attribute that Newman's and D3's files keep it in."""
    for key in ("weight", "Weight", "value"):
        if holders := [data for data in records if isinstance(data.get(key), Real)]:
            for data in holders:
                data.setdefault("weight", data[key])
            notes += [f"the weights are the attribute {key!r}"] * (key != "weight")
            return


def labels_if_distinct(ids: Sequence[Any], labels: Sequence[Any], notes: list[str]) -> list[str]:
    """The nodes' names: their labels, with the id added where a label is shared."""
    names = [
        str(key if label in (None, "") else label) for key, label in zip(ids, labels, strict=True)
    ]
    seen: dict[str, int] = {}
    for name in names:
        seen[name] = seen.get(name, 0) + 1
    if len(seen) == len(names):
        return names
    shared = next(name for name in names if seen[name] > 1)
    notes.append(f"nodes that share a label, such as {quoted(shared)}, have their id added")
    return [
        name if seen[name] == 1 else f"{name} ({key})" for key, name in zip(ids, names, strict=True)
    ]


def _folded(
    nodes: Sequence[Hashable], options: ReadOptions, notes: list[str], sides: Array | None = None
) -> tuple[list[Hashable], Array] | None:
    """With --fold-case, the remaining names and where each node goes. Without it, a warning."""
    if isinstance(nodes, range) or _are_digits(nodes):
        return None
    keys = [node.casefold() if isinstance(node, str) else node for node in nodes]
    if sides is not None:  # nodes of different sides are never the same
        keys = list(zip(sides.tolist(), keys, strict=True))
    if len(set(keys)) == len(keys):
        return None
    first: dict[Hashable, int] = {}
    owners = np.array([first.setdefault(key, index) for index, key in enumerate(keys)])
    twin = int(np.argmax(owners != np.arange(len(keys))))
    clash = (
        f"{counted(len(keys) - len(first), 'name')} that only case tells from another "
        f"({quoted(str(nodes[owners[twin]]))}, {quoted(str(nodes[twin]))})"
    )
    if not options.fold_case:
        notes.append(f"kept {clash}, which --fold-case would merge")
        return None
    notes.append(f"merged {clash}")
    kept = list(first.values())
    return [nodes[index] for index in kept], np.searchsorted(kept, owners)


def _are_digits(nodes: Sequence[Any]) -> bool:
    """Whether every name is a text of digits, which one pass over them all can tell."""
    try:
        return "".join(nodes).encode().isdigit()
    except (TypeError, UnicodeError):
        return False


def _symbolized_edges(weights: Floats | None, options: ReadOptions, notes: list[str]) -> Array:
    """The edges whose weight gets a symbol above 0."""
    check_graph_symbolizing(options)
    if weights is None:
        raise aid.OptionError("--symbolize needs weights on the edges. Omit it.")
    kept = np.flatnonzero(options.symbolized(np.where(np.isnan(weights), 1, weights)).cells())
    notes.append(
        f"by {options.symbolize}, dropped the {len(weights) - len(kept):,} lightest "
        f"of {counted(len(weights), 'listed edge')}"
    )
    return kept


def check_graph_symbolizing(options: ReadOptions) -> None:
    if needs_sequence(options):
        raise aid.OptionError(
            "A graph has no differences, patterns or scales. Symbolize by median or threshold=X."
        )


def needs_sequence(options: ReadOptions) -> bool:
    """Whether --symbolize makes each symbol from several values in a row."""
    is_by_order = (options.symbolize or "").strip().startswith(("difference", "ordinal"))
    return is_by_order or (options.scale or 1) > 1


def _note_weights(weights: Floats | None, options: ReadOptions, notes: list[str]) -> None:
    if weights is None:
        if options.weights:
            notes.append("found no weights (in a table, name their column third in --columns)")
        return
    if not options.weights:
        notes.append("ignored the weights (--weights N makes them count)")
    if (options.weights or options.symbolize) and (missing := int(np.isnan(weights).sum())):
        notes.append(f"took 1 for {counted(missing, 'missing weight')}")
    if not options.symbolize and (zeros := int((weights == 0).sum())):
        notes.append(f"kept {counted(zeros, 'edge')} of weight 0 (see --symbolize threshold=0)")


def pair_counts(size: int, sources: Array, targets: Array) -> tuple[int, int]:
    """The numbers of distinct ordered pairs and of distinct unordered ones."""
    if not len(sources):
        return 0, 0
    # One sort serves both: a key is the unordered pair, with the direction in its last bit.
    keys = np.minimum(sources, targets, dtype=np.int64)
    keys *= size
    keys += np.maximum(sources, targets)
    keys <<= 1
    keys += sources > targets
    keys.sort()
    changes = keys[1:] ^ keys[:-1]
    return 1 + int(np.count_nonzero(changes)), 1 + int(np.count_nonzero(changes > 1))


def is_mirrored(size: int, sources: Array, targets: Array) -> bool:
    """Whether every edge is also listed the other way."""
    apart = sources != targets
    ordered, unordered = pair_counts(size, sources[apart], targets[apart])
    return ordered == 2 * unordered > 0


def _note_repeats(
    size: int,
    sources: Array,
    targets: Array,
    directed: bool,
    notes: list[str],
    *,
    hint: bool = True,
) -> bool:
    """Say how many edges are merged, and return whether any are."""
    ordered, unordered = pair_counts(size, sources, targets)
    if repeats := len(sources) - ordered:
        notes.append(f"merged {counted(repeats, 'repeated edge')}")
    both_ways = ordered - unordered
    # Of the unordered pairs of a mirrored list, only the loops are not listed both ways.
    if both_ways and unordered - both_ways == len(np.unique(sources[sources == targets])):
        merged = ", so it may be --undirected" if directed else " and counts once"
        notes.append(f"every pair is listed both ways{merged}")
    elif both_ways and not directed:
        advice = " but not the rest, so it may be --directed" if hint else ""
        notes.append(f"merged {counted(both_ways, 'pair')} listed both ways{advice}")
    return bool(repeats or (both_ways and not directed))
