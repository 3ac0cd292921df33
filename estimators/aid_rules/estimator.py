"""The length of an object's shortest description, as an estimator."""

import aidcore as aid


class ShortestDescription(aid.Estimator):
    """Bits of the shortest rule that is found, with its start and exceptions; else those of ctw.

    It is the `bits` of `aidcore.explain`. Over all objects of one shape and alphabet, 2^-C sums to
    at most 1. Each value takes a new search, so a spectrum takes one for each element.

    Examples
    --------
    >>> thue_morse = [n.bit_count() % 2 for n in range(1024)]
    >>> round(aid.complexity(thue_morse, "mechanism")), round(aid.complexity(thue_morse, "ctw"))
    (16, 180)
    """

    name = "mechanism"
    # With Stack first, a 3D array or a list of matrices is taken as frames or runs.
    kinds = (aid.Stack, aid.String, aid.Matrix, aid.SpaceTime, aid.Graph)

    def complexity(self, obj: aid.Object) -> float:
        """Search every registered mechanism.

        Parameters
        ----------
        obj : Object
            A string, matrix, evolution, stack of frames or runs, or a graph as its matrix.

        Returns
        -------
        float
            The length of the shortest description in bits.
        """
        return 0.0 if 0 in obj.shape else aid.explain(obj).bits
