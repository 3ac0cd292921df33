from collections.abc import Sequence

from aid_boolean._machine import Machine
from aidcore.extend import Array, Integers

class Trajectories(Machine):
    def __init__(
        self,
        gates: Integers,
        outputs: Integers,
        operands: Integers,
        tables: Array,
        own_gates: Sequence[Sequence[int]],
        target: Sequence[int],
    ) -> None: ...
    def hold(self, sets: Array, copies: int) -> None: ...
    def follow(
        self, starts: Array, steps: int, seeds: Array | None = None, with_values: bool = False
    ) -> tuple[Array, Array, Array, Array]: ...
