"""A task on Boolean models: which two nodes, held for good, bring most starts to a fixed point?"""

from collections.abc import Callable, Hashable, Mapping
from itertools import combinations
from typing import Any, ClassVar, NamedTuple

import numpy as np

import aid_boolean
import aidcore as aid
from aid_benchmark.task import Task
from aidcore.extend import TIE, Array, Floats, Integers

NODES = 14
RARE = 0.005, 0.3
"""The least and greatest share of starts that reach the target with no node held."""
RUNS, STATES, MISREAD = 100, 8, 0.05


class Question(NamedTuple):
    model: "aid_boolean.BooleanNetwork"
    target: dict[Hashable, int]
    """A fixed point. A node that is held has its value there."""

    @property
    def candidates(self) -> list[tuple[Hashable, ...]]:
        """Every set of up to two nodes."""
        return [each for size in range(3) for each in combinations(self.model.nodes, size)]


def by_nodes(question: Question, values: Any) -> Floats:
    """Value each pair by the sum over its nodes, and put the smaller sets last."""
    of_node = dict(zip(question.model.nodes, values, strict=True))
    sums = np.array([sum(map(of_node.__getitem__, each)) for each in question.candidates], float)
    return np.where([len(each) == 2 for each in question.candidates], sums, sums.min() - 1)


def out_degree(question: Question) -> Floats:
    wiring = question.model.wiring
    return by_nodes(question, np.bincount(wiring.edges()[0], minlength=wiring.size))


def information(question: Question, sign: int, estimator: aid.Estimator | None = None) -> Floats:
    return by_nodes(question, sign * aid.spectrum(question.model.wiring, None, estimator).values)


def search(question: Question) -> Floats:
    found = aid_boolean.reprogram(question.model, question.target, most=2, top=1)
    best = set(found.holds[0]) if len(found) else set()
    return np.array([set(each) == best for each in question.candidates], float)


def search_inferred(question: Question, seed: int = 0) -> Floats:
    """Search a model that is inferred from noisy runs of the true one."""
    rng, nodes, runs = np.random.default_rng(seed), question.model.nodes, []
    for start in rng.integers(2, size=(RUNS, len(nodes))):
        cells = question.model.run(start, steps=STATES - 1).cells()
        runs.append(aid.SpaceTime(cells ^ (rng.random(cells.shape) < MISREAD), column_labels=nodes))
    return search(Question(aid.explain(runs, mechanism="network").model, question.target))


class Reprogramming(Task):
    """Choose two nodes of a Boolean model to hold, so that most starts reach a rare fixed point.

    The score is the share of starts that then do. Choices that tie share it.
    """

    name = "reprogramming"
    kind = aid.Graph
    chance = 0.35  # what random nodes score over the default trials
    methods: ClassVar[Mapping[str, Callable[[Any], Any]]] = {
        "search": search,
        "search-inferred": search_inferred,
        "random-nodes": lambda question: by_nodes(question, [0] * len(question.target)),
        "out-degree": out_degree,
        "most-positive-value": lambda question: information(question, 1),
        "most-negative-value": lambda question: information(question, -1),
    }

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Question, Floats]:
        while True:
            text, successors = _random_model(rng)
            basins = np.bincount(_ends(successors), minlength=2**NODES) / 2**NODES
            is_fixed = successors == np.arange(2**NODES)
            if len(rare := np.flatnonzero(is_fixed & (basins >= RARE[0]) & (basins <= RARE[1]))):
                break
        point, model = int(rng.choice(rare)), aid_boolean.BooleanNetwork.parse(text)
        bits = {node: 1 << place for place, node in enumerate(model.nodes)}
        question = Question(model, {node: int(point & bit > 0) for node, bit in bits.items()})
        masks = (sum(map(bits.__getitem__, each)) for each in question.candidates)
        return question, np.array([_share(successors, point, mask) for mask in masks])

    def answer(self, question: Question, estimator: aid.Estimator) -> Floats:
        return information(question, 1, estimator)

    def score(self, values: Floats, truth: Array) -> float:
        return float(truth[values >= values.max() - TIE].mean())


def _random_model(rng: np.random.Generator) -> tuple[str, Integers]:
    """Nested canalizing rules of one to three inputs, as text and as each state's successor."""
    states = np.arange(2**NODES)
    lines, successors = [], np.zeros_like(states)
    for node in range(NODES):
        formula, value = "", states
        for source in rng.choice(NODES, rng.integers(1, 4), replace=False):
            inhibits, needs_both = rng.random(2) < (1 / 3, 1 / 2)
            name, bit = f"{'!' * int(inhibits)}x{source}", states >> source & 1 ^ inhibits
            if formula:
                name = f"{name} {'&' if needs_both else '|'} ({formula})"
                bit = bit & value if needs_both else bit | value
            formula, value = name, bit
        lines.append(f"x{node}, {formula}")
        successors |= value << node
    return "\n".join(lines), successors


def _ends(successors: Integers) -> Integers:
    """Where each state is after 2 ** NODES steps, by doubling the jump."""
    for _ in range(NODES):
        successors = successors[successors]
    return successors


def _share(successors: Integers, point: int, held: int) -> float:
    """The share of starts that reach a fixed point, with the bits `held` at its values."""
    starts = np.flatnonzero((np.arange(2**NODES) ^ point) & held == 0)
    return float(np.mean(_ends(successors & ~held | point & held)[starts] == point))
