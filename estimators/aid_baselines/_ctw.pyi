from aid_baselines._ctw_tree import ContextTree
from aidcore.extend import Array, Floats, Integers

class Coder:
    def __init__(
        self, tree: ContextTree, cells: Array, symbols: int, neighbours: Integers
    ) -> None: ...
    @property
    def bits(self) -> float: ...
    def edit(
        self, rows: Integers, columns: Integers, values: Integers, offsets: Integers, keep: bool
    ) -> Floats: ...
