from aidcore.extend import Floats, Integers

def surprises(
    diagram: Integers,
    inputs: Integers,
    chances: Floats,
    replaced: Integers,
    replacements: Floats,
    outcomes: Floats,
    rates: Floats,
) -> list[float]: ...
def pass_messages(
    diagram: Integers,
    inputs: Integers,
    target: int,
    rate: float,
    before: Integers,
    odds: Floats,
    messages: Floats,
    start: int,
    stop: int,
) -> None: ...
