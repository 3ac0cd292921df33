"""Uncompressed sound in WAV files, through SciPy."""

import io
import warnings
from functools import partial

import numpy as np

from aid_io.common.formats import parsing
from aid_io.recordings.channels import Channel, Recording
from aidcore.extend import Source

_UNKNOWN_SIZES = (b"\0\0\0\0", b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f")
"""What a program that writes to a pipe leaves in place of the file's size."""


class Wav(Recording):
    """Sound in WAV. Its channels have no names, so they are numbered from 1."""

    name, title, suffixes = "wav", "a WAV recording", (".wav",)
    magic = rb"(?s)(RIF[FX]|RF64)....WAVE"

    def channels(self, source: Source, notes: list[str]) -> list[Channel]:
        from scipy.io import wavfile

        data = source.data
        # SciPy reads a file that was cut short, and at most warns of it.
        declared = 8 + int.from_bytes(data[4:8], "big" if data.startswith(b"RIFX") else "little")
        if self.recognises(source) and data[4:8] not in _UNKNOWN_SIZES and declared > len(data) + 8:
            raise source.error(
                f"the recording is truncated: it has {len(data):,} of {declared:,} bytes, so "
                "every channel is cut short. Copy it again."
            )
        with parsing(source, "WAV"), warnings.catch_warnings(action="ignore"):
            try:
                rate, samples = wavfile.read(io.BytesIO(data))
            except ValueError as error:
                if "Unknown wave file format" not in str(error):
                    raise
                raise source.error("its sound is compressed. Save it as PCM.") from None
        if not samples.size:
            raise source.error("the recording has no samples. Check what wrote it.")
        if samples.dtype == np.uint8:  # only this size is stored with silence at 128
            samples = samples.astype(np.int16) - 128
        columns = samples.reshape(len(samples), -1).T
        native = samples.dtype.newbyteorder("=")
        return [
            Channel(str(number), rate, partial(np.ascontiguousarray, column, native))
            for number, column in enumerate(columns, 1)
        ]
