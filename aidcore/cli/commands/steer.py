"""`aid steer`."""

from functools import partial
from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import ObjectOutput, SaveOption, SubsetOption, intervene


@cli.listed_under("How do I change it?")
def steer(
    file: cli.FileArgument,
    ordering: cli.Ordering,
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
    estimator_name: cli.PerturbingEstimatorOption = None,
    save: SaveOption = None,
) -> None:
    """Push an object towards randomness or simplicity."""
    estimator = ordering.estimator(estimator_name)
    obj = inputs.read(file, ordering.kinds(cli.usable_kinds(perturbation, estimator)))
    with workers.started() as jobs:
        run = partial(
            aid.steer,
            obj,
            towards,
            steps,
            perturbation=perturbation,
            estimator=estimator,
            subset=subset,
            beam=beam,
            **ordering.keywords,
            jobs=jobs,
        )
        intervene(obj, run, output, save, plot)
