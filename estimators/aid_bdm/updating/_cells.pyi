from aid_bdm.counting._keys import Keys
from aid_bdm.scoring._score import Score
from aid_bdm.updating._counter import BlockCounter
from aidcore.extend import Array, Integers

class CellCounter(BlockCounter):
    def __init__(
        self,
        score: Score,
        keys: Keys,
        cells: Array,
        corners: Array,
        shapes: Integers,
        width: int,
        table_size: int,
    ) -> None: ...
