from collections.abc import Mapping

from aidcore.extend import Floats

class Keys:
    def __init__(
        self, dimensions: int, symbols: int, are_packed: bool, weights: Mapping[int, Floats]
    ) -> None: ...
    @property
    def cell_bits(self) -> int: ...
    @property
    def cell_bytes(self) -> int: ...
