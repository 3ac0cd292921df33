"""Small objects, batches and profiles, beside pybdm."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import aidcore as aid
from bench_bdm import import_pybdm
from harness import Comparison, Row, compared, duration, faster, isolated, median_time, within

BATCH = 100_000
SAMPLE = 300
"""pybdm is timed on this many objects, and its time is scaled to the batch."""


def each_of(function, objects):
    return lambda: [function(each) for each in objects]


def small_objects(what, shape):
    peer = import_pybdm().BDM(len(shape))
    cells = np.random.default_rng(0).integers(2, size=(BATCH, *shape))
    theirs = each_of(peer.bdm, sample := list(cells[:SAMPLE]))
    ours, peers, ratio = compared(each_of(aid.complexity, sample), theirs, rounds=15, calls=5)
    yield faster(f"One call on {what}", Comparison(ours / SAMPLE, peers / SAMPLE, ratio), 8)
    narrow = cells.astype(np.uint8)
    for batch in (narrow, cells, list(map(np.copy, narrow)), list(map(np.copy, cells))):
        ours, peers, ratio = compared(partial(aid.complexities, batch), theirs, rounds=15, calls=3)
        scaled = Comparison(ours, peers * BATCH / SAMPLE, ratio * BATCH / SAMPLE)
        form = f"{batch[0].dtype}{', in a list' * isinstance(batch, list)}"
        yield faster(f"`complexities` of 100,000 times {what}, {form}", scaled, 1000)


def table_time(rows):
    """Each row is an identifier, 24 throws of a die and an age."""
    generator = np.random.default_rng(0)
    throws = generator.integers(ord("1"), ord("7"), size=(rows, 24), dtype=np.uint32)
    lines = zip(throws.view("U24").ravel().tolist(), generator.integers(18, 90, rows), strict=True)
    with tempfile.TemporaryDirectory() as folder:
        table, values = Path(folder, "responses.csv"), Path(folder, "values.csv")
        body = "".join(f"p{row},{text},{age}\n" for row, (text, age) in enumerate(lines))
        table.write_text(f"id,string,age\n{body}")
        command = [sys.executable, "-m", "aidcore", "complexity", table, "--columns", "string"]
        command += ["--alphabet", "123456", "--output", values]
        return median_time(lambda: subprocess.run(command, check=True, capture_output=True))


def profile_time(length):
    codes = np.random.default_rng(0).integers(4, size=length, dtype=np.uint8)
    bases = np.frombuffer(b"ACGT", np.uint8)[codes].tobytes().decode()
    return median_time(lambda: aid.profile(bases, 1000), 1)


def measure():
    yield from small_objects("an 8 x 8 matrix", (8, 8))
    yield from small_objects("24 bits", (24,))
    yield within("`aid complexity`, a CSV of a million rows to a CSV", table_time(10**6), 10)
    seconds, memory = isolated(profile_time, 5_000_000)
    yield Row(
        "`profile` of 5 million bases, windows of 1,000 at step 1",
        f"{duration(seconds)}, {memory:,.0f} MB",
        "10 s, 1,000 MB",
        seconds <= 10 and memory <= 1000,
    )
