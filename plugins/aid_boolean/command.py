"""`aid attractors`."""

import re
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import aid_boolean
import aidcore as aid
from aid_boolean.limits import EXACT_LIMIT, LISTED_STATES, MAX_STEPS, SAMPLES
from aid_boolean.reader import READERS, read_model
from aidcore import cli
from aidcore.extend import PERTURBING_ESTIMATOR, Result, Source, Table, notice

if TYPE_CHECKING:
    from aid_boolean.network import BooleanNetwork

FOR_GRAPHS = "For a graph, choose --function and, or, xor or random."


@dataclass(frozen=True)
class Dynamics:
    """How a graph becomes a Boolean network."""

    function: Annotated[
        Literal["and", "or", "xor", "random"] | None,
        typer.Option("--function", help="Read FILE as a graph, and give every node this function."),
    ] = None
    orientation: Annotated[
        Literal["random", "simple", "both"] | None,
        typer.Option(
            "--orientation",
            help="Which way undirected edges point: at random (the default), from the earlier "
            "node to the later, or both ways.",
        ),
    ] = None
    sources: Annotated[
        Literal["constant", "hold"] | None,
        typer.Option(
            "--sources",
            help="Whether a graph's node without inputs is constant (the default) or keeps "
            "its state.",
        ),
    ] = None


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
) -> None:
    """Find the attractors of a Boolean model, or of a graph with a function at its nodes."""
    if effects and steer:
        raise aid.OptionError("--effects and --steer make different tables. Choose one.")
    if steps is not None and not steer:
        raise aid.OptionError("--steps belongs to --steer. Add that, or use --max-steps.")
    # A perturbation can only be meant for the table of effects.
    effects = not steer and (effects or largest_component or perturbation is not None)
    method = aid.estimator(estimator)
    network = _read(file, inputs, dynamics, seed)
    search: dict[str, Any] = {"samples": samples, "max_steps": max_steps, "seed": seed}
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
        found = aid_boolean.attractors(network, **search)
        result, unresolved = Table(found.columns(states=states), found.summary()), found.unresolved
        if output.style == "csv":
            notice(f"A state lists the nodes in this order: {', '.join(map(str, network.nodes))}")
    _warn_of_sampling(result.summary().get("samples"), unresolved)
    output.write(result)


def _warn_of_sampling(samples: int | None, unresolved: int) -> None:
    if samples:
        notice(
            f"Sampled {samples:,} random starts: a number of attractors is a lower bound, "
            "and a basin counts starts."
        )
    if unresolved:
        notice(f"As many as {unresolved:,} starts showed no cycle in time. Raise --max-steps.")


def _read(file: str, inputs: cli.Inputs, dynamics: Dynamics, seed: int) -> "BooleanNetwork":
    chosen = {name: value for name, value in asdict(dynamics).items() if value}
    if dynamics.function:
        graph = inputs.read(file, (aid.Graph,))
        if dynamics.orientation and isinstance(graph, aid.Graph) and graph.directed:
            notice("The graph is directed, so --orientation has no effect without --undirected.")
        return aid_boolean.BooleanNetwork.from_graph(graph, **chosen, seed=seed)
    if chosen or replace(inputs, encoding=None, input_format=None) != cli.Inputs():
        raise aid.OptionError(f"A model file takes no options for reading a graph. {FOR_GRAPHS}")
    formats = [reader.name for reader in READERS]
    if inputs.input_format not in (None, *formats):
        raise aid.OptionError(f"A model's format is one of {', '.join(formats)}. {FOR_GRAPHS}")
    return _read_model(Source.open(file, encoding=inputs.encoding).unzipped(), inputs.input_format)


def _read_model(source: Source, declared: str | None) -> "BooleanNetwork":
    from aid_boolean.formats.choosing import format_of

    declared = declared or format_of(source.head, source.suffix)
    # Without a header or an operator, a model cannot be told from a list of edges.
    if not declared and not re.search(r"^[^#\n]*[&|!~(]", source.head, re.MULTILINE):
        raise aid.InputError(
            f"{source.name} does not look like a Boolean model. {FOR_GRAPHS} "
            "For a model, start it with the line: targets, factors"
        )
    try:
        network, notes = read_model(source, declared)
    except aid.InputError as error:
        raise error if declared else aid.InputError(f"{error} ({FOR_GRAPHS})") from None
    if page := source.guessed_encoding:
        notice(f"{source.name}: not UTF-8, so read as {page}. If names look wrong, use --encoding.")
    for note in notes:
        notice(f"{source.name}: {note}")
    return network
