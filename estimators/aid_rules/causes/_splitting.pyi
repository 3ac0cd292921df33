from aidcore.extend import Array, Floats, Integers

def split_bits(
    markers: Array,
    outcomes: Integers,
    symbols: int,
    order: Integers,
    stops: Integers,
    per_outcome: Floats,
    per_total: Floats,
) -> Floats: ...
