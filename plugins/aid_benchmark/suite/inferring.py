"""A task on recovering the rules of a Boolean network from noisy runs."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

import aidcore as aid
from aid_benchmark.suite import boolnet
from aid_benchmark.task import Task
from aid_boolean import BooleanNetwork
from aidcore.extend import Array, Floats

NODES, RUNS, STATES, MISREAD, FRESH_STATES = 20, 30, 8, 0.05, 128


class Question(NamedTuple):
    runs: Array
    fresh_states: Array


def _successors(network: BooleanNetwork, states: Array) -> Array:
    return np.array([network.run(state, steps=1).cells()[1] for state in states])


def _answer(infer: Callable[[Array], BooleanNetwork], question: Question) -> Array:
    return _successors(infer(question.runs), question.fresh_states)


def _explained(runs: Array) -> BooleanNetwork:
    model: BooleanNetwork = aid.explain(runs, "network").model
    return model


class BooleanModel(Task):
    """Recover the rules of 20 nodes from 30 runs of 8 states, with 5% of the cells misread.

    Each node has a random truth table of 1 to 4 others. The score is the share of the nodes whose
    inferred rule is right on all of 128 fresh states.
    """

    name = "boolean-model"
    chance = 0.0
    methods: ClassVar = {
        "explain": partial(_answer, _explained),
        **{
            f"boolnet-{most}": partial(_answer, partial(boolnet.best_fit, most_inputs=most))
            for most in (2, 3, 4)
        },
    }

    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Question, Array]:
        links = rng.random((NODES, NODES)).argsort(axis=0) < rng.integers(1, 5, NODES)
        wiring = aid.Graph(links, directed=True)
        network = BooleanNetwork.from_graph(wiring, "random", seed=int(rng.integers(2**31)))
        starts = rng.integers(2, size=(RUNS, NODES))
        runs = np.array([network.run(start, steps=STATES - 1).cells() for start in starts])
        fresh = rng.integers(2, size=(FRESH_STATES, NODES))
        return Question(runs ^ (rng.random(runs.shape) < MISREAD), fresh), _successors(
            network, fresh
        )

    def answer(self, question: Question, estimator: aid.Estimator) -> Array:
        raise aid.UnsupportedError("This task compares methods, and takes no estimator.")

    def score(self, values: Floats, truth: Array) -> float:
        return float((values == truth).all(axis=0).mean())
