"""One cell of the table: the trials of one task, answered by one estimator or by the usual tool."""

import math
import pickle
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import aidcore as aid
from aid_benchmark.isolation import CrashError, isolated
from aid_benchmark.task import Task


@dataclass(frozen=True)
class Cell:
    """The score of each trial and the time for all their answers, or why there is no score."""

    scores: tuple[float, ...] = ()
    seconds: float | None = None
    reason: str | None = None
    is_stalled: bool = False
    """Whether the budget ran out in the first trial."""

    @property
    def score(self) -> float | None:
        return statistics.mean(self.scores) if self.scores else None

    @property
    def interval(self) -> tuple[float, float] | tuple[None, None]:
        """Student's 95% interval for the mean score, within 0 to 1."""
        from scipy.special import stdtrit

        if (score := self.score) is None:
            return None, None
        count = len(self.scores)
        reach = float(stdtrit(count - 1, 0.975)) * statistics.stdev(self.scores) / math.sqrt(count)
        return max(score - reach, 0.0), min(score + reach, 1.0)


def cell_here(task: Task, estimator: aid.Estimator | None, trials: int, seed: int) -> Cell:
    """Fill a cell in this process, without a time limit. No estimator means the usual tool."""
    return _collected(_trials(task, estimator, trials, seed), trials, math.inf)


def cell_apart(task: bytes, estimator: bytes, trials: int, seed: int, budget: float) -> Cell:
    """Fill a cell in a child process, from a pickled task and estimator."""
    arguments = (task, estimator, trials, seed)
    return _collected(isolated(_unpickled_trials, arguments, budget), trials, budget)


Outcome = tuple[float, float] | str | None
"""A trial's score and seconds, or the reason why it has none. None starts the clock."""


def _collected(outcomes: Iterator[Outcome], trials: int, budget: float) -> Cell:
    scores, seconds, reason = [], 0.0, None
    try:
        for outcome in outcomes:
            if isinstance(outcome, str):
                reason = outcome
            elif outcome is not None:
                scores.append(outcome[0])
                seconds += outcome[1]
    except TimeoutError:
        reason = (
            f"Exceeded the time budget of {budget:g} s, with {len(scores)} of {trials} trials "
            "done. Raise the budget."
        )
        return Cell(seconds=budget, reason=reason, is_stalled=not scores)
    except CrashError as error:
        reason = f"Its process crashed ({error})."
    # The trials that happened to finish would be a biased sample.
    return Cell(reason=reason) if reason else Cell(tuple(scores), seconds)


def _unpickled_trials(task: bytes, estimator: bytes, trials: int, seed: int) -> Iterator[Outcome]:
    try:
        loaded = pickle.loads(task), pickle.loads(estimator)
    except Exception as error:
        yield f"It could not be loaded in another process ({type(error).__name__}: {error})."
    else:
        yield None
        yield from _trials(*loaded, trials, seed)


def _trials(
    task: Task, estimator: aid.Estimator | None, trials: int, seed: int
) -> Iterator[Outcome]:
    try:
        for trial in range(trials):
            yield _trial(task, estimator, trial, seed)
    except aid.AidError as error:
        yield str(error)
    except (Exception, SystemExit) as error:
        yield f"The task {task.name} failed ({type(error).__name__}: {error})."


def _trial(task: Task, estimator: aid.Estimator | None, trial: int, seed: int) -> Outcome:
    question, truth = task.draw(trial, np.random.default_rng([seed, trial]))
    start = time.perf_counter()
    with aid.progress(False):
        given = (
            task.usual_answer(question) if estimator is None else task.answer(question, estimator)
        )
        values = np.asarray(given, dtype=np.float64)
    seconds = time.perf_counter() - start
    if values.shape != np.shape(truth) or not np.isfinite(values).all():
        raise ValueError(
            f"an answer must be a finite number for each of {np.size(truth)} candidates"
        )
    score = float(task.score(values, np.asarray(truth)))
    if not 0 <= score <= 1:
        raise ValueError(f"a score must lie from 0 to 1, not at {score}")
    return score, seconds
