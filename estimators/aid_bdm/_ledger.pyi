from collections.abc import Mapping, Sequence

from aidcore.extend import Array, Floats, Integers

USES_AVX2: bool

class Memo:
    def __init__(
        self, priors: Floats, kind_of_slot: Array, concentrations: Sequence[float]
    ) -> None: ...

class Total:
    def __init__(
        self, census: Mapping[int, int], has_costs: bool, concentrations: Sequence[float] | None
    ) -> None: ...
    @property
    def bits(self) -> float: ...
    def add_histogram(
        self, counts: Array, weights: Floats, memo: Memo | None, first: int, stop: int
    ) -> None: ...
    def add_blocks(self, counts: Integers, weights: Floats) -> None: ...
