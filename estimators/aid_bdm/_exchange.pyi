from aid_bdm._ledger import Total
from aid_bdm._scan import Counts, Histogram
from aid_bdm.partition import Axis, Partition
from aidcore.extend import Array, Floats

def flip_cells(
    total: Total,
    histogram: Histogram,
    array: Array,
    partition: Partition,
    first_row: int,
    sums: Floats,
) -> None: ...
def splice_symbols(
    total: Total,
    counts: Counts,
    packed: Array,
    cell_bits: int,
    axis: Axis,
    symbols: int,
    removes: bool,
    inserts: bool,
    first: int,
    sums: Floats,
) -> None: ...
