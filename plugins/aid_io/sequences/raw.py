"""Any file as the string of its bytes or bits."""

from collections.abc import Iterable

import numpy as np

from aid_io.arrays import conversion
from aid_io.common.formats import Format
from aidcore.extend import Reading, ReadOptions, Source


class Bytes(Format):
    """Any file as a string of bytes."""

    name, unzips = "bytes", False

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        notes: list[str] = []
        values = np.frombuffer(source.data, np.uint8)
        values = np.unpackbits(values) if options.input_format == "bits" else values
        format = "the bits of its bytes" if options.input_format == "bits" else "raw bytes"
        return [Reading(conversion.as_string(values, options, notes), format, tuple(notes))]


class Bits(Bytes):
    """Any file as a string of bits."""

    name = "bits"
