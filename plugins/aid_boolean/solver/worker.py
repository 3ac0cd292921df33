"""The process that runs AEON: it reads a model's formulas, and then answers questions on it.

Node n is called xn, and a literal is 2 * n + value. This script imports nothing of aidcore's.

References
----------
Benes, N., Brim, L., Huvar, O., Pastva, S., Safranek, D. and Smijakova, E. (2022). AEON.py: Python
library for attractor analysis in asynchronous Boolean networks. Bioinformatics 38, 4978-4980.

Naldi, A., Remy, E., Thieffry, D. and Chaouiya, C. (2011). Dynamically consistent reduction of
logical regulatory graphs. Theoretical Computer Science 412, 2207-2218.
"""

import faulthandler
import pickle
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

import biodivine_aeon as aeon

Literals: TypeAlias = Sequence[int]

MOST_BYTES = 3 * 2**30
MOST_SUBSTITUTION = 10**6
"""A node is not eliminated if its diagram's size, times that of its readers', exceeds this."""
FEW_ITERATIONS = 200
MOST_IMAGE_NODES = 40
MOST_IMAGE_WORK = 1_000_000
"""The nodes of all diagrams for one question on synchronous update: about a third of a second.
Such proofs can take for ever. A limit on work, unlike one on time, always gives the same rows."""


class Model:
    """A model in AEON's terms. The public methods are the questions, and yield their answers."""

    def __init__(self, formulas: Sequence[str]) -> None:
        self._formulas = formulas
        self._names = [f"x{node}" for node in range(len(formulas))]
        self._reads = [[*map(int, dict.fromkeys(re.findall(r"x(\d+)", f)))] for f in formulas]

    def attractors(self, only_fixed_points: bool, most: int) -> Iterator[tuple[str, Any]]:
        """Yield ("count", number) and ("rows", [(size, pattern), ...]) as attractors are found.

        Rows come only while there are at most `most` attractors.
        """
        # With its free inputs as parameters, one search serves all their values ("colours").
        graph = self._graph(inputs_as_parameters=True)
        reduction = _Reduction(graph)
        total = reduction.reduced_fixed_points.cardinality()
        yield "count", total
        if total <= most:
            rows = ((1, pattern) for pattern in self._patterns(graph, reduction.fixed_points()))
            while batch := list(islice(rows, 1000)):
                yield "rows", batch
        if only_fixed_points:
            return
        cyclic = reduction.cyclic_attractors()
        count = sum(each.colors().cardinality() for each in cyclic)
        yield "count", count
        for each in cyclic if total + count <= most else ():
            for colour in each.colors():
                states = each.intersect_colors(colour.to_symbolic()).vertices()
                yield "rows", [(states.cardinality(), self._pattern(states))]

    def check_asynchronous(
        self, target: Literals, start: Literals, sets: Sequence[Literals]
    ) -> Iterator[bool | str]:
        """For each set of held literals, True if the target is certain, or a state that fails.

        Each of two methods is quick on models where the other takes minutes, so they take turns.
        """
        graph = self._plain_graph
        for held in map(_subspace, sets):
            active = [
                name for name in self._relevant_rules(graph, target, held) if name not in held
            ]
            config: Any = {"graph": graph, "active_variables": active}
            question = _subspace(start) | held, _subspace(target)
            try:
                yield self._by_reachability(config | {"max_iterations": FEW_ITERATIONS}, *question)
            except InterruptedError:
                verdict = None if start else self._by_fixed_points(held, active, question[1])
                yield verdict or self._by_reachability(config, *question)

    def _by_reachability(
        self, config: Any, start: dict[str, bool], target: dict[str, bool]
    ) -> bool | str:
        """A trajectory ends in the target for sure, unless it can come to a state from which no
        path leads to the states that cannot leave the target.
        """
        graph = self._plain_graph
        states = aeon.Reachability.forward_superset(config, graph.mk_subspace(start))
        safe = aeon.Reachability.forward_subset(config, states.intersect(graph.mk_subspace(target)))
        doomed = states.minus(aeon.Reachability.backward_superset(config, safe))
        return doomed.is_empty() or self._pattern(doomed.vertices().pick_singleton())

    def _by_fixed_points(
        self, held: dict[str, bool], active: list[str], target: dict[str, bool]
    ) -> bool | str | None:
        """The verdict if a fixed point lies outside the target, or there is no other attractor."""
        rules = zip(self._names, self._formulas, strict=True)
        model = Model([rule if name in active else "01"[held.get(name, 0)] for name, rule in rules])
        graph = model._graph(inputs_as_parameters=True)
        reduction = _Reduction(graph)
        if (doomed := reduction.fixed_points().minus(graph.mk_subspace(target))).is_empty():
            return reduction.cyclic_candidates().is_empty() or None
        return model._pattern(doomed.vertices().pick_singleton())

    def check_synchronous(
        self, target: Literals, start: Literals, sets: Sequence[Literals]
    ) -> Iterator[bool | str | None]:
        """As `check_asynchronous`, with None for the sets that would take too long."""
        network = self._network(inputs_as_parameters=False)
        context = aeon.SymbolicContext(network, dict.fromkeys(self._names, 1))
        graph = aeon.AsynchronousGraph(network, context, context.mk_constant(True))
        images = _Images(context)
        verdicts: list[bool | str | None] = [None] * len(sets)
        with suppress(InterruptedError):
            for place, held in enumerate(map(_subspace, sets)):
                rules = self._relevant_rules(graph, target, held)
                images.spend(50 * len(rules))
                if len(rules.keys() - held.keys()) <= MOST_IMAGE_NODES:
                    doomed = images.doomed(rules, _subspace(start) | held, _subspace(target))
                    verdicts[place] = doomed.is_false() or images.one_state(doomed, self._names)
        yield from verdicts

    def _relevant_rules(
        self, graph: aeon.AsynchronousGraph, target: Literals, held: dict[str, bool]
    ) -> dict[str, aeon.Bdd]:
        """The rules of the target's nodes and of those that still affect them, with some held."""
        context, rules = graph.symbolic_context(), {}
        values: Any = {context.find_network_bdd_variable(name): held[name] for name in held}
        pending = list(_subspace(target))
        while pending:
            if (name := pending.pop()) in held:
                rules[name] = context.mk_constant(held[name])
            elif name not in rules:
                rules[name] = graph.mk_update_function(name).r_restrict(values)
                pending += map(context.get_network_variable_name, rules[name].support_set())
        return {name: rules[name] for name in graph.network_variable_names() if name in rules}

    @cached_property
    def _plain_graph(self) -> aeon.AsynchronousGraph:
        return self._graph(inputs_as_parameters=False)

    def _graph(self, *, inputs_as_parameters: bool) -> aeon.AsynchronousGraph:
        return aeon.AsynchronousGraph(self._network(inputs_as_parameters))

    def _network(self, inputs_as_parameters: bool) -> aeon.BooleanNetwork:
        network = aeon.BooleanNetwork([self._names[node] for node in self._order])
        for name, formula, reads in zip(self._names, self._formulas, self._reads, strict=True):
            if formula == name and inputs_as_parameters:
                continue
            for source in reads:
                network.add_regulation(f"x{source} -?? {name}")
            network.set_update_function(name, {"0": "false", "1": "true"}.get(formula, formula))
        return network

    @cached_property
    def _order(self) -> list[int]:
        """Diagrams stay small if a node stands near its inputs.

        From a depth-first order, each node moves to the mean of the centres of the rules that it
        takes part in. This is FORCE (Aloul, Markov and Sakallah, GLSVLSI 2003).
        """
        read = {
            source for node, each in enumerate(self._reads) for source in each if source != node
        }
        pending = sorted(range(len(self._reads)), key=lambda node: node not in read)
        places: dict[int, int] = {}
        while pending:
            if (node := pending.pop()) not in places:
                places[node] = len(places)
                pending += self._reads[node]
        rules = [{node, *reads} for node, reads in enumerate(self._reads)]
        for _ in range(20):
            pulls: dict[int, list[float]] = {node: [] for node in places}
            for rule in rules:
                centre = sum(map(places.__getitem__, rule)) / len(rule)
                for node in rule:
                    pulls[node].append(centre)
            order = sorted(places, key=lambda node: sum(pulls[node]) / len(pulls[node]))
            places = {node: place for place, node in enumerate(order)}
        return list(places)

    def _patterns(
        self, graph: aeon.AsynchronousGraph, states: aeon.ColoredVertexSet
    ) -> Iterator[str]:
        place = {name: at for at, name in enumerate(graph.network_variable_names())}
        places = [place[name] for name in self._names]
        for state in states.vertices():
            values = state.values()
            yield "".join(["01"[values[at]] for at in places])

    def _pattern(self, states: aeon.VertexSet) -> str:
        """Each node's value, or * if it differs among the states."""
        fixed = states.enclosing_named_subspace() or {}
        return "".join("01"[fixed[name]] if name in fixed else "*" for name in self._names)


class _Reduction:
    """A model without the nodes that do not read themselves: their rules stand in for them.

    It has the same fixed points, and every other attractor of the whole model contains one of its
    attractors (Naldi et al. 2011). Its diagrams are often smaller by orders of magnitude.
    """

    def __init__(self, graph: aeon.AsynchronousGraph) -> None:
        self._whole, context = graph, graph.symbolic_context()
        variables = zip(context.network_bdd_variables(), graph.network_variables(), strict=True)
        rules = {variable: graph.mk_update_function(node) for variable, node in variables}
        self._eliminated = list(_eliminate(rules))
        for variable, _ in self._eliminated:
            graph = graph.inline_variable_symbolic(context.get_network_variable_name(variable))
        self._reduced = graph

    def _lift(self, states: aeon.ColoredVertexSet) -> aeon.ColoredVertexSet:
        """The whole model's states in which each eliminated node agrees with its rule."""
        context, diagram = self._whole.symbolic_context(), states.to_bdd()
        for variable, rule in reversed(self._eliminated):
            diagram = diagram.l_and(
                context.bdd_variable_set().mk_literal(variable, True).l_iff(rule)
            )
        return aeon.ColoredVertexSet(context, diagram)

    @cached_property
    def reduced_fixed_points(self) -> aeon.ColoredVertexSet:
        """Enough to count them, where the diagram of the whole states would be huge."""
        return aeon.FixedPoints.symbolic(self._reduced)

    def fixed_points(self) -> aeon.ColoredVertexSet:
        return self._lift(self.reduced_fixed_points)

    def cyclic_candidates(self) -> aeon.ColoredVertexSet:
        """States that include one of each attractor of several states."""
        candidates = self._reduced.mk_empty_colored_vertices()
        for attractor in aeon.Attractors.attractors(self._reduced):
            candidates = candidates.union(self._reduced.can_post(attractor))
        return self._lift(candidates)

    def cyclic_attractors(self) -> list[aeon.ColoredVertexSet]:
        """The attractors of several states. Each set has at most one for each colour."""
        if (candidates := self.cyclic_candidates()).is_empty():
            return []
        reached = aeon.Reachability.forward_superset(self._whole, candidates)
        found = aeon.Attractors.xie_beerel(self._whole.restrict(reached), reached)
        return [self._whole.can_post(attractor) for attractor in found]


def _eliminate(
    rules: dict[aeon.BddVariable, aeon.Bdd],
) -> Iterator[tuple[aeon.BddVariable, aeon.Bdd]]:
    """Substitute rules for nodes, the cheapest first, and yield each node with its rule then."""
    inputs = {node: rule.support_set() & rules.keys() for node, rule in rules.items()}
    readers: dict[aeon.BddVariable, set[aeon.BddVariable]] = {node: set() for node in rules}
    for node, sources in inputs.items():
        for source in sources:
            readers[source].add(node)

    def cost(node: aeon.BddVariable) -> int:
        return (len(rules[node]) - 2) * sum(len(rules[reader]) for reader in readers[node])

    # AEON cannot hold a model without nodes.
    while len(rules) > 1 and (free := [node for node in rules if node not in inputs[node]]):
        if cost(node := min(free, key=cost)) > MOST_SUBSTITUTION:
            return
        rule = rules.pop(node)
        for source in inputs.pop(node):
            readers[source].discard(node)
        for reader in list(readers[node]):
            for source in inputs[reader]:
                readers[source].discard(reader)
            rules[reader] = rules[reader].substitute(node, rule)
            inputs[reader] = rules[reader].support_set() & rules.keys()
            for source in inputs[reader]:
                readers[source].add(reader)
        yield node, rule


class _Images:
    """Synchronous steps of sets of states, which AEON's graphs do not offer."""

    def __init__(self, context: aeon.SymbolicContext) -> None:
        self._diagrams, names = context.bdd_variable_set(), context.network_variable_names()
        self._now = dict(zip(names, context.network_bdd_variables(), strict=True))
        self._next = dict(zip(names, context.extra_bdd_variables_list(), strict=True))
        self._work = 0

    def doomed(
        self, rules: dict[str, aeon.Bdd], start: dict[str, bool], target: dict[str, bool]
    ) -> aeon.Bdd:
        """The states outside the target on the cycles that the starts reach.

        Of a set that no step leaves, each image is part of the last, until only cycles remain.
        """
        states = self._states({name: start[name] for name in start if name in rules})
        goal = self._states(target)
        while not (image := self._image(states, rules)).implies(states):
            states = states.l_or(image)
        while image != states and not image.implies(goal):
            states, image = image, self._image(image, rules)
        return image.l_and_not(goal)

    def spend(self, work: int) -> None:
        self._work += work
        if self._work > MOST_IMAGE_WORK:
            raise InterruptedError  # as AEON does at a limit

    def one_state(self, states: aeon.Bdd, names: Sequence[str]) -> str:
        valuation = states.witness()
        return "".join("01"[valuation[self._now[name]]] for name in names)

    def _states(self, values: dict[str, bool]) -> aeon.Bdd:
        return self._diagrams.mk_conjunctive_clause({self._now[k]: v for k, v in values.items()})

    def _image(self, states: aeon.Bdd, rules: dict[str, aeon.Bdd]) -> aeon.Bdd:
        """Tie each next value to its rule, and forget a present one once no later rule reads it."""
        last_reader = {read: name for name, rule in rules.items() for read in rule.support_set()}
        states = states.r_exists([each for each in self._now.values() if each not in last_reader])
        for name, rule in rules.items():
            step = self._diagrams.mk_literal(self._next[name], True).l_iff(rule)
            forgotten = [each for each in rule.support_set() if last_reader[each] == name]
            states = states.l_and(step, limit=MOST_IMAGE_WORK // 20).r_exists(forgotten)
            self.spend(len(states) + 50)  # a call costs as much as so many nodes
        return states.rename([(self._next[name], self._now[name]) for name in rules])


def _subspace(literals: Literals) -> dict[str, bool]:
    return {f"x{literal >> 1}": bool(literal & 1) for literal in literals}


def _send(kind: str, content: object = None) -> None:
    pickle.dump((kind, content), sys.stdout.buffer)
    sys.stdout.buffer.flush()


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system limits memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    model = Model(pickle.load(sys.stdin.buffer))
    while True:
        question, arguments, seconds = pickle.load(sys.stdin.buffer)
        # This ends the process even if its parent was killed, and without Python's help.
        faulthandler.dump_traceback_later(min(max(seconds, 0) + 5, 10**6), exit=True)
        try:
            for item in getattr(model, question)(*arguments):
                _send("item", item)
            _send("done")
        except Exception as error:
            _send("failed", repr(error))
        faulthandler.cancel_dump_traceback_later()


if __name__ == "__main__":
    main()
