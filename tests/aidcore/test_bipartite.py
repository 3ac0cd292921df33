"""Deleting the edges of a 0/1 matrix."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import aid_plot
import aidcore as aid
from aidcore.testing import strategies
from literal import recomputing

CELLS = np.array([[1, 0, 1, 1, 0], [0, 1, 1, 0, 0], [1, 1, 0, 0, 1]])
VISITS = pd.DataFrame(CELLS, ["bee", "fly", "moth"], ["aster", "broom", "clover", "daisy", "elder"])


RECTANGLES = strategies.matrices(symbols=(2,)).filter(lambda it: len(set(it.shape)) == 2)


@given(RECTANGLES, st.sampled_from(["bdm", "bdm-sliding", "entropy"]))
def test_the_spectrum_is_that_of_flipping_the_ones(matrix, estimator):
    matrix = aid.Matrix(matrix.cells())
    found = aid.spectrum(matrix, "delete-edge", estimator)
    flips = aid.spectrum(matrix, "flip", recomputing(estimator))
    ones = np.flatnonzero(matrix.cells())
    assert found.elements == [flips.elements[at] for at in ones]
    assert found.values == pytest.approx(flips.values[ones], abs=1e-9)


@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, sparse.csr_array, pd.DataFrame])
def test_only_a_rectangle_becomes_a_matrix(form):
    assert aid.spectrum(form(CELLS), "delete-edge").object == aid.Matrix(CELLS)
    assert isinstance(aid.spectrum(form(CELLS[:, :3]), "delete-edge").object, aid.Graph)
    with pytest.raises(aid.InputError, match="square"):
        aid.spectrum(form(2 * CELLS), "delete-edge")


def test_mils_keeps_the_rows_and_columns():
    found = aid.mils(VISITS, 3, perturbation="delete-edge")
    plain = aid.mils(VISITS, 3, perturbation="delete-edge", estimator=recomputing("bdm-sliding"))
    assert found.elements == plain.elements
    assert all(VISITS.loc[edge] == 1 for edge in found.elements)
    assert (found.final.shape, found.final.cells().sum()) == ((3, 5), 3)


def test_the_figure_colours_the_ones():
    found = aid.spectrum(VISITS, "delete-edge")
    drawn = aid_plot.figure(found).axes[1].images[0].get_array()
    assert np.array_equal(~drawn.mask, CELLS)
    assert np.array_equal(drawn.compressed(), found.values)


def test_the_command_line(run, tmp_path):
    VISITS.to_csv(path := tmp_path / "visits.csv")
    done = run("spectrum", path, "-p", "delete-edge", "-f", "csv")
    assert done.stdout.startswith("source,target,value,class,rank\nbee,aster,")
    assert "not square" in done.stderr
    run("mils", path, "-p", "delete-edge", "--keep", 3, "--save", tmp_path / "kept.csv")
    assert aid.read(tmp_path / "kept.csv", kind="matrix").cells().sum() == 3
    np.savetxt(path, CELLS[:, :3], "%d", ",")
    assert "graph of 3 nodes" in run("spectrum", path, "-p", "delete-edge").stderr
