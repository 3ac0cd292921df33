"""Graphviz's DOT.

pydot is not used: it parses a few hundred edges a second, and leaves subgraphs and defaults to us.
"""

from __future__ import annotations

import math
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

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
_USED_ATTRIBUTES = ("name", "label", "weight", "dir")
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
        found.append(_Parser(tokens, found[-1].implied if found else 0))
        tokens.accept(";")
    for each in found:
        notes: list[str] = []
        names = each.names(notes)
        directed = each.directed and options.directed is not False
        if options.directed and not directed:
            notes.append("the file's edges are undirected, so each now runs both ways")
        if each.has_turned_arrows:
            notes.append("ignored the attribute dir, which only says how arrows are drawn")
        edges = np.array(each.tails), np.array(each.heads), np.array(each.weights)
        graph = graphs.assemble(names, *edges, directed=directed, options=options, notes=notes)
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


@dataclass(eq=False)
class _Group:
    """A subgraph. Those within it are not copied in, since each may be reopened many times."""

    nodes: dict[int, None] = field(default_factory=dict)
    parts: dict[_Group, None] = field(default_factory=dict)


class _Parser:
    """The next graph, with its subgraphs flattened.

    `implied` counts what the file has asked for so far without listing it, as {a b} -- {c d} does.
    """

    def __init__(self, tokens: _Tokens, implied: int) -> None:
        self._tokens, self.implied = tokens, implied
        self._positions: dict[str, int] = {}
        self._node_attributes: list[Attributes] = []
        self._subgraphs: dict[str, _Group] = {}
        self.tails, self.heads, self.weights = array("q"), array("q"), array("d")
        self.has_turned_arrows = False
        tokens.accept("strict")
        self.directed = tokens.expect("graph", "digraph").lower() == "digraph"
        self.name = tokens.name() if tokens.kind == _NAME else ""
        self._block(_Group(), {}, 1)

    def names(self, notes: list[str]) -> list[str]:
        """What to call each node. igraph and others number them, and keep their names apart."""
        for key in ("name", "label") if all(map(str.isdecimal, self._positions)) else ():
            labels = [attributes.get(key, "") for attributes in self._node_attributes]
            if labels and all(labels) and len(set(labels)) == len(labels):
                notes.append(f"named the nodes by their attribute {key!r}")
                return labels
        return list(self._positions)

    def _block(self, group: _Group, inherited: Attributes, depth: int) -> None:
        """Read the statements between braces, and add what they name to `group`."""
        tokens, defaults = self._tokens, dict(inherited)
        if depth > limits.MOST_NESTING:
            raise limits.too_deep(tokens.source, tokens.line)
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept("edge"):
                defaults |= self._attributes()
            elif tokens.accept("node", "graph"):
                self._attributes()
            elif not tokens.accept(";"):
                self._statement(group, defaults, depth)

    def _statement(self, group: _Group, defaults: Attributes, depth: int) -> None:
        """Read a setting, a node, a subgraph or a chain of edges."""
        tokens = self._tokens
        first = None if tokens.kind in ("subgraph", "{") else tokens.name()
        if first is not None and tokens.accept("="):
            tokens.name()
            return
        chain = [self._end(first, group, defaults, depth)]
        while tokens.accept("->" if self.directed else "--"):
            chain.append(self._end(None, group, defaults, depth))
        attributes = self._attributes()
        if len(chain) > 1 or attributes:
            ends = [end if isinstance(end, list) else self._members(end) for end in chain]
            for node in ends[0] if len(ends) == 1 else ():
                self._node_attributes[node] |= attributes
            for tails, heads in pairwise(ends):
                self._join(tails, heads, defaults | attributes)

    def _end(
        self, first: str | None, group: _Group, defaults: Attributes, depth: int
    ) -> list[int] | _Group:
        """One end of an edge: a list of nodes without their ports, or a subgraph."""
        tokens = self._tokens
        if first is None and tokens.kind in ("subgraph", "{"):
            name = tokens.name() if tokens.accept("subgraph") and tokens.kind == _NAME else None
            part = _Group() if name is None else self._subgraphs.setdefault(name, _Group())
            if name is None or tokens.kind == "{":
                self._block(part, defaults, depth + 1)
            group.parts[part] = None
            return part
        names = [tokens.name() if first is None else first]
        while tokens.kind in (":", ","):
            is_port = tokens.expect(":", ",") == ":"
            names += [tokens.name()][is_port:]
        nodes = [self._positions.setdefault(name, len(self._positions)) for name in names]
        self._node_attributes += (
            {} for _ in range(len(self._node_attributes), len(self._positions))
        )
        group.nodes |= dict.fromkeys(nodes)
        return nodes

    def _members(self, group: _Group) -> list[int]:
        """The nodes of a subgraph and of all those within it."""
        nodes: dict[int, None] = {}
        seen, pending = {group}, [group]
        while pending:
            part = pending.pop()
            self._imply(len(part.nodes) + len(part.parts))
            nodes |= part.nodes
            pending += (each for each in part.parts if each not in seen)
            seen.update(part.parts)
        return list(nodes)

    def _imply(self, count: int) -> None:
        self.implied += count
        limits.check_count(self.implied, "edges between groups of nodes", limits.MOST_EDGES)

    def _attributes(self) -> Attributes:
        tokens, found = self._tokens, {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = tokens.name()
                value = tokens.name() if tokens.accept("=") else "true"
                if key in _USED_ATTRIBUTES:
                    found[key] = value
                tokens.accept(",", ";")
        return found

    def _join(self, tails: list[int], heads: list[int], attributes: Attributes) -> None:
        weight = graphs.number_in(attributes["weight"]) if attributes.get("weight") else math.nan
        if weight is None:
            raise self._tokens.error(
                f"the weight {quoted(attributes['weight'])} is no number. Mend it."
            )
        usual = "forward" if self.directed else "none"
        self.has_turned_arrows |= attributes.get("dir", usual) != usual
        count = len(tails) * len(heads)
        self._imply(count * (count > 1))
        for tail in tails:
            self.tails.extend([tail] * len(heads))
        self.heads.extend(heads * len(tails))
        self.weights.extend([weight] * count)
