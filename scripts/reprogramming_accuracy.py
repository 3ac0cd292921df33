"""The benchmark's task of reprogramming on published models, for docs/reprogramming.md.

It takes each model of 10 to 40 nodes that has a rare fixed point, and aims for the rarest.
"""

import argparse
from pathlib import Path

import numpy as np

from aid_benchmark.suite import reprogramming as task
from aid_boolean import BooleanNetwork, attractors
from aidcore.extend import TIE

NOISE_DRAWS, MOST_TIES = 3, 40


def rarest_fixed_point(model):
    found, (least, most) = attractors(model, samples=4096), task.RARE
    rare = np.flatnonzero((found.lengths == 1) & (found.shares >= least) & (found.shares <= most))
    if not len(rare):
        return None
    return dict(zip(model.nodes, found.states(rare[-1]).cells()[0].tolist(), strict=True))


def share(question, nodes, samples=16384):
    """By the search for attractors, whose kernel is not the one that `reprogram` runs."""
    model, target = question
    found = attractors(model, given={node: target[node] for node in nodes}, samples=samples, seed=1)
    states = np.array(list(found.columns(states=1)["states"]))
    return found.shares[states == "".join(map(str, target.values()))].sum()


def score(question, values):
    tied = np.random.default_rng(0).permutation(np.flatnonzero(values >= values.max() - TIE))
    samples = 16384 if len(tied) == 1 else 1024
    return np.mean([share(question, question.candidates[at], samples) for at in tied[:MOST_TIES]])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help=".bnet files")
    rows = []
    for path in parser.parse_args().models:
        model = BooleanNetwork.read(path)
        if 10 <= len(model.nodes) <= 40 and (target := rarest_fixed_point(model)):
            question = task.Question(model, target)
            methods = task.Reprogramming.methods
            row = {name: score(question, method(question)) for name, method in methods.items()}
            draws = (task.search_inferred(question, seed) for seed in range(1, NOISE_DRAWS))
            inferred = [row["search-inferred"], *(score(question, each) for each in draws)]
            rows.append({"none": share(question, ()), **row, "search-inferred": np.mean(inferred)})
    print(f"The mean share of starts that reach the target, over {len(rows)} models:")
    for name in rows[0]:
        print(f"{name:20} {np.mean([row[name] for row in rows]):.3f}")


if __name__ == "__main__":
    main()
