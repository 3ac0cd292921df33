"""The estimators that count blocks: BDM, its code and their entropy, tiled or sliding."""

import math

import numpy as np

from aid_bdm.base import BlockEstimator
from aid_bdm.priors import CONCENTRATIONS, PRIORS, prior_table
from aid_bdm.updating.tracker import BlockTracker
from aid_ctm import CtmTable, TableLike, block_dimensions, load_table, plane_count, table_for
from aidcore import Estimator, Graph, Object, UnsupportedError
from aidcore.extend import check_choice


class _Tabled(BlockEstimator):
    """An estimator that looks blocks up in a CTM table."""

    def _use(self, table: TableLike | None) -> None:
        self.table = table
        self._own = None if table is None else load_table(table)
        self.invariances = ("complement",) if table is None else ()

    def _table(self, obj: Object) -> CtmTable:
        return table_for(obj, self._own)


class _Decomposition(_Tabled):
    """The sum over distinct blocks of CTM(block) + log2(count)."""

    def conditional(self, obj: Object, given: Object) -> float:
        """A block that `given` lacks costs in full; a shared one only a count that differs."""
        if 0 in obj.shape or 0 in given.shape:
            return self.complexity(obj)
        if block_dimensions(obj) != block_dimensions(given):
            raise UnsupportedError(
                "Strings and matrices share no blocks. Condition on an object of the same kind."
            )
        ours, theirs = (BlockTracker(it, self._new_layout(it, it.shape)) for it in (obj, given))
        planes = zip(ours.blocks(), theirs.blocks(), strict=True)
        bits = 0.0
        for (keys, counts, ctms), (given_keys, given_counts, _) in planes:
            terms = ctms + np.log2(counts)
            _, shared, at = np.intersect1d(
                keys, given_keys, assume_unique=True, return_indices=True
            )
            terms[shared] = np.where(counts[shared] == given_counts[at], 0, np.log2(counts[shared]))
            bits += math.fsum(terms)
        return ours.layout.scale * bits


class Bdm(_Decomposition):
    """The Block Decomposition Method on blocks that tile the object.

    It is the sum over the distinct blocks of CTM(block) + log2(count).

    Parameters
    ----------
    block : int, optional
        The side of a block: by default 12 for strings and 4 for matrices.
    shift : int, optional
        The distance between blocks, by default their side. A smaller one makes them overlap.
    boundary : {"recursive", "ignore", "periodic", "short"}, optional
        Cut the remainder into smaller blocks, drop it, or fill it by wrapping around. The default
        is "recursive", or with a `shift` "ignore". "short" is the online calculator's rule for
        strings: if a remainder is left, blocks go on starting, and the end cuts them short.
    table : CtmTable or path, optional
        A CTM table of your own.

    References
    ----------
    .. [1] H. Zenil, S. Hernández-Orozco, N. A. Kiani, F. Soler-Toscano, A. Rueda-Toicen and
       J. Tegnér, "A decomposition method for global evaluation of Shannon entropy and local
       estimations of algorithmic complexity", Entropy 20(8), 605, 2018.
    """

    name = "bdm"

    def __init__(
        self,
        *,
        block: int | None = None,
        shift: int | None = None,
        boundary: str | None = None,
        table: TableLike | None = None,
    ) -> None:
        super().__init__(block, shift, boundary)
        self._use(table)


class SlidingBdm(_Decomposition):
    """BDM on the windows at every position, scaled to the object's size.

    On a graph the windows wrap around both axes. They shrink to the object's shortest side, and in
    a Stack to each member's.

    Parameters
    ----------
    block : int, optional
        The side of a block: by default 12 for strings and 4 for matrices.
    table : CtmTable or path, optional
        A CTM table of your own.

    References
    ----------
    .. [1] H. Zenil et al., "A decomposition method for global evaluation of Shannon entropy and
       local estimations of algorithmic complexity", Entropy 20(8), 605, 2018. It has overlapping
       blocks. The scaling is aidcore's own.
    """

    name = "bdm-sliding"
    _slides = True

    def __init__(self, *, block: int | None = None, table: TableLike | None = None) -> None:
        super().__init__(block)
        self._use(table)


class _Code(_Tabled):
    """The bits that it takes to send the blocks in turn, learning their frequencies on the way."""

    _concentrations = CONCENTRATIONS

    def __init__(
        self, *, block: int | None = None, prior: str = "ctm", table: TableLike | None = None
    ) -> None:
        super().__init__(block)
        self.prior = check_choice("prior", prior, PRIORS)
        self._use(table)

    def _table(self, obj: Object) -> CtmTable:
        return prior_table(table_for(obj, self._own), self.prior)

    def bounds(self, obj: Object) -> tuple[float, float]:
        """A constant object, and the cells written out."""
        if isinstance(obj, Graph):
            planes = plane_count(obj, 2)
            return planes * self.complexity(Graph.from_edges(obj.size, [], [])), obj.bits
        return self.complexity(obj.with_cells(np.zeros_like(obj.cells()))), obj.bits


class BdmCode(_Code):
    """The length of a true code for the tiles of `bdm`, which does not saturate.

    It mixes Dirichlet-multinomial codes [1]_ whose prior is CTM. That prior is aidcore's own.

    Parameters
    ----------
    block : int, optional
        The side of a block: by default 12 for strings and 4 for matrices.
    prior : {"ctm", "flat"}, optional
        Which blocks are expected at first: those of low CTM, or all alike.
    table : CtmTable or path, optional
        A CTM table of your own.

    References
    ----------
    .. [1] R. E. Krichevsky and V. K. Trofimov, "The performance of universal encoding", IEEE
       Transactions on Information Theory 27(2), 199-207, 1981.
    """

    name = "bdm-code"


class SlidingBdmCode(_Code):
    """The code of `bdm-code` on the windows at every position, scaled as `bdm-sliding` is.

    It is aidcore's own, and has the sources of those two.

    Parameters
    ----------
    block : int, optional
        The side of a block: by default 12 for strings and 4 for matrices.
    prior : {"ctm", "flat"}, optional
        Which blocks are expected at first: those of low CTM, or all alike.
    table : CtmTable or path, optional
        A CTM table of your own.
    """

    name = "bdm-code-sliding"
    _slides = True


class BlockEntropy(BlockEstimator):
    """Shannon entropy of the blocks that `bdm` counts, times their number.

    The blocks are of the object's own symbols, however many there are.

    Parameters
    ----------
    block : int, optional
        The side of a block: by default 12 for strings and 4 for matrices.
    shift : int, optional
        The distance between blocks, by default their side. A smaller one makes them overlap.
    boundary : {"recursive", "ignore", "periodic", "short"}, optional
        Cut the remainder into smaller blocks, drop it, or fill it by wrapping around. The default
        is "recursive", or with a `shift` "ignore".

    References
    ----------
    .. [1] C. E. Shannon, "A mathematical theory of communication", Bell System Technical Journal
       27, 379-423, 1948.
    """

    name = "block-entropy"
    invariances = ("complement",)
    closed_form = Estimator.closed_form  # the closed forms score only BDM and its code

    def __init__(
        self, *, block: int | None = None, shift: int | None = None, boundary: str | None = None
    ) -> None:
        super().__init__(block, shift, boundary)
