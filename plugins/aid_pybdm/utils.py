"""The helpers of `pybdm.utils` are not offered. Asking for one tells what replaces it."""

from typing import NoReturn

from aid_pybdm._absent import refuse_name

__all__: list[str] = []

_TABLE = "aidcore's tables, by aid_ctm.published_table(dimensions, symbols)"
_BLOCKS = "BDM.decompose(X), or aidcore.complexity(X, 'bdm:block=4,shift=1') for their value"
_REPLACEMENTS = {
    "get_ctm_dataset": _TABLE,
    "list_ctm_datasets": _TABLE,
    "decompose_dataset": _BLOCKS,
    "iter_part_shapes": _BLOCKS,
    "iter_slices": _BLOCKS,
    "prod": "math.prod",
}


def __getattr__(name: str) -> NoReturn:
    refuse_name("utils", name, _REPLACEMENTS)
