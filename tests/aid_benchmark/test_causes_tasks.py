import math

import numpy as np
import pytest

import aid_benchmark
from aid_benchmark.suite import causal_tools, causes, gene_expression

TASKS = [causes.LinearCauses, causes.NonlinearCauses, causes.BooleanCauses, causes.GeneCauses]


@pytest.mark.parametrize("kind", TASKS)
def test_a_constant_scores_chance_and_causes_far_more(kind):
    task = kind()
    runs, truth = task.draw(0, np.random.default_rng(0))
    assert task.score(np.zeros(len(truth)), truth) == pytest.approx(task.chance)
    assert task.score(task.methods["causes"](runs), truth) > 2 * task.chance
    assert task.name in aid_benchmark.suite.described(None).columns()["task"]


@pytest.mark.parametrize("name", sorted(set(causes.WiringTask.methods) - {"causes"}))
def test_each_peer_finds_a_plain_link(name):
    if needed := {"pcmci": "tigramite", "extra-trees": "sklearn"}.get(name):
        pytest.importorskip(needed)
    runs = np.random.default_rng(0).normal(size=(2, 60, 3))
    runs[:, 1:, 2] += 2 * runs[:, :-1, 0]
    assert causes.WiringTask.methods[name](runs).argmax() == 1  # of (0, 1), (0, 2), (1, 0), ...


def test_average_precision():
    truth = np.array([True, False, True, False])
    assert causes.average_precision(np.array([4.0, 3, 2, 1]), truth) == pytest.approx(5 / 6)


def test_methods_get_rows_and_estimators_only_if_named():
    class Small(causes.BooleanCauses):
        trials = 2
        methods = {"granger": causes.WiringTask.methods["granger"]}  # noqa: RUF012

    alone = aid_benchmark.run(tasks=Small, budget=math.inf).columns()
    both = aid_benchmark.run("kt", tasks=[Small, "computable"], quick=True, budget=math.inf)
    assert alone["estimator"] == ["granger"] and alone["score"][0] > 0.5
    assert both.columns()["estimator"] == ["granger", "kt", "kt"]
    assert both.figure().axes


def test_granger_gives_the_squared_t_of_least_squares():
    runs = np.random.default_rng(0).normal(size=(1, 50, 2))
    own, source, outcome = runs[0, :-1, 1], runs[0, :-1, 0], runs[0, 1:, 1]
    with_it, without = (
        np.linalg.lstsq(np.column_stack([np.ones(49), *series]), outcome)[1][0]
        for series in ((own, source), (own,))
    )
    assert causal_tools.granger(runs)[0, 1] == pytest.approx(49 * (without / with_it - 1))


def test_genes_follow_their_regulators():
    links = gene_expression.wiring(10, rng := np.random.default_rng(1))
    levels = gene_expression.expression(links, 5, rng)
    assert levels.shape == (5, 21, 10) and not links.diagonal().any()
    together = np.abs(np.corrcoef(levels.reshape(-1, 10).T))
    assert together[links].mean() > causes.pairs(together).mean()
