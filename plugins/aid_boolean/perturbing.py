"""Information values beside what the same perturbations do to a network's dynamics."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import aidcore as aid
from aid_boolean.eigenvalues import eigenvalue_figures
from aid_boolean.finding import attractors
from aid_boolean.limits import EXACT_LIMIT, MAX_STEPS, SAMPLES
from aid_boolean.network import BooleanNetwork, check_network
from aid_boolean.search import Attractors
from aidcore.extend import Array, Columns, Table, progress_task, run_parallel


class Figures(NamedTuple):
    """What is compared before and after a perturbation."""

    attractors: int
    largest_basin: float
    basin_entropy: float
    largest_eigenvalue: float
    distinct_eigenvalues: int


def effects(
    network: BooleanNetwork,
    analysis: aid.Spectrum | aid.Trajectory | None = None,
    *,
    largest_component: bool = False,
    samples: int | None = None,
    max_steps: int = MAX_STEPS,
    seed: int = 0,
    jobs: int | None = None,
) -> Table:
    r"""Set each information value beside the change in attractors, basins and eigenvalues.

    Parameters
    ----------
    network : BooleanNetwork
        The network.
    analysis : Spectrum or Trajectory, optional
        A spectrum of ``network.wiring``, by default of its nodes, or a trajectory from it.
    largest_component : bool, optional
        Whether to measure only the largest connected component.
    samples, max_steps, seed : int, optional
        As for `attractors`.
    jobs : int, optional
        How many perturbed networks to search at once.

    Returns
    -------
    Table
        A row for each element of a spectrum, or for the start and each step of a trajectory. A
        column ``d_x`` is x after less x before.

    References
    ----------
    .. [1] Zenil, H., Kiani, N. A. et al. (2017). An algorithmic information calculus for causal
       discovery and reprogramming systems. arXiv:1709.05429.

    Examples
    --------
    >>> switch = BooleanNetwork.parse("a, a | b \n b, a")
    >>> table = effects(switch, aid.spectrum(switch.wiring, "delete-edge")).columns()
    >>> table["source"], table["target"], table["d_attractors"].tolist()
    (['a', 'a', 'b'], ['a', 'b', 'a'], [1, 0, 0])
    """
    check_network(network)
    analysis = aid.spectrum(network.wiring) if analysis is None else analysis
    wirings, count, most_nodes = _perturbed_wirings(network, analysis)
    if samples is None and most_nodes - len(network._held) > EXACT_LIMIT:
        samples = SAMPLES  # for every row, so that no change compares a bound with a count
    search = partial(attractors, samples=samples, max_steps=max_steps, seed=seed)
    measure = partial(_measure, network, search, largest_component)
    with progress_task("attractors", count + 1) as advance:
        baseline, method, unresolved = measure(network.wiring)
        advance(1)
        rows, missed = [baseline], [unresolved]
        for figures, _, unresolved in run_parallel(measure, zip(wirings), jobs=jobs):
            rows.append(figures)
            missed.append(unresolved)
            advance(1)
    levels = dict(zip(Figures._fields, map(np.array, zip(*rows, strict=True)), strict=True))
    if isinstance(analysis, aid.Spectrum):
        columns, positions = _spectrum_columns(analysis), np.arange(1, count + 1)
        before = np.zeros_like(positions)
    else:
        columns, positions = _trajectory_columns(analysis)
        before = np.maximum(positions - 1, 0)
    columns |= {f"d_{name}": level[positions] - level[before] for name, level in levels.items()}
    columns |= {name: level[positions] for name, level in levels.items()}
    columns["exact"] = np.full(len(positions), samples is None)
    if samples is not None:
        columns["unresolved"] = np.array(missed)[positions]
    summary = analysis.summary() | method | baseline._asdict()
    if (analysis_seed := analysis.summary().get("seed")) != summary.get("seed"):
        summary["analysis_seed"] = analysis_seed
    if largest_component:
        summary["dynamics"] = "largest component"
    return Table(columns, summary)


def _perturbed_wirings(network: BooleanNetwork, analysis: Any) -> tuple[Iterable[Any], int, int]:
    """The wirings to measure, their number, and the most nodes that any has."""
    wiring = network.wiring
    if isinstance(analysis, aid.Spectrum) and analysis.object == wiring:
        apply, count = partial(analysis.perturbation.apply, wiring), len(analysis)
        changed = apply(np.arange(min(count, 1)))
        return map(apply, np.arange(count)[:, None]), count, max(wiring.size, changed.size)
    if isinstance(analysis, aid.Trajectory) and analysis.start == wiring:
        later = analysis.objects()
        next(later)
        return later, len(analysis), max(wiring.size, analysis.final.size)
    raise aid.InputError(
        "The analysis is no spectrum or trajectory of this network. "
        "Pass aid.spectrum(network.wiring, ...) or aid.steer(network.wiring, ...)."
    )


def _spectrum_columns(spectrum: aid.Spectrum) -> Columns:
    columns = spectrum.columns()
    kept = (*spectrum.perturbation.columns(spectrum.object), "value", "class", "stderr")
    return {name: columns[name] for name in kept if name in columns}


def _trajectory_columns(trajectory: aid.Trajectory) -> tuple[Columns, Array]:
    """The trajectory's own table under a row for the start, and each row's step."""
    own, complexities = trajectory.columns(), trajectory.complexities
    steps = np.array([0, *own["step"]])
    columns: Columns = {"step": steps}
    for name in trajectory.perturbation.columns(trajectory.start):
        columns[name] = [None, *own[name]]
    columns["value"] = complexities[np.maximum(steps - 1, 0)] - complexities[steps]
    columns["complexity"] = complexities[steps]
    return columns, steps


def _measure(
    network: BooleanNetwork,
    search: partial[Attractors],
    largest_component: bool,
    wiring: aid.Graph,
) -> tuple[Figures, dict[str, Any], int]:
    """A wiring's figures, how its attractors were found, and how many starts found none."""
    if largest_component:
        wiring = wiring.largest_component()
    radius, distinct = eigenvalue_figures(wiring)
    found = search(network.rewired(wiring))
    shares = found.shares
    entropy = float(shares @ np.log2(1 / shares))
    figures = Figures(len(found), float(shares.max(initial=0)), entropy, radius, distinct)
    return figures, found._method(), found.unresolved
