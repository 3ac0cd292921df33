"""How well a ranking of absent pairs foretells the edges of a later network."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from aidcore.calculus.networks.matching import later_edges
from aidcore.errors import InputError
from aidcore.objects import Graph
from aidcore.objects.array_input import is_instance
from aidcore.objects.bipartite import as_network
from aidcore.perturbations.graph_elements import Ends, keys_of
from aidcore.results.tables import Columns, Table
from aidcore.support.arrays import Array, Floats, Integers
from aidcore.support.statistics import tie_groups

CELLS_PER_PRODUCT = 2**22
"""About the most cells of a product of matrices that are held at once."""


class LaterNetwork:
    """The edges that a later or fuller network adds between the nodes of a graph."""

    def __init__(self, graph: Graph, later: Any) -> None:
        is_matrix = not isinstance(later, Graph) and not is_instance(later, "networkx", "Graph")
        two_mode = graph.sides is not None if is_matrix else None
        keys, self._unmatched = later_edges(graph, as_network(later, "against", two_mode))
        self._graph, (sources, targets) = graph, np.divmod(keys, max(graph.size, 1))
        group = np.arange(graph.size) if graph.sides is None else graph.sides
        is_new = (group[sources] != group[targets]) & ~graph.has_edges(sources, targets)
        self._new = np.unique(keys[is_new])
        if not len(self._new):
            raise InputError(
                f"The later network adds no edge between this one's nodes, and {self._unmatched:,} "
                "of its edges name other nodes. Check which of the two is later, and that both "
                "name their nodes alike."
            )

    def accuracy(self, pairs: Ends, values: Floats, summary: Mapping[str, Any]) -> Table:
        """A row for the values of these absent pairs, and one for each usual index."""
        is_new = np.isin(keys_of(np.column_stack(pairs), self._graph), self._new)
        scores = {"audit": values} | link_indices(self._graph, *pairs)
        areas, precisions = zip(*(_accuracy(it, is_new) for it in scores.values()), strict=True)
        counts = {
            "candidates": len(values),
            "new_edges": len(self._new),
            "new_valued": int(is_new.sum()),
            "unmatched_edges": self._unmatched,
        }
        columns: Columns = {
            "method": list(scores),
            "auc": list(areas),
            "precision": list(precisions),
        }
        return Table(columns, {**summary, **counts})


def link_indices(graph: Graph, sources: Integers, targets: Integers) -> dict[str, Floats]:
    """Score pairs of nodes as link prediction usually does, without directions or weights.

    Parameters
    ----------
    graph : Graph
        The network.
    sources, targets : numpy.ndarray
        The node positions of each pair.

    Returns
    -------
    dict
        For one mode, ``"resource allocation"``: the sum of 1 / degree over a pair's common
        neighbours. A pair across two sides has none, and gets the ``"degree product"`` and the
        number of ``"paths of three"`` edges between its nodes.

    References
    ----------
    Zhou, Lü and Zhang (2009). Predicting missing links via local information. European Physical
    Journal B 71, 623-630.

    Kovács et al. (2019). Network-based prediction of protein interactions. Nature Communications
    10, 1240. They also divide each path by its inner degrees, which is not done here.

    Examples
    --------
    >>> path = Graph.from_edges(3, [0, 1], [1, 2])
    >>> link_indices(path, np.array([0]), np.array([2]))
    {'resource allocation': array([0.5])}
    """
    first, second = graph.edges()
    simple = Graph.from_edges(graph.size, first[first != second], second[first != second])
    links, degrees = simple.to_scipy().astype(np.float64), simple.degrees().astype(np.float64)
    if graph.sides is None:
        shares = links.multiply(1 / np.maximum(degrees, 1)[:, None]).tocsr()
        return {"resource allocation": _cells_of_product([links, shares], sources, targets)}
    return {
        "degree product": degrees[sources] * degrees[targets],
        "paths of three": _cells_of_product([links] * 3, sources, targets),
    }


def _cells_of_product(factors: list[Any], rows: Integers, columns: Integers) -> Floats:
    """Some cells of a product of sparse matrices, which may itself be too dense to hold."""
    cells, by_row = np.zeros(len(rows)), np.argsort(rows)
    distinct, starts, local_rows = np.unique(rows[by_row], return_index=True, return_inverse=True)
    step = max(CELLS_PER_PRODUCT // max(factors[0].shape[1], 1), 1)
    for index, part in enumerate(np.split(np.arange(len(rows)), starts[step::step])):
        product = factors[0][distinct[index * step : (index + 1) * step]]
        for factor in factors[1:]:
            product = product @ factor
        product.sort_indices()  # so that each cell is found by bisection
        if len(part):
            cells[by_row[part]] = product[local_rows[part] - index * step, columns[by_row[part]]]
    return cells


def _accuracy(scores: Floats, is_new: Array) -> tuple[float | None, float | None]:
    """The AUC, and the share of new edges among as many top pairs. Ties fall as by lot."""
    if not is_new.any():
        return None, None
    groups = tie_groups(-scores)
    sizes, new = np.bincount(groups), np.bincount(groups, is_new)
    others = sizes - new
    # The AUC is the chance that a new edge outranks another pair, with a tie counting half.
    wins = new @ (others.sum() - np.cumsum(others) + others / 2)
    area = float(wins / new.sum() / others.sum()) if others.any() else None
    # The top ends within one group of ties, which adds its new edges in proportion.
    in_top = np.clip(new.sum() - (np.cumsum(sizes) - sizes), 0, sizes)
    return area, float(new @ (in_top / sizes) / new.sum())
