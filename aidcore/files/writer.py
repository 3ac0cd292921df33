"""What a writer plugin supplies."""

import math
from abc import ABC, abstractmethod
from numbers import Real
from typing import Any

import numpy as np

from aidcore.objects import Graph, Object
from aidcore.objects.sides import ATTRIBUTE
from aidcore.support.arrays import Floats


class Writer(ABC):
    """One format in which objects are saved.

    A writer only makes the bytes. They are then compressed if the file's name asks for it, and
    saved whole or not at all.

    Attributes
    ----------
    name : str
        What ``aid plugins`` calls this writer.
    suffixes : tuple of str
        The endings of the file names that choose it, in lower case and with their dot.
    kinds : tuple of type
        The objects that the format holds.
    priority : int
        Of the writers for one suffix and kind, the highest is used. The built-in ones have 0.
    """

    name: str = ""
    suffixes: tuple[str, ...] = ()
    kinds: tuple[type[Object], ...] = (Object,)
    priority: int = 0

    def obstacle(self, obj: Any, suffix: str) -> str | None:
        """Tell why the format cannot hold an object, before long work on it starts.

        Parameters
        ----------
        obj : Object
            One of `kinds`.
        suffix : str
            The one of `suffixes` that the file's name ends in.

        Returns
        -------
        str or None
            The cause and the remedy, without a last full stop, or None if nothing is in the way.
        """
        return None

    @abstractmethod
    def write(self, obj: Any, suffix: str, losses: list[str]) -> bytes:
        """Make the contents of an object's file.

        Parameters
        ----------
        obj : Object
            One of `kinds`, for which there is no `obstacle`.
        suffix : str
            The one of `suffixes` that the file's name ends in.
        losses : list of str
            Append whatever the file does not keep, such as "node names". The user is told.

        Returns
        -------
        bytes
            The whole file.
        """

    @staticmethod
    def weights(graph: Graph, losses: list[str]) -> Floats:
        """Get a graph's weights, for a format that holds no other attribute.

        Parameters
        ----------
        graph : Graph
            The graph to save.
        losses : list of str
            Any other attributes are mentioned here.

        Returns
        -------
        numpy.ndarray
            The weight of each of `Graph.entries`, or NaN where it has none.
        """
        entries = graph._entries
        sides = set() if graph.sides is None else {ATTRIBUTE}  # each writer answers for those
        if any(data.keys() - sides for data in entries.node_data or ()):
            losses.append("node attributes")
        if entries.edge_data is None:
            return np.full(len(entries.rows), np.nan)
        if entries.edge_data.dtype != object:
            return entries.edge_data
        weights = []
        for data in entries.edge_data:
            weight = (data or {}).get("weight")
            weights.append(float(weight) if isinstance(weight, Real) else math.nan)
            if len(data or ()) > isinstance(weight, Real):
                losses.append("edge attributes other than weights")
        return np.array(weights, dtype=np.float64)
