from aidcore.extend import Integers

FEWEST_NODES: int

def count_windows(rows: Integers, columns: Integers, size: int, tops: range) -> Integers: ...
