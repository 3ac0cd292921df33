from aid_rules.lattices._wiring import Wiring
from aidcore.extend import Array

class Mender:
    def __init__(
        self, wiring: Wiring, record: Array, cells: Array, table: Array, symbols: int
    ) -> None: ...
    def sweep(self, start: int, stop: int, misread_bits: float, changed_bits: float) -> int: ...
