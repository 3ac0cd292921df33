"""`aid deconvolve`."""

from functools import partial
from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.interventions.deconvolution import Deconvolution
from aidcore.cli.interventions import ObjectOutput, SaveOption, intervene


@cli.listed_under("What is odd in this network?")
def deconvolve(
    file: cli.FileArgument,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: ObjectOutput,
    plot: cli.Plot,
    workers: cli.Workers,
    components: Annotated[
        int | None,
        typer.Option(metavar="N", help="Cut down to N parts; by default, at the signature's gap."),
    ] = None,
    parts: Annotated[
        bool, typer.Option("--parts", help="List each node's part instead of the cuts.")
    ] = False,
    estimator_name: cli.PerturbingEstimatorOption = None,
    save: SaveOption = None,
) -> None:
    """Split a graph by cutting its most positive edges."""
    estimator = ordering.estimator(estimator_name)
    graph = inputs.read(file, (aid.Graph,))
    with workers.started() as jobs:
        run = partial(
            aid.deconvolve, graph, components, estimator=estimator, **ordering.keywords, jobs=jobs
        )
        intervene(graph, run, output, save, plot, Deconvolution.membership if parts else None)
