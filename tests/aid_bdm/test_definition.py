"""The estimators against the plain functions of `aid_bdm.definition`."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_bdm import definition
from aid_bdm.partition import Partition
from aid_bdm.priors import prior_table
from aid_ctm import plane_count, split_planes, table_for
from aidcore.testing import strategies

objects = strategies.objects(max_size=14).filter(lambda obj: 0 not in obj.shape)
sides = st.integers(1, 4)


def counts_by_plane(obj, partition):
    planes = split_planes(obj.cells(), plane_count(obj, table_for(obj).symbols))
    return [definition.count_blocks(plane, partition) for plane in planes]


@given(objects, sides, sides, st.sampled_from(["recursive", "ignore", "periodic"]))
def test_bdm_and_block_entropy(obj, side, shift, boundary):
    options = {"block": side, "shift": min(shift, side), "boundary": boundary}
    partition = Partition.of(obj.shape, *options.values())
    bdm = math.fsum(definition.bdm(it, table_for(obj)) for it in counts_by_plane(obj, partition))
    entropy = definition.block_entropy(definition.count_blocks(obj.cells(), partition))
    assert aid.complexity(obj, aid.estimator("bdm", **options)) == pytest.approx(bdm)
    assert aid.complexity(obj, aid.estimator("block-entropy", **options)) == pytest.approx(entropy)


@given(objects, sides, st.sampled_from(["ctm", "flat"]))
def test_the_code(obj, side, prior):
    planes = counts_by_plane(obj, Partition.of(obj.shape, side, side, "recursive"))
    priors = prior_table(table_for(obj), prior)
    expected = math.fsum(definition.code_length(counts, priors) for counts in planes)
    found = aid.complexity(obj, aid.estimator("bdm-code", block=side, prior=prior))
    assert found == pytest.approx(expected)
