"""How many threads a kernel gets, and what becomes of them."""

import multiprocessing
import os
import threading
import time

import numpy as np
import pytest
from joblib import Parallel, delayed, parallel_config

import aidcore as aid
from aidcore.extend import run_parallel, run_threads, thread_count
from aidcore.runtime import threads


@pytest.fixture(autouse=True)
def eight_cores(monkeypatch):
    monkeypatch.setattr(threads, "_usable_cores", lambda: 8)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)


def counting_threads(obj):
    return thread_count()


@pytest.mark.parametrize("jobs, expected", [(None, 8), (1, 1), (3, 3), (-1, 8), (-2, 7), (-99, 1)])
def test_jobs_sets_the_threads(jobs, expected):
    assert aid.complexity("01", counting_threads, jobs=jobs) == expected
    assert thread_count() == 8


def test_jobs_reaches_the_kernels_of_every_algorithm():
    seen = set()

    def estimator(obj):
        seen.add(thread_count())
        return 1.0

    aid.spectrum("0110", estimator=estimator, jobs=1)
    aid.mils("0110", keep=2, estimator=estimator, jobs=1)
    aid.steer("0110", "randomness", steps=1, estimator=estimator, jobs=1)
    aid.compare(["0110"], [estimator], jobs=1)
    list(run_parallel(estimator, [("0110",)], jobs=1))
    assert seen == {1}


@pytest.mark.parametrize("jobs", [0, 1.5, True, "2"])
def test_other_jobs_are_refused(jobs):
    with pytest.raises(aid.OptionError, match="jobs"):
        aid.complexity("01", jobs=jobs)


def test_joblib_and_the_environment_set_the_default(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    assert thread_count() == 2
    with parallel_config(n_jobs=3):
        assert thread_count() == 3
        assert aid.complexity("01", counting_threads, jobs=5) == 5


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_a_worker_has_one_thread(backend):
    with parallel_config(backend, **({"inner_max_num_threads": 4} if backend == "loky" else {})):
        assert Parallel(2)(delayed(thread_count)() for _ in range(2)) == [1, 1]


def meet():
    """Only two threads at once get past the barrier."""
    barrier = threading.Barrier(2, timeout=60)
    with parallel_config(n_jobs=2):
        return sorted(run_threads(barrier.wait, [(), ()]))


def test_tasks_run_at_once():
    assert meet() == [0, 1]


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt])
def test_an_error_stops_the_other_tasks(error):
    started = []

    def task(number):
        started.append(number)
        if number == 1:
            raise error
        time.sleep(0.01)

    with pytest.raises(error):
        run_threads(task, [(number,) for number in range(5000)])
    assert len(started) < 5000


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this platform does not fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_work_after_a_fork():
    cells = np.random.default_rng(0).integers(2, size=(2048, 2048), dtype=np.uint8)
    expected = aid.complexity(cells, jobs=2)

    def child():
        assert aid.complexity(cells, jobs=2) == expected
        assert aid.complexity("01", lambda obj: len(meet()), jobs=2) == 2

    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    process.start()
    process.join(120)
    assert process.exitcode == 0
