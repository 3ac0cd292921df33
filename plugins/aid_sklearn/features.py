"""A transformer from epochs of signals to their complexities."""

from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np

import aidcore as aid
from aidcore.extend import Array, EstimatorLike, Floats, as_estimator, check_count, import_extra

import_extra("sklearn", "sklearn")

from sklearn.base import BaseEstimator, TransformerMixin  # noqa: E402
from sklearn.utils.validation import check_is_fitted, validate_data  # noqa: E402


class ComplexityFeatures(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Describe each sample by the complexity of each of its channels.

    Each series is symbolized by its own cuts, so no sample's features depend on another's. The
    features run through the channels, within a channel through the estimators, and within an
    estimator through the scales.

    Parameters
    ----------
    estimators : str, Estimator, callable or a list of them, optional
        The estimators of complexity, as `aidcore.complexities` takes them.
    symbolize : str or None, optional
        A method of `aidcore.symbolize`, such as ``"median"`` or ``"ordinal=3"``. With None the
        values are symbols already, and `fit` learns their alphabet.
    scale : int or list of int, optional
        First replace every so many values in a row by their mean. Each scale gives a feature.
    normalized : bool, optional
        Give each complexity from 0 to 1, instead of in bits.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Attributes
    ----------
    n_features_in_ : int
        The length of the second axis: the channels, or the times if there are only two axes.
    sample_shape_ : tuple of int
        The shape of one sample. Complexities compare only between series of one length.
    alphabet_ : tuple or None
        Without `symbolize`, the symbols that `fit` saw.

    Examples
    --------
    >>> epochs = np.random.default_rng(0).normal(size=(30, 2, 256))
    >>> features = ComplexityFeatures(["bdm", "lz76"], symbolize="median")
    >>> features.fit_transform(epochs).shape
    (30, 4)
    >>> features.get_feature_names_out(["Fz", "Cz"]).tolist()
    ['Fz_bdm', 'Fz_lz76', 'Cz_bdm', 'Cz_lz76']
    """

    def __init__(
        self,
        estimators: EstimatorLike | Sequence[EstimatorLike] = "bdm",
        *,
        symbolize: str | None = "median",
        scale: int | Sequence[int] = 1,
        normalized: bool = False,
        jobs: int | None = None,
    ) -> None:
        self.estimators = estimators
        self.symbolize = symbolize
        self.scale = scale
        self.normalized = normalized
        self.jobs = jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the options, and note the shape of a sample.

        Parameters
        ----------
        X : array_like
            Samples by channels by times, as MNE's ``Epochs.get_data()`` gives, or samples by times.
        y : None
            Ignored.

        Returns
        -------
        ComplexityFeatures
            This transformer.
        """
        self._variants()
        samples = self._checked(X, reset=True)
        self.sample_shape_ = samples.shape[1:]
        self.alphabet_ = None if self.symbolize else aid.String(np.unique(samples)).alphabet
        return self

    def transform(self, X: Any) -> Floats:
        """Estimate the complexity of every series.

        Parameters
        ----------
        X : array_like
            Samples of the shape that `fit` saw.

        Returns
        -------
        numpy.ndarray
            A row for each sample, and a column for each of `get_feature_names_out`.
        """
        check_is_fitted(self)
        samples = self._checked(X, reset=False)
        if samples.shape[1:] != self.sample_shape_:
            raise aid.InputError(
                f"The samples have shape {samples.shape[1:]}, but fit saw {self.sample_shape_}. "
                "Complexity grows with length, so pass epochs of one length."
            )
        options: dict[str, Any] = {"normalized": self.normalized, "jobs": self.jobs}
        options |= {"axis": -1, "symbolize": self.symbolize, "alphabet": self.alphabet_}
        features = [
            aid.complexities(samples, estimator, scale=scale, **options)
            for estimator, scale in self._variants()
        ]
        return np.stack(features, axis=-1).reshape(len(samples), -1)

    def get_feature_names_out(self, input_features: Iterable[str] | None = None) -> Array:
        """Name the features, as in ``Fz_lz76``, or ``Fz_lz76_scale2`` at a scale above 1.

        Parameters
        ----------
        input_features : list of str, optional
            The names of the channels, such as MNE's ``Epochs.ch_names``. By default ``ch0``,
            ``ch1`` and so on. Samples without an axis of channels get no such prefix.

        Returns
        -------
        numpy.ndarray
            One name for each column of `transform`.
        """
        check_is_fitted(self)
        numbered = [f"ch{number}" for number in range(self.n_features_in_)]
        seen = list(getattr(self, "feature_names_in_", ()))
        inputs = (seen or numbered) if input_features is None else list(input_features)
        # These two messages begin as those of scikit-learn's own transformers do.
        if seen and inputs != seen:
            raise aid.OptionError("input_features is not equal to feature_names_in_. Leave it out.")
        if len(inputs) != self.n_features_in_:
            raise aid.OptionError(
                f"input_features should have length equal to {self.n_features_in_}, not "
                f"{len(inputs)}. Give one name for each channel."
            )
        names = [f"{each}{f'_scale{scale}' * (scale > 1)}" for each, scale in self._variants()]
        prefixes = [f"{channel}_" for channel in inputs] if len(self.sample_shape_) == 2 else [""]
        return np.array([prefix + name for prefix in prefixes for name in names], dtype=object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.three_d_array = True
        return tags

    def _variants(self) -> list[tuple[aid.Estimator, int]]:
        """The estimator and scale of each of a channel's features."""
        variants = [
            (as_estimator(estimator), check_count("scale", scale, least=1))
            for estimator in _as_list(self.estimators)
            for scale in _as_list(self.scale)
        ]
        if not variants:
            raise aid.OptionError("There would be no feature. Give an estimator and a scale.")
        return variants

    def _checked(self, X: Any, *, reset: bool) -> Array:
        samples: Array = validate_data(self, X, reset=reset, allow_nd=True, ensure_all_finite=False)
        if samples.ndim > 3:
            raise aid.InputError(
                f"The input has shape {samples.shape}. Pass samples by channels by times."
            )
        if not (is_finite := np.isfinite(samples).all(axis=-1)).all():
            sample, *channel = np.argwhere(~is_finite)[0]
            place = f"channel {channel[0]} of sample {sample}" if channel else f"sample {sample}"
            raise aid.InputError(f"There is NaN or inf in {place}. Fill the gap, or leave it out.")
        return samples


def _as_list(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
