from collections.abc import Mapping, Sequence

from aidcore.extend import Array, Floats, Integers

USES_AVX2: bool

class TermTable:
    def __init__(
        self, priors: Floats, prior_of_key: Array, concentrations: Sequence[float]
    ) -> None: ...

class Score:
    def __init__(
        self,
        blocks_by_side: Mapping[int, int],
        has_table: bool,
        concentrations: Sequence[float] | None,
    ) -> None: ...
    @property
    def bits(self) -> float: ...
    def add_histogram(
        self, counts: Array, weights: Floats, terms: TermTable | None, keys: range
    ) -> None: ...
    def add_counts(self, counts: Integers, weights: Floats) -> None: ...
