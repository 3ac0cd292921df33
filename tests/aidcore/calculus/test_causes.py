import itertools
import math
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.special import logsumexp
from scipy.stats import false_discovery_control

import aidcore as aid
from aidcore.calculus.causality import contexts, regression, search
from aidcore.calculus.causality.transitions import Transitions
from aidcore.extend import as_runs

CASE = Path(__file__).parents[2] / "aid_io" / "cases" / "runs-between-blank-lines.tsv"


def noise(*shape, seed=0):
    return np.random.default_rng(seed).normal(size=shape)


def remembering(series, share):
    return lfilter([1], [1, -share], series, axis=-2)


def links(found):
    table = found.links().columns()
    return dict(zip(zip(table["source"], table["target"], strict=True), table["sign"], strict=True))


def chain(rows=600, seed=0, effect=lambda values: 0.7 * values):
    """0 drives 1 and 3, and 1 lowers 2. Each remembers its past."""
    x = noise(rows, 4, seed=seed)
    for now, before in zip(x[1:], x, strict=False):
        now += 0.7 * before + effect(before[[0, 0, 1, 0]]) * [0, 1, -1, 1]
    return x


def boolean_chain(rows=400, seed=0):
    rng = np.random.default_rng(seed)
    x = rng.random((rows, 4)) < 0.1
    for now, before in zip(x[1:], x, strict=False):
        now ^= before[[0, 0, 1, 0]] ^ [False, False, True, False]
    return x


CHAINS = {"linear": chain(), "saturating": chain(effect=np.tanh), "boolean": boolean_chain()}


@pytest.mark.parametrize("x", CHAINS.values(), ids=list(CHAINS))
def test_a_chain_or_a_common_driver_gives_no_direct_link(x):
    assert links(aid.causes(x)) == {(0, 1): 1, (1, 2): -1, (0, 3): 1}
    assert set(links(aid.causes(x, pairwise=True))) > {(0, 1), (1, 2), (0, 3)}


@pytest.mark.parametrize("kind", ["bits", "trits", "real"])
def test_sources_that_act_only_together_are_both_found(kind):
    x = noise(400, 12)
    if kind == "real":
        x[1:, 0] = np.sign(x[:-1, 3] * x[:-1, 7]) + 0.3 * x[1:, 0]
    else:
        levels = 2 if kind == "bits" else 3
        x = np.random.default_rng(0).integers(levels, size=x.shape)
        x[1:, 0] = (x[:-1, 3] + x[:-1, 7]) % levels
    assert links(aid.causes(x)) == {(3, 0): 0, (7, 0): 0}


def test_a_pair_is_found_among_many_inputs():
    series = noise(300, 400)
    residual = series[140] * series[290] + noise(400, seed=1)
    assert search.PairFinder(series).best(residual) == (140, 290)


@pytest.mark.parametrize("estimator", [None, "entropy"])
@pytest.mark.parametrize("as_bits", [False, True])
def test_the_best_lag(estimator, as_bits):
    x = noise(300, 3)
    x[3:, 1] -= 3 * x[:-3, 0]
    found = aid.causes(x > 0 if as_bits else x, lags=3, estimator=estimator)
    assert (links(found), found.lags[0, 1]) == ({(0, 1): -1}, 3)


def test_random_walks_whose_steps_are_linked():
    steps = noise(300, 3)
    steps[1:, 1] += 0.6 * steps[:-1, 0]
    assert links(aid.causes(steps.cumsum(axis=0), lags=2)) == {(0, 1): 1}


@pytest.mark.parametrize("seed", range(4))
def test_glitches_neither_hide_a_link_nor_make_one(seed):
    x = noise(300, 4, seed=seed)
    x[1:, 1] += x[:-1, 0]
    x[50, 1], x[90, 0], x[200, 2], x[201, 3] = 1e9, -1e7, 1e5, 1e5
    assert links(aid.causes(x)) == {(0, 1): 1}


def test_a_push_from_outside_is_not_put_down_to_a_bystander():
    x = noise(6, 30, 3)
    x[2, :15, 0] += 8
    x[2, 3:21, 1] += 8
    assert aid.causes(x).values.max() < 5


NULLS = {
    "white": lambda x: x,
    "heavy-tailed": lambda x: x**3,
    "autocorrelated": lambda x: remembering(x, 0.95),
    "smooth": lambda x: remembering(remembering(x, 0.9), 0.9),
    "walk": lambda x: remembering(x, 1),
    "sticky-bits": lambda x: remembering(x, 0.95) > 0,
}


@pytest.mark.parametrize("shape", [(1, 300, 25), (10, 21, 25)])
@pytest.mark.parametrize("make", NULLS.values(), ids=list(NULLS))
def test_independent_series_seldom_get_a_small_p(make, shape):
    p = aid.causes(make(noise(*shape))).columns()["p"]
    assert np.mean(p < 0.05) <= 0.07
    assert np.mean(p < 0.5) > 0.05  # nor is the test blind


def transfer_entropy_bits(source, target):
    """Schreiber's sum, times the number of transitions."""
    steps = list(zip(target[1:], target[:-1], source[:-1], strict=True))
    whole, given_both = Counter(steps), Counter(step[1:] for step in steps)
    own, given_own = Counter(step[:2] for step in steps), Counter(step[1] for step in steps)
    return sum(
        math.log2(whole[step] / given_both[step[1:]] * given_own[step[1]] / own[step[:2]])
        for step in steps
    )


@given(st.integers(2, 12), st.integers(8, 200), st.integers(0, 99))
@settings(max_examples=15)
def test_entropy_gives_transfer_entropy(levels, rows, seed):
    x = np.random.default_rng(seed).integers(levels, size=(rows, 2))
    values = aid.causes(x, estimator="entropy").values
    assert values[0, 1] == pytest.approx(transfer_entropy_bits(*x.T), abs=1e-9)


def test_transfer_entropy_equals_that_of_pyinform():
    pyinform = pytest.importorskip("pyinform")
    runs = boolean_chain().reshape(4, 100, 4).astype(int)
    a, b, c, _ = np.moveaxis(runs, 2, 0)
    alone = aid.causes(runs, estimator="entropy", pairwise=True)
    assert alone.values[0, 2] == pytest.approx(396 * pyinform.transfer_entropy(a, c, k=1))
    given_b = aid.causes(runs[0], estimator="entropy")
    expected = pyinform.transfer_entropy(a[0], c[0], k=1, condition=b[0])
    assert given_b.values[0, 2] == pytest.approx(99 * expected)


def test_the_kernel_equals_plain_splitting():
    x = np.digitize(chain(200), [-1, 1])
    plain = aid.causes(x, 2, estimator=lambda part: aid.complexity(part, "kt"))
    assert np.array_equal(aid.causes(x, 2, estimator="kt").values, plain.values)


@pytest.mark.parametrize("estimator", ["ctw", "bdm"])
def test_other_estimators_take_real_values(estimator):
    found = aid.causes(chain(300)[:, :2], estimator=estimator)
    assert found.values[0, 1] > found.values[1, 0]


def test_the_mixture_equals_a_sum_over_all_sets(monkeypatch):
    for name, value in (("BEAM", 99), ("NARROW_BEAM", 99), ("WINDOW", 1e9)):
        monkeypatch.setattr(search, name, value)
    transitions = Transitions.of(as_runs(boolean_chain(60)), 1)
    code = contexts.Contexts(contexts.Symbols(transitions, aid.estimator("kt")), 0)
    sets = [frozenset(it) for size in range(4) for it in itertools.combinations((1, 2, 3), size)]
    values = search.Search(code, pairwise=False).values()[0]
    for source in (1, 2, 3):
        having, lacking = (
            logsumexp([-code.bits(it) * math.log(2) for it in sets if (source in it) == has])
            for has in (True, False)
        )
        assert values[source] == pytest.approx((having - lacking) / math.log(2) + 2)


@pytest.mark.parametrize("tabulated", [0, 6000])
def test_updating_a_regression_equals_fitting_it_afresh(tabulated, monkeypatch):
    monkeypatch.setattr(regression, "MOST_TABULATED", tabulated)
    transitions = Transitions.of(as_runs([chain(50), chain(9, seed=1)]), 2)
    code = regression.Regression(regression.Regressors(transitions), 1)
    terms = code.with_pair(frozenset({3, 45}))[0]
    extended = code.extended(terms)
    allowed = np.flatnonzero(np.isfinite(extended)).tolist()
    assert extended[allowed] == pytest.approx([code.bits(terms | {it}) for it in allowed], abs=1e-3)


@pytest.mark.parametrize("estimator", [None, "entropy"])
@pytest.mark.parametrize("x", [chain(120), boolean_chain(120) * 1.0], ids=["real", "symbols"])
def test_order_units_and_jobs_change_nothing(x, estimator, monkeypatch):
    monkeypatch.setattr("aidcore.calculus.causality.links.THREADS_FROM_CELLS", 0)
    found, order = aid.causes(x, estimator=estimator, jobs=1), [2, 0, 3, 1]
    other = aid.causes(
        (x * [1e-6, 3, 1, 1e9] + [0, 273, -5, 0])[:, order],
        estimator=estimator,
        jobs=1 if estimator else 2,
    )
    for name in ("values", "signs", "lags", "p"):
        assert getattr(other, name) == pytest.approx(
            getattr(found, name)[np.ix_(order, order)], rel=1e-5
        )


def test_turning_a_variable_over_changes_only_its_signs():
    found, other = aid.causes(chain(120)), aid.causes(chain(120) * [1, -1, 1, 1])
    assert other.values == pytest.approx(found.values, rel=1e-5)
    assert other.signs[0, 1] == -found.signs[0, 1] == -1


@pytest.mark.parametrize("x", [chain(150), boolean_chain(150)], ids=["real", "symbols"])
def test_no_transition_crosses_between_runs(x):
    runs = np.split(x, [40, 43, 100])
    found, other = aid.causes(runs, 2), aid.causes(runs[::-1], 2)
    assert found.summary()["transitions"] == 150 - 4 * 2
    assert other.values == pytest.approx(found.values, abs=1e-3)
    assert other.p == pytest.approx(found.p, rel=1e-3)


def test_the_table_and_its_graph(capsys):
    frame = pd.DataFrame(chain(200), columns=list("abcd")).assign(flat=1.5, time=range(200))
    found = pickle.loads(pickle.dumps(aid.causes(frame)))
    assert "'flat'" in capsys.readouterr().err
    table = found.to_pandas()
    assert list(table) == ["source", "target", "value", "sign", "lag", "p", "q"]
    assert len(table) == 20 and table.value.is_monotonic_decreasing
    is_flat = (table.source == "flat") | (table.target == "flat")
    assert (table[is_flat][["value", "sign", "p"]] == [0, 0, 1]).all(axis=None)
    assert list(table.q[~is_flat]) == pytest.approx(false_discovery_control(table.p[~is_flat]))
    graph = found.graph()
    assert graph.directed and set(graph.to_networkx().edges) == set(links(found))
    assert len(aid.audit(graph, relabelings=2).columns()["value"]) == 3
    assert len(aid.spectrum(graph).values) > 0


@given(st.integers(0, 999), st.integers(7, 30), st.sampled_from([0, 1, 9]))
@settings(max_examples=25)
def test_awkward_tables_give_finite_results(seed, rows, digits):
    x = noise(rows, 6, seed=seed).round(digits)
    x[:, 1], x[1:, 2], x[:, 3] = x[:, 0], x[:-1, 0], np.arange(rows) == seed % rows
    x[:, 4] = 0.5 ** np.arange(rows) if digits else np.arange(rows) % 2
    with np.errstate(divide="raise", invalid="raise"):
        found = aid.causes(x if digits else x > 0)
    assert np.isfinite(found.values).all() and ((found.p >= 0) & (found.p <= 1)).all()


@pytest.mark.parametrize(
    ("x", "options", "error", "message"),
    [
        (noise(5, 40), {}, aid.InputError, "Too few rows.*transpose"),
        (noise(9, 3, 2), {"lags": 3}, aid.InputError, "Too few rows"),
        (noise(50), {}, aid.InputError, "one variable"),
        (noise(50, 2), {"lags": 0}, aid.OptionError, "lags"),
        (noise(50, 2), {"estimator": "degree-entropy"}, aid.UnsupportedError, "degree-entropy"),
        (np.where(np.eye(20, 2), np.nan, noise(20, 2)), {}, aid.InputError, "missing in row 0"),
        (noise(20, 2000), {"lags": 3}, aid.LimitError, "too many"),
    ],
)
def test_refusals(x, options, error, message):
    with pytest.raises(error, match=message):
        aid.causes(x, **options)


def test_the_command(run, tmp_path):
    done = run("causes", CASE, "--significant", "--format", "csv", "--save", tmp_path / "net.gml")
    rows = [line.split(",") for line in done.stdout.splitlines()[1:]]
    assert {(row[0], row[1], row[3]) for row in rows} == {("G1", "G2", "1"), ("G2", "G3", "-1")}
    assert "in 4 runs" in done.stderr
    assert aid.read(tmp_path / "net.gml").directed
