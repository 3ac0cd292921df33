"""Graphviz's DOT.

pydot is not used: it parses a few hundred edges a second, and leaves subgraphs and defaults to us.
"""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

import aidcore as aid
from aid_io.common import limits
from aid_io.common.formats import Format
from aid_io.common.wording import line_at, quoted
from aid_io.networks import graphs
from aidcore.extend import Reading, ReadOptions, Source

_SPACE = r"(?:\s|//[^\n]*+|/\*.*?\*/|#[^\n]*+)*+"
_TOKEN = re.compile(
    _SPACE + r'(?:"(?P<quoted>(?:[^"\\]|\\.)*+)"'
    r"|(?P<word>-?(?:\.\d+|\d+\.?\d*)(?:[eE][-+]?\d+)?(?!\w)|[\w\x80-\U0010ffff]+)"
    r"|(?P<mark>--|->|\S)|\Z)",
    re.DOTALL,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "a name", "the end of the file"

Attributes = dict[str, str]


class Dot(Format):
    """A graph in Graphviz's DOT."""

    name, suffixes = "dot", (".dot", ".gv")
    opening = rf'{_SPACE}(strict\s+)?(di)?graph\b\s*+("[^"]*+"|[\w.]*+){_SPACE}\{{(?!\}}\n)'

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return _read(source, options)


def _read(source: Source, options: ReadOptions) -> Iterator[Reading]:
    tokens, found = _Tokens(source), list[_Parser]()
    while tokens.kind != _END or not found:
        found.append(_Parser(tokens))
        tokens.accept(";")
    for each in found:
        notes: list[str] = []
        names = each.names(notes)
        edges = [(names[tail], names[head], weight) for tail, head, weight in each.edges]
        directed = each.directed and options.directed is not False
        if options.directed and not directed:
            notes.append("the file's edges are undirected, so each now runs both ways")
        if each.has_turned_arrows:
            notes.append("ignored the attribute dir, which only says how arrows are drawn")
        graph = graphs.from_names(list(names.values()), edges, options, notes, directed=directed)
        yield Reading(graph, "DOT", tuple(notes), each.name if len(found) > 1 else "")


class _Tokens:
    """A cursor. `kind` is the keyword or the mark at it, or says that `text` is a name."""

    def __init__(self, source: Source) -> None:
        self.source, self._end = source, 0
        self._advance()

    def accept(self, *kinds: str) -> bool:
        if is_there := self.kind in kinds:
            self._advance()
        return is_there

    def expect(self, *kinds: str) -> str:
        text = self.text
        if not self.accept(*kinds):
            wanted = " or ".join(kind if kind == _NAME else repr(kind) for kind in kinds)
            found = _END if self.kind == _END else quoted(text)
            raise self.error(f"expected {wanted}, not {found}. The DOT is truncated or damaged.")
        return text

    def name(self) -> str:
        text = self.expect(_NAME)
        while self.accept("+"):
            text += self.expect(_NAME)
        return text

    @property
    def line(self) -> int:
        return line_at(self.source.text, self._end)

    def error(self, message: str) -> aid.InputError:
        return self.source.error(message, self.line)

    def _advance(self) -> None:
        found = _TOKEN.match(self.source.text, self._end)
        assert found  # every character is some token
        self._end = found.end()
        self.kind, self.text = _NAME, found["word"] or found["mark"] or ""
        if found["quoted"] is not None:
            self.text = found["quoted"].replace("\\\n", "").replace('\\"', '"')
        elif self.text == "<":
            self.text = self._markup()
        elif found["mark"] or self.text.lower() in _KEYWORDS:
            self.kind = self.text.lower()
        elif not self.text:
            self.kind = _END

    def _markup(self) -> str:
        """An HTML-like name, which ends where its brackets balance."""
        start, depth = self._end, 1
        for bracket in re.compile("[<>]").finditer(self.source.text, start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                self._end = bracket.end()
                return self.source.text[start : bracket.start()]
        raise self.error("a '<' never closes. The DOT is truncated or damaged.")


class _Parser:
    """The next graph, with its subgraphs flattened."""

    def __init__(self, tokens: _Tokens) -> None:
        self._tokens = tokens
        self._nodes: dict[str, Attributes] = {}
        self._subgraphs: dict[str, dict[str, None]] = {}
        self.edges: list[tuple[str, str, float]] = []
        self.has_turned_arrows = False
        tokens.accept("strict")
        self.directed = tokens.expect("graph", "digraph").lower() == "digraph"
        self.name = tokens.name() if tokens.kind == _NAME else ""
        self._block({}, 1)

    def names(self, notes: list[str]) -> dict[str, str]:
        """What to call each node. igraph and others number them, and keep their names apart."""
        for key in ("name", "label") if all(map(str.isdecimal, self._nodes)) else ():
            labels = [attributes.get(key, "") for attributes in self._nodes.values()]
            if labels and all(labels) and len(set(labels)) == len(labels):
                notes.append(f"named the nodes by their attribute {key!r}")
                return dict(zip(self._nodes, labels, strict=True))
        return {node: node for node in self._nodes}

    def _block(self, inherited: Attributes, depth: int) -> dict[str, None]:
        """Read the statements between braces, and give the nodes that they name."""
        tokens, defaults = self._tokens, dict(inherited)
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(tokens.source, tokens.line)
        members: dict[str, None] = {}
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept("edge"):
                defaults |= self._attributes()
            elif tokens.accept("node", "graph"):
                self._attributes()
            elif not tokens.accept(";"):
                members |= dict.fromkeys(self._statement(defaults, depth))
        return members

    def _statement(self, defaults: Attributes, depth: int) -> list[str]:
        """Read a setting, a node, a subgraph or a chain of edges, and give the nodes in it."""
        tokens = self._tokens
        first = None if tokens.kind in ("subgraph", "{") else tokens.name()
        if first is not None and tokens.accept("="):
            tokens.name()
            return []
        chain = [self._end(first, defaults, depth)]
        while tokens.accept("->" if self.directed else "--"):
            chain.append(self._end(None, defaults, depth))
        attributes = self._attributes()
        for node in chain[0] if len(chain) == 1 else ():
            self._nodes[node] |= attributes
        for tails, heads in pairwise(chain):
            self._join(tails, heads, defaults | attributes)
        return [node for end in chain for node in end]

    def _end(self, first: str | None, defaults: Attributes, depth: int) -> list[str]:
        """The nodes at one end of an edge: a list of them without their ports, or a subgraph's."""
        tokens = self._tokens
        if first is None and tokens.kind in ("subgraph", "{"):
            name = tokens.name() if tokens.accept("subgraph") and tokens.kind == _NAME else None
            members = {} if name is None else self._subgraphs.setdefault(name, {})
            if name is None or tokens.kind == "{":
                members |= self._block(defaults, depth + 1)
            return list(members)
        nodes = [tokens.name() if first is None else first]
        while tokens.kind in (":", ","):
            is_port = tokens.expect(":", ",") == ":"
            nodes += [tokens.name()][is_port:]
        for node in nodes:
            self._nodes.setdefault(node, {})
        return nodes

    def _attributes(self) -> Attributes:
        tokens, found = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = tokens.name()
                found[key] = tokens.name() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
        return found

    def _join(self, tails: list[str], heads: list[str], attributes: Attributes) -> None:
        weight = graphs.number_in(attributes["weight"]) if attributes.get("weight") else math.nan
        if weight is None:
            raise self._tokens.error(
                f"the weight {quoted(attributes['weight'])} is no number. Mend it."
            )
        usual = "forward" if self.directed else "none"
        self.has_turned_arrows |= attributes.get("dir", usual) != usual
        limits.check_count(len(self.edges) + len(tails) * len(heads), "edges", limits.MOST_EDGES)
        self.edges += [(tail, head, weight) for tail in tails for head in heads]
