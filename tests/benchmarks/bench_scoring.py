"""The baseline ctw, and the time that `aid benchmark` takes."""

import subprocess
import sys

import numpy as np

import aidcore as aid
from harness import Row, median_time, within


def coding_seconds(length, estimator, symbols=2):
    noise = aid.String(np.random.default_rng(0).integers(symbols, size=length))
    return median_time(lambda: aid.complexity(noise, estimator))


def command_seconds(*options):
    command = [sys.executable, "-m", "aidcore", "benchmark", *options]
    return median_time(lambda: subprocess.run(command, check=True, capture_output=True), calls=1)


def measure_ctw():
    short, long = (coding_seconds(length, "ctw") for length in (10**6, 10**7))
    ratio = long / coding_seconds(10**7, "zstd")
    measured = f"{10 / long:.0f} million bits/s, in {ratio:.1f}x the time of zstd"
    yield Row("ctw of 10 million coin flips", measured, "5 million bits/s", 10 / long >= 5)
    yield Row(
        "ctw, ten times the length", f"{long / short:.1f}x the time", "12x", long < 12 * short
    )


def measure():
    yield from measure_ctw()
    quick = command_seconds("--quick", "-e", "bdm-code-sliding")
    yield within("aid benchmark --quick, one estimator", quick, 15)
    yield within("aid benchmark, every estimator on two cores", command_seconds("--jobs", "2"), 600)
