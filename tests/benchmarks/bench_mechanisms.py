"""The search for a mechanism, beside BoolNet's best fit where that is installed."""

import os
import time

import numpy as np

import aidcore as aid
import systems
from aid_benchmark.suite import boolnet
from harness import Row, compared, duration, isolated, median_time, within


def noisy_runs(nodes, runs):
    """A random network of three inputs a node, and runs of 10 steps with 5% of cells misread."""
    rng = np.random.default_rng(0)
    network = systems.random_network(nodes, 3, rng)
    return network, systems.misread(systems.runs_of(network, runs, 11, rng), 0.05, rng)


def timed_network(nodes, runs):
    network, cells = noisy_runs(nodes, runs)
    start = time.perf_counter()
    # A child process has one thread unless it asks for more.
    model = aid.explain(cells, jobs=os.cpu_count()).model
    return time.perf_counter() - start, systems.exact_share(network, model)


def beside_boolnet():
    network, cells = noisy_runs(100, 100)
    seconds = median_time(lambda: aid.explain(cells), 5)
    exact = systems.exact_share(network, aid.explain(cells).model)
    work = "`explain` 100 nodes, 1,000 noisy transitions"
    if not boolnet.is_installed():
        return Row(work, f"{duration(seconds)}; BoolNet is not installed", "100x", False)
    start = time.perf_counter()
    theirs = boolnet.best_fit(cells, 3)
    peer = time.perf_counter() - start
    their_exact = systems.exact_share(network, theirs)
    measured = (
        f"{duration(seconds)} against BoolNet's {duration(peer)}: {peer / seconds:.0f}x; "
        f"{exact:.0%} of rules exact against {their_exact:.0%}"
    )
    return Row(work, measured, "100x", peer / seconds >= 100 and exact >= their_exact)


def strings(length):
    rng = np.random.default_rng(0)
    register = systems.linear_recurrence({28: 1, 31: 1}, length, rng)
    return {
        "Thue-Morse": np.bitwise_count(np.arange(length)) % 2,
        "a noisy shift register": systems.misread(register, 0.01, rng),
        "a Markov chain": np.cumsum(rng.random(length) < 0.1) % 2,
        "coin flips": rng.integers(2, size=length),
    }


def scaling(work, large, small):
    times = 1 / compared(lambda: aid.explain(large), lambda: aid.explain(small), rounds=3).ratio
    return Row(f"`explain`, ten times the {work}", f"{times:.1f}x the time", "12x", times <= 12)


def measure():
    long = strings(10**6)
    for size, cases, limit in (("1,024", strings(1024), 0.02), ("a million", long, 5)):
        times = {name: median_time(lambda x=x: aid.explain(x), 5) for name, x in cases.items()}
        slowest = max(times, key=times.get)
        work = f"`explain` {size} symbols, the slowest of four kinds ({slowest})"
        yield within(work, times[slowest], limit)
    rng = np.random.default_rng(0)
    frames = systems.life_like("3", "23", 100, 512, rng)
    for name, cells in (("", frames), (", 1% misread", systems.misread(frames, 0.01, rng))):
        seconds = median_time(lambda cells=cells: aid.explain(cells))
        yield within(f"`explain` 100 frames of 512 x 512{name}", seconds, 2)
    yield scaling("symbols", *(long["a noisy shift register"][:size] for size in (10**6, 10**5)))
    yield scaling("frames", frames, frames[:10])
    runs = noisy_runs(100, 1000)[1]
    yield scaling("transitions", runs, runs[:100])
    (seconds, exact), memory = isolated(timed_network, 1000, 1000)
    measured = f"{duration(seconds)}, {memory:,.0f} MB; {exact:.0%} of rules exact"
    work = "`explain` 1,000 nodes, 10,000 noisy transitions"
    yield Row(work, measured, "60 s, 2,000 MB", seconds <= 60 and memory <= 2000)
    yield beside_boolnet()
