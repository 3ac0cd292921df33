"""Data whose mechanism is known, made by plain code that shares nothing with the search."""

import numpy as np

import aidcore as aid
from aid_boolean import BooleanNetwork


def substitution(images, length):
    """The fixed point of replacing each symbol by its image, which starts with 0."""
    word = [0]
    while len(word) < length:
        word = [new for old in word for new in images[old]]
    return np.array(word[:length])


def linear_recurrence(factors, length, rng, modulus=2, constant=0):
    """`factors` has the coefficient of each lag."""
    cells = [1, *rng.integers(modulus, size=max(factors) - 1).tolist()]
    while len(cells) < length:
        cells.append((sum(it * cells[-lag] for lag, it in factors.items()) + constant) % modulus)
    return np.array(cells)


def counter(width, length, first=0, step=1, base=2, lowest_first=False):
    places = range(width) if lowest_first else range(width)[::-1]
    numbers = ((first + step * at) % base**width for at in range(length // width + 1))
    return np.array([it // base**place % base for it in numbers for place in places][:length])


def elementary(rule, rows, width, rng, border="wrap", second_order=False):
    """`border` is a mode of `numpy.pad`."""
    cells = list(rng.integers(2, size=(1 + second_order, width)))
    while len(cells) < rows:
        row = np.pad(cells[-1], 1, border)
        following = rule >> (4 * row[:-2] + 2 * row[1:-1] + row[2:]) & 1
        cells.append(following ^ cells[-2] if second_order else following)
    return np.array(cells)


def life_like(born, surviving, frames, side, rng, border="wrap"):
    table = np.array([[str(it) in counts for it in range(9)] for counts in (born, surviving)])
    cells = [rng.integers(2, size=(side, side), dtype=np.uint8)]
    while len(cells) < frames:
        padded = np.pad(cells[-1], 1, border)
        around = sum(padded[i : i + side, j : j + side] for i in range(3) for j in range(3))
        cells.append(table[cells[-1], around - cells[-1]].astype(np.uint8))
    return np.array(cells)


def random_network(nodes, inputs, rng):
    """Every node has a random truth table of so many random others."""
    sources = np.concatenate([rng.choice(nodes, inputs, replace=False) for _ in range(nodes)])
    targets = np.repeat(np.arange(nodes), inputs)
    wiring = aid.Graph.from_edges(nodes, sources, targets, directed=True)
    return BooleanNetwork.from_graph(wiring, "random", seed=int(rng.integers(2**31)))


def runs_of(network, count, states, rng):
    starts = rng.integers(2, size=(count, len(network.nodes)))
    return np.array([network.run(start, steps=states - 1).cells() for start in starts])


def misread(cells, share, rng):
    return cells ^ (rng.random(cells.shape) < share).astype(cells.dtype)


def exact_share(network, other):
    """The share of nodes whose rules agree on 200 random states, sparse and dense ones included."""
    rng = np.random.default_rng(0)
    states = rng.random((200, len(network.nodes))) < rng.choice([0.2, 0.5, 0.8], (200, 1))
    first, second = (
        np.array([each.run(state, steps=1).cells()[1] for state in states])
        for each in (network, other)
    )
    return float((first == second).all(axis=0).mean())
