from aidcore.extend import Array, Floats

def split(
    data: bytes, delimiter: int
) -> tuple[list[str], Floats, Array, Array, Array, Array, Array, int]: ...
