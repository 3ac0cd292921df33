"""GML, put into the strict form that networkx reads."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import aidcore as aid
from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import line_at, quoted
from aid_io.networks import graphs, saving
from aidcore.extend import Reading, ReadOptions, Source

_TOKEN = re.compile(r'#.*|"(?:[^"\\]|\\"(?!\s*(?:\n|\]|\w+\s+\S))|\\)*+"|[\[\]]|[^\s\[\]"]+|"')
_KEY = re.compile(r"[^\W\d][\w.\-]*")
_INTEGER = re.compile(r"[+-]?[0-9]{1,100}")
_REAL = re.compile(r"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+))([eE][+-]?[0-9]+)?")
_NAMES = ("id", "label", "name", "source", "target")


class Gml(Format):
    """A graph in GML."""

    name, suffixes = "gml", (".gml",)
    # A "{" is no value: "digraph { graph [" starts a file of DOT.
    opening = (
        r'(?:\s*+(?:#[^\n]*+|(?!graph)[a-z]\w*+[ \t]++(?:"[^"]*+"|[^\s\[{]++))){0,200}+'
        r"\s*graph\s*\["
    )

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


class GmlWriter(saving.NamedGraphWriter):
    """A graph in GML."""

    name, suffixes = "gml", (".gml",)

    def write(self, graph: aid.Graph, suffix: str, losses: list[str]) -> bytes:
        text = saving.through_networkx("gml", graph, losses)
        # igraph wants a digit after the point of 1.E-07, and knows these characters only by name.
        text = re.sub(rb"(?m)^( *\w+ -?\d+\.)(?=E)", rb"\g<1>0", text)
        return text.replace(b"&#34;", b"&quot;").replace(b"&#38;", b"&amp;")


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    import networkx as nx

    for line, tokens, states_direction in _graphs(source):
        # Without a word on direction, the edges run as listed if the user says so.
        extra = "multigraph 1" + " directed 1" * bool(options.directed and not states_direction)
        try:
            network = nx.parse_gml(["graph [", extra, *tokens, "]"], label="id")
        except (nx.NetworkXError, TypeError, ValueError, AttributeError) as error:
            raise source.error(f"in this graph, {error}. Mend the file.", line) from None
        notes: list[str] = []
        labels = [_label(data) for _, data in network.nodes(data=True)]
        names = graphs.labels_if_distinct(list(network), labels, notes)
        network = nx.relabel_nodes(network, dict(zip(network, names, strict=True)))
        yield Reading(graphs.from_networkx(network, options, notes), "GML", tuple(notes))


def _label(data: dict[str, Any]) -> Any:
    """igraph keeps a node's name under another key."""
    return data.pop("label") if "label" in data else data.get("name")


def _graphs(source: Source) -> Iterator[tuple[int, list[str], bool]]:
    """Each graph's first line, its mended keys and values, and whether it states a direction."""
    text = source.text
    path: list[str] = []
    tokens: list[str] = []
    key, start, states_direction, has_id = "", 0, False, False
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token[0] == "#":
            continue
        if not key and token == "]" and path:
            if len(path) == 2 and path[1].lower() == "node" and not has_id:
                # A node that no edge names needs no id in GML, but it does in networkx.
                tokens.append(f'id "unnamed {len(tokens)}"')
            if path.pop().lower() == "graph" and not path:
                yield line_at(text, start), tokens, states_direction
            tokens.append("]")
        elif not key and _KEY.fullmatch(token):
            key = token
        elif not key or token in ("]", '"'):
            raise source.error(
                f"{quoted(token)} is out of place in GML. The file may be truncated or damaged.",
                line_at(text, found.start()),
            )
        else:
            if token == "[" and not path:
                tokens, start, states_direction = [], found.start(), False
            elif path and (len(path) > 1 or key != "multigraph"):
                states_direction |= len(path) == 1 and key == "directed"
                tokens.append(f"{_mended_key(key, path)} {_mended_value(key, token, path)}")
            has_id = len(path) > 1 and (has_id or (len(path) == 2 and key == "id"))
            if token == "[":
                path.append(key)
            if len(path) > limits.MOST_NESTING:
                raise limits.too_deep(source, line_at(text, found.start()))
            key = ""
    if path or key:
        raise source.error(
            "the file ends in the middle of a graph. It is truncated: copy it again.",
            line_at(text, len(text.rstrip())),
        )


def _mended_key(key: str, path: list[str]) -> str:
    if len(path) == 2 and key in ("key", "u_for_edge", "v_for_edge", "node_for_adding", "self"):
        return f"{key}_"  # networkx would take it for an argument of its own
    if len(path) == 1 and key.lower() in ("node", "edge"):
        return key.lower()
    return re.sub("^(?![A-Za-z])", "x", re.sub("[^0-9A-Za-z_]", "_", key))


def _mended_value(key: str, token: str, path: list[str]) -> str:
    if token == "[":
        return token
    if len(path) == 1 and key == "directed":
        return "0" if token.strip('"').lower() in ("0", "0.0", "false") else "1"
    text = token[1:-1].replace('\\"', "&#34;").replace("\n", " ") if token[0] == '"' else token
    if len(path) == 2 and key in _NAMES:
        return f'"{text}"'
    if token[0] != '"':
        if _INTEGER.fullmatch(token) or token in ("NAN", "INF", "+INF", "-INF"):
            return token
        if real := _REAL.fullmatch(token):  # networkx needs the point, even in 1e-5
            return f"{real[1]}{'' if '.' in real[1] else '.0'}{real[2] or ''}"
    return f'"{text}"'
