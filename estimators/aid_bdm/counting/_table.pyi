from aid_bdm.scoring._score import Score
from aidcore.extend import Array, Floats, Integers

class CountTable:
    @property
    def bits(self) -> float: ...
    def blocks(self) -> tuple[Array, Integers, Floats]: ...

class DirectTable(CountTable):
    def __init__(self, score: Score, counts: Array, weights: Floats) -> None: ...
