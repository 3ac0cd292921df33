import importlib.util
import math
import os
import sys
import threading
import time

import numpy as np
import pytest

import aid_benchmark
import aidcore as aid


class Bias(aid_benchmark.Task):
    name, trials = "bias", 8

    def draw(self, trial, rng):
        chances = rng.uniform(0, 0.5, 5)
        return [aid.String(rng.random(20) < chance) for chance in chances], chances

    def answer(self, question, estimator):
        return [aid.complexity(string, estimator) for string in question]


def named(name, **attributes):
    return type("Changed", (Bias,), {"name": name, **attributes})


def rows(scores):
    return {row["estimator"]: row for row in scores.to_pandas().to_dict("records")}


def test_bad_estimators_get_reasons_and_the_run_goes_on(capfd):
    lock = threading.Lock()

    def failing(obj):
        raise RuntimeError("out of luck")

    def not_a_number(obj):
        return math.nan

    def exiting(obj):
        sys.exit(3)

    def crashing(obj):
        os._exit(7)

    def hanging(obj):
        return sum(range(10**18))  # it never lets go of the GIL

    def slow(obj):
        time.sleep(0.06)
        return 0.0

    def locked(obj):
        return float(lock.locked())

    def chatty(obj):
        print("message")
        return obj.cells().sum() + len(sys.stdin.read())

    expected = {
        failing: "RuntimeError: out of luck",
        not_a_number: "not a finite number",
        exiting: "SystemExit",
        crashing: "exit code 7",
        hanging: "budget of 1.5 s, with 0 of 8",
        slow: "budget of 1.5 s",
        locked: "cannot be sent",
        "degree-entropy": "Does not apply to a String",
        "ctm": "no block of 20 cells",
    }
    found = rows(aid_benchmark.run([chatty, *expected, "entropy"], tasks=Bias, budget=1.5, jobs=2))
    for estimator, reason in expected.items():
        row = found[getattr(estimator, "__name__", estimator)]
        assert reason in row["reason"]
        assert math.isnan(row["score"])
    alone = aid_benchmark.run(
        [lambda obj: obj.cells().sum(), "entropy"], tasks=Bias, budget=math.inf
    )
    assert [found[name]["score"] for name in ("chatty", "entropy")] == alone.columns()["score"]
    assert capfd.readouterr().out == ""


def test_an_estimator_that_always_hangs_is_given_up():
    tasks = [named(name) for name in "abc"]
    reasons = aid_benchmark.run(lambda obj: time.sleep(99), tasks=tasks, budget=0.1).columns()
    assert [reason.split()[0] for reason in reasons["reason"]] == ["Exceeded", "Exceeded", "Not"]


def test_scores_depend_on_the_seed_alone(tmp_path, monkeypatch):
    (path := tmp_path / "by_path.py").write_text("def ones(obj): return obj.cells().sum()")
    spec = importlib.util.spec_from_file_location("by_path", path)
    monkeypatch.setitem(sys.modules, "by_path", module := importlib.util.module_from_spec(spec))
    spec.loader.exec_module(module)

    def scores(**options):
        return aid_benchmark.run(["ctw", module.ones], tasks=Bias, **options).columns()["score"]

    assert scores() == scores(budget=math.inf) != scores(budget=math.inf, seed=1)


def test_the_interval_is_students():
    task, entropy = Bias(), aid.estimator("entropy")
    trials = [task.draw(trial, np.random.default_rng([0, trial])) for trial in range(8)]
    scores = [task.score(np.array(task.answer(each, entropy)), truth) for each, truth in trials]
    row = rows(aid_benchmark.run(entropy, tasks=task, budget=math.inf))["entropy"]
    assert row["score"] == pytest.approx(np.mean(scores))
    reach = 2.364624 * np.std(scores, ddof=1) / math.sqrt(8)  # t with 7 degrees of freedom
    assert [row["high"] - row["score"], row["score"] - row["low"]] == pytest.approx([reach] * 2)


@pytest.mark.parametrize(
    ("attributes", "reason"),
    [
        ({"answer": lambda *_: [1.0]}, "each of 5"),
        ({"answer": lambda *_: [math.inf] * 5}, "finite"),
        ({"draw": lambda *_: (["0", "1"], [1, 1])}, "nothing to find"),
        ({"draw": lambda *_: 1 / 0}, "ZeroDivisionError"),
        ({"score": lambda *_: 2}, "from 0 to 1"),
    ],
)
def test_a_faulty_task_gets_a_reason(attributes, reason):
    found = aid_benchmark.run("entropy", tasks=named("faulty", **attributes), budget=math.inf)
    assert reason in found.columns()["reason"][0]


def test_estimators_of_one_name_stay_apart():
    found = aid_benchmark.run([lambda obj: 0, lambda obj: 1], tasks=Bias, budget=math.inf)
    assert list(rows(found)) == ["<lambda>", "<lambda> (2)"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"estimators": ["nope"]}, "estimator"),
        ({"estimators": []}, "empty"),
        ({"tasks": []}, "empty"),
        ({"tasks": ["computible"]}, "Did you mean 'computable'"),
        ({"tasks": ["computable:rcm"]}, "no node order"),
        ({"tasks": ["bridges:nope"]}, "node order"),
        ({"tasks": [Bias, Bias]}, "Two tasks"),
        ({"tasks": [len]}, "aid_benchmark.Task"),
        ({"tasks": [aid_benchmark.Task]}, "abstract"),
        ({"tasks": [named("")]}, "no name"),
        ({"tasks": [named("once", trials=1)]}, "at least 2"),
        ({"budget": 0}, "budget"),
        ({"budget": math.nan}, "budget"),
        ({"seed": -1}, "seed"),
        ({"jobs": 0}, "jobs"),
        ({"network": np.eye(4, k=1, dtype=int)}, "too small"),
        ({"network": aid.Graph(np.arange(100).reshape(10, 10), weights=3)}, "weight"),
        ({"network": np.eye(20, k=1, dtype=int), "tasks": ["computable"]}, "None of these"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(aid.AidError, match=message):
        aid_benchmark.run(**options)
