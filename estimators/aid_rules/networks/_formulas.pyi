from aidcore.extend import Array, Floats

def best_formulas(
    columns: Array, outcomes: Array, rows: int, costs: Floats, operator_bits: float, width: int
) -> list[tuple[float, tuple[int, ...]]]: ...
