"""What a node order supplies."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph
from aidcore.support.arrays import Integers


class NodeOrder(ABC):
    """A way to number the nodes of a graph. A subclass needs only `name` and `arrange`.

    Attributes
    ----------
    name : str
        What ``order=`` and ``--order`` call it.
    relabelings : int or None
        For an order with random choices, how many numberings to draw unless the user says. Values
        are then means over them. None for an order that gives one numbering.
    estimator : str or None
        The estimator to perturb with where the user names none, if not the usual default.

    Examples
    --------
    >>> import networkx as nx
    >>> import aidcore as aid
    >>> class LeavesFirst(NodeOrder):
    ...     name = "leaves-first"
    ...     def arrange(self, graph, estimator, seed, count):
    ...         yield graph.degrees().argsort(kind="stable")
    >>> aid.reorder(nx.star_graph(3), LeavesFirst()).nodes
    (1, 2, 3, 0)
    """

    name: str = ""
    relabelings: int | None = None
    estimator: str | None = None

    @abstractmethod
    def arrange(
        self, graph: Graph, estimator: Estimator, seed: int, count: int
    ) -> Iterable[Integers]:
        """Number the nodes.

        Parameters
        ----------
        graph : Graph
            The unperturbed graph, of at least one node.
        estimator : Estimator
            The estimator that will value the graph. Most orders ignore it.
        seed : int
            The source of every random choice.
        count : int
            How many numberings to give: 1 if `relabelings` is None.

        Yields
        ------
        numpy.ndarray
            Every node position once, in the order in which the nodes are to stand.
        """

    def __str__(self) -> str:
        return self.name or type(self).__name__

    def __repr__(self) -> str:
        return f"<NodeOrder {self}>"
