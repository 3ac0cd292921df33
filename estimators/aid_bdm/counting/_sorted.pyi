from aid_bdm.counting._dense import StringCounts
from aid_bdm.counting._keys import Keys
from aid_bdm.partition import Lattice
from aid_bdm.scoring._score import Score
from aidcore.extend import Array

def sorted_hashes(keys: Keys, packed: Array, lattice: Lattice, part: int, parts: int) -> Array: ...
def add_runs(score: Score, keys: Keys, side: int, in_order: Array) -> None: ...

class SortedCounts(StringCounts):
    def __init__(self, keys: Keys, side: int, in_order: Array) -> None: ...
