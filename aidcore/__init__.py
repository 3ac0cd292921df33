"""Algorithmic Information Dynamics.

Estimate an object's algorithmic complexity, perturb each of its elements, and use the changes to
rank, sparsify, steer and reconstruct it.
"""

from typing import TYPE_CHECKING

from aidcore.errors import (
    AidError,
    EstimatorError,
    InputError,
    LimitError,
    MissingExtraError,
    OptionError,
    PluginError,
    PluginWarning,
    UnsupportedError,
)
from aidcore.files import pickles as _pickles
from aidcore.registry.plugins import hookimpl
from aidcore.support.lazy import lazy_exports

if TYPE_CHECKING:
    from aidcore.automata import FlipAndRerun, Rule, hamming_trajectory, infer_rule
    from aidcore.calculus.causality.links import Causes, causes
    from aidcore.calculus.comparison import Comparison, compare, compare_spectra
    from aidcore.calculus.complexities import complexities
    from aidcore.calculus.complexity import causal_content, complexity
    from aidcore.calculus.interventions.deconvolution import Deconvolution, deconvolve
    from aidcore.calculus.interventions.sparsifying import mils
    from aidcore.calculus.interventions.steering import mar_graph, marpa, steer
    from aidcore.calculus.interventions.trajectory import Interrupted, Trajectory
    from aidcore.calculus.networks.auditing import Audit, audit
    from aidcore.calculus.networks.null_models import (
        Deficiency,
        RewiringTest,
        randomness_deficiency,
        rewiring_test,
    )
    from aidcore.calculus.profiles import Profile, profile
    from aidcore.calculus.programmability import Reprogrammability, reprogrammability, sensitivity
    from aidcore.calculus.reconstruction import (
        Reconstruction,
        arrival_order,
        foreign_rows,
        reconstruct,
        zk_graph,
    )
    from aidcore.calculus.spectra import Spectrum, spectrum
    from aidcore.calculus.subsets import is_coherent, powerset_spectrum, set_value
    from aidcore.calculus.surrogate_tests import SurrogateTest, surrogate_test
    from aidcore.estimation.estimator import Estimator
    from aidcore.estimation.tracker import Tracker
    from aidcore.files.api import read, read_all
    from aidcore.files.writing import write_object as write
    from aidcore.mechanisms.base import Mechanism
    from aidcore.mechanisms.explanation import Explanation, explain
    from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String, symbolize
    from aidcore.ordering.base import NodeOrder
    from aidcore.ordering.choosing import orders, reorder
    from aidcore.perturbations import Perturbation
    from aidcore.registry.lookup import estimator, estimators
    from aidcore.results.tables import Result, Table
    from aidcore.runtime.parallel import cluster
    from aidcore.runtime.progress import progress
else:
    __getattr__, __dir__ = lazy_exports(__name__)


_pickles.register_former_addresses()

__version__ = "0.1.0"

__all__ = [
    "AidError",
    "Audit",
    "Causes",
    "Comparison",
    "Deconvolution",
    "Deficiency",
    "Estimator",
    "EstimatorError",
    "Explanation",
    "FlipAndRerun",
    "Graph",
    "InputError",
    "Interrupted",
    "LimitError",
    "Matrix",
    "Mechanism",
    "MissingExtraError",
    "NodeOrder",
    "Object",
    "OptionError",
    "Perturbation",
    "PluginError",
    "PluginWarning",
    "Profile",
    "Reconstruction",
    "Reprogrammability",
    "Result",
    "RewiringTest",
    "Rule",
    "SpaceTime",
    "Spectrum",
    "Stack",
    "String",
    "SurrogateTest",
    "Table",
    "Tracker",
    "Trajectory",
    "UnsupportedError",
    "arrival_order",
    "audit",
    "causal_content",
    "causes",
    "cluster",
    "compare",
    "compare_spectra",
    "complexities",
    "complexity",
    "deconvolve",
    "estimator",
    "estimators",
    "explain",
    "foreign_rows",
    "hamming_trajectory",
    "hookimpl",
    "infer_rule",
    "is_coherent",
    "mar_graph",
    "marpa",
    "mils",
    "orders",
    "powerset_spectrum",
    "profile",
    "progress",
    "randomness_deficiency",
    "read",
    "read_all",
    "reconstruct",
    "reorder",
    "reprogrammability",
    "rewiring_test",
    "sensitivity",
    "set_value",
    "spectrum",
    "steer",
    "surrogate_test",
    "symbolize",
    "write",
    "zk_graph",
]
