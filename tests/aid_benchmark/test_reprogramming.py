import math

import numpy as np
import pytest

import aid_benchmark
from aid_benchmark.suite.reprogramming import Reprogramming, search
from aid_boolean import reprogram


@pytest.mark.parametrize("trial", range(2))
def test_the_search_finds_the_best_of_the_true_shares(trial):
    question, truth = Reprogramming().draw(trial, np.random.default_rng(trial))
    assert Reprogramming().score(search(question), truth) == truth.max()
    held = {node: question.target[node] for node in question.candidates[-1]}
    assert reprogram(*question, given=held, most=0).baseline == pytest.approx(truth[-1])


def test_each_method_has_a_row():
    task = Reprogramming()
    task.trials = 2
    found = aid_benchmark.run(tasks=[task], budget=math.inf).columns()
    scores = dict(zip(found["estimator"], found["score"], strict=True))
    assert set(scores) == set(task.methods)
    assert scores["search"] == max(scores.values()) > scores["random-nodes"]
