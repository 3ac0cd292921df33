"""`run`: every estimator on every task."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from numbers import Real
from operator import call
from typing import Any

import aidcore as aid
from aid_benchmark.cells import Cell, Entrant, cell_apart, cell_here
from aid_benchmark.isolation import stop_idle_children
from aid_benchmark.scores import Scores, tabulated
from aid_benchmark.shipping import pickled
from aid_benchmark.suite import TaskLike, chosen_tasks, first_with_the_same_questions
from aid_benchmark.task import Task
from aidcore.extend import (
    EstimatorLike,
    as_estimator,
    check_count,
    estimator_for,
    notice,
    progress_task,
    run_parallel,
)

QUICK_TRIALS = 6
BUDGET, QUICK_BUDGET, OWN_NETWORK_BUDGET = 60.0, 15.0, 300.0
MOST_STALLS = 2
"""After so many tasks of a kind without one finished trial, an estimator is taken to hang."""


def run(
    estimators: Iterable[EstimatorLike] | EstimatorLike | None = None,
    *,
    tasks: Iterable[TaskLike] | TaskLike | None = None,
    quick: bool = False,
    network: Any = None,
    budget: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Scores:
    """Score estimators on tasks whose answers are known.

    An estimator that does not apply to a task, fails, crashes or exceeds the budget gets a row
    with the reason and no score, and the run goes on.

    Parameters
    ----------
    estimators : list of str, Estimator or callable, optional
        By default all that are registered, or with `network` the one that an audit uses.
    tasks : list of str or Task, optional
        Names from `tasks`, or tasks of your own. A network task without a colon and a node order
        runs under every order but ``"search"``. By default all, or with `network` those that
        use it.
    quick : bool, optional
        Take only the first 6 trials of each task.
    network : Graph, networkx graph or adjacency matrix, optional
        Plant the errors of the network tasks in this network.
    budget : float, optional
        The seconds that one estimator may spend on one task: by default 60, 15 if `quick`, and
        300 with `network`. Estimators run in a child process so that they can be stopped. With
        ``math.inf`` they run in this one, where a debugger can reach them.
    seed : int, optional
        The source of every random choice.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The scores do not depend on it.

    Returns
    -------
    Scores
        A row for each task and estimator.

    Examples
    --------
    >>> estimators = ["entropy", "degree-entropy"]
    >>> scores = run(estimators, tasks=["computable"], quick=True, budget=math.inf).columns()
    >>> scores["score"], scores["reason"][1]
    ([0.5, None], 'Does not apply to a String.')
    """
    chosen = chosen_tasks(None if tasks is None else _listed(tasks), network)
    if estimators is None and network is not None:
        estimators = estimator_for("structural", None)
    entrants = _entrants(estimators)
    if budget is None:
        budget = OWN_NETWORK_BUDGET if network is not None else QUICK_BUDGET if quick else BUDGET
    schedule = _Schedule(quick, check_count("seed", seed), _checked_budget(budget))
    rows: dict[str, Mapping[str, Entrant | str]] = {
        task.name: task.methods
        if task.methods and estimators is None
        else {**task.methods, **entrants}
        for task in chosen
    }
    cells = schedule.filled(chosen, rows, jobs)
    for task in chosen:
        if reason := cells[task.name, None].reason:
            notice(f"{task.usual_tool} has no score on {task.name}: {reason}")
    summary: dict[str, Any] = {"quick": bool(quick), "seed": seed, "budget": schedule.budget}
    if network is not None:
        summary["network"] = repr(aid.Graph(network)).strip("<>")
    return tabulated(chosen, rows, cells, summary)


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _checked_budget(budget: object) -> float:
    if isinstance(budget, bool) or not isinstance(budget, Real) or not float(budget) > 0:
        raise aid.OptionError(f"budget must be a number of seconds above 0, not {budget!r}.")
    return float(budget)


def _entrants(given: Any) -> dict[str, aid.Estimator | str]:
    """Each estimator under a name of its own. One that is installed but broken is its error."""
    entrants: dict[str, aid.Estimator | str] = {}
    if given is None:
        for name in aid.estimators():
            try:
                entrants[name] = aid.estimator(name)
            except aid.AidError as error:
                entrants[name] = str(error)
        return entrants
    uses: Counter[str] = Counter()
    for estimator in map(as_estimator, _listed(given)):
        uses[name := str(estimator)] += 1
        entrants[name if uses[name] == 1 else f"{name} ({uses[name]})"] = estimator
    if not entrants:
        raise aid.OptionError("The list of estimators is empty. Name one, or pass None for all.")
    return entrants


class _Schedule:
    """Decides how each cell is filled, and stops trying an estimator that hangs."""

    def __init__(self, quick: bool, seed: int, budget: float) -> None:
        self._quick, self._seed, self.budget = quick, seed, budget
        self._stalls: Counter[tuple[str | None, type]] = Counter()
        self._answering: set[tuple[str | None, type]] = set()

    def filled(
        self, tasks: list[Task], rows: Mapping[str, Mapping[str, Entrant | str]], jobs: int | None
    ) -> dict[tuple[str, str | None], Cell]:
        """The cell of each task and estimator by their names, where None is the usual tool."""
        first_alike = first_with_the_same_questions(tasks)
        places: list[tuple[Task, str | None]] = []
        for task in tasks:
            places += [(task, name) for name in rows[task.name]]
            if task.usual_tool and first_alike[task.name] == task.name:
                places.append((task, None))
        # This is a generator so that each decision can use the cells that are already filled.
        work = (
            (self._work(task, name, rows[task.name][name] if name else None),)
            for task, name in places
        )
        # With a budget the work is done by children, and threads are enough to wait for them.
        threads, cells = math.isfinite(self.budget), {}
        try:
            with progress_task("benchmark", len(places)) as advance:
                done: Iterator[Cell] = run_parallel(call, work, jobs=jobs, threads=threads)
                for (task, name), cell in zip(places, done, strict=True):
                    cells[task.name, name] = cell
                    self._stalls[name, task.kind] += cell.is_stalled
                    if cell.seconds is not None and not cell.is_stalled:
                        self._answering.add((name, task.kind))
                    advance(1)
        finally:
            stop_idle_children()
        usual = {
            (name, None): cells.get((first, None), Cell()) for name, first in first_alike.items()
        }
        return cells | usual

    def _work(
        self, task: Task, name: str | None, estimator: Entrant | str | None
    ) -> Callable[[], Cell]:
        if isinstance(estimator, str):
            return partial(Cell, reason=estimator)
        if isinstance(estimator, aid.Estimator) and (
            reason := self._obstacle(task, name, estimator)
        ):
            return partial(Cell, reason=reason)
        trials = min(task.trials, QUICK_TRIALS) if self._quick else task.trials
        if math.isinf(self.budget):
            return partial(cell_here, task, estimator, trials, self._seed)
        try:
            shipped = pickled(task), pickled(estimator)
        except Exception as error:
            reason = (
                f"It cannot be sent to another process ({type(error).__name__}: {error}). Make it "
                "picklable, or give the budget inf to run it in this one."
            )
            return partial(Cell, reason=reason)
        return partial(cell_apart, *shipped, trials, self._seed, self.budget)

    def _obstacle(self, task: Task, name: str | None, estimator: aid.Estimator) -> str | None:
        if not issubclass(task.kind, estimator.kinds):
            return f"Does not apply to a {task.kind.__name__}."
        if (
            self._stalls[name, task.kind] >= MOST_STALLS
            and (name, task.kind) not in self._answering
        ):
            return (
                f"Not tried: on earlier {task.kind.__name__} tasks it finished no trial within the "
                f"time budget of {self.budget:g} s. Raise the budget."
            )
        return None
