"""The helpers of `pybdm.encoding` are not offered. Calling one tells what replaces it."""

from aid_pybdm._absent import absent

_NO_KEYS = "aidcore.complexity(block, 'ctm'), which looks a block up without a key"

array_from_string = absent("array_from_string", "aidcore.String(text).to_numpy()")
string_from_array = absent("string_from_array", "str(aidcore.String(array.ravel()))")
normalize_array = absent("normalize_array", _NO_KEYS)
normalize_key = absent("normalize_key", _NO_KEYS)
encode_array = absent("encode_array", _NO_KEYS)
encode_sequence = absent("encode_sequence", _NO_KEYS)
decode_array = absent("decode_array", _NO_KEYS)
decode_sequence = absent("decode_sequence", _NO_KEYS)
