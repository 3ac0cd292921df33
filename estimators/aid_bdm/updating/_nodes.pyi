from aid_bdm.counting._table import DirectTable
from aid_bdm.counting.planes import Ones
from aidcore.extend import Floats

def delete_nodes(
    table: DirectTable, entries: Ones, transposed: Ones | None, size: int, first: int, sums: Floats
) -> None: ...
