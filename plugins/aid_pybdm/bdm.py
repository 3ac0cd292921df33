"""The class `BDM`."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from aid_ctm import CtmTable, published_table
from aid_pybdm import options
from aid_pybdm._absent import not_offered
from aid_pybdm._costs import block_costs, imputed_costs, warn_if_missing
from aid_pybdm._dataset import Dataset, entropy
from aid_pybdm.ctmdata import CTM_DATASETS
from aid_pybdm.exceptions import BDMConfigurationError, CTMDatasetNotFoundError
from aid_pybdm.partitions import Partition, PartitionIgnore
from aidcore.extend import Array

__all__ = ["BDM"]

Block = tuple[str, float | None]
"""A block's cells in digits, row by row, and its CTM."""


class BDM:
    """The Block Decomposition Method, set up for one kind of array.

    Parameters
    ----------
    ndim : int
        1 for strings, or 2 for binary matrices.
    nsymbols : int, optional
        The size of the alphabet: 2, or for strings also 4, 5, 6 or 9.
    shape : tuple of int, optional
        The shape of a block, by default (12,) or (4, 4).
    partition : type, optional
        `PartitionIgnore`, `PartitionCorrelated` or `PartitionRecursive`.
    ctmname : str, optional
        A published table, such as ``"CTM-B4-D12"``. It overrides `nsymbols`.
    warn_if_missing_ctm : bool, optional
        Give a `BDMRuntimeWarning` if the table lacks a block.
    raise_if_zero : bool, optional
        Raise ValueError for an array that holds no block, rather than return 0.
    **kwds
        The partition's `shift` or `min_length`.

    Attributes
    ----------
    ndim, nsymbols, ctmname, warn_if_missing_ctm, raise_if_zero
        The arguments, with the defaults filled in.
    partition : object
        An instance of the partition.

    Examples
    --------
    >>> from aid_pybdm import PartitionRecursive
    >>> bits = np.array([1, 0] * 7)
    >>> round(BDM(1).bdm(bits), 3), round(BDM(1, partition=PartitionRecursive).bdm(bits), 3)
    (26.991, 30.318)
    """

    def __init__(
        self,
        ndim: int,
        nsymbols: int = 2,
        shape: Sequence[int] | None = None,
        partition: type[Partition] = PartitionIgnore,
        ctmname: str | None = None,
        warn_if_missing_ctm: bool = True,
        raise_if_zero: bool = True,
        **kwds: Any,
    ) -> None:
        self.ndim, self.ctmname = ndim, _table_name(ndim, nsymbols, ctmname)
        dimensions, self.nsymbols = CTM_DATASETS[self.ctmname]
        self.warn_if_missing_ctm, self.raise_if_zero = warn_if_missing_ctm, raise_if_zero
        if shape is None:
            shape = (12,) if dimensions == 1 else (4, 4)
        elif len(set(shape)) > 1:
            raise BDMConfigurationError(f"Blocks of shape {shape} are not square. Use equal sides.")
        if getattr(partition, "decompose", None) is not Partition.decompose:
            not_offered(
                f"the partition {partition!r}",
                "one of the three in aid_pybdm, aidcore.estimator('bdm', boundary='periodic'), "
                "or a subclass of aidcore.Estimator",
            )
        self.partition = partition(shape=shape, **kwds)

    def bdm(self, X: Any, normalized: bool = False, check_data: bool = True) -> float:
        """Sum CTM(block) + log2(count) over the distinct blocks of an array.

        Parameters
        ----------
        X : array_like
            Integers from 0 to ``nsymbols - 1``.
        normalized : bool, optional
            Place the sum between its least and greatest for that shape. A block that the table
            lacks can take the result past 1.
        check_data : bool, optional
            Whether other types and symbols are refused, with TypeError and ValueError. If not,
            any `nsymbols` different whole numbers will do.

        Returns
        -------
        float
            Bits, unless `normalized`.
        """
        dataset = self._dataset(X, check_data)
        bits = dataset.bdm(warn=self._warns)
        if not dataset.blocks and self.raise_if_zero and options.get("raise_if_zero"):
            raise ValueError(
                f"BDM is 0, since X of shape {dataset.obj.shape} holds no block of shape "
                f"{self.partition.shape}. Use a smaller shape, or raise_if_zero=False."
            )
        if not normalized:
            return bits
        lowest, highest = dataset.bdm_bounds()
        return float((bits - lowest) / (highest - lowest))

    def nbdm(self, X: Any, **kwds: Any) -> float:
        """Compute `bdm` with ``normalized=True``.

        Parameters
        ----------
        X : array_like
            Integers from 0 to ``nsymbols - 1``.
        **kwds
            `check_data`, as in `bdm`.

        Returns
        -------
        float
            0 for the simplest array of that shape, and 1 for the most complex.
        """
        return self.bdm(X, normalized=True, **kwds)

    def ent(self, X: Any, normalized: bool = False, check_data: bool = True) -> float:
        """Compute the Shannon entropy of an array's blocks.

        Parameters
        ----------
        X : array_like
            Integers from 0 to ``nsymbols - 1``.
        normalized : bool, optional
            Rescale it as `nent` describes.
        check_data : bool, optional
            As in `bdm`.

        Returns
        -------
        float
            Bits per block, unless `normalized`.

        Examples
        --------
        >>> BDM(2).ent(np.eye(8, dtype=int))
        1.0
        """
        dataset = self._dataset(X, check_data)
        bits = dataset.entropy()
        if not normalized:
            return bits
        lowest, highest = dataset.entropy_bounds()
        return float(np.divide(bits - lowest, highest - lowest))

    def nent(self, X: Any, **kwds: Any) -> float:
        """Compute `ent` with ``normalized=True``.

        Parameters
        ----------
        X : array_like
            Integers from 0 to ``nsymbols - 1``.
        **kwds
            `check_data`, as in `bdm`.

        Returns
        -------
        float
            From 0 to 1 if all blocks have one shape, and NaN for a single block. With a
            remainder under `PartitionRecursive` it follows pybdm out of that range.
        """
        return self.ent(X, normalized=True, **kwds)

    def decompose(self, X: Any) -> Iterator[Array]:
        """Cut an array into blocks.

        Parameters
        ----------
        X : array_like
            An array of `ndim` axes.

        Returns
        -------
        iterator of numpy.ndarray
            A view of each block, row by row.
        """
        return self.partition.decompose(X)

    def lookup(self, blocks: Iterable[Any], lookup_ctm: bool = True) -> Iterator[Block]:
        """Spell blocks out and find their CTM, one by one. `decompose_and_count` is far faster.

        Parameters
        ----------
        blocks : iterable of numpy.ndarray
            Blocks, as `decompose` gives them.
        lookup_ctm : bool, optional
            If false, None stands for every CTM.

        Yields
        ------
        tuple
            A block's cells in digits, and its CTM.
        """
        known: dict[str, Block] = {}
        for block in map(np.asarray, blocks):
            digits = "".join(map(str, block.ravel().tolist()))
            if digits not in known:
                alone = Dataset(block, PartitionIgnore(block.shape), self._table)
                known[digits] = digits, self._costs(alone.obj.cells()[None], lookup_ctm)[0]
            yield known[digits]

    def count(self, ctms: Iterable[Block]) -> Counter[Block]:
        """Count what `lookup` yields.

        Parameters
        ----------
        ctms : iterable of tuple
            Blocks in digits, each with its CTM.

        Returns
        -------
        collections.Counter
            How often each pair occurs.
        """
        return Counter(ctms)

    def decompose_and_count(self, X: Any, lookup_ctm: bool = True) -> Counter[Block]:
        """Count the distinct blocks of an array.

        Parameters
        ----------
        X : array_like
            An array of at most `nsymbols` different whole numbers.
        lookup_ctm : bool, optional
            If false, None stands for every CTM.

        Returns
        -------
        collections.Counter
            For each pair of a block in digits and its CTM, how often the block occurs.

        Examples
        --------
        >>> BDM(1, shape=(2,)).decompose_and_count([0, 1, 0, 1, 1, 1], lookup_ctm=False)
        Counter({('01', None): 2, ('11', None): 1})
        """
        dataset = self._dataset(X, check_data=False)
        symbols = np.array([str(symbol) for symbol in dataset.obj.alphabet])
        found: dict[Block, int] = {}
        for blocks, counts in dataset.counts():
            cells = symbols[blocks.reshape(len(blocks), -1)]
            rows = np.ascontiguousarray(cells).view(f"U{cells[0].nbytes // 4}").ravel()
            # NumPy pads the shorter symbols, as 1 beside -1, with NUL.
            digits = [row.replace("\0", "") for row in rows.tolist()]
            keys = zip(digits, self._costs(blocks, lookup_ctm), strict=True)
            found.update(zip(keys, counts.tolist(), strict=True))
        return Counter(found)

    def compute_bdm(self, *counters: Counter[Block]) -> float:
        """Compute BDM from counts, so that the parts of a large array can be counted apart.

        Parameters
        ----------
        *counters : collections.Counter
            One or more results of `decompose_and_count`, which are added up.

        Returns
        -------
        float
            Bits.

        Examples
        --------
        >>> BDM(1).compute_bdm(Counter({("01", 3.0): 1}), Counter({("01", 3.0): 3}))
        5.0
        """
        terms = []
        for (digits, ctm), count in _added(counters).items():
            if ctm is None:
                raise TypeError(f"The block {digits} has no CTM. Count with lookup_ctm=True.")
            terms.append(ctm + math.log2(count))
        return math.fsum(terms)

    def compute_ent(self, *counters: Counter[Block]) -> float:
        """Compute the entropy of blocks from their counts.

        Parameters
        ----------
        *counters : collections.Counter
            One or more results of `decompose_and_count`, which are added up.

        Returns
        -------
        float
            Bits per block.
        """
        return entropy(np.array(list(_added(counters).values())))

    @property
    def _table(self) -> CtmTable:
        return published_table(*CTM_DATASETS[self.ctmname])

    @property
    def _warns(self) -> bool:
        """Whether a warning is wanted, and the table has gaps to warn of."""
        wanted = self.warn_if_missing_ctm and options.get("warn_if_missing_ctm")
        return bool(wanted and imputed_costs(self._table))

    def _dataset(self, X: Any, check_data: bool) -> Dataset:
        array = np.asarray(X)
        if check_data and array.dtype.kind not in "iu":
            raise TypeError(
                f"X must hold integers, not {array.dtype}. Use X.astype(int), or "
                "aidcore.complexity(X), which also takes booleans, text and graphs."
            )
        dataset = Dataset(array, self.partition, self._table)
        if check_data:
            self._check_symbols(dataset)
        return dataset

    def _check_symbols(self, dataset: Dataset) -> None:
        if strays := [each for each in dataset.obj.alphabet if each not in range(self.nsymbols)]:
            raise ValueError(
                f"X holds {strays[0]}, but its symbols must be 0 to {self.nsymbols - 1}. "
                "Renumber them, or use aidcore.complexity(X), which takes any."
            )

    def _costs(self, blocks: Array, lookup_ctm: bool) -> Sequence[float | None]:
        if not lookup_ctm:
            return [None] * len(blocks)
        costs = block_costs(self._table, blocks)
        if self._warns:
            warn_if_missing(self._table, blocks.shape[-1], costs)
        return list(costs.tolist())

    def __repr__(self) -> str:
        partition = repr(self.partition).strip("<>")
        return f"<BDM(ndim={self.ndim}, nsymbols={self.nsymbols}) with {partition}>"


def _table_name(ndim: int, nsymbols: int, ctmname: str | None) -> str:
    if ctmname:
        if ctmname not in CTM_DATASETS:
            raise BDMConfigurationError(
                f"There is no table {ctmname!r}. Use one of {', '.join(CTM_DATASETS)}, or a "
                "table of your own with aidcore.estimator('bdm', table=...)."
            )
        return ctmname
    for name, kind in CTM_DATASETS.items():
        if kind == (ndim, nsymbols):
            return name
    raise CTMDatasetNotFoundError(
        f"No table is published for ndim={ndim} and nsymbols={nsymbols}. Use "
        "aidcore.complexity(X), which takes any alphabet, and aidcore.Stack(X) for three axes."
    )


def _added(counters: Sequence[Counter[Block]]) -> Counter[Block]:
    if not counters:
        raise TypeError("There is nothing to add up. Pass a result of decompose_and_count.")
    total: Counter[Block] = Counter()
    for counter in counters:
        total.update(counter)
    return +total
