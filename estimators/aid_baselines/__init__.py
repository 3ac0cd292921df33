"""Entropy and compression, to compare BDM with."""

from __future__ import annotations

import aidcore as aid

__all__: list[str] = []


@aid.hookimpl
def aid_estimators() -> list[type[aid.Estimator]]:
    from aid_baselines.compression import Bz2, Lzma, Zlib, Zstd
    from aid_baselines.ctw import Ctw
    from aid_baselines.entropy import DegreeEntropy, Entropy
    from aid_baselines.lempel_ziv import Lz76

    return [Entropy, DegreeEntropy, Ctw, Lz76, Zstd, Zlib, Bz2, Lzma]
