from aid_bdm._ledger import Total
from aidcore.extend import Floats, Integers

SMALLEST: int

def count_windows(
    rows: Integers, columns: Integers, size: int, first: int, stop: int
) -> Integers: ...
def delete_nodes(
    total: Total,
    counts: Integers,
    weights: Floats,
    entries: tuple[Integers, Integers],
    transposed_entries: tuple[Integers, Integers] | None,
    size: int,
    first: int,
    sums: Floats,
) -> None: ...
