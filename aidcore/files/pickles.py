"""Former addresses of classes, by which users' own pickles of results still find them."""

import sys
from types import ModuleType

from aidcore.calculus.interventions.deconvolution import Deconvolution
from aidcore.calculus.interventions.trajectory import Trajectory
from aidcore.calculus.networks.null_models import Deficiency, RewiringTest
from aidcore.estimation.estimator import FunctionEstimator
from aidcore.ordering.averaging import Spread
from aidcore.perturbations.edits import Edits, Plan
from aidcore.results.tables import Table

_FORMER_MODULES: dict[str, tuple[type, ...]] = {
    "aidcore.calculus.deconvolution": (Deconvolution,),
    "aidcore.calculus.null_models": (Deficiency, RewiringTest),
    "aidcore.calculus.numberings": (Spread,),
    "aidcore.calculus.trajectory": (Trajectory,),
    "aidcore.estimation": (FunctionEstimator,),
    "aidcore.estimation.edits": (Edits, Plan),
    "aidcore.results": (Table,),
}


def register_former_addresses() -> None:
    """Pickle imports `aidcore` before any module in it, and then finds these as loaded."""
    for name, classes in _FORMER_MODULES.items():
        module = sys.modules.setdefault(name, ModuleType(name))
        vars(module).update({each.__name__: each for each in classes})
