"""Complexities and spectra: beside pybdm, a read of the array, and NumPy's `bincount`."""

import time
import warnings
from functools import cache, partial

import numpy as np

import aidcore as aid
from harness import (
    Row,
    at_most,
    compared,
    duration,
    faster,
    isolated,
    median_time,
)


def import_pybdm():
    with warnings.catch_warnings(action="ignore"):
        import pybdm
    return pybdm


def random_graph(nodes, edges):
    """A uniform random graph with exactly this many edges."""
    generator = np.random.default_rng(0)
    ends = np.sort(generator.integers(nodes, size=(2, edges + edges // 10)), axis=0)
    keys = np.unique((ends[0] * nodes + ends[1])[ends[0] != ends[1]])
    return aid.Graph.from_edges(nodes, *np.divmod(generator.permutation(keys)[:edges], nodes))


def random_bits(shape, dtype=np.uint8):
    return np.random.default_rng(0).integers(2, size=shape, dtype=dtype)


def random_bases(length):
    letters = np.frombuffer(b"ACGT", np.uint8)
    return letters[np.random.default_rng(0).integers(4, size=length)].tobytes().decode()


@cache
def _shuffled():
    return np.random.default_rng(0).permutation(2**22)


def bincount():
    """Fixed work that, like counting blocks, jumps about in memory."""
    np.bincount(_shuffled())


def spectrum_of(x, perturbation):
    """The work of one row, as a function of the estimator."""
    return partial(aid.spectrum, x, perturbation)


def sliding_work():
    """For each row: what it says, its work, and its limit in times of `bincount`."""
    bases = random_bases(4_600_000)
    yield "4.6 million bases", partial(aid.complexity, bases), 4.9
    deletions = spectrum_of(bases[:460_000], "delete-symbol")
    yield "`delete-symbol`, 460,000 bases", deletions, 6.1
    flips = spectrum_of(random_bits((1024, 1024)), "flip")
    yield "`flip` spectrum of 1024 x 1024", flips, 2.1
    nodes = spectrum_of(random_graph(1_000_000, 5_000_000), "delete-node")
    yield "`delete-node`, 1 million nodes, 5 million edges", nodes, 110


def node_spectrum_time(nodes, edges, calls):
    graph = random_graph(nodes, edges)
    aid.complexity(np.eye(4))
    return median_time(lambda: aid.spectrum(graph, "delete-node", "bdm-sliding"), calls)


def genome_spectrum_time():
    return median_time(partial(aid.spectrum, random_bases(4_600_000), "delete-symbol"))


def first_use(peer):
    cells = np.arange(120) % 9
    pybdm = peer and import_pybdm()
    start = time.perf_counter()
    pybdm.BDM(1, 9).bdm(cells) if peer else aid.complexity(cells)
    return time.perf_counter() - start


def code_row(description, work, name, **counts):
    """The code beside the BDM of the same blocks."""
    code = name.replace("bdm", "bdm-code")
    comparison = compared(partial(work, code), partial(work, name), **counts)
    return at_most(f"{description}, `{code}`", comparison, 2, f"x `{name}`")


def beside_pybdm():
    pybdm = import_pybdm()
    for description, shape, target in (
        ("A 2048 x 2048 array", (2048, 2048), 4000),
        ("4.8 million bits", (4_800_000,), 1500),
    ):
        cells, peer = random_bits(shape), pybdm.BDM(len(shape))
        work = partial(aid.complexity, cells)
        comparison = compared(work, partial(peer.bdm, cells), rounds=3, calls=51)
        yield faster(f"{description}, `bdm`", comparison, target)
        yield code_row(description, work, "bdm", calls=21, peer_calls=21)

    cells, peer = random_bits((256, 256)), pybdm.BDM(2)
    description, work = "`flip` spectrum of 256 x 256", spectrum_of(cells, "flip")
    experiment = pybdm.PerturbationExperiment(peer, cells)
    comparison = compared(partial(work, "bdm"), experiment.run, rounds=3, calls=51)
    yield faster(f"{description}, `bdm`", comparison, 1500)
    yield code_row(description, work, "bdm", calls=21, peer_calls=21)

    graph = random_graph(2000, 10_000)
    matrix = graph.to_numpy()
    one = compared(
        partial(aid.spectrum, graph, "delete-node", "bdm"),
        lambda: peer.bdm(np.delete(np.delete(matrix, 7, 0), 7, 1)),
        rounds=3,
        calls=5,
    )
    every = one._replace(peer=one.peer * graph.size, ratio=one.ratio * graph.size)
    yield faster("`delete-node`, 2,000 nodes, 10,000 edges, `bdm`", every, 100_000)


def beside_a_read():
    for side, dtype, limit in ((8192, np.uint8, 2), (4096, np.int64, 1.5)):
        cells = random_bits((side, side), dtype)
        description, work = f"{side} x {side}, {cells.dtype}", partial(aid.complexity, cells)
        for threads, jobs in (("", None), (", one thread", 1)):
            comparison = compared(partial(work, jobs=jobs), cells.max, rounds=15)
            yield at_most(f"{description}, `bdm`{threads}", comparison, limit, "reads")
        yield code_row(description, work, "bdm", rounds=15)


def beside_bincount():
    bincount()
    for description, work, limit in sliding_work():
        comparison = compared(partial(work, "bdm-sliding"), bincount, 3, peer_calls=5)
        yield at_most(f"{description}, `bdm-sliding`", comparison, limit, "x `bincount`")
        yield code_row(description, work, "bdm-sliding", rounds=3)


def in_a_process_each():
    seconds, memory = isolated(genome_spectrum_time)
    measured = f"{duration(seconds)}, {memory:,.0f} MB"
    yield Row("`delete-symbol`, 4.6 million bases, one thread", measured, "1,000 MB", memory < 1000)

    seconds, memory = isolated(node_spectrum_time, 21_758, 1_000_000, 3)
    yield Row(
        "`delete-node`, 21,758 nodes, 1 million edges, one thread",
        f"{duration(seconds)}, {memory:,.0f} MB",
        "4 s, 600 MB",
        seconds <= 4 and memory < 600,
    )

    previous, _ = isolated(node_spectrum_time, 1000, 5000, 11)
    for nodes in (10_000, 100_000, 1_000_000):
        seconds, memory = isolated(node_spectrum_time, nodes, 5 * nodes, 3 if nodes < 10**6 else 1)
        yield Row(
            f"`delete-node`, {nodes:,} nodes, {5 * nodes:,} edges, one thread",
            f"{duration(seconds)}: {seconds / previous:.1f}x a tenth of it; {memory:,.0f} MB",
            "20x, 1,000 MB",
            seconds <= 20 * previous and memory <= 1000,
        )
        previous = seconds

    ours, theirs = (isolated(first_use, peer)[0] for peer in (False, True))
    measured = f"{duration(ours)} against {duration(theirs)}"
    yield Row("First use of the 9-symbol table", measured, "1 s", ours < 1)


def measure():
    for rows in (beside_pybdm, beside_a_read, beside_bincount, in_a_process_each):
        yield from rows()
