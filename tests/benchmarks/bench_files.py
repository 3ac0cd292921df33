"""Reading large edge lists, beside networkx and pandas, and a long recording."""

import tempfile
import time
from itertools import islice
from pathlib import Path

import numpy as np

import aidcore as aid
from harness import Row, at_most, compared, duration, isolated

LINES = 5_000_000
NODES = 1_000_000
CHUNK = 100_000


def write_edges(path, name):
    generator = np.random.default_rng(0)
    with path.open("w") as stream:
        for _ in range(LINES // CHUNK):
            pairs = generator.integers(NODES, size=(CHUNK, 2)).tolist()
            stream.writelines(f"{name(source)}\t{name(target)}\n" for source, target in pairs)


def with_aidcore(path):
    start = time.perf_counter()
    edges = len(aid.read(path, quiet=True).edges()[0])
    return edges, time.perf_counter() - start


def with_networkx(path):
    import networkx as nx

    with path.open() as stream:
        start = time.perf_counter()
        nx.parse_edgelist(islice(stream, LINES // 10))
    return time.perf_counter() - start


def beside_pandas(nodes):
    import pandas as pd

    def with_pandas():
        pd.factorize(pd.read_csv(path, sep="\t", header=None).to_numpy().ravel())

    with tempfile.TemporaryDirectory() as folder:
        edges = np.random.default_rng(0).integers(nodes, size=(2_000_000, 2))
        path = Path(folder, "edges.txt")
        pd.DataFrame(edges).to_csv(path, sep="\t", header=False, index=False)
        times = compared(lambda: aid.read(path, quiet=True), with_pandas)
    work = f"Read 2 million edges among {nodes:,} numbered nodes"
    return at_most(work, times, 2, "times pandas' read_csv and factorize")


def value_channels(path):
    start = time.perf_counter()
    channels = aid.read_all(path, symbolize="median", quiet=True)
    return len([aid.complexity(each) for each in channels.values()]), time.perf_counter() - start


def an_hour_of_eeg():
    import edfio

    generator = np.random.default_rng(0)
    signals = [
        edfio.EdfSignal(generator.normal(size=3600 * 256), 256, label=f"E{number}")
        for number in range(64)
    ]
    with tempfile.TemporaryDirectory() as folder:
        edfio.Edf(signals).write(path := Path(folder, "hour.edf"))
        (count, seconds), memory = isolated(value_channels, path)
    assert count == 64
    work = "An hour of 64 channels at 256 Hz, from EDF to the BDM of each"
    return Row(work, f"{duration(seconds)}, {memory:,.0f} MB", "1,000 MB", memory <= 1000)


def measure():
    yield from map(beside_pandas, (100_000, 500_000))
    yield an_hour_of_eeg()
    for kind, name in [("numbers", str), ("text names", "ENSG{:011}".format)]:
        with tempfile.TemporaryDirectory() as folder:
            write_edges(path := Path(folder, "edges.txt"), name)
            (edges, seconds), memory = isolated(with_aidcore, path)
            peer, peer_memory = isolated(with_networkx, path)
        assert 0.999 * LINES < edges <= LINES
        measured = (
            f"{duration(seconds)}, {memory:,.0f} MB "
            f"(networkx, a tenth of the lines: {duration(peer)}, {peer_memory:,.0f} MB)"
        )
        work = f"Read an edge list of 5 million lines, {kind}"
        yield Row(work, measured, "10 s, 2,000 MB", seconds <= 10 and memory < 2000)
