"""The helpers of `pybdm.utils` are not offered. Calling one tells what replaces it."""

from aid_pybdm._absent import absent

_TABLE = "aidcore's tables, by aid_ctm.published_table(dimensions, symbols)"
_BLOCKS = "BDM.decompose(X), or aidcore.complexity(X, 'bdm:block=4,shift=1') for their value"

get_ctm_dataset = absent("get_ctm_dataset", _TABLE)
list_ctm_datasets = absent("list_ctm_datasets", _TABLE)
decompose_dataset = absent("decompose_dataset", _BLOCKS)
iter_part_shapes = absent("iter_part_shapes", _BLOCKS)
iter_slices = absent("iter_slices", _BLOCKS)
prod = absent("prod", "math.prod")
