"""What every benchmark shares.

A module named ``bench_<topic>.py`` defines ``measure()``, which yields one ``Row`` per target.
"""

import multiprocessing
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def median_time(function, calls=3):
    """The median wall-clock time of several calls, in seconds."""
    times = []
    for _ in range(calls):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


class Comparison(NamedTuple):
    """Median times in seconds, and the median of how many times longer the peer took."""

    ours: float
    peer: float
    ratio: float


def compared(ours, peer, rounds=5, calls=1, peer_calls=1):
    """Time two functions by turns, so that a slow spell of the machine slows both alike.

    Each round gives one ratio, from the median of `calls` and of `peer_calls` calls.
    """
    ours()  # so that its tables are loaded
    times = [(median_time(ours, calls), median_time(peer, peer_calls)) for _ in range(rounds)]
    ratio = statistics.median(theirs / own for own, theirs in times)
    return Comparison(*map(statistics.median, zip(*times, strict=True)), ratio)


def isolated(function, *args):
    """Call a module-level function in a new process: its result and the peak memory in MB."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak_memory, function, *args).result()


def _with_peak_memory(function, *args):
    result = function(*args)
    if sys.platform == "linux":
        # ru_maxrss would include the parent's peak, which Linux hands down through exec.
        with open("/proc/self/status") as status:
            line = next(line for line in status if line.startswith("VmHWM"))
        return result, int(line.split()[1]) * 1024 / 1e6
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def duration(seconds):
    if seconds < 1:
        return f"{seconds * 1e3:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 1000 else f"{seconds:,.0f} s"


def within(work, seconds, limit):
    """A row for a time limit."""
    return Row(work, duration(seconds), duration(limit), seconds <= limit)


def speedup(work, ours, peer, target):
    """A row for a speed-up over a peer, from one time of each."""
    return faster(work, Comparison(ours, peer, peer / ours), target)


def faster(work, comparison, target):
    """A row for how many times faster than a peer the work must be."""
    ours, peer, ratio = comparison
    times = f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.1f}x"
    measured = f"{duration(ours)} against {duration(peer)}: {times}"
    return Row(work, measured, f"{target:,}x", ratio >= target)


def at_most(work, comparison, limit, unit):
    """A row for how many of the peer's times, called `unit`, the work may take."""
    ours, _, ratio = comparison
    measured = f"{duration(ours)}: {1 / ratio:.2f} {unit}"
    return Row(work, measured, f"{limit} {unit}", 1 / ratio <= limit)
