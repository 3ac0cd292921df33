"""For plugin authors: conformance checks, and hypothesis strategies for every object."""

from aidcore.testing import strategies  # first, since it names the extra if hypothesis is missing
from aidcore.testing.checking import Check, CheckError
from aidcore.testing.for_estimators import check_estimator, estimator_checks
from aidcore.testing.for_mechanisms import check_mechanism, mechanism_checks
from aidcore.testing.for_objects import check_object, object_checks
from aidcore.testing.for_perturbations import check_perturbation, perturbation_checks
from aidcore.testing.strategies import (
    edits,
    graphs,
    matrices,
    objects,
    spacetimes,
    stacks,
    strings,
)

__all__ = [
    "Check",
    "CheckError",
    "check_estimator",
    "check_mechanism",
    "check_object",
    "check_perturbation",
    "edits",
    "estimator_checks",
    "graphs",
    "matrices",
    "mechanism_checks",
    "object_checks",
    "objects",
    "perturbation_checks",
    "spacetimes",
    "stacks",
    "strategies",
    "strings",
]
