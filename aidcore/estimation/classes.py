"""Negative, neutral and positive information values."""

import math

import numpy as np

from aidcore.objects import Object
from aidcore.support.arrays import Array, Floats
from aidcore.support.statistics import TIE

CLASSES = ("negative", "neutral", "positive")


def threshold_of(obj: Object) -> float:
    return math.log2(max(obj.size, 1))


def classify(values: Floats, threshold: float) -> Array:
    """Each value's position in CLASSES."""
    return 1 + (values > threshold + TIE).astype(np.int8) - (values < -threshold - TIE)
