"""CTM tables, and the Turing machines that make them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid
from aidcore.extend import LazyCommand, lazy_exports

if TYPE_CHECKING:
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
    from aid_ctm.likelihoods import likelihood, likelihood_ratio, probability_random
    from aid_ctm.patterns import blocks_per_index, completions
    from aid_ctm.table import CtmTable, longest_side
    from aid_ctm.tablefile import save_table
else:
    __getattr__, __dir__ = lazy_exports(__name__)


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


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    from aid_ctm.estimator import Ctm

    return [Ctm]


@aid.hookimpl
def aid_commands() -> list[LazyCommand]:
    return [LazyCommand("aid_ctm.command", "ctm")]
