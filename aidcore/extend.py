"""What plugin authors need beyond the names in `aidcore` itself."""

from typing import TYPE_CHECKING

from aidcore.registry.commands import LazyCommand
from aidcore.support.lazy import lazy_exports

if TYPE_CHECKING:
    from aidcore.calculus.complexity import normalize
    from aidcore.calculus.networks.accuracy import link_indices
    from aidcore.files.api import read_bytes
    from aidcore.files.atomic import atomic_write
    from aidcore.files.cells import safe_cell
    from aidcore.files.reader import Batch, Reader, Reading, ReadOptions
    from aidcore.files.source import Source
    from aidcore.files.writer import Writer
    from aidcore.mechanisms.description import Description, integer_bits
    from aidcore.mechanisms.program import Program
    from aidcore.objects import as_graph, as_object
    from aidcore.objects.clocks import is_clock
    from aidcore.objects.observations import as_runs, runs_from_columns
    from aidcore.objects.runs import Runs
    from aidcore.objects.sides import two_mode_labels
    from aidcore.ordering.choosing import OrderLike, estimator_for
    from aidcore.perturbations.edges import edge_edits
    from aidcore.perturbations.edits import Edits, Plan
    from aidcore.registry.lookup import (
        PERTURBING_ESTIMATOR,
        EstimatorLike,
        PerturbationLike,
        as_estimator,
        as_perturbation,
        perturbations_for,
        resolve,
    )
    from aidcore.results.figures import IMAGE_SUFFIXES, plot_result, save_figure
    from aidcore.results.tables import Columns, Result, Table
    from aidcore.runtime.parallel import run_parallel
    from aidcore.runtime.progress import progress_task
    from aidcore.runtime.threads import run_threads, thread_count
    from aidcore.support.arrays import Array, Floats, Integers
    from aidcore.support.checks import check_choice, check_count, import_extra
    from aidcore.support.statistics import TIE, spearman
    from aidcore.support.text import characters_of, counted, notice, printable, unique_names
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = [
    "IMAGE_SUFFIXES",
    "PERTURBING_ESTIMATOR",
    "TIE",
    "Array",
    "Batch",
    "Columns",
    "Description",
    "Edits",
    "EstimatorLike",
    "Floats",
    "Integers",
    "LazyCommand",
    "OrderLike",
    "PerturbationLike",
    "Plan",
    "Program",
    "ReadOptions",
    "Reader",
    "Reading",
    "Result",
    "Runs",
    "Source",
    "Table",
    "Writer",
    "as_estimator",
    "as_graph",
    "as_object",
    "as_perturbation",
    "as_runs",
    "atomic_write",
    "characters_of",
    "check_choice",
    "check_count",
    "counted",
    "edge_edits",
    "estimator_for",
    "import_extra",
    "integer_bits",
    "is_clock",
    "lazy_exports",
    "link_indices",
    "normalize",
    "notice",
    "perturbations_for",
    "plot_result",
    "printable",
    "progress_task",
    "read_bytes",
    "resolve",
    "run_parallel",
    "run_threads",
    "runs_from_columns",
    "safe_cell",
    "save_figure",
    "spearman",
    "thread_count",
    "two_mode_labels",
    "unique_names",
]
