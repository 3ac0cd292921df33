"""How readily perturbations move an object: indices of the shape of its signature."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from aidcore.calculus.spectra import Spectrum, spectrum
from aidcore.ordering.choosing import Numberings, OrderLike
from aidcore.registry.lookup import EstimatorLike, PerturbationLike
from aidcore.results.tables import Columns, Result, Table, element_columns
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress, progress_task
from aidcore.support.arrays import Floats, Integers
from aidcore.support.statistics import TIE


@dataclass(frozen=True, eq=False, repr=False)
class Reprogrammability(Result):
    """The indices of one spectrum.

    Attributes
    ----------
    spectrum : Spectrum
        The spectrum that they describe.
    relative : float
        The median absolute deviation of the values over their greatest magnitude: 0 to 1.
    absolute : float
        ``|P - N| / max(P, N)``, for the summed magnitudes P above zero and N below it: 0 to 1.
    """

    spectrum: Spectrum
    relative: float
    absolute: float

    @property
    def combined(self) -> float:
        """The Euclidean norm of the two: 0 to the square root of 2."""
        return math.hypot(self.relative, self.absolute)

    @property
    def shift(self) -> str:
        """``"red"`` with more negative elements than positive, ``"blue"`` with fewer, or none."""
        balance = self.spectrum.classes.count("positive") - self.spectrum.classes.count("negative")
        return "blue" if balance > 0 else "red" if balance < 0 else "none"

    @property
    def instantaneous(self) -> Floats:
        """Instantaneous programmability: the drop from each value of the signature to the next."""
        return np.abs(np.diff(self.spectrum.signature()))

    def summary(self) -> dict[str, Any]:
        return self.spectrum.summary()

    def columns(self) -> Columns:
        names = ("relative", "absolute", "combined", "shift")
        return {name: [getattr(self, name)] for name in names}


def reprogrammability(s: Any) -> Reprogrammability:
    """Measure how readily perturbations move an object, from the shape of its signature.

    Parameters
    ----------
    s : Spectrum or object
        A spectrum, or an object whose default spectrum is meant.

    Returns
    -------
    Reprogrammability
        The `relative`, `absolute` and `combined` indices.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, section 2.4.

    Examples
    --------
    >>> import networkx as nx
    >>> r = reprogrammability(spectrum(nx.karate_club_graph()))
    >>> round(r.relative, 3), round(r.absolute, 3), r.shift
    (0.114, 1.0, 'blue')
    """
    found = s if isinstance(s, Spectrum) else spectrum(s)
    values = np.where(np.abs(found.values) > TIE, found.values, 0.0)
    if not values.any():
        return Reprogrammability(found, 0.0, 0.0)
    deviation = np.median(np.abs(values - np.median(values)))
    above, below = values[values > 0].sum(), -values[values < 0].sum()
    relative = deviation / np.abs(values).max() if deviation > TIE else 0.0
    return Reprogrammability(found, float(relative), float(abs(above - below) / max(above, below)))


@honours_jobs
def sensitivity(
    x: Any,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    *,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Table:
    """Measure how far perturbing each element moves the whole signature.

    The distance is the area between the two signatures, each stretched to width 1, in bits (the
    Wasserstein distance). It costs one spectrum per element.

    Parameters
    ----------
    x : object
        An Object, or a text, array or networkx graph.
    perturbation : str or Perturbation, optional
        What to change. By default the object's own, such as ``"delete-node"`` for a graph.
    estimator : str, Estimator or callable, optional
        The estimator of the complexity C. By default ``"bdm-sliding"``, or under the structural
        order ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How a graph's nodes are numbered, once and for all steps; see `orders`.
    relabelings : int, optional
        How many numberings of a graph to average over. A random `order` draws 32 by default.
        Without an `order`, the numberings are uniformly random.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Table
        Each element's value and sensitivity.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429, supplement 1, for the idea. The distance is aidcore's
    choice.

    Examples
    --------
    >>> list(sensitivity("0110100").columns())
    ['element', 'value', 'sensitivity']
    """
    numberings = Numberings.of(order, relabelings, seed)
    obj, perturbation, estimator = numberings.resolve(x, perturbation, estimator)
    obj, estimator = numberings.fix(obj, estimator, 1)
    whole, distances = spectrum(obj, perturbation, estimator, jobs=jobs), []
    with progress_task("sensitivity", len(whole)) as advance:
        tasks = ((whole, chosen) for chosen in np.arange(len(whole))[:, None])
        for distance in run_parallel(_signature_shift, tasks, jobs=jobs):
            distances.append(distance)
            advance(1)
    columns = element_columns(perturbation.columns(obj), whole.elements)
    columns |= {"value": whole.values, "sensitivity": distances}
    return Table(columns, whole.summary() | numberings.options)


def _signature_shift(whole: Spectrum, chosen: Integers) -> float | None:
    from scipy.stats import wasserstein_distance

    perturbed = whole.perturbation.apply(whole.object, chosen)
    with progress(False):
        values = spectrum(perturbed, whole.perturbation, whole.estimator, jobs=1).values
    return float(wasserstein_distance(whole.values, values)) if len(values) else None
