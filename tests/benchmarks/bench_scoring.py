"""The baseline ctw, and the time that `aid benchmark` takes."""

import subprocess
import sys
from functools import partial

import numpy as np

import aidcore as aid
from harness import Row, compared, median_time, within


def coding(length, estimator):
    noise = aid.String(np.random.default_rng(0).integers(2, size=length))
    return partial(aid.complexity, noise, estimator)


def command_seconds(*options):
    command = [sys.executable, "-m", "aidcore", "benchmark", *options]
    return median_time(lambda: subprocess.run(command, check=True, capture_output=True), calls=1)


def measure_ctw():
    long = coding(10**7, "ctw")
    seconds, _, ratio = compared(long, coding(10**7, "zstd"))
    measured = f"{10 / seconds:.0f} million bits/s, in {1 / ratio:.1f}x the time of zstd"
    yield Row("ctw of 10 million coin flips", measured, "5 million bits/s", 10 / seconds >= 5)
    growth = 1 / compared(long, coding(10**6, "ctw"), rounds=7, peer_calls=5).ratio
    yield Row("ctw, ten times the length", f"{growth:.1f}x the time", "12x", growth < 12)


def measure():
    yield from measure_ctw()
    quick = command_seconds("--quick", "-e", "bdm-code-sliding")
    yield within("aid benchmark --quick, one estimator", quick, 15)
    yield within("aid benchmark, every estimator on two cores", command_seconds("--jobs", "2"), 600)
