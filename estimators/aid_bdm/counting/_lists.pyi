from typing import Any

from aidcore.extend import Array

def stacked_bits(arrays: list[Any], start: int, stop: int) -> Array | None: ...
