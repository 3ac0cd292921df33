from collections.abc import Mapping, Sequence

from aid_bdm._counter import BlockCounter
from aid_bdm.partition import Partition
from aidcore.extend import Array, Floats, Integers

class GridCounter(BlockCounter):
    def __init__(
        self,
        partition: Partition,
        costs: Floats | None,
        concentrations: Sequence[float] | None = None,
    ) -> None: ...
    def hold_cells(self, cells: Array) -> None: ...
    def hold_entries(self, rows: Integers, columns: Integers) -> None: ...
    def count_entries(
        self, rows: Integers, columns: Integers, census: Mapping[int, int]
    ) -> None: ...
