"""`causes`, and the table that it returns."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from aidcore.calculus.causality.contexts import Symbols, estimated_values
from aidcore.calculus.causality.regression import Regressors
from aidcore.calculus.causality.search import Search
from aidcore.calculus.causality.significance import Tests, false_discovery_rates
from aidcore.calculus.causality.transitions import Transitions
from aidcore.errors import OptionError
from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, String
from aidcore.objects.observations import as_runs
from aidcore.perturbations.base import pick
from aidcore.registry.lookup import EstimatorLike, as_estimator, check_kind
from aidcore.results.tables import Columns, Result, Table, rows_at
from aidcore.runtime.parallel import honours_jobs, run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.runtime.threads import run_threads, thread_count
from aidcore.support.arrays import Array, Floats, Integers
from aidcore.support.checks import check_count
from aidcore.support.statistics import ascending

CONTEXT_ESTIMATOR = "kt"
"""What codes the symbols of each context, unless the user names another."""
LEVEL = 0.05
THREADS_FROM_CELLS = 100_000


@dataclass(frozen=True, eq=False, repr=False)
class Causes(Result):
    """Every ordered pair of variables, from the greatest value down.

    The columns are ``source``, ``target``, ``value``, ``sign``, ``lag``, ``p`` and ``q``. The
    attributes hold the same as matrices, with a row for each source and a column for each target.

    Attributes
    ----------
    variables : tuple
        The variables' names.
    values : numpy.ndarray
        The bits by which the target's description grows without the source's past.
    signs : numpy.ndarray
        1 where the target rises with the source, and -1 where it falls. 0 where it does neither
        steadily, as in an XOR.
    lags : numpy.ndarray
        After how many steps the source tells most.
    p : numpy.ndarray
        The p-value of the pair by itself.
    q : numpy.ndarray
        The p-value corrected for testing every pair, by the rule of Benjamini and Hochberg.
    options : mapping
        How the result was made.
    """

    variables: tuple[Hashable, ...]
    values: Floats
    signs: Integers
    lags: Integers
    p: Floats
    q: Floats
    options: Mapping[str, Any]

    def summary(self) -> dict[str, Any]:
        return {**self.options, "links": int(self._are_links(LEVEL).sum())}

    def columns(self) -> Columns:
        sources, targets = self._ranked_pairs()
        matrices = {"value": self.values, "sign": self.signs, "lag": self.lags}
        matrices |= {"p": self.p, "q": self.q}
        ends: Columns = {
            "source": pick(self.variables, sources),
            "target": pick(self.variables, targets),
        }
        return ends | {name: matrix[sources, targets] for name, matrix in matrices.items()}

    def links(self, level: float = LEVEL) -> Table:
        """Keep the significant pairs: those with a value above 0, and ``q`` at most `level`.

        Parameters
        ----------
        level : float, optional
            The false discovery rate: the share of these links that may be due to chance.

        Returns
        -------
        Table
            Their rows.
        """
        is_link = self._are_links(level)
        table = rows_at(self, np.flatnonzero(is_link[self._ranked_pairs()]))
        return Table(table.columns(), {**self.options, "links": int(is_link.sum())})

    def graph(self, level: float = LEVEL) -> Graph:
        """Make a network of the significant pairs.

        Parameters
        ----------
        level : float, optional
            As for `links`.

        Returns
        -------
        Graph
            A node for every variable, and a directed edge for every link.
        """
        return Graph.from_edges(self.variables, *np.nonzero(self._are_links(level)), directed=True)

    def _are_links(self, level: float) -> Array:
        if not isinstance(level, Real) or not 0 < float(level) <= 1:
            raise OptionError(f"level must be above 0 and at most 1, such as 0.05, not {level!r}.")
        return np.asarray((self.q <= level) & (self.values > 0))

    def _ranked_pairs(self) -> tuple[Integers, Integers]:
        sources, targets = np.nonzero(~np.eye(len(self.variables), dtype=bool))
        order = ascending(-self.values[sources, targets])
        return sources[order], targets[order]


@honours_jobs
def causes(
    runs: Any,
    lags: int = 1,
    *,
    estimator: EstimatorLike | None = None,
    pairwise: bool = False,
    drop_missing: bool = False,
    jobs: int | None = None,
) -> Causes:
    """Find which variables drive which, in series that were measured over time.

    The value of a pair is the information value of the source's past: the bits by which the
    target's description grows without it. The target's own past is always given, and so are its
    other strong sources. A hidden driver or slow sampling can still make a link that is none.

    Parameters
    ----------
    runs : array_like, DataFrame or list
        Symbols or real values, with a row for each time and a column for each variable. Several
        runs come as a list, a 3D array or a pandas groupby. A clock column is no variable.
    lags : int, optional
        How many steps back a source may act.
    estimator : str, Estimator or callable, optional
        What values the target's symbols in each context. ``"entropy"`` gives transfer entropy,
        times the number of transitions. Real values are then cut at each decile in turn. By
        default symbols get the code ``"kt"`` and real values a regression, mixed over all the
        likely sets of sources. The estimator does not change ``p``.
    pairwise : bool, optional
        Take each source by itself, without giving the others. Indirect links then show too.
    drop_missing : bool, optional
        Leave out the rows that lack a value, and part the runs there. By default they are refused.
    jobs : int, optional
        Parallel workers, or -1 for all cores. The result does not depend on it.

    Returns
    -------
    Causes
        A row for each ordered pair. Its `links` and `graph` keep the significant ones.

    Examples
    --------
    >>> a, b, c = np.random.default_rng(0).normal(size=(3, 300))
    >>> b[1:] += a[:-1]
    >>> c[1:] -= b[:-1]
    >>> links = causes({"a": a, "b": b, "c": c}, lags=2).links().columns()
    >>> links["source"], links["target"], links["sign"].tolist()
    (['b', 'a'], ['c', 'b'], [-1, 1])
    """
    lags = check_count("lags", lags, least=1)
    if estimator is not None:
        check_kind(estimator := as_estimator(estimator), String("01"))
    observed = as_runs(runs, drop_missing=drop_missing)
    transitions = Transitions.of(observed, lags, prefer_symbols=estimator is not None)
    size, columns = len(observed.names), transitions.columns
    values, p, q = np.zeros((size, size)), np.ones((size, size)), np.ones((size, size))
    signs, best_lags = np.zeros((size, size), np.int64), np.ones((size, size), np.int64)
    if len(columns) > 1:
        # Threads within the matrix products would fight with ours, and change the rounding.
        with threadpool_limits(1, user_api="blas"):
            found = _search_targets(transitions, pairwise)
        if estimator is not None:
            found = _revalued(found, estimator, transitions, jobs)
        for target, each in enumerate(found):
            others = np.flatnonzero(np.arange(len(columns)) != target)
            cells = columns[others], columns[target]
            values[cells], p[cells] = each.values[others], each.p[others]
            best_lags[cells] = each.lags[others]
            signs[cells] = each.signs[others, each.lags[others] - 1]
        tested = tuple(columns[ends] for ends in np.nonzero(~np.eye(len(columns), dtype=bool)))
        q[tested] = false_discovery_rates(p[tested])
    default = "regression" if transitions.levels is None else CONTEXT_ESTIMATOR
    options = {
        "estimator": default if estimator is None else str(estimator),
        "lags": lags,
        "pairwise": pairwise or None,
        "runs": len(transitions.lengths),
        "transitions": transitions.count,
    }
    for matrix in (values, signs, best_lags, p, q):
        matrix.flags.writeable = False
    return Causes(observed.names, values, signs, best_lags, p, q, options)


class _Sources(NamedTuple):
    """What was found of one target. The arrays have a row for each source."""

    values: Floats
    lags: Integers
    p: Floats
    signs: Integers
    """The sign at each lag."""
    given: set[int]
    """The inputs of the target's best description."""


def _search_targets(transitions: Transitions, pairwise: bool) -> list[_Sources]:
    shared: Regressors | Symbols
    if transitions.levels is None:
        shared = Regressors(transitions)
    else:
        shared = Symbols(transitions, as_estimator(CONTEXT_ESTIMATOR))
    tests = Tests(transitions, shared.features)

    def sources_of(target: int) -> _Sources:
        code = shared.code(target)
        search = Search(code, pairwise=pairwise)
        p, signs = tests.of_target(code, search.best)
        return _Sources(*search.values(), p, signs, code.inputs(search.best))

    # On a small table the time goes in Python, where threads would only hinder each other.
    at_once = 4 * thread_count() if transitions.past.size >= THREADS_FROM_CELLS else 1
    tasks = [(target,) for target in range(transitions.variables)]
    found: list[_Sources] = []
    with progress_task("causes", len(tasks)) as advance:
        for start in range(0, len(tasks), at_once):
            found += run_threads(sources_of, tasks[start : start + at_once])
            advance(len(found) - start)
    return found


def _revalued(
    found: list[_Sources], estimator: Estimator, transitions: Transitions, jobs: int | None
) -> list[_Sources]:
    """The same, with the values and lags that an estimator gives."""
    tasks = ((estimator, transitions, target, each.given) for target, each in enumerate(found))
    outcomes, revalued = run_parallel(estimated_values, tasks, jobs=jobs), []
    with progress_task(str(estimator), len(found)) as advance:
        for each, (values, lags) in zip(found, outcomes, strict=True):
            revalued.append(each._replace(values=values, lags=lags))
            advance(1)
    return revalued
