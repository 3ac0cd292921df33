"""`aid steer`."""

from functools import partial
from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import NodeOrder, ObjectOutput, SaveOption, SubsetOption, intervene
from aidcore.registry.lookup import PERTURBING_ESTIMATOR


def steer(
    file: cli.FileArgument,
    node_order: NodeOrder,
    inputs: cli.Inputs,
    output: ObjectOutput,
    plot: cli.Plot,
    workers: cli.Workers,
    towards: Annotated[
        Literal["randomness", "simplicity"], typer.Option(help="Which way to move it.")
    ] = "randomness",
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="By default, until no step moves it that way.")
    ] = None,
    subset: SubsetOption = 1,
    beam: Annotated[int, typer.Option(metavar="N", help="Follow the N best objects at once.")] = 1,
    perturbation: cli.PerturbationOption = None,
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    save: SaveOption = None,
) -> None:
    """Push an object towards randomness or simplicity."""
    method = aid.estimator(estimator)
    obj = inputs.read(file, cli.usable_kinds(perturbation, method))
    obj = node_order.applied(obj, method)
    with workers.started() as jobs:
        run = partial(
            aid.steer,
            obj,
            towards,
            steps,
            perturbation=perturbation,
            estimator=method,
            subset=subset,
            beam=beam,
            jobs=jobs,
        )
        intervene(obj, run, output, save, plot)
