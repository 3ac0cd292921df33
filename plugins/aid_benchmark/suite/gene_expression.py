"""Simulated gene expression, of the kind that the DREAM4 challenge asked to be explained.

References
----------
Marbach et al. (2010), Revealing strengths and weaknesses of methods for gene network inference,
PNAS 107, 6286-6291. The equations are theirs. The ranges of the constants are our own choice.
"""

import numpy as np

from aidcore.extend import Array, Floats

TIMES, INTERVAL, STEP = 21, 50, 2.0
INTRINSIC_NOISE, MEASUREMENT_NOISE = 0.05, 0.025


def wiring(genes: int, rng: np.random.Generator) -> Array:
    """Who regulates whom, as sources by targets. As in real networks, a few regulate many."""
    links = np.zeros((genes, genes), dtype=bool)
    regulators = max(genes * 2 // 5, min(genes, 7))
    reach = 1 / np.arange(1, regulators + 1) ** rng.uniform(0.4, 1.0)
    mean_inputs = 1.5 if genes <= 20 else 2.0
    for target in range(1, genes):
        chances = np.where(np.arange(regulators) == target, 0, reach)
        chances[target:] *= 0.25  # feedback is rare
        count = min(1 + rng.poisson(mean_inputs - 1), regulators - 1)
        links[rng.choice(regulators, count, replace=False, p=chances / chances.sum()), target] = (
            True
        )
    order = rng.permutation(genes)
    return links[np.ix_(order, order)]


class _Promoters:
    """How fast each gene is transcribed, from 0 to 1, at given levels of the proteins.

    A gene's regulators bind in modules. A module is active when its activators are bound and its
    other regulators are not, and then raises or lowers the gene's basal rate.
    """

    def __init__(self, links: Array, rng: np.random.Generator) -> None:
        targets, self.sources = np.nonzero(links.T)
        count = len(targets)
        opens_module = (np.diff(targets, prepend=-1) > 0) | (rng.random(count) < 0.5)
        self.module_starts = np.flatnonzero(opens_module)
        self.module_genes = np.eye(len(links))[targets[opens_module]]
        self.activates = opens_module | (rng.random(count) < 0.6)
        self.half_bound = rng.uniform(0.1, 0.9, count)
        self.hill = 1 + np.abs(rng.normal(1, 2, count))
        modules = len(self.module_starts)
        self.effects = rng.choice([-1, 1], modules) * rng.uniform(0.6, 1, modules)
        raised, lowered = ((sign * self.effects > 0) @ self.module_genes > 0 for sign in (1, -1))
        low, middle = np.abs(rng.normal(0, 0.05, len(links))), rng.uniform(0.3, 0.7, len(links))
        self.basal = np.select([raised == lowered, raised], [middle, low], 1.0)

    def rates(self, proteins: Floats, shifts: Floats) -> Floats:
        odds = (proteins[:, self.sources] / self.half_bound) ** self.hill
        as_needed = np.where(self.activates, odds, 1) / (1 + odds)
        active = np.multiply.reduceat(as_needed, self.module_starts, axis=1)
        regulated = np.clip(self.basal + (active * self.effects) @ self.module_genes, 0, 1)
        return np.asarray(np.clip(regulated + shifts, 0, 1))


def expression(links: Array, runs: int, rng: np.random.Generator) -> Floats:
    """Noisy levels of messenger RNA, as runs by times by genes. The proteins stay hidden.

    Each run starts at rest. For its first half, some genes are pushed up or down: a third of
    those of a small network, and a tenth of a large one's.
    """
    genes = len(links)
    promoters = _Promoters(links, rng)
    decay = np.log(2) / np.clip(rng.normal(27.5, 7.5, (2, 1, genes)), 5, 50)
    turns = 3 if genes <= 20 else 10
    is_perturbed = (np.arange(runs)[:, None] + rng.integers(turns, size=genes)) % turns == 0
    is_perturbed = rng.permuted(is_perturbed, axis=0)
    shifts = np.zeros((runs, genes))
    state = np.full((2, runs, genes), 0.5)  # RNA, then protein
    levels = []
    for time in range(-10, TIMES):  # the first ten intervals bring it to rest
        levels.append(state[0])
        if time == 0:  # genes that are mostly on are turned down, and the others up
            away = np.sign(0.5 - state[0].mean(axis=0))
            shifts = is_perturbed * away * rng.uniform(0.4, 1, (runs, genes))
        elif time == TIMES // 2:
            shifts = np.zeros((runs, genes))
        for _ in range(round(INTERVAL / STEP)):
            # An Euler-Maruyama step of the chemical Langevin equation.
            transcribed = promoters.rates(state[1], shifts)
            made, lost = STEP * decay * np.stack([transcribed, state[0]]), STEP * decay * state
            noise = INTRINSIC_NOISE * np.sqrt(made + lost) * rng.standard_normal(state.shape)
            state = np.maximum(state + made - lost + noise, 0)
    true = np.stack(levels[-TIMES:], axis=1)
    # As on a microarray, the relative error is greatest at low levels.
    spread = np.sqrt(0.001 + 0.689 / (1 + true / 0.01))
    measured = true * rng.lognormal(0, spread) + rng.normal(0, MEASUREMENT_NOISE, true.shape)
    return np.asarray(np.maximum(measured, 0))
