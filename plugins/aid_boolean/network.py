"""Boolean networks: a directed graph with a rule at each node."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aid_boolean._machine import Machine
from aid_boolean.assignments import as_text, node_values
from aid_boolean.circuit import FIRST_NODE, OFF, ON, Circuit, to_planes
from aid_boolean.expressions import Expressions
from aid_boolean.formats.bnet import portable_names
from aid_boolean.formats.choosing import format_of, parse
from aid_boolean.formats.model import Model
from aid_boolean.rules import OPERATIONS, Builder, Gate, Rule, TruthTable
from aid_boolean.shortening import shortened
from aidcore import Graph, InputError, LimitError, SpaceTime, String, UnsupportedError
from aidcore.extend import (
    Array,
    Source,
    as_graph,
    atomic_write,
    check_choice,
    check_count,
    counted,
    notice,
)

FUNCTIONS = (*OPERATIONS, "random")
ORIENTATIONS = ("random", "simple", "both")
SOURCES = ("constant", "hold")

MOST_RANDOM_INPUTS = 24
MOST_TABLE_ENTRIES = 2**28
MOST_CELLS = 2**30
"""Of a trajectory."""


@dataclass(frozen=True, eq=False, repr=False)
class BooleanNetwork:
    """Nodes that are on or off, and all take their next state at once from their inputs.

    Make one with `parse`, `read` or `from_graph`.

    Attributes
    ----------
    wiring : Graph
        The directed graph with an edge from each input to the node that reads it.
    """

    wiring: Graph
    _rules: Gate | Mapping[Hashable, Rule]
    """One gate for all, or a rule per node. A node that has none keeps its state."""
    _inputs: Graph
    """The wiring that the rules were made for."""
    _options: Mapping[str, Any]
    _held: tuple[tuple[Hashable, int], ...] = ()
    """Nodes that have a value for good, whatever their rules say."""

    @classmethod
    def parse(
        cls, text: str, *, name: str = "The model", labels: Mapping[str, str] | None = None
    ) -> BooleanNetwork:
        r"""Make the network in a text of .bnet, BoolNet, BooleanNet, BoolODE, .cnet or SBML-qual.

        A name without a rule is a free input, which keeps its state.

        Parameters
        ----------
        text : str
            The model. Its format is known from how it starts.
        name : str, optional
            What errors call the text.
        labels : mapping, optional
            Labels to replace names of the text, for nodes whose labels a formula cannot spell.

        Returns
        -------
        BooleanNetwork
            The model.

        Examples
        --------
        >>> BooleanNetwork.parse("a, b & !c \n b, a").nodes
        ('a', 'b', 'c')
        >>> BooleanNetwork.parse("a, b", labels={"a": "IL-6 (pg/ml)"}).nodes
        ('IL-6 (pg/ml)', 'b')
        """
        if not isinstance(text, str):
            raise InputError(f"Pass a model's text, not a {type(text).__name__}; or use read.")
        model = parse(text, name, format_of(text))
        return cls._from_model(model.relabeled(labels) if labels else model)

    @classmethod
    def read(cls, path: str | os.PathLike[str], *, encoding: str | None = None) -> BooleanNetwork:
        """Read a model file in any format that `parse` knows.

        Parameters
        ----------
        path : str or path
            The file, which may be compressed or zipped.
        encoding : str, optional
            Its text's encoding. By default it is detected.

        Returns
        -------
        BooleanNetwork
            The model.
        """
        source = Source.open(path, encoding=encoding).unzipped()
        return cls._from_model(
            parse(source.text, source.name, format_of(source.head, source.suffix))
        )

    @classmethod
    def _from_model(cls, model: Model) -> BooleanNetwork:
        position = {target: index for index, target in enumerate(model.rules)}
        formulas = {target: rule for target, rule in model.rules.items() if rule is not None}
        ends = [
            (position.setdefault(source, len(position)), position[target])
            for target, formula in formulas.items()
            for source in formula.names
        ]
        sources, targets = np.array(ends, np.int64).reshape(-1, 2).T
        wiring = Graph.from_edges(list(position), sources, targets, directed=True)
        return cls(wiring, dict(formulas.items()), wiring, {})

    @classmethod
    def from_graph(
        cls,
        graph: Any,
        function: str,
        *,
        orientation: str = "random",
        sources: str = "constant",
        seed: int = 0,
    ) -> BooleanNetwork:
        """Give every node of a graph the same kind of rule.

        Parameters
        ----------
        graph : Graph
            The wiring, or anything that becomes a graph.
        function : {"and", "or", "xor", "random"}
            How a node combines its inputs. "random" draws a truth table for each.
        orientation : {"random", "simple", "both"}, optional
            Which way each edge of an undirected graph points. "simple" is from the earlier node to
            the later.
        sources : {"constant", "hold"}, optional
            Whether a node without inputs is constant (on for "and", off for "or" and "xor", either
            for "random"), or keeps its state.
        seed : int, optional
            The seed of random orientations and tables.

        Returns
        -------
        BooleanNetwork
            The network.

        References
        ----------
        .. [1] Kauffman, S. A. (1969). Metabolic stability and epigenesis in randomly constructed
           genetic nets. Journal of Theoretical Biology 22, 437-467.

        Examples
        --------
        >>> BooleanNetwork.from_graph([[0, 1], [1, 0]], "xor", orientation="both")
        <BooleanNetwork of 2 nodes and 2 edges, function xor>
        """
        graph = as_graph(graph, "A Boolean network")
        check_choice("function", function, FUNCTIONS)
        check_choice("orientation", orientation, ORIENTATIONS)
        check_choice("rule for sources", sources, SOURCES)
        generator = np.random.default_rng(check_count("seed", seed))
        options: dict[str, Any] = {"function": function, "sources": sources}
        if not graph.directed:
            graph = _oriented(graph, orientation, generator)
            options["orientation"] = orientation
        if "random" in options.values():
            options["network_seed"] = seed
        rules = _random_tables(graph, generator) if function == "random" else Gate(function)
        return cls(graph, rules, graph, options)

    @property
    def nodes(self) -> Sequence[Hashable]:
        """The node labels, in the order in which a state lists them."""
        return self.wiring.nodes

    @property
    def free_inputs(self) -> list[Hashable]:
        """The nodes that keep their state for want of a rule or of inputs."""
        if self._options.get("sources") == "hold":
            fed = set(self.wiring.edges()[1].tolist())
            return [node for index, node in enumerate(self.nodes) if index not in fed]
        if isinstance(self._rules, Gate):
            return []
        return [node for node in self.nodes if node not in self._rules]

    def rewired(self, graph: Any) -> BooleanNetwork:
        r"""Put the same rules on a perturbed wiring.

        AND, OR and XOR combine whichever inputs they then have. To a formula or a truth table a
        removed input reads as off, as in a knockout, and an added one means nothing: an error.

        Parameters
        ----------
        graph : Graph
            The new wiring.

        Returns
        -------
        BooleanNetwork
            A new network.

        Examples
        --------
        >>> network = BooleanNetwork.parse("a, !b \n b, a")
        >>> print(network.rewired(network.wiring.take([0])).run("0", steps=2))
        0
        1
        1
        """
        graph = as_graph(graph, "A Boolean network")
        graph = graph if graph.directed else Graph(graph, directed=True)
        if not isinstance(self._rules, Gate) and not _is_part(graph, self._inputs):
            raise UnsupportedError(
                "The rules of a model or of random functions say nothing of new nodes or edges. "
                "Use delete-node or delete-edge, or a graph with the function and, or or xor."
            )
        return replace(self, wiring=graph)

    def run(self, state: Any, *, steps: int) -> SpaceTime:
        r"""Follow the network from a state.

        Parameters
        ----------
        state : str, sequence or mapping
            A 0 or 1 for each node, in order or by label.
        steps : int
            How many updates to make.

        Returns
        -------
        SpaceTime
            The state, and then a row for each step.

        Examples
        --------
        >>> print(BooleanNetwork.parse("a, !b \n b, a").run("00", steps=2))
        00
        10
        11
        """
        if (check_count("steps", steps) + 1) * max(len(self.nodes), 1) > MOST_CELLS:
            raise LimitError(
                f"{steps:,} steps of {len(self.nodes):,} nodes are past the limit of "
                f"{MOST_CELLS:,} cells. Run fewer steps at a time."
            )
        rows = self._machine().run(to_planes(self._bits(state)[None]), steps, 1)[0]
        return SpaceTime(rows, alphabet=(0, 1), column_labels=self.nodes)

    def write(self, path: str | os.PathLike[str]) -> dict[Hashable, str]:
        """Save the model as a .bnet file, which `read`, BoolNet and AEON open.

        Rules are spelt with ``&``, ``|`` and ``!``, and a free input as ``A, A``. A name holds only
        ASCII letters, digits and ``_``. Other labels are changed, as a notice and the file say.

        Parameters
        ----------
        path : str or path
            The file to make or replace.

        Returns
        -------
        dict
            The name in the file of each node whose label had to change.
        """
        if not self.nodes:
            raise InputError("A .bnet file cannot hold a model without nodes.")
        names = portable_names(self.nodes)
        changed = {node: name for node, name in zip(self.nodes, names, strict=True) if node != name}
        lines = ["targets, factors"]
        lines += [f"# {name} stands for {node!a}" for node, name in changed.items()]
        lines += map(", ".join, zip(names, self._formulas(names), strict=True))
        with atomic_write(path) as stream:
            stream.write("".join(f"{line}\n" for line in lines).encode())
        if changed:
            node, name = next(iter(changed.items()))
            notice(
                f"{path}: changed {counted(len(changed), 'name')} that .bnet cannot hold, such as "
                f"{node!r} to {name}. The file's comments list them."
            )
        return changed

    def _bits(self, state: Any) -> Array:
        if isinstance(state, Mapping):
            if odd := set(state).symmetric_difference(self.nodes):
                raise InputError(
                    f"The state and the network differ in the node {min(odd, key=str)!r}. "
                    "Give a 0 or 1 for every node and no other."
                )
            state = [state[node] for node in self.nodes]
        bits = String(state)
        if len(bits) != len(self.nodes) or bits.alphabet != (0, 1):
            raise InputError(f"A state is a 0 or 1 for each of the {len(self.nodes):,} nodes.")
        return bits.cells()

    def _holding(self, given: Mapping[Any, int] | str | None) -> BooleanNetwork:
        """The same network with these nodes held on or off from the start."""
        if given is None:
            return self
        held = dict(self._held) | node_values(self.nodes, given, "the given values")
        return replace(self, _held=tuple(held.items()))

    def _description(self) -> dict[str, Any]:
        """How the network was made, for the summary of a result."""
        return {**self._options, **({"given": as_text(dict(self._held))} if self._held else {})}

    def _unheld(self) -> list[int]:
        """The positions of the nodes that are not held."""
        held = dict(self._held)
        return [index for index, node in enumerate(self.nodes) if node not in held]

    def _with_held(self, states: Array) -> Array:
        """Whole states, from rows that have a column for each node that is not held."""
        held = dict(self._held)
        whole = np.empty((len(states), len(self.nodes)), np.uint8)
        whole[:] = [held.get(node, 0) for node in self.nodes]
        whole[:, self._unheld()] = states
        return whole

    def _machine(self, kept: Sequence[int] | None = None) -> Machine:
        """A kernel of its own for each use, so that threads can share a network."""
        circuit = Circuit(len(self.nodes if kept is None else kept))
        return circuit.machine(self._build(circuit, kept))

    def _formulas(self, names: Sequence[str], kept: Sequence[int] | None = None) -> list[str]:
        """Each node's rule as text, in which the nodes have these names."""
        expressions = Expressions(names)
        return [expressions.text(wire) for wire in self._build(expressions, kept)]

    def _build(self, circuit: Builder, kept: Sequence[int] | None = None) -> list[int]:
        """Add the rules, and return the wire of each node's next state.

        `kept` has the positions of the nodes to build, in the order of their wires. It must
        include every node that they depend on, unless that is held.
        """
        nodes = list(self.nodes) if kept is None else [self.nodes[index] for index in kept]
        held, free = dict(self._held), set(self.free_inputs)
        wires = {node: FIRST_NODE + index for index, node in enumerate(nodes)}
        wires |= {node: ON if value else OFF for node, value in held.items()}
        inputs, outputs = _inputs_of(self.wiring), []
        for node in nodes:
            if node in free or node in held:
                outputs.append(wires[node])
            else:
                rule = self._rules if isinstance(self._rules, Gate) else self._rules[node]
                read = {source: wires.get(source, OFF) for source in inputs[node]}
                # A written rule keeps the form that its author gave it.
                rule = rule if isinstance(circuit, Expressions) else shortened(rule)
                outputs.append(rule.build(circuit, read))
        return outputs

    def __repr__(self) -> str:
        function = f", function {self._options['function']}" if self._options else ""
        edges = len(self.wiring.edges()[0])
        return f"<BooleanNetwork of {len(self.nodes):,} nodes and {edges:,} edges{function}>"


def check_network(network: object) -> None:
    if not isinstance(network, BooleanNetwork):
        raise InputError(
            f"This needs a BooleanNetwork, not a {type(network).__name__}. "
            "Make one with BooleanNetwork.read, .parse or .from_graph."
        )


def _inputs_of(wiring: Graph) -> dict[Hashable, list[Hashable]]:
    """For each node, the nodes that it reads."""
    labels = wiring.nodes
    inputs: dict[Hashable, list[Hashable]] = {label: [] for label in labels}
    for source, target in zip(*(ends.tolist() for ends in wiring.edges()), strict=True):
        inputs[labels[target]].append(labels[source])
    return inputs


def _is_part(graph: Graph, whole: Graph) -> bool:
    position = {node: index for index, node in enumerate(whole.nodes)}
    moved = np.array([position.get(node, -1) for node in graph.nodes], np.int64)
    (sources, targets), (all_sources, all_targets) = graph.edges(), whole.edges()
    keys = moved[sources] * whole.size + moved[targets]
    return bool((moved >= 0).all() and np.isin(keys, all_sources * whole.size + all_targets).all())


def _oriented(graph: Graph, orientation: str, generator: np.random.Generator) -> Graph:
    if orientation == "both":
        return Graph(graph, directed=True)
    ends = np.stack(graph.edges())
    if orientation == "random":
        ends = np.where(generator.integers(2, size=ends.shape[1]), ends[::-1], ends)
    return Graph.from_edges(graph.nodes, ends[0], ends[1], directed=True)


def _random_tables(wiring: Graph, generator: np.random.Generator) -> dict[Hashable, Rule]:
    inputs = {node: tuple(names) for node, names in _inputs_of(wiring).items()}
    for node, names in inputs.items():
        if len(names) > MOST_RANDOM_INPUTS:
            raise LimitError(
                f"The node {node!r} has {len(names):,} inputs, and a random function takes at most "
                f"{MOST_RANDOM_INPUTS}. Use the function and, or or xor."
            )
    if (entries := sum(2 ** len(names) for names in inputs.values())) > MOST_TABLE_ENTRIES:
        raise LimitError(
            f"The random truth tables would have {entries:,} entries, past the limit of "
            f"{MOST_TABLE_ENTRIES:,}. Use a sparser graph, or the function and, or or xor."
        )
    return {
        node: TruthTable(names, generator.integers(2, size=2 ** len(names), dtype=bool).tobytes())
        for node, names in inputs.items()
    }
