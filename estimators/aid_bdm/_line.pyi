from collections.abc import Sequence

from aid_bdm._counter import BlockCounter
from aid_bdm.partition import Partition
from aidcore.extend import Array, Floats, Integers

class LineCounter(BlockCounter):
    def __init__(
        self,
        partition: Partition,
        cells: Array,
        costs: Floats | None,
        concentrations: Sequence[float] | None = None,
    ) -> None: ...

class SymbolCounter(LineCounter):
    def __init__(
        self,
        partition: Partition,
        cells: Array,
        symbols: int,
        costs: Floats | None,
        starts: Integers | None,
        completions: Integers | None,
        concentrations: Sequence[float] | None = None,
    ) -> None: ...
