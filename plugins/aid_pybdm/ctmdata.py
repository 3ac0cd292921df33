"""The names of pybdm's tables."""

CTM_DATASETS = {"CTM-B2-D4x4": (2, 2)} | {f"CTM-B{n}-D12": (1, n) for n in (2, 4, 5, 6, 9)}
"""For each name, the arguments of `aid_ctm.published_table`. pybdm has its own files here."""
