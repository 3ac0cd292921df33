from collections.abc import Mapping, Sequence

from aid_bdm._counter import BlockCounter
from aid_bdm.partition import Partition
from aidcore.extend import Array, Floats, Integers

SLOTS: int
BASES: tuple[int, ...]

class GridCounter(BlockCounter):
    def __init__(
        self,
        partition: Partition,
        costs: Floats | None,
        concentrations: Sequence[float] | None = None,
    ) -> None: ...
    def load_cells(self, cells: Array) -> None: ...
    def load_entries(
        self, rows: Integers, columns: Integers, census: Mapping[int, int]
    ) -> None: ...
