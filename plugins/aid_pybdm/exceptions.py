"""The errors and the warning that pybdm programs catch by name.

Other faults raise the built-in type that pybdm raises for them, so that its handlers still work.
"""

from aidcore import AidError

__all__ = ["BDMConfigurationError", "BDMRuntimeWarning", "CTMDatasetNotFoundError"]


class BDMConfigurationError(AidError, AttributeError):
    """Arguments of `BDM` that do not go together."""


class CTMDatasetNotFoundError(AidError, LookupError):
    """A number of dimensions and symbols for which no table is published."""


class BDMRuntimeWarning(RuntimeWarning):
    """A block that the table lacks, and that therefore costs its highest value plus 1."""
