"""Tables with one edge in each row."""

import json
import re
from collections.abc import Hashable, Sequence

import numpy as np

import aidcore as aid
from aid_io.common.wording import listed, quoted
from aid_io.networks import graphs, konect, saving, two_mode
from aid_io.networks.edge_rows import check_rows
from aid_io.tables import headings
from aid_io.tables.cells import EMPTY, MISSING, TextTable
from aid_io.tables.writing import altered, delimited, in_quotes
from aidcore.extend import Array, Floats, ReadOptions, counted, safe_cell

VERSION = 1
"""Of the edge lists that aidcore writes."""
OWN = re.compile(r"# aidcore edge list (\d{1,9}), (un)?directed")

_SNAP = re.compile(r"#\s*(un)?directed\b.{0,20}(graph|network)", re.IGNORECASE)
_WEIGHT_IN_BRACES = re.compile(r"""['"]weight['"]: (?:np\.\w+\()?([-+]?\d+\.?\d*(?:e[-+]?\d+)?)""")
_WHOLE_FLOAT = re.compile(r"(0|[1-9]\d{0,14})[.,]0+|\d(\.\d+)?[eE]\+(0\d|1[0-4])")


class EdgeListWriter(saving.NamedGraphWriter):
    """A graph as lines of edges, under comments that keep its nodes, sides and direction."""

    name, suffixes = "edges", (".txt", ".edges", ".edgelist")

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        names = saving.names_of(graph, losses)
        lines = [
            f"# aidcore edge list {VERSION}, {'' if graph.directed else 'un'}directed",
            f"# nodes: {json.dumps(names, ensure_ascii=False)}",
        ]
        if graph.sides is not None:
            lines.append(f"# sides: {''.join(map(str, graph.sides.tolist()))}")
        if any(re.search(r'[\s#"]', name) for name in names):
            losses.append(
                "names with spaces, quotes or # in a form that networkx reads (use .graphml)"
            )
        needs_quotes = re.compile(r"""^[\s#%']|"|\s$""").search
        cells = [in_quotes(name) if needs_quotes(name) else name for name in names]
        form = "{{'weight': {}}}" if suffix == ".edgelist" else "{}"
        for source, target, *weight in saving.edges_of(graph, cells, losses):
            lines.append("\t".join([source, target, *map(form.format, weight)]))
        return "\n".join([*lines, ""]).encode()


class EdgeTableWriter(saving.NamedGraphWriter):
    """A graph as a plain table, as spreadsheets and Gephi read it."""

    name, suffixes = "edge-table", (".csv", ".tsv")

    def obstacle(self, graph: aid.Graph, suffix: str) -> str | None:
        return saving.name_clash([safe_cell(name).strip() for name in saving.names_of(graph, [])])

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        names = saving.names_of(graph, losses)
        edges = saving.edges_of(graph, names, losses)
        header = ["source", "target", "weight"][: max(map(len, edges), default=2)]
        losses.append("the node order (use .graphml)")
        if graph.sides is not None:
            one_way = not graph.directed or not graph.sides[graph.edges()[0]].any()
            losses.append("that it has two sides" + " (read it with --two-mode)" * one_way)
        if not edges:
            losses.append("anything of a graph without edges")
        if isolated := int(np.count_nonzero(graph.degrees() == 0)):
            losses.append(f"isolated nodes ({isolated:,})")
        if altered(names):
            losses.append("names that a spreadsheet would run or trim")
        kind = ["directed"] * graph.directed
        rows = ([*edge, *[None] * (len(header) - len(edge)), *kind] for edge in edges)
        return delimited(
            [header + ["type"] * graph.directed, *rows], "," if suffix == ".csv" else "\t"
        )


def dialect(table: TextTable) -> str:
    """Whose edge list the comments say that this is, if anyone's."""
    first = table.preamble[0] if table.preamble else ""
    if OWN.match(first):
        return "aidcore"
    if konect.HEADER.match(first):
        return "KONECT"
    return "SNAP" if any(map(_SNAP.match, table.preamble)) else ""


def read(
    table: TextTable, names: list[str], ends: tuple[int, int], options: ReadOptions
) -> aid.Graph:
    """The graph in the rows below any title and header."""
    declared = _declared_nodes(table)
    stated = konect.Konect(table) if dialect(table) == "KONECT" else None
    if not len(table) and declared is None:
        raise table.source.error("there are no edges. The file may be truncated.", 1)
    _note_declared_edges(table)
    if names and ends != (0, 1) and not options.columns and max(ends) < len(names):
        table.notes.append("edges run from {} to {}".format(*(quoted(names[end]) for end in ends)))
    sources, targets = (table.column(end) for end in ends)
    check_rows(table, sources, targets, names, options)
    kept: Array | slice = slice(None)
    if stated and stated.is_dynamic:
        kept, weights = stated.remaining(table, sources, targets), None
    else:
        weight = _weight_column(table, names, ends, options)
        weights = None if weight is None else _weights(table, weight, options)
        _note_ignored(table, names, {*ends, weight} if weights is not None else {*ends})
    if options.symbolize and weights is not None and np.isnan(weights).any():
        raise aid.OptionError("--symbolize needs a weight on every edge. Omit it.")
    nodes: Sequence[Hashable]
    if declared is not None:
        nodes, sources, targets = number_nodes(table, sources, targets, declared)
        sides = _declared_sides(table, len(nodes))
    elif options.two_mode or (stated and stated.is_bipartite):
        nodes, sources, targets, sides = _number_sides(table, sources, targets, stated)
    else:
        if stated:
            declared = konect.numbered(table, np.append(sources, targets), max(stated.sizes))
        elif options.two_mode is None:
            _note_numbered_apart(table, sources, targets, names, ends)
        (nodes, sources, targets), sides = number_nodes(table, sources, targets, declared), None
    numbered = nodes
    nodes, sources, targets = graphs.in_order_asked(nodes, sources, targets, options)
    if sides is not None and nodes is not numbered:
        side_of = dict(zip(numbered, sides.tolist(), strict=True))
        sides = np.array([side_of[node] for node in nodes])
    sources, targets = sources[kept], targets[kept]
    directed = options.directed
    if directed is None:
        directed = _stated_direction(table, names, len(nodes), sources, targets)
    return graphs.assemble(
        nodes,
        sources,
        targets,
        weights,
        directed=directed,
        options=options,
        notes=table.notes,
        sides=sides,
    )


def _weight_column(
    table: TextTable, names: list[str], ends: tuple[int, int], options: ReadOptions
) -> int | None:
    chosen = headings.find_columns(names, max(table.width, len(names)), options.column_keys)
    if len(chosen) == 3:
        return chosen[2]
    weight, after = headings.named_weight(names), max(ends) + 1
    is_next = table.width > after and (not names or table.width == after + 1)
    if weight is None and is_next and (after == 2 or (ends == (1, 2) and not chosen)):
        weight = after
    return None if weight in ends else weight


def number_nodes(
    table: TextTable, sources: Array, targets: Array, declared: Sequence[str] | None = None
) -> tuple[list[str], Array, Array]:
    """The nodes in their declared or natural order, and the edges' ends as positions."""
    used = table.distinct(np.concatenate([sources, targets]))
    position = np.zeros(len(table.words), dtype=np.int64)

    def in_order(order: Array) -> tuple[list[str], Array, Array]:
        position[used[order]] = np.arange(len(used))
        return table.texts(used[order]), position.take(sources), position.take(targets)

    if declared is None and table.are_numerals[used].all():
        return in_order(np.argsort(table.values[used], kind="stable"))
    names = table.texts(used)
    if "\n" in "".join(names):
        word = next(word for word in used if "\n" in table.words[word])
        raise table.source.error(
            "a quoted name runs over the end of the line. Close its quote.", table.line_of(word)
        )
    if declared is None and (failed := table.errors(used)):
        raise table.source.error(
            f"{table.words[failed[0]]} is a spreadsheet's error where a value belongs. "
            "Mend the cell.",
            table.line_of(failed[0]),
        )
    if declared is None and "-" in names:
        table.notes.append("'-' is a node (if it marks a missing name, choose other --columns)")
    whole = _as_whole_numbers(table, used) if declared is None else None
    if declared is None and whole is None:
        return in_order(graphs.natural_order(names))
    names = whole or names
    others = list(set(names).difference(declared or ()))
    nodes = [*(declared or ()), *(others[index] for index in graphs.natural_order(others))]
    place = {node: index for index, node in enumerate(nodes)}
    position[used] = [place[name] for name in names]
    return nodes, position[sources], position[targets]


def _as_whole_numbers(table: TextTable, used: Array) -> list[str] | None:
    """The names without ".0", if they are all whole numbers that a program saved as floats."""
    if not table.is_number(used).all():
        return None
    names = table.texts(used)
    if "".join(names).isdecimal():
        return None
    odd = [name for name in names if name != "0" and (name[0] == "0" or not name.isdecimal())]
    values = table.values[used]
    if not odd or not all(map(_WHOLE_FLOAT.fullmatch, odd)) or (values % 1).any():
        return None
    if values.max() >= 2**53:
        return None
    table.notes.append(f"took names such as {odd[0]} for whole numbers")
    return [str(int(value)) for value in values.tolist()]


def _number_sides(
    table: TextTable, sources: Array, targets: Array, stated: konect.Konect | None
) -> tuple[Sequence[Hashable], Array, Array, Array | None]:
    """The nodes of each column in turn, the edges' ends as positions, and each node's side."""
    bipartite = stated if stated and stated.is_bipartite else None
    (left, sources, _), (right, targets, _) = (
        number_nodes(table, ends, ends, konect.numbered(table, ends, size))
        for ends, size in zip(
            (sources, targets), bipartite.sizes if bipartite else (0, 0), strict=True
        )
    )
    nodes: Sequence[Hashable]
    if bipartite:
        table.notes.append("bipartite, so the two columns' nodes are named L1, ... and R1, ...")
        nodes = [f"L{name}" for name in left] + [f"R{name}" for name in right]
    else:
        nodes = graphs.labels_of_sides([left, right], table.notes)
    return nodes, sources, targets + len(left), np.repeat([0, 1], [len(left), len(right)])


def _note_numbered_apart(
    table: TextTable, sources: Array, targets: Array, names: list[str], ends: tuple[int, int]
) -> None:
    words = [table.distinct(column) for column in (sources, targets)]
    if len(sources) < two_mode.LEAST_EDGES or not all(table.is_number(it).all() for it in words):
        return
    step = 1 + len(sources) // 10_000
    # Where one end is never the greater, a program has listed each undirected pair once.
    gaps = table.values[sources[::step]] - table.values[targets[::step]]
    titles = [names[end] for end in ends] if max(ends) < len(names) else []
    if titles or gaps.min() <= 0 <= gaps.max():
        two_mode.note_numbered_apart([table.values[it] for it in words], titles, table.notes)


def _declared_sides(table: TextTable, size: int) -> Array | None:
    """The sides in the third comment of aidcore's own list, if it has them."""
    if not (line := "".join(table.preamble[2:3])).startswith("# sides:"):
        return None
    digits = line.removeprefix("# sides:").strip()
    if len(digits) != size or digits.strip("01"):
        raise table.source.error(
            f"the sides are not a 0 or a 1 for each of {counted(size, 'node')}. Mend the comment, "
            "or remove it.",
            3,
        )
    return np.array(list(map(int, digits)))


def _declared_nodes(table: TextTable) -> list[str] | None:
    if not (own := OWN.match(table.preamble[0] if table.preamble else "")):
        return None
    if int(own[1]) > VERSION:
        raise table.source.error(f"is of version {own[1]}. Upgrade aidcore to read it.", 1)
    listing = "".join(table.preamble[1:2]).removeprefix("# nodes:")
    try:
        nodes = json.loads(listing) if re.match(r'\s*\[\s*["\]]', listing) else None
    except (ValueError, RecursionError):
        nodes = None
    if nodes is None or not all(isinstance(node, str) for node in nodes):
        raise table.source.error("the list of nodes is damaged. Save the graph again.", 2)
    return list(nodes)


def _note_declared_edges(table: TextTable) -> None:
    """A list cut at the end of a line shows only against SNAP's count. It may be a sample."""
    found = re.search(r"Nodes: \d+,? Edges: (\d{1,12})", "\n".join(table.preamble))
    if found and int(found[1]) > len(table):
        table.notes.append(f"a comment declares {int(found[1]):,} edges, so it may be truncated")


def _weights(table: TextTable, column: int, options: ReadOptions) -> Floats | None:
    cells = table.column(column)
    distinct = table.distinct(cells)
    values = table.values
    texts = [word for word in distinct[~table.is_number(distinct)] if word != EMPTY]
    if texts and all(table.words[word].startswith("{") for word in texts):
        values = values.copy()
        for word in texts:
            if found := _WEIGHT_IN_BRACES.search(table.words[word]):
                values[word] = float(found[1])
        return None if np.isnan(values[distinct]).all() else np.asarray(values[cells])
    wrong = next((word for word in texts if table.words[word].lower() not in MISSING), None)
    if wrong is None and len(texts) < len(distinct):
        return np.asarray(table.numbers(distinct)[cells])
    if wrong is not None and (len(options.column_keys) == 3 or options.weights):
        raise table.error(
            int(np.argmax(cells == wrong)),
            f"the weight {quoted(table.words[wrong])} is no number. "
            "Mend it, or name the weights third in --columns.",
        )
    return None


def _note_ignored(table: TextTable, names: list[str], used: set[int | None]) -> None:
    ignored = [
        names[index] if index < len(names) and names[index] else str(index + 1)
        for index in range(table.width)
        if index not in used
    ]
    if ignored:
        table.notes.append(f"ignored column{'s' * (len(ignored) > 1)} {listed(ignored)}")


def _stated_direction(
    table: TextTable, names: list[str], size: int, sources: Array, targets: Array
) -> bool:
    """Whether the file says that its edges are directed."""
    for comment in table.preamble:
        if own := OWN.match(comment):
            return not own[2]
        if stated := konect.HEADER.match(comment):
            return stated[1] == "asym"
        if snap := _SNAP.match(comment):
            # SNAP calls a list directed even if it holds each undirected edge twice.
            return not snap[1] and not graphs.is_mirrored(size, sources, targets)
    simple = [headings.simplified(name) for name in names]
    if "type" not in simple:
        return False
    types = {
        text.lower() for text in table.texts(table.distinct(table.column(simple.index("type"))))
    }
    if {"directed", "undirected"} <= types:
        raise aid.InputError(
            "mixes directed and undirected edges. Give --directed or --undirected."
        )
    return "directed" in types
