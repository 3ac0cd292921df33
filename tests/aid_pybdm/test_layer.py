"""What aid_pybdm does where pybdm is no guide."""

import importlib
import pickle
import random
import subprocess
import sys
import warnings

import numpy as np
import pytest

import aid_pybdm
import aidcore as aid
from aid_ctm import published_table
from aid_pybdm import (
    BDM,
    PartitionIgnore,
    PartitionRecursive,
    PerturbationExperiment,
    _costs,
    algorithms,
)
from aid_pybdm.exceptions import BDMRuntimeWarning

CELLS = np.random.default_rng(0).integers(2, size=(14, 15))


def test_needs_neither_pybdm_nor_setuptools():
    script = (
        "import sys; sys.modules.update(pybdm=None, pkg_resources=None, setuptools=None)\n"
        "from aid_pybdm import BDM, PerturbationExperiment\n"
        "PerturbationExperiment(BDM(1), [0, 1] * 12).run()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_run_of_several_batches_is_the_negative_spectrum(monkeypatch):
    monkeypatch.setattr(algorithms, "_BATCH", 64)
    expected = -aid.spectrum(CELLS, "flip", "bdm:boundary=ignore").values
    assert PerturbationExperiment(BDM(2), CELLS).run() == pytest.approx(expected)


@pytest.mark.parametrize("nsymbols", [4, 5, 6, 9])
def test_draws_what_the_module_random_would(nsymbols):
    random.seed(nsymbols)
    expected = [random.choice(range(nsymbols - 1)) for _ in range(200)], random.random()
    random.seed(nsymbols)
    assert (algorithms._choices(nsymbols - 1, 200).tolist(), random.random()) == expected


@pytest.mark.parametrize("kind", [(2, 2), (1, 2), (1, 4), (1, 5), (1, 6), (1, 9)])
def test_a_rounded_cost_tells_its_exact_value_and_whether_the_block_is_missing(kind):
    table, shorter = published_table(*kind), np.zeros(1)
    for side in table.values:
        exact = _costs._distinct_costs(table, side)
        assert (np.diff(exact[exact < 16]) > 2 * _costs._ROUNDING).all()
        assert np.abs(shorter - _costs.imputed_costs(table).get(side, np.inf)).min() > 1e-9
        shorter = np.append(shorter, exact[exact <= np.nanmax(table.values[side])])


def test_a_missing_block_warns_unless_that_is_switched_off():
    cells = np.random.default_rng(0).integers(4, size=1200)
    with pytest.warns(BDMRuntimeWarning) as caught:
        BDM(1, 4).bdm(cells)
    assert caught[0].filename == __file__
    with pytest.warns(BDMRuntimeWarning):
        PerturbationExperiment(BDM(1, 4), cells)
    with warnings.catch_warnings(action="error"):
        BDM(1, 4, warn_if_missing_ctm=False).bdm(cells)
        aid_pybdm.options.set(warn_if_missing_ctm=False, raise_if_zero=False)
        try:
            BDM(1, 4).bdm(cells)
            assert BDM(1, 4).bdm(cells[:3]) == 0
        finally:
            aid_pybdm.options.set(True, True)


def test_a_negative_index_counts_from_the_end():
    experiment = PerturbationExperiment(BDM(2), CELLS)
    assert experiment.perturb((-13, -5)) == experiment.perturb((1, 10)) != 0


def test_a_refused_run_changes_nothing():
    experiment = PerturbationExperiment(BDM(2), cells := CELLS.copy())
    before = experiment.run()
    with pytest.raises(ValueError, match="0 to 1"):
        experiment.run([[0, 0], [1, 1]], [-1, 2], keep_changes=True)
    cells.flags.writeable = False
    with pytest.raises(ValueError, match="read-only"):
        experiment.run(keep_changes=True)
    assert np.array_equal(cells, CELLS) and np.array_equal(experiment.run(), before)


def test_an_experiment_can_be_sent_to_another_process():
    experiment = PerturbationExperiment(BDM(2, partition=PartitionRecursive), CELLS.T.copy("F"))
    experiment.perturb((2, 3), keep_changes=True)
    assert pickle.loads(pickle.dumps(experiment)).run() == pytest.approx(experiment.run())


def test_normalises_a_matrix_with_a_whole_remainder():
    bdm = BDM(2, partition=PartitionRecursive, min_length=1)
    assert bdm.nbdm(CELLS) == pytest.approx(aid.complexity(CELLS, normalized=True))


class Diagonal(PartitionIgnore):
    def decompose(self, X):
        yield X.diagonal()


@pytest.mark.parametrize(
    "call",
    [
        lambda: BDM(2, partition=Diagonal),
        lambda: BDM(2, partition=aid_pybdm.PartitionCorrelated).nbdm(CELLS),
        lambda: BDM(2, partition=aid_pybdm.PartitionCorrelated).nent(CELLS),
        lambda: BDM(2, partition=PartitionRecursive).nbdm(CELLS),
        lambda: PerturbationExperiment(BDM(2, shape=(5, 5)), CELLS, "ent"),
        lambda: aid_pybdm.utils.get_ctm_dataset("CTM-B2-D12"),
        lambda: aid_pybdm.encoding.array_from_string("01", (2,)),
    ],
)
def test_what_is_not_offered_names_the_call_to_use(call):
    with pytest.raises(NotImplementedError, match=r"Use .*(aidcore|aid_ctm)\.\w+"):
        call()


@pytest.mark.parametrize(
    "module",
    ["algorithms", "bdm", "ctmdata", "encoding", "exceptions", "options", "partitions", "utils"],
)
def test_whatever_pybdm_defines_can_be_imported(module):
    theirs, ours = (
        pytest.importorskip(f"pybdm.{module}"),
        importlib.import_module(f"aid_pybdm.{module}"),
    )
    defined = {
        name
        for name, it in vars(theirs).items()
        if getattr(it, "__module__", "") == theirs.__name__
    }
    assert defined <= vars(ours).keys()


def test_the_version_and_the_names_of_the_tables_are_pybdms():
    pybdm = pytest.importorskip("pybdm")
    assert aid_pybdm.__version__ == pybdm.__version__
    assert aid_pybdm.ctmdata.CTM_DATASETS.keys() == pybdm.ctmdata.CTM_DATASETS.keys()


@pytest.mark.parametrize("noisy", [slice(2400), slice(-2400, None)])
def test_a_missing_block_warns_at_either_end_of_a_long_string(noisy):
    cells = np.zeros(120_000, dtype=int)
    cells[noisy] = np.random.default_rng(0).integers(4, size=2400)
    with pytest.warns(BDMRuntimeWarning):
        bits = BDM(1, nsymbols=4).bdm(cells)
    assert bits == pytest.approx(aid.complexity(cells))
