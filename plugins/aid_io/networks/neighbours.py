"""Lists of each node's neighbours: SIF, and networkx's adjacency lists."""

from collections.abc import Iterable

import numpy as np

from aid_io.common.formats import Format, all_but
from aid_io.common.wording import listed
from aid_io.networks import graphs
from aid_io.networks.edge_list import number_nodes
from aid_io.tables import delimiters, headings
from aid_io.tables.cells import EMPTY, TextTable, split
from aidcore.extend import Reading, ReadOptions, Source

_SYMMETRIC = {"pp", "-", "interacts with", "interacts-with", "interacts", "in-complex-with"}


class Sif(Format):
    """A network in Cytoscape's simple interaction format."""

    name, suffixes = "sif", (".sif",)
    ignores = all_but("header", "delimiter", "node_order")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return [_read_sif(source, options)]


class AdjacencyList(Format):
    """A node and its neighbours on each line."""

    name, suffixes = "adjlist", (".adjlist",)
    ignores = all_but("header", "delimiter", "node_order")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return [_read_adjacency_list(source, options)]


def _read_sif(source: Source, options: ReadOptions) -> Reading:
    """Each row is a node alone, or a source, a relation and any number of targets."""
    # As in Cytoscape, one tab anywhere means that names may hold spaces.
    delimiter = options.separator or ("\t" if "\t" in source.text.strip() else " ")
    table = split(source, source.text, delimiter)
    has_header = options.header
    if len(table) and has_header is None:
        has_header = headings.named_ends(table.texts(table.row(0))) == (0, 2)
    if len(table) and has_header:
        headings.note_header(table)
        table = table.rows(1)
    if (short := table.widths == 2).any():
        row = int(np.argmax(short))
        raise table.error(
            row,
            f"{table.shown(row)} has a relation and no target. The file may be truncated; "
            "if it is a plain edge list, use --input-format edges.",
        )
    relations = [text for text in table.texts(table.distinct(table.column(1))) if text]
    directed = not _SYMMETRIC.issuperset(map(str.lower, relations))
    if relations:
        table.notes.append(f"ignored the kinds of relation ({listed(sorted(relations))})")
    return _read(table, options, "SIF", first_target=2, directed=directed)


def _read_adjacency_list(source: Source, options: ReadOptions) -> Reading:
    delimiter = options.separator or delimiters.detect(delimiters.sample(source.text))
    table = split(source, source.text, delimiter).rows(int(bool(options.header)))
    if braces := [word for word, text in enumerate(table.words) if text.startswith("{")]:
        raise source.error(
            "an adjacency list holds no attributes. Save the graph as GraphML or an edge list.",
            table.line_of(braces[0]),
        )
    return _read(table, options, "an adjacency list", first_target=1, directed=False)


def _read(
    table: TextTable, options: ReadOptions, format: str, *, first_target: int, directed: bool
) -> Reading:
    if not len(table):
        raise table.source.error("there are no nodes. Check what wrote the file.", 1)
    heads, cells = table.column(0), table.flat()
    if (heads == EMPTY).any():
        raise table.error(int(np.argmax(heads == EMPTY)), "the row has no source. Add one.")
    columns = np.arange(len(cells)) - np.repeat(table.starts[:-1] - table.starts[0], table.widths)
    is_target = (columns >= first_target) & (cells != EMPTY)
    nodes, heads, targets = number_nodes(table, heads, cells[is_target])
    mentions = np.repeat(heads, table.widths)
    sources = mentions[is_target]
    mentions[is_target] = targets
    graph = graphs.assemble(
        *graphs.in_order_asked(nodes, sources, targets, options, mentions),
        None,
        directed=directed if options.directed is None else options.directed,
        options=options,
        notes=table.notes,
    )
    return Reading(graph, format, tuple(table.notes))
