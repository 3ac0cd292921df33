"""`aid attractors`."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import aid_boolean
import aidcore as aid
from aid_boolean.commands.models import (
    Dynamics,
    GivenOption,
    TimeLimitOption,
    UpdateOption,
    joined,
    read_network,
)
from aid_boolean.limits import (
    EXACT_LIMIT,
    LISTED_STATES,
    MAX_STEPS,
    MOST_LISTED,
    SAMPLES,
    TIME_LIMIT,
)
from aidcore import cli
from aidcore.extend import PERTURBING_ESTIMATOR, Result, Table, notice

if TYPE_CHECKING:
    from aid_boolean.attractor_sets import AttractorSets


@cli.listed_under("What drives what?")
def attractors(
    file: cli.FileArgument,
    dynamics: Dynamics,
    inputs: cli.Inputs,
    output: cli.Output,
    workers: cli.Workers,
    effects: Annotated[
        bool,
        typer.Option(
            "--effects",
            help="List each node's information value beside what its removal does to the "
            "attractors and eigenvalues; each edge's with -p delete-edge.",
        ),
    ] = False,
    steer: Annotated[
        Literal["randomness", "simplicity"] | None,
        typer.Option(help="List the same for each step that steers the wiring this way."),
    ] = None,
    steps: Annotated[
        int | None,
        typer.Option(metavar="N", help="For --steer; by default until no step moves it that way."),
    ] = None,
    perturbation: cli.PerturbationOption = None,
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    largest_component: Annotated[
        bool,
        typer.Option("--largest-component", help="Measure effects on the largest component alone."),
    ] = False,
    states: Annotated[
        int, typer.Option(min=1, metavar="N", help="List up to N states of each attractor.")
    ] = LISTED_STATES,
    samples: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="N",
            help=f"Follow N random starts. By default all states up to {EXACT_LIMIT} nodes, "
            f"then {SAMPLES:,}.",
        ),
    ] = None,
    max_steps: Annotated[
        int, typer.Option(min=1, metavar="N", help="How far to follow a random start.")
    ] = MAX_STEPS,
    seed: cli.SeedOption = 0,
    fixed_points: Annotated[
        bool, typer.Option("--fixed-points", help="List all fixed points, and nothing else.")
    ] = False,
    update: UpdateOption = "synchronous",
    given: GivenOption = None,
    limit: Annotated[
        int,
        typer.Option(
            min=0,
            metavar="N",
            help="With more fixed points or asynchronous attractors than N, only count them.",
        ),
    ] = MOST_LISTED,
    time_limit: TimeLimitOption = TIME_LIMIT,
) -> None:
    """Find the attractors of a Boolean model, or of a graph with a function at its nodes."""
    if effects and steer:
        raise aid.OptionError("--effects and --steer make different tables. Choose one.")
    if steps is not None and not steer:
        raise aid.OptionError("--steps belongs to --steer. Add that, or use --max-steps.")
    # A perturbation can only be meant for the table of effects.
    effects = not steer and (effects or largest_component or perturbation is not None)
    lists_sets = fixed_points or update == "asynchronous"
    if lists_sets and (effects or steer):
        raise aid.OptionError(
            "Effects are measured on the basins of synchronous attractors. "
            "Leave out --fixed-points and --update."
        )
    method = aid.estimator(estimator)
    network = read_network(file, inputs, dynamics, seed)._holding(joined(given))
    search: dict[str, Any] = {"samples": samples, "max_steps": max_steps, "seed": seed}
    if lists_sets:
        search |= {"limit": limit, "time_limit": time_limit}
        if fixed_points:
            _write_sets(aid_boolean.fixed_points(network, **search), limit, output)
        else:
            _write_sets(
                aid_boolean.attractors(network, update="asynchronous", **search), limit, output
            )
        return
    result: Result
    if effects or steer:
        with workers.started() as jobs:
            shared: dict[str, Any] = {"perturbation": perturbation, "estimator": method}
            analysis = (
                aid.steer(network.wiring, steer, steps, **shared, jobs=jobs)
                if steer
                else aid.spectrum(
                    network.wiring, **shared, largest_component=largest_component, jobs=jobs
                )
            )
            result = aid_boolean.effects(
                network, analysis, largest_component=largest_component, **search, jobs=jobs
            )
        unresolved = max(result.columns().get("unresolved", ()), default=0)
    else:
        found = aid_boolean.attractors(
            network, update="synchronous", time_limit=time_limit, **search
        )
        result, unresolved = Table(found.columns(states=states), found.summary()), found.unresolved
        _name_nodes(network.nodes, output)
        if not found.basins.all():
            notice("A basin of 0 marks a fixed point that no sampled start reached.")
    _warn_of_sampling(result.summary().get("samples"), unresolved)
    output.write(result)


def _write_sets(found: "AttractorSets", limit: int, output: cli.Output) -> None:
    from aid_boolean.solver.process import INSTALL, is_installed

    _name_nodes(found.network.nodes, output)
    if found.stopped:
        notice(f"Partial: stopped by {found.stopped}. There may be more than these.")
    elif not found.exact:
        remedy = "" if is_installed() else f" {INSTALL}, to find them all."
        notice(f"Sampled from random starts: there may be more than these.{remedy}")
    if None in found.lengths:
        notice("Where the length is empty, a * marks a node that may change, or may not.")
    if found.count > limit:
        notice(
            f"There are {'' if found.exact else 'at least '}{found.count:,}, too many to list. "
            "Fix some inputs with --given, or raise --limit."
        )
    elif found.exact and not found.count:
        notice("The model has no fixed point.")
    output.write(found)
    if found.stopped == "Ctrl-C":
        raise KeyboardInterrupt


def _name_nodes(nodes: Sequence[Hashable], output: cli.Output) -> None:
    if output.style in ("csv", "tsv"):  # which have no summary
        notice(f"A state lists the nodes in this order: {', '.join(map(str, nodes))}")


def _warn_of_sampling(samples: int | None, unresolved: int) -> None:
    if samples:
        notice(
            f"Sampled {samples:,} random starts: a number of attractors is a lower bound, "
            "and a basin counts starts."
        )
    if unresolved:
        notice(f"As many as {unresolved:,} starts showed no cycle in time. Raise --max-steps.")
