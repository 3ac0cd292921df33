"""CTM tables, and the Turing machines that make them."""

from collections.abc import Callable

from aid_ctm.catalog import (
    TableLike,
    block_dimensions,
    load_table,
    plane_count,
    published_table,
    split_planes,
    table_alphabet,
    table_for,
)
from aid_ctm.estimator import Ctm
from aid_ctm.likelihoods import likelihood, likelihood_ratio, probability_random
from aid_ctm.patterns import blocks_per_index, completions
from aid_ctm.table import CtmTable, longest_side
from aid_ctm.tablefile import save_table
from aidcore import Estimator, hookimpl

__all__ = [
    "CtmTable",
    "TableLike",
    "block_dimensions",
    "blocks_per_index",
    "completions",
    "likelihood",
    "likelihood_ratio",
    "load_table",
    "longest_side",
    "plane_count",
    "probability_random",
    "published_table",
    "save_table",
    "split_planes",
    "table_alphabet",
    "table_for",
]


@hookimpl
def aid_estimators() -> list[type[Estimator]]:
    return [Ctm]


@hookimpl
def aid_commands() -> list[Callable[..., None]]:
    from aid_ctm.command import ctm

    return [ctm]
