from aidcore.extend import Array, Integers

class Walk:
    def __init__(
        self,
        similar: Array,
        similarities: Array,
        starts: Integers,
        decay: float,
        jitter: float,
        seed: int,
    ) -> None: ...
    def order(self) -> Integers: ...
