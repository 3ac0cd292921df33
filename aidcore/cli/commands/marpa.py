"""`aid marpa`."""

from functools import partial
from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import NodeOrder, ObjectOutput, SaveOption, intervene
from aidcore.registry.lookup import PERTURBING_ESTIMATOR


def marpa(
    node_order: NodeOrder,
    inputs: cli.Inputs,
    output: ObjectOutput,
    plot: cli.Plot,
    workers: cli.Workers,
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="The graph or string to add to.")
    ] = None,
    nodes: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="Start from N isolated nodes instead.")
    ] = None,
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="By default, until no edge raises C.")
    ] = None,
    perturbation: cli.PerturbationOption = None,
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    save: SaveOption = None,
) -> None:
    """Add the edges, nodes or symbols that make an object most random."""
    method = aid.estimator(estimator)
    obj: aid.Object
    if file is not None and nodes is None:
        obj = inputs.read(file, (aid.Graph, aid.String))
    elif file is None and nodes is not None:
        obj = aid.Graph.from_edges(nodes, [], [], directed=bool(inputs.directed))
    else:
        raise aid.OptionError("MARPA needs one place to start. Give either a FILE or --nodes N.")
    obj = node_order.applied(obj, method)
    with workers.started() as jobs:
        run = partial(aid.marpa, obj, steps, perturbation=perturbation, estimator=method, jobs=jobs)
        intervene(obj, run, output, save, plot)
