from aidcore.extend import Array, Integers

class Refinement:
    def __init__(
        self, offsets: Integers, neighbours: Integers, hashes: Array, row: Integers, cells: Integers
    ) -> None: ...
    def numbering(self) -> Integers: ...

def triangles_and_components(
    offsets: Integers, neighbours: Integers
) -> tuple[Integers, Integers]: ...
