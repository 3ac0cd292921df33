"""The largest eigenvalue of a directed graph, and its number of distinct eigenvalues.

Rounding scatters the repeated eigenvalues of an asymmetric matrix too far for any tolerance, so
they are counted in whole numbers: the characteristic polynomial has as many distinct roots as its
degree exceeds that of its greatest common divisor with its derivative. Polynomials are arrays of
coefficients modulo a prime, the constant first.

References
----------
Cohen, H. (1993). A Course in Computational Algebraic Number Theory. Springer. Algorithm 2.2.9 finds
the characteristic polynomial through the Hessenberg form.
"""

from functools import lru_cache

import numpy as np

from aidcore import Graph, LimitError
from aidcore.extend import Integers

PRIME = 2**31 - 1

MOST_CONNECTED = 1000
"""The most nodes in a strongly connected component, whose matrix takes cubic time."""


def eigenvalue_figures(graph: Graph) -> tuple[float, int]:
    """The spectral radius of the adjacency matrix, and its number of distinct eigenvalues.

    >>> eigenvalue_figures(Graph([[0, 1, 0], [0, 0, 1], [1, 0, 0]]))
    (1.0, 3)
    """
    # The eigenvalues are those of the strongly connected components; equal ones add nothing.
    largest, product = 0.0, np.ones(1, np.int64)
    for radius, polynomial in map(_block_figures, _blocks(graph)):
        largest, product = max(largest, radius), _multiplied(product, polynomial)
    derivative = product[1:] * np.arange(1, len(product)) % PRIME
    return largest, len(product) - len(_common_divisor(product, derivative))


def _blocks(graph: Graph) -> set[bytes]:
    """The distinct adjacency matrices of the strongly connected components."""
    from scipy.sparse.csgraph import connected_components

    if not graph.size:
        return set()
    labels = connected_components(graph.to_scipy(), connection="strong")[1]
    sizes = np.bincount(labels)
    if sizes.max() > MOST_CONNECTED:
        raise LimitError(
            f"The wiring has a strongly connected component of {sizes.max():,} nodes, and "
            f"eigenvalues are computed for at most {MOST_CONNECTED:,}. Use a smaller network."
        )
    rows, columns, _ = graph.entries()
    loops = np.bincount(rows[rows == columns], minlength=graph.size)
    return {bytes([loop]) for loop in np.unique(loops[sizes[labels] == 1]).tolist()} | {
        graph.take(np.flatnonzero(labels == label)).to_numpy().astype(np.uint8).tobytes()
        for label in np.flatnonzero(sizes > 1)
    }


@lru_cache(maxsize=16)  # a removal leaves all components but one as they were
def _block_figures(cells: bytes) -> tuple[float, Integers]:
    matrix = np.frombuffer(cells, np.uint8).reshape(round(len(cells) ** 0.5), -1).astype(np.int64)
    # The largest eigenvalue of a strongly connected graph is simple, so floats find it well.
    radius = round(float(np.abs(np.linalg.eigvals(matrix)).max()), 10)
    return radius, _characteristic(_hessenberg(matrix))


def _hessenberg(matrix: Integers) -> Integers:
    """Clear everything below the subdiagonal, in place, without changing the eigenvalues."""
    for row in range(1, len(matrix) - 1):
        candidates = row + np.flatnonzero(matrix[row:, row - 1])
        if not len(candidates):
            continue
        swap, others = [row, int(candidates[0])], candidates[1:]
        matrix[swap] = matrix[swap[::-1]]
        matrix[:, swap] = matrix[:, swap[::-1]]
        factors = matrix[others, row - 1] * pow(int(matrix[row, row - 1]), -1, PRIME) % PRIME
        matrix[others] = (matrix[others] - np.outer(factors, matrix[row])) % PRIME
        matrix[:, row] = (matrix[:, row] + _weighted_sum(factors, matrix[:, others].T)) % PRIME
    return matrix


def _characteristic(hessenberg: Integers) -> Integers:
    """Each leading minor's polynomial follows from the earlier ones along its last column.

    Expanding det(x I - H) along that column gives p[m + 1] = x p[m] - sum over i <= m of
    H[i, m] * H[i + 1, i] * ... * H[m, m - 1] * p[i].
    """
    size = len(hessenberg)
    minors = np.zeros((size + 1, size + 1), np.int64)
    minors[0, 0] = 1
    subdiagonal_products = np.ones(size, np.int64)
    for last in range(size):
        subdiagonal_products[:last] *= hessenberg[last, last - 1]
        subdiagonal_products %= PRIME
        weights = hessenberg[: last + 1, last] * subdiagonal_products[: last + 1] % PRIME
        minors[last + 1, 1:] = minors[last, :-1]
        minors[last + 1] = (minors[last + 1] - _weighted_sum(weights, minors[: last + 1])) % PRIME
    return np.array(minors[size])


def _weighted_sum(weights: Integers, rows: Integers) -> Integers:
    # Half a weight times an entry leaves 16 bits for the sum.
    high, low = np.divmod(weights, 2**16)
    return ((high @ rows % PRIME << 16) + low @ rows) % PRIME


def _multiplied(first: Integers, second: Integers) -> Integers:
    high, low = np.divmod(first, 2**16)
    product = (np.convolve(high, second) % PRIME << 16) + np.convolve(low, second)
    return np.asarray(product % PRIME, np.int64)


def _common_divisor(first: Integers, second: Integers) -> Integers:
    while len(second):
        first, inverse = first.copy(), pow(int(second[-1]), -1, PRIME)
        for shift in reversed(range(len(first) - len(second) + 1)):
            top = first[shift : shift + len(second)]
            top[:] = (top - int(top[-1]) * inverse % PRIME * second) % PRIME
        first, second = second, first[: np.flatnonzero(first).max(initial=-1) + 1]
    return first
