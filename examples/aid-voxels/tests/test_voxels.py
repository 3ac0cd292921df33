import numpy as np
import pytest
from aid_voxels import Carve, Surface, Voxels

import aidcore as aid
from aidcore.testing import estimator_checks, object_checks, perturbation_checks

CHECKS = [*object_checks(Voxels), *perturbation_checks(Carve), *estimator_checks(Surface)]


@pytest.mark.parametrize("check", CHECKS, ids=str)
def test_conformance(check):
    check()


def test_a_stray_voxel_carries_the_most_information():
    solid = np.zeros((6, 6, 6), dtype=int)
    solid[:3, :3, :3] = solid[5, 5, 5] = 1
    found = aid.spectrum(solid, "carve", "surface")
    assert found.elements[found.values.argmax()] == (5, 5, 5)
