"""One cell of the table: the trials of one task, answered by one estimator or by the usual tool."""

import math
import pickle
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any

import numpy as np

import aidcore as aid
from aid_benchmark.isolation import CrashError, isolated
from aid_benchmark.task import Task

Entrant = aid.Estimator | Callable[[Any], Any]
"""An estimator, or one of a task's own methods."""

DRAWN_AHEAD = 6
"""Questions drawn before the budget starts, since the first ones load libraries."""


@dataclass(frozen=True)
class Cell:
    """The mean score with its 95% interval and the time for all answers, or why there is none."""

    score: float | None = None
    low: float | None = None
    high: float | None = None
    seconds: float | None = None
    reason: str | None = None
    is_stalled: bool = False
    """Whether the budget ran out in the first trial."""


Report = int | Cell
"""How many trials are done, and at last the cell."""


def cell_here(task: Task, estimator: Entrant | None, trials: int, seed: int) -> Cell:
    """Fill a cell in this process, without a time limit. No estimator means the usual tool."""
    *_, cell = _reports(task, estimator, trials, seed)
    assert isinstance(cell, Cell)
    return cell


def cell_apart(task: bytes, estimator: bytes, trials: int, seed: int, budget: float) -> Cell:
    """Fill a cell in a child process, from a pickled task and estimator."""
    reports: list[Report] = [0]
    try:
        for report in isolated(_unpickled_reports, (task, estimator, trials, seed), budget):
            reports.append(report)
    except CrashError as error:
        return Cell(reason=f"Its process crashed ({error}).")
    except TimeoutError:
        pass
    if isinstance(last := reports[-1], Cell):
        return last
    # The trials that happened to finish would be a biased sample, so they give no score.
    reason = (
        f"Exceeded the time budget of {budget:g} s, with {last} of {trials} trials done. "
        "Raise the budget."
    )
    return Cell(seconds=budget, reason=reason, is_stalled=not last)


def _unpickled_reports(task: bytes, estimator: bytes, trials: int, seed: int) -> Iterator[Report]:
    try:
        loaded = pickle.loads(task), pickle.loads(estimator)
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        yield Cell(reason=f"It could not be loaded in another process ({cause}).")
    else:
        yield from _reports(*loaded, trials, seed)


def _reports(task: Task, estimator: Entrant | None, trials: int, seed: int) -> Iterator[Report]:
    from scipy.special import stdtrit

    draws = (task.draw(trial, np.random.default_rng([seed, trial])) for trial in range(trials))
    outcomes: list[tuple[float, float]] = []
    try:
        for question, truth in chain(list(islice(draws, DRAWN_AHEAD)), draws):
            yield len(outcomes)
            outcomes.append(_trial(task, estimator, question, truth))
    except aid.AidError as error:
        yield Cell(reason=str(error))
    except (Exception, SystemExit) as error:
        yield Cell(reason=f"The task {task.name} failed ({type(error).__name__}: {error}).")
    else:
        scores, seconds = zip(*outcomes, strict=True)
        mean = statistics.mean(scores)  # it is exact, so equal scores give that very score
        reach = float(stdtrit(trials - 1, 0.975)) * statistics.stdev(scores) / math.sqrt(trials)
        yield Cell(mean, max(mean - reach, 0.0), min(mean + reach, 1.0), sum(seconds))


def _trial(task: Task, estimator: Entrant | None, question: Any, truth: Any) -> tuple[float, float]:
    """The score of one answer, and the seconds that it took."""
    start = time.perf_counter()
    with aid.progress(False):
        if isinstance(estimator, aid.Estimator):
            given = task.answer(question, estimator)
        else:
            given = (estimator or task.usual_answer)(question)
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
