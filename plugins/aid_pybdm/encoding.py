"""The helpers of `pybdm.encoding` are not offered. Asking for one tells what replaces it."""

from typing import NoReturn

from aid_pybdm._absent import refuse_name

__all__: list[str] = []

_NO_KEYS = "aidcore.complexity(block, 'ctm'), which looks a block up without a key"
_REPLACEMENTS = {
    "array_from_string": "aidcore.String(text).to_numpy()",
    "string_from_array": "str(aidcore.String(array.ravel()))",
    "normalize_array": _NO_KEYS,
    "normalize_key": _NO_KEYS,
    "encode_array": _NO_KEYS,
    "encode_sequence": _NO_KEYS,
    "decode_array": _NO_KEYS,
    "decode_sequence": _NO_KEYS,
}


def __getattr__(name: str) -> NoReturn:
    refuse_name("encoding", name, _REPLACEMENTS)
