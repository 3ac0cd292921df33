from aid_bdm._counter import BlockCounter
from aid_bdm._prices import Prices
from aidcore.extend import Array, Integers

class StackCounter(BlockCounter):
    def __init__(self, prices: Prices, cells: Array, corners: Array, shapes: Integers) -> None: ...
