"""Epochs of signals beside antropy, and a long recording."""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import aidcore as aid
from aidcore.cli.main import build_app
from harness import Row, at_most, compared, duration, faster, isolated

SAMPLE = 200
"""antropy's loop is timed on this many epochs, and its time is scaled to them all."""


def epochs_beside_antropy():
    import antropy

    epochs = np.random.default_rng(0).normal(size=(2000, 1000))
    work = "2,000 epochs of 1,000 samples"

    def ours(estimator, method):
        return partial(aid.complexities, epochs, estimator, axis=-1, symbolize=method)

    def their_lz76():
        return [antropy.lziv_complexity(it > np.median(it)) for it in epochs[:SAMPLE]]

    their_lz76()  # so that it is compiled
    found, times = compared(ours("lz76", "median"), their_lz76, 9, 3), len(epochs) / SAMPLE
    scaled = found._replace(peer=found.peer * times, ratio=found.ratio * times)
    yield faster(f"`lz76` of {work}, cut included, beside antropy", scaled, 20)
    found = compared(ours("entropy", "ordinal=3"), partial(antropy.perm_entropy, epochs), 9, 3)
    yield faster(f"Permutation entropy of {work}, beside antropy's call on them all", found, 3)
    found = compared(ours("bdm", "median"), ours("lz76", "median"), 9, 3, 3)
    yield at_most(f"`bdm` of {work}", found, 1, "times `lz76`")


def command_time(path):
    start = time.perf_counter()
    arguments = ["complexity", path, "--symbolize", "median", "-e", "lz76", "-o", f"{path}.csv"]
    build_app()(arguments, standalone_mode=False)
    assert len(Path(f"{path}.csv").read_text().splitlines()) == 1 + 64
    return time.perf_counter() - start


def hour_of_edf():
    import edfio

    generator = np.random.default_rng(0)
    channels = [
        edfio.EdfSignal(generator.normal(size=3600 * 256), 256, label=f"c{at}") for at in range(64)
    ]
    with tempfile.TemporaryDirectory() as folder:
        edfio.Edf(channels).write(path := Path(folder, "hour.edf"))
        seconds, memory = isolated(command_time, str(path))
    work = "`lz76` of each of 64 channels, from an EDF file of an hour at 256 Hz"
    return Row(work, f"{duration(seconds)}, {memory:,.0f} MB", "1,000 MB", memory <= 1000)


def measure():
    yield from epochs_beside_antropy()
    yield hour_of_edf()
