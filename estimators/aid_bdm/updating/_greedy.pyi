from aid_bdm.updating._counter import BlockCounter
from aidcore.extend import Floats, Integers

class Candidates:
    def __init__(
        self,
        counter: BlockCounter,
        reach: int,
        rows: Integers,
        columns: Integers,
        values: Integers,
        offsets: Integers,
    ) -> None: ...
    def touch(self, rows: Integers, columns: Integers) -> None: ...
    def probe(self, groups: Integers) -> Floats: ...
