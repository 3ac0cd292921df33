"""Numbering the two sides of a network apart, in bands of similar degree.

Two kinds of pattern are common in two-mode networks. In a modular one, groups of rows link to
groups of columns, which a walk through similar nodes shows. In a nested one, a node of few links
has a subset of those of a node of many (Bascompte, Jordano, Melián and Olesen 2003, "The nested
assembly of plant-animal mutualistic networks", PNAS 100), which sorting by degree shows. Bands of
degree, with the walk's order within each, lie between the two.
"""

import numpy as np

from aidcore.extend import Array, Integers

ONE_BAND, BY_DEGREE = 1e9, 1e-9
WIDTHS = (ONE_BAND, BY_DEGREE, 2.0, BY_DEGREE, ONE_BAND, 1.0, BY_DEGREE, 2.0)
"""The widths of the bands in turn, in the natural logarithm of the degree.

The mix is fixed. Weighting each width by how well it compresses the network predicted hidden edges
no better, since a walk compresses even a random network.
"""
DEGREE_NOISE = 0.3
"""The standard deviation that is added to the logarithm, so that near degrees change places."""


def in_degree_bands(
    walk: Integers, degrees: Integers, sides: Array, width: float, generator: np.random.Generator
) -> Integers:
    """The nodes of `walk` by side, then by band, and within a band as they came.

    The band of highest degree stands in the middle of its side, and each other node goes before or
    after it at random. At the border, half the cells around a hub's would be empty by definition.
    """
    logarithms = np.log(np.maximum(degrees, 0.5)) + generator.normal(0, DEGREE_NOISE, len(degrees))
    highest = np.where(sides, *(logarithms[sides == it].max(initial=-9) for it in (1, 0)))
    bands = np.floor((highest - logarithms) / width + generator.random())
    share_before = generator.random()
    bands[generator.random(len(bands)) < share_before] *= -1
    return walk[np.lexsort((bands[walk], sides[walk]))]
