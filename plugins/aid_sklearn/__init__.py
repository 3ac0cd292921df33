"""The complexity of signals as features for scikit-learn. It needs the extra ``sklearn``."""

from aid_sklearn.features import ComplexityFeatures

__all__ = ["ComplexityFeatures"]
