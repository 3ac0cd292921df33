"""Reconstruction from shuffled rows."""

from functools import partial

import numpy as np

from aidcore import Rule, reconstruct
from harness import median_time, within


def shuffled_rule_30(steps, noise=0.0):
    """The evolution of one live cell, as in the paper's figure 4."""
    generator = np.random.default_rng(0)
    cells = Rule(30).run(np.arange(2 * steps + 1) == steps, steps).cells()
    return generator.permutation(cells ^ (generator.random(cells.shape) < noise))


def measure():
    for work, rows, method in [
        ("All 9! orders of 9 x 17 cells", shuffled_rule_30(8), "complexity"),
        ("Order and rule of 281 x 561 cells", shuffled_rule_30(280), "rule"),
        ("The same with 2% of cells flipped", shuffled_rule_30(280, noise=0.02), "rule"),
    ]:
        yield within(work, median_time(partial(reconstruct, rows, method)), 1.0)
