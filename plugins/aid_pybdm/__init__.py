"""The interface of pybdm on the kernels of aidcore.

Change ``from pybdm import`` to ``from aid_pybdm import``, and a program gives the same numbers.

>>> import numpy as np
>>> round(BDM(ndim=2).bdm(np.eye(8, dtype=int)), 3)
47.245
"""

from aid_pybdm import ctmdata, encoding, exceptions, options, utils
from aid_pybdm.algorithms import PerturbationExperiment
from aid_pybdm.bdm import BDM
from aid_pybdm.partitions import PartitionCorrelated, PartitionIgnore, PartitionRecursive

__version__ = "0.1.0"
"""The release of pybdm whose interface this is."""

__all__ = [
    "BDM",
    "PartitionCorrelated",
    "PartitionIgnore",
    "PartitionRecursive",
    "PerturbationExperiment",
    "ctmdata",
    "encoding",
    "exceptions",
    "options",
    "utils",
]
