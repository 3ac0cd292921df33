from aid_bdm.counting._dense import StringCounts
from aid_bdm.partition import Partition
from aid_bdm.scoring._score import Score
from aidcore.extend import Array, Floats

def flip_cells(
    score: Score,
    counts: Array,
    weights: Floats,
    array: Array,
    partition: Partition,
    first_row: int,
    sums: Floats,
) -> None: ...
def splice_symbols(
    score: Score,
    counts: StringCounts,
    packed: Array,
    cell_bits: int,
    partition: Partition,
    symbols: int,
    removes: bool,
    inserts: bool,
    first: int,
    sums: Floats,
) -> None: ...
