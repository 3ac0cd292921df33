"""The estimator `ctm`."""

import math

import numpy as np

from aid_ctm.catalog import TableLike, load_table, plane_count, split_planes, table_for
from aid_ctm.table import CtmTable
from aidcore import Estimator, Object, Stack, UnsupportedError


class Ctm(Estimator):
    """The Coding Theorem Method: the table's value for a short string or a small square.

    Parameters
    ----------
    table : CtmTable or path, optional
        A table of your own. By default a published one.
    """

    name = "ctm"

    def __init__(self, *, table: TableLike | None = None) -> None:
        self.table = table
        self._own = None if table is None else load_table(table)
        self.invariances = ("complement", "reverse") if table is None else ()

    def complexity(self, obj: Object) -> float:
        if 0 in obj.shape:
            return 0.0
        table = self._table(obj)
        return math.fsum(map(table.ctm, split_planes(obj.cells(), plane_count(obj, table.symbols))))

    def bounds(self, obj: Object) -> tuple[float, float]:
        if 0 in obj.shape:
            return 0.0, 0.0
        table = self._table(obj)
        costs, planes = table.costs(obj.shape[0]), plane_count(obj, table.symbols)
        return planes * float(np.min(costs)), planes * float(np.max(costs))

    def _table(self, obj: Object) -> CtmTable:
        if isinstance(obj, Stack):
            raise UnsupportedError(
                "ctm looks one whole object up, and a Stack is several. Use bdm, which pools "
                "their blocks, or complexities(stack.members, 'ctm') for a value each."
            )
        table = table_for(obj, self._own)
        if len(set(obj.shape)) > 1 or obj.shape[0] not in table.values:
            raise UnsupportedError(
                f"ctm looks the whole object up, and its table has no block of "
                f"{' x '.join(map(str, obj.shape))} cells. Use bdm, which cuts it into blocks."
            )
        return table
