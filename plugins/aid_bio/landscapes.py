"""Networks placed by how random and how reprogrammable they are."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

import aidcore as aid
from aid_bio.networks import named_graphs
from aidcore.extend import (
    Columns,
    EstimatorLike,
    Floats,
    OrderLike,
    PerturbationLike,
    Result,
    estimator_for,
    normalize,
    progress_task,
    spearman,
)


@dataclass(frozen=True, eq=False, repr=False)
class Landscape(Result):
    """A place for each network. The table runs from the highest to the lowest.

    Attributes
    ----------
    spectra : mapping
        Each network's spectrum, by its name.
    normalized : numpy.ndarray
        Each network's complexity, from 0 to 1.
    relative, absolute : numpy.ndarray
        Each network's indices of reprogrammability.
    """

    spectra: Mapping[str, aid.Spectrum]
    normalized: Floats
    relative: Floats
    absolute: Floats

    @property
    def names(self) -> list[str]:
        """The networks' names, in the order of the arrays."""
        return list(self.spectra)

    @property
    def combined(self) -> Floats:
        """Each network's combined reprogrammability."""
        return np.hypot(self.relative, self.absolute)

    @property
    def height(self) -> Floats:
        """The mean of normalised complexity and combined reprogrammability."""
        return (self.normalized + self.combined) / 2

    def _graphs(self) -> list[aid.Graph]:
        return [aid.Graph(spectrum.object) for spectrum in self.spectra.values()]

    def summary(self) -> dict[str, Any]:
        first = next(iter(self.spectra.values()))
        density = np.array([len(it.entries()[0]) / max(it.size, 1) ** 2 for it in self._graphs()])
        return {
            "perturbation": str(first.perturbation),
            "estimator": str(first.estimator),
            **first.options,
            "networks": len(self.spectra),
            "density_correlation": spearman(self.height, density),
        }

    def columns(self) -> Columns:
        graphs = self._graphs()
        columns = {
            "network": np.array(self.names, dtype=object),
            "normalized": self.normalized,
            "combined": self.combined,
            "height": self.height,
            "relative": self.relative,
            "absolute": self.absolute,
            "complexity": np.array([spectrum.baseline for spectrum in self.spectra.values()]),
            "nodes": np.array([graph.size for graph in graphs]),
            "edges": np.array([len(graph.edges()[0]) for graph in graphs]),
        }
        order = np.argsort(-self.height, kind="stable")
        return {name: column[order] for name, column in columns.items()}


def landscape(
    networks: Any,
    *,
    perturbation: PerturbationLike | None = None,
    estimator: EstimatorLike | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Landscape:
    """Place networks by normalised complexity and combined reprogrammability.

    Parameters
    ----------
    networks : dict or list
        The graphs. A dict's keys name them.
    perturbation : str or Perturbation, optional
        What to change; by default ``"delete-node"``.
    estimator : str, Estimator or callable, optional
        The estimator of complexity. By default ``"bdm-sliding"``, or under the structural order
        ``"bdm-code-sliding"``.
    order : str or NodeOrder, optional
        How the genes are numbered. With ``"structural"`` their names do not matter.
    relabelings : int, optional
        How many numberings to average over: those of `order`, by default 32, or without one
        random ones.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores.

    Returns
    -------
    Landscape
        A place for each network.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429. It places cell types in such a landscape.

    Examples
    --------
    >>> import networkx as nx
    >>> found = landscape({"ring": nx.cycle_graph(30), "club": nx.karate_club_graph()})
    >>> found.columns()["network"].tolist()
    ['club', 'ring']
    """
    graphs, estimator = named_graphs(networks, "A landscape"), estimator_for(order, estimator)
    spectra = {}
    with progress_task("networks", len(graphs)) as advance:
        for name, graph in graphs.items():
            spectra[name] = aid.spectrum(
                graph,
                perturbation,
                estimator,
                order=order,
                relabelings=relabelings,
                seed=seed,
                jobs=jobs,
            )
            advance(1)
    indices = [aid.reprogrammability(spectrum) for spectrum in spectra.values()]
    return Landscape(
        spectra,
        np.array([normalize(estimator, it.object, it.baseline) for it in spectra.values()]),
        np.array([index.relative for index in indices]),
        np.array([index.absolute for index in indices]),
    )
