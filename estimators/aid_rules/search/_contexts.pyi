from collections.abc import Iterable

from aidcore.extend import Array, Floats, Integers

class Contexts:
    def __init__(
        self,
        columns: Array,
        values: Integers,
        outcomes: Array,
        symbols: int,
        words: Array | None = None,
    ) -> None: ...
    def bits(self, inputs: Iterable[int]) -> float: ...
    def with_each(self, inputs: Iterable[int]) -> Floats: ...
    def partners(self, costs: Floats) -> tuple[Integers, Floats]: ...
