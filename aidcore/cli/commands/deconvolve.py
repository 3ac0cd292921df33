"""`aid deconvolve`."""

from functools import partial
from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.interventions.deconvolution import Deconvolution
from aidcore.cli.interventions import NodeOrder, ObjectOutput, SaveOption, intervene
from aidcore.registry.lookup import PERTURBING_ESTIMATOR


def deconvolve(
    file: cli.FileArgument,
    node_order: NodeOrder,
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
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    save: SaveOption = None,
) -> None:
    """Split a graph by cutting its most positive edges."""
    method = aid.estimator(estimator)
    graph = inputs.read(file, (aid.Graph,))
    graph = node_order.applied(graph, method)
    with workers.started() as jobs:
        run = partial(aid.deconvolve, graph, components, estimator=method, jobs=jobs)
        intervene(graph, run, output, save, plot, Deconvolution.membership if parts else None)
