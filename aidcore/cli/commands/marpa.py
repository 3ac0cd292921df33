"""`aid marpa`."""

from functools import partial
from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import ObjectOutput, SaveOption, intervene


@cli.listed_under("How do I change it?")
def marpa(
    ordering: cli.Ordering,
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
    estimator_name: cli.PerturbingEstimatorOption = None,
    save: SaveOption = None,
) -> None:
    """Add the edges, nodes or symbols that make an object most random."""
    estimator = ordering.estimator(estimator_name)
    obj: aid.Object
    if file is not None and nodes is None:
        obj = inputs.read(file, ordering.kinds((aid.Graph, aid.String)))
    elif file is None and nodes is not None:
        obj = aid.Graph.from_edges(nodes, [], [], directed=bool(inputs.directed))
    else:
        raise aid.OptionError("MARPA needs one place to start. Give either a FILE or --nodes N.")
    with workers.started() as jobs:
        run = partial(
            aid.marpa,
            obj,
            steps,
            perturbation=perturbation,
            estimator=estimator,
            **ordering.keywords,
            jobs=jobs,
        )
        intervene(obj, run, output, save, plot)
