"""How well `explain` recovers published Boolean models, beside BoolNet at its best setting."""

import os
from pathlib import Path

import numpy as np

import aidcore as aid
import systems
from aid_benchmark.suite import boolnet
from aid_boolean import BooleanNetwork
from harness import Row

CASES = [
    # Runs, the share of misread cells, BoolNet's numbers of inputs, and the margins to reach.
    (30, 0, (3, 4), (0, 0)),
    (30, 0.05, (2, 3), (0.09, 0.06)),
    (100, 0.05, (2, 3), (0.09, 0.06)),
]


def held_out_models(folder):
    """Every second model of 10 to 40 nodes. The search's constants were chosen on the others."""
    models = map(BooleanNetwork.read, sorted(folder.glob("*.bnet")))
    return [model for model in models if 10 <= len(model.nodes) <= 40][1::2]


def wires(model):
    """A free input keeps its state, so it counts as reading itself."""
    held = {(model.nodes.index(node),) * 2 for node in model.free_inputs}
    return held | set(zip(*(ends.tolist() for ends in model.wiring.edges()), strict=True))


def accuracy(model, found):
    """The F1 of the wiring, and the share of rules that are exactly right."""
    true, claimed = wires(model), wires(found)
    return 2 * len(true & claimed) / (len(true) + len(claimed)), systems.exact_share(model, found)


def measure():
    folder = Path(os.environ.get("DATA", "")) / "models"
    if not folder.is_dir() or not boolnet.is_installed():
        return
    models = held_out_models(folder)
    for count, noise, settings, margins in CASES:
        rng, scores = np.random.default_rng(count), []
        for model in models:
            runs = systems.misread(systems.runs_of(model, count, 8, rng), noise, rng)
            found = [aid.explain(runs, "network").model]
            found += [boolnet.best_fit(runs, most) for most in settings]
            scores.append([accuracy(model, each) for each in found])
        ours, *peers = np.mean(scores, axis=0)
        best = np.max(peers, axis=0)
        work = f"F1 and exact rules of {len(models)} models, {count} runs, {noise:.0%} misread"
        measured = "{:.2f} and {:.2f}, against BoolNet's {:.2f} and {:.2f}".format(*ours, *best)
        yield Row(work, measured, "{} and {} more".format(*margins), all(ours - best >= margins))
