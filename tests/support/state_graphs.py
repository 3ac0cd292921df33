"""Boolean dynamics from the definitions, by listing every state. A state is a binary number."""

from itertools import combinations, product

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from aid_boolean import BooleanNetwork


def random_model(nodes, seed):
    """Formulas of one to three inputs, with free inputs, constants and XOR among them."""
    generator = np.random.default_rng(seed)
    forms = ["A", "A & B", "A | B", "A & (B | C)", "A | B & C", "A & !B | !A & B", "maj(A, B, C)"]
    lines = []
    for node in range(nodes):
        formula = generator.choice([*forms * 3, f"n{node}", "1"])
        for letter in "ABC":
            sign = "!" * (generator.random() < 0.35)
            formula = formula.replace(letter, f"{sign}n{generator.integers(nodes)}")
        lines.append(f"n{node}, {formula}")
    return BooleanNetwork.parse("\n".join(lines))


class StateGraph:
    """The chain of a model's states under one update, with some nodes held."""

    def __init__(self, model, update, held=None):
        count = len(model.nodes)
        self._bits = {node: 1 << count - 1 - at for at, node in enumerate(model.nodes)}
        self.states, self._held = np.arange(2**count), held or {}
        after = self._with_held(model._machine().successors().astype(int))
        masks = [2**count - 1] if update == "synchronous" else self._bits.values()
        ends = np.concatenate([self.states & ~mask | after & mask for mask in masks])
        starts = np.tile(self.states, len(masks))
        self.chain = sparse.csr_array((np.full(len(ends), 1 / len(masks)), (starts, ends)))
        self.chain.resize(2**count, 2**count)
        _, self._parts = connected_components(self.chain, connection="strong")
        left = self._parts[starts[self._parts[starts] != self._parts[ends]]]
        self._recurrent = ~np.isin(self._parts, left) & self.agree(self._held)

    def agree(self, values):
        mask = sum(self._bits[node] for node in values)
        return self.states & mask == sum(self._bits[node] * bit for node, bit in values.items())

    def attractors(self):
        parts = np.unique(self._parts[self._recurrent])
        return [np.flatnonzero(self._parts == part) for part in parts]

    def is_certain(self, target, start=None):
        reached = self._starts(start) > 0
        while start and ((more := reached | (reached @ self.chain > 0)) != reached).any():
            reached = more
        return not (reached & self._recurrent & ~self.agree(target)).any()

    def share(self, target, start=None):
        """The expected visits v to transient states solve v = start + v Q, as in any such chain."""
        chances = self._starts(start)
        passing = np.flatnonzero(~self._recurrent & self.agree(self._held))
        steps = self.chain[passing].toarray()
        visits = np.linalg.solve(np.eye(len(passing)) - steps[:, passing].T, chances[passing])
        chances = chances + visits @ steps
        failing = np.isin(self._parts, self._parts[~self.agree(target)])
        return chances[self._recurrent & ~failing].sum()

    def _starts(self, start):
        allowed = self.agree({**(start or {}), **self._held})
        return allowed / allowed.sum()

    def _with_held(self, states):
        for node, bit in self._held.items():
            states = states & ~self._bits[node] | self._bits[node] * bit
        return states


def all_holds(nodes, most):
    for size in range(most + 1):
        for chosen in combinations(nodes, size):
            for values in product((0, 1), repeat=size):
                yield dict(zip(chosen, values, strict=True))


def minimal(holds):
    sets = {frozenset(hold.items()) for hold in holds}
    return {each for each in sets if not any(other < each for other in sets)}
