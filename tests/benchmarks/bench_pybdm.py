"""What the interface of pybdm costs, beside the same work through aidcore's own."""

import warnings
from functools import partial

import numpy as np

import aid_pybdm
import aidcore as aid
from aid_pybdm import BDM, PerturbationExperiment
from harness import Row, compared, duration

IGNORE = "bdm:boundary=ignore"


def share(work, layered, direct):
    ours, theirs, ratio = compared(layered, direct, rounds=7, calls=3, peer_calls=3)
    measured = f"{duration(ours)} against {duration(theirs)}: {ratio:.2f} of its speed"
    return Row(f"aid_pybdm: {work}", measured, "0.5", ratio >= 0.5)


def measure():
    generator = np.random.default_rng(0)
    grid = generator.integers(2, size=(2049, 2049), dtype=np.uint8)
    line, letters = grid.ravel().astype(np.int64), generator.integers(4, size=10**6)
    recursive = BDM(2, partition=aid_pybdm.PartitionRecursive)
    cases = [
        ("bdm of 2049 x 2049", BDM(2).bdm, grid, IGNORE),
        ("with min_length=2", recursive.bdm, grid, "bdm"),
        ("with shift=1", BDM(2, partition=aid_pybdm.PartitionCorrelated).bdm, grid, "bdm:shift=1"),
        ("ent", BDM(2).ent, grid, "block-entropy:boundary=ignore"),
        ("bdm of 4 million bits", BDM(1).bdm, line, IGNORE),
        ("bdm of a million of 4 symbols", BDM(1, 4).bdm, letters, IGNORE),
    ]
    with warnings.catch_warnings(action="ignore"):
        rows = [
            share(work, partial(layered, cells), partial(aid.complexity, cells, estimator))
            for work, layered, cells, estimator in cases
        ]
    yield from rows
    yield share(
        "run on 1024 x 1024",
        lambda: PerturbationExperiment(BDM(2), grid[:1024, :1024]).run(),
        lambda: aid.spectrum(grid[:1024, :1024], "flip", IGNORE),
    )
