"""`aid spectrum`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.ranking import Ranking
from aidcore.registry.lookup import PERTURBING_ESTIMATOR


def spectrum(
    file: cli.FileArgument,
    ranking: Ranking,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    perturbation: cli.PerturbationOption = None,
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    relabelings: cli.RelabelingsOption = None,
    order: cli.OrderOption = "given",
    orbits: Annotated[
        bool, typer.Option("--orbits", help="Give symmetric elements of a graph one value.")
    ] = False,
    largest_component: Annotated[
        bool, typer.Option("--largest-component", help="Value only a graph's largest component.")
    ] = False,
    seed: cli.SeedOption = 0,
) -> None:
    """Rank the elements of an object by their information value."""
    method = aid.estimator(estimator)
    graph_only = relabelings or order != "given" or orbits or largest_component
    obj = inputs.read(file, (aid.Graph,) if graph_only else cli.usable_kinds(perturbation, method))
    with workers.started() as jobs:
        found = aid.spectrum(
            obj,
            perturbation,
            method,
            relabelings=relabelings,
            order=order,
            orbits=orbits,
            largest_component=largest_component,
            seed=seed,
            jobs=jobs,
        )
    if isinstance(obj, aid.Graph):
        cli.note_node_order(method, relabelings)
    plot.save(found)
    output.write(ranking.arrange(found, output))
