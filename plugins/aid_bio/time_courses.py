"""Information values of genes in the networks of successive times."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import aidcore as aid
from aid_bio.networks import named_graphs
from aidcore.extend import (
    Array,
    Columns,
    EstimatorLike,
    Floats,
    OrderLike,
    Result,
    progress_task,
)


@dataclass(frozen=True, eq=False, repr=False)
class TimeCourse(Result):
    """Each gene's value and class at each time. The table lists the genes that switch first.

    Attributes
    ----------
    spectra : mapping
        The node spectrum at each time, by its name.
    """

    spectra: Mapping[str, aid.Spectrum]

    @property
    def times(self) -> list[str]:
        """The names of the times, earliest first."""
        return list(self.spectra)

    @cached_property
    def genes(self) -> list[Any]:
        """The genes of any time, as they first appear."""
        return list(dict.fromkeys(gene for it in self.spectra.values() for gene in it.elements))

    def _by_gene(self, attribute: str) -> Array:
        """A row per gene and a column per time, with None where the gene is absent."""
        table = np.full((len(self.genes), len(self.spectra)), None)
        row = {gene: position for position, gene in enumerate(self.genes)}
        for time, spectrum in enumerate(self.spectra.values()):
            table[[row[gene] for gene in spectrum.elements], time] = getattr(spectrum, attribute)
        return table

    @cached_property
    def values(self) -> Floats:
        """A row per gene and a column per time, with NaN where the gene is absent."""
        return self._by_gene("values").astype(np.float64)

    @cached_property
    def classes(self) -> Array:
        """In the same layout, with None where the gene is absent."""
        return self._by_gene("classes")

    @cached_property
    def _switch_levels(self) -> Array:
        """For each gene: 2 if it is both negative and positive, 1 for another change, else 0."""
        seen = [set(row) - {None} for row in self.classes]
        return np.array([(len(it) > 1) + ({"negative", "positive"} <= it) for it in seen])

    @cached_property
    def _swings(self) -> Floats:
        return np.asarray(np.nanmax(self.values, axis=1) - np.nanmin(self.values, axis=1))

    def ranking(self) -> Array:
        """Rank the genes: those that switch first, and each group by falling swing.

        Returns
        -------
        numpy.ndarray
            Positions among `genes`.
        """
        return np.lexsort((-self._swings.round(9), self._switch_levels == 0))

    @property
    def switches(self) -> list[Any]:
        """The genes whose class changes, from the greatest swing in value."""
        return [self.genes[at] for at in self.ranking() if self._switch_levels[at]]

    def summary(self) -> dict[str, Any]:
        first = next(iter(self.spectra.values()))
        return {
            "estimator": str(first.estimator),
            **first.options,
            "genes": len(self.genes),
            "shared": int((~np.isnan(self.values)).all(axis=1).sum()),
            "switches": len(self.switches),
        }

    def columns(self) -> Columns:
        order = self.ranking()
        columns: Columns = {
            "gene": [self.genes[at] for at in order],
            "switch": np.array(["none", "class", "sign"])[self._switch_levels[order]],
            "swing": self._swings[order],
        }
        parts = {"value": self._by_gene("values"), "class": self.classes}
        if next(iter(self.spectra.values())).stderr is not None:
            parts["stderr"] = self._by_gene("stderr")
        for time, name in enumerate(self.times):
            columns |= {f"{part}_{name}": table[order, time] for part, table in parts.items()}
        return columns


def time_course(
    networks: Any,
    *,
    estimator: EstimatorLike | None = None,
    order: OrderLike = "given",
    relabelings: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> TimeCourse:
    """Follow each gene's information value through the networks of successive times.

    The genes that all networks share are given the first one's order throughout, since another
    numbering alone would make genes switch. Any other `order` is drawn for each network, so
    compare a swing with its standard errors.

    Parameters
    ----------
    networks : dict or list
        The graphs, earliest first. A dict's keys name the times.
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
    TimeCourse
        The values and classes at each time.

    References
    ----------
    Zenil, Kiani et al. (2017). An algorithmic information calculus for causal discovery and
    reprogramming systems. arXiv:1709.05429. It follows the genes of Th17 cells in this way.

    Examples
    --------
    >>> import networkx as nx
    >>> time_course([nx.path_graph(20), nx.path_graph(20)]).switches
    []
    """
    graphs = named_graphs(networks, "A time course")
    if len(graphs) < 2:
        raise aid.InputError("A time course needs at least two networks. Pass one for each time.")
    shared = _shared_genes(graphs)
    spectra = {}
    with progress_task("times", len(graphs)) as advance:
        for name, graph in graphs.items():
            spectra[name] = aid.spectrum(
                _in_order(graph, shared),
                "delete-node",
                estimator,
                order=order,
                relabelings=relabelings,
                seed=seed,
                jobs=jobs,
            )
            advance(1)
    return TimeCourse(spectra)


def _shared_genes(graphs: Mapping[str, aid.Graph]) -> list[Hashable]:
    first, *later = graphs
    shared = list(graphs[first].nodes)
    for name in later:
        present = set(graphs[name].nodes)
        if present.isdisjoint(shared):
            raise aid.InputError(
                f"The network {name} shares no gene with those before it: it has "
                f"{list(graphs[name].nodes[:5])}, and they have {shared[:5]}. "
                "Use one kind of name throughout."
            )
        shared = [gene for gene in shared if gene in present]
    return shared


def _in_order(graph: aid.Graph, genes: list[Hashable]) -> aid.Graph:
    """The graph with these genes rearranged among their own places."""
    position = {node: index for index, node in enumerate(graph.nodes)}
    places = np.array([position[gene] for gene in genes])
    order = np.arange(graph.size)
    order[np.sort(places)] = places
    return graph.take(order)
