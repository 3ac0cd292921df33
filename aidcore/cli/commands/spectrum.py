"""`aid spectrum`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.ranking import Ranking


@cli.listed_under("Which parts matter?")
def spectrum(
    file: cli.FileArgument,
    ranking: Ranking,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    perturbation: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
    orbits: Annotated[
        bool, typer.Option("--orbits", help="Give symmetric elements of a graph one value.")
    ] = False,
    largest_component: Annotated[
        bool, typer.Option("--largest-component", help="Value only a graph's largest component.")
    ] = False,
) -> None:
    """Rank the elements of an object by their information value."""
    estimator = ordering.estimator(estimator_name)
    graph_only = ordering.summary or orbits or largest_component
    obj = inputs.read(
        file, (aid.Graph,) if graph_only else cli.usable_kinds(perturbation, estimator)
    )
    with workers.started() as jobs:
        found = aid.spectrum(
            obj,
            perturbation,
            estimator,
            orbits=orbits,
            largest_component=largest_component,
            **ordering.keywords,
            jobs=jobs,
        )
    if isinstance(obj, aid.Graph):
        cli.note_node_order(estimator, found.options.get("relabelings"))
    plot.save(found)
    output.write(ranking.arrange(found, output))
