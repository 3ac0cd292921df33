"""`causes`, beside scikit-learn's extra trees."""

import os
from functools import partial
from pathlib import Path

import numpy as np

import aidcore as aid
from aid_benchmark.suite import causal_tools, causes, gene_expression
from aidcore.extend import thread_count
from harness import Row, duration, isolated, median_time, speedup

DREAM4 = Path(__file__).parents[3] / "shared" / "data" / "dream4"


def hundred_genes():
    """The challenge's first network if it is at hand, and otherwise one like it."""
    if DREAM4.is_dir():
        return np.loadtxt(DREAM4 / "size100_1_timeseries.tsv", skiprows=1).reshape(10, 21, 100)
    rng = np.random.default_rng(0)
    return gene_expression.expression(gene_expression.wiring(100, rng), 10, rng)


def linear_time(variables, times, as_bits=False, calls=1):
    rng = np.random.default_rng(0)
    runs = causes.linear_system(causes.random_wiring(variables, rng), times, rng)
    # A child process has one thread unless it asks for more.
    work = partial(aid.causes, runs > 0 if as_bits else runs, jobs=os.cpu_count())
    return median_time(work, calls)


def beside_trees():
    runs = hundred_genes()
    ours = median_time(partial(aid.causes, runs))
    trees = median_time(partial(causal_tools.extra_trees, runs, 500, thread_count()), 1)
    return speedup(
        "`causes` of 100 genes with p-values, against 500 extra trees a gene", ours, trees, 10
    )


def thousand_variables(as_bits):
    seconds, memory = isolated(linear_time, 1000, 1000, as_bits)
    return Row(
        f"`causes` of 1,000 {'binary' if as_bits else 'real'} variables at 1,000 times",
        f"{duration(seconds)}, {memory:,.0f} MB",
        "60 s, 2,000 MB",
        seconds <= 60 and memory <= 2000,
    )


def ten_times_the_rows(as_bits):
    few, many = (linear_time(20, times, as_bits, calls=3) for times in (5000, 50_000))
    return Row(
        f"`causes` of 20 {'binary' if as_bits else 'real'} variables, 50,000 times against 5,000",
        f"{duration(many)} against {duration(few)}: {many / few:.1f} times",
        "12 times",
        many / few <= 12,
    )


def measure():
    yield beside_trees()
    for as_bits in (False, True):
        yield thousand_variables(as_bits)
        yield ten_times_the_rows(as_bits)
