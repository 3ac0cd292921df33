from aid_bdm.counting._table import CountTable
from aidcore.extend import Floats, Integers

class BlockCounter:
    @property
    def table(self) -> CountTable: ...
    def probe(
        self, rows: Integers, columns: Integers, values: Integers, offsets: Integers
    ) -> Floats: ...
    def apply(
        self, rows: Integers, columns: Integers, values: Integers, offsets: Integers
    ) -> Floats: ...
