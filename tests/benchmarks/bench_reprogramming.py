"""Searching for nodes to hold, and beside AEON's search for the certain sets."""

import os
import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

import biodivine_aeon as aeon
import numpy as np

from aid_boolean import BooleanNetwork, attractors, reprogram
from aidcore.runtime.parallel import current_jobs
from harness import Row, duration, isolated, median_time, within

MODELS = Path(os.environ.get("DATA", "../shared/data")) / "models"
BESIDE_AEON = ["015", "043", "091", "107", "135", "163", "183", "191", "203", "267", "279"]


def generated(nodes):
    """Nested rules of two or three inputs, of which a third inhibit."""
    generator, lines = np.random.default_rng(nodes), []
    for node in range(nodes):
        a, b, c = (
            f"{'!' * (generator.random() < 1 / 3)}x{generator.integers(nodes)}" for _ in "abc"
        )
        forms = [f"{a} & {b}", f"{a} | {b}", f"{a} & ({b} | {c})", f"{a} | {b} & {c}"]
        lines.append(f"x{node}, {generator.choice(forms)}")
    return BooleanNetwork.parse("\n".join(lines))


def phenotype(model):
    """Two of the nodes with most inputs, against their values in the commonest attractor."""
    usual = attractors(model, samples=1024, max_steps=300).states(0).cells()[0]
    inputs = np.bincount(model.wiring.edges()[1], minlength=len(model.nodes))
    return {model.nodes[at]: 1 - int(usual[at]) for at in np.argsort(-inputs, kind="stable")[:2]}


def timed_search(model, most, update):
    target = phenotype(model)
    search = partial(reprogram, model, target, most=most, avoid=target, update=update)
    return median_time(
        lambda: search(time_limit=None), calls=3 if (most, update) == (2, "synchronous") else 1
    )


def timed_on_all_cores(*question):
    current_jobs.set(os.cpu_count())  # a child process has one thread unless it asks for more
    return timed_search(*question)


def aeon_search(path, target):
    network = aeon.BooleanNetwork.from_file(str(path)).infer_valid_graph()
    start = time.perf_counter()
    graph = aeon.AsynchronousPerturbationGraph(network)
    goal = graph.mk_subspace_vertices({node: bool(value) for node, value in target.items()})
    found = aeon.Control.phenotype_permanent(graph, goal, size_limit=2)
    seconds = time.perf_counter() - start
    sets = {frozenset(each.perturbed_named_dict().items()) for each in found.perturbations()}
    return {each for each in sets if not any(other < each for other in sets)}, seconds


def beside_aeon(models):
    times = []
    for model in models:
        with tempfile.TemporaryDirectory() as folder:
            model.write(path := Path(folder) / "model.bnet")
            expected, peer = aeon_search(path, target := phenotype(model))
        times.append([peer])
        for top in (0, 20):
            start = time.perf_counter()
            found = reprogram(model, target, most=2, update="asynchronous", top=top)
            times[-1].append(time.perf_counter() - start)
            assert {frozenset(it.items()) for it in found.holds[: found.certain.sum()]} == expected
    peer, *ours = np.array(times).T
    for work, own in zip(["Certain pairs", "With 20 more rows"], ours, strict=True):
        measured = (
            f"median {duration(statistics.median(own))}, at most {duration(own.max())} "
            f"(AEON: {duration(statistics.median(peer))}, {duration(peer.max())})"
        )
        work = f"{work}, {len(own)} models, asynchronous"
        yield Row(work, measured, "2 times AEON's + 0.5 s", bool((own <= 2 * peer + 0.5).all()))


def measure():
    def published(number):
        return BooleanNetwork.read(MODELS / f"{number}.bnet")

    cases = [("generated", generated(60), generated(300))]
    if MODELS.is_dir():
        cases.append(("published", published("123"), published("247")))
    for name, small, large in cases:
        for update in ("synchronous", "asynchronous"):
            work = f"Sets of up to 2 of 60 nodes, {name}, {update}"
            yield within(work, timed_search(small, 2, update), 1)
        seconds, memory = isolated(timed_on_all_cores, large, 3, "synchronous")
        work, measured = (
            f"Sets of up to 3 of 300 nodes, {name}",
            f"{duration(seconds)}, {memory:.0f} MB",
        )
        yield Row(work, measured, "30 s, 1 GB", seconds <= 30 and memory <= 1000)
    yield from beside_aeon(
        map(published, BESIDE_AEON) if MODELS.is_dir() else map(generated, range(12, 26, 2))
    )
