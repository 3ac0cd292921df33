"""The European Data Format (EDF, EDF+) and its variant of 24 bits (BDF), through edfio.

References
----------
Kemp, B. and Olivan, J. (2003). European data format 'plus' (EDF+), an EDF alike standard format
for the exchange of physiological data. Clinical Neurophysiology 114, 1755-1761.
"""

import warnings
from functools import partial
from typing import Any

import numpy as np

from aid_io.common.formats import parsing
from aid_io.common.wording import listed
from aid_io.recordings.channels import Channel, Recording
from aidcore.extend import Array, Source, counted

_HEADER_SIZE, _RECORD_COUNT = slice(184, 192), slice(236, 244)
"""Where the header states them. edfio replaces the count by that of the records that it finds."""
_PIECE_BYTES = 2**24


class Edf(Recording):
    """A recording in EDF or BDF."""

    name, title, suffixes = "edf", "an EDF or BDF recording", (".edf", ".bdf")
    # The version, two texts of 80 characters, the date and time, and the header's size.
    magic = rb"(?s)\xffBIOSEMI|0 {7}.{160}[\d ]\d.[\d ]\d.{11} *\d+ "

    def channels(self, source: Source, notes: list[str]) -> list[Channel]:
        with parsing(source, "EDF or BDF"), warnings.catch_warnings(action="ignore"):
            declared = int(source.data[_RECORD_COUNT])  # -1 while a recording is under way
            pieces = _pieces(source.data, declared)
            signals = pieces[0].signals
            found = sum(piece.num_data_records for piece in pieces)
            if pieces[0].reserved.endswith("+D") and not all(it.is_continuous for it in pieces):
                notes.append("the recording has pauses, and each series runs on across them")
            channels = [
                Channel(it.label, it.sampling_frequency, partial(_values, source, pieces, index))
                for index, it in enumerate(signals)
            ]
        if not signals:
            raise source.error("holds annotations and no signal. Read the recording beside it.")
        if found < declared or not found:
            raise source.error(
                f"the recording is truncated: it has {found:,} of "
                f"{counted(max(declared, 1), 'data record')} for the channels "
                f"{listed([it.name for it in channels])}. Copy it again."
            )
        return channels


def _pieces(data: bytes, records: int) -> list[Any]:
    """The recording as edfio reads it, in stretches of time that follow each other."""
    import edfio

    if not data.startswith(b"\xff"):
        return [edfio.read_edf(data, lazy_load_data=True, header_encoding="latin-1")]
    # edfio takes seven times a BDF file's size to unpack it, so it gets a few records at a time.
    start = int(data[_HEADER_SIZE])
    size, rest = divmod(len(data) - start, max(records, 1))
    step = len(data) if rest or not size else size * (1 + _PIECE_BYTES // size)
    return [
        edfio.read_bdf(data[:start] + data[at : at + step], header_encoding="latin-1")
        for at in range(start, max(len(data), start + 1), step)
    ]


def _values(source: Source, pieces: list[Any], index: int) -> Array:
    """A channel in its physical unit."""
    with parsing(source, "EDF or BDF"), warnings.catch_warnings(action="ignore"):
        return np.concatenate([piece.signals[index].data for piece in pieces])
