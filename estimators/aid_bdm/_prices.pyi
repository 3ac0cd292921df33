from collections.abc import Mapping

from aidcore.extend import Floats, Integers

class Prices:
    def __init__(
        self,
        dimensions: int,
        symbols: int,
        census: Mapping[int, int],
        costs: Mapping[int, Floats] | None,
        completions: Integers,
        concentrations: tuple[float, ...] | None,
    ) -> None: ...
