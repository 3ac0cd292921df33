from collections.abc import Sequence

from aid_bdm.counting._table import CountTable
from aidcore.extend import Floats, Integers

class BlockCounter:
    @property
    def table(self) -> CountTable: ...
    def probe(self, writes: Sequence[Integers]) -> Floats: ...
    def apply(self, writes: Sequence[Integers]) -> Floats: ...
