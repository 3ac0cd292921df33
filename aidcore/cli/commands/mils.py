"""`aid mils`."""

from functools import partial
from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import (
    ObjectOutput,
    SaveOption,
    SubsetOption,
    amount,
    intervene,
)


@cli.listed_under("How do I change it?")
def mils(
    file: cli.FileArgument,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: ObjectOutput,
    plot: cli.Plot,
    workers: cli.Workers,
    keep: Annotated[
        str, typer.Option(metavar="AMOUNT", help="What to keep: a share (0.5) or a count (20).")
    ] = "0.5",
    ties: Annotated[
        Literal["all", "first"], typer.Option(help="Remove a whole tied set, or its first member.")
    ] = "all",
    batch: Annotated[
        str | None,
        typer.Option(metavar="AMOUNT", help="Approximate: remove this many per scoring."),
    ] = None,
    subset: SubsetOption = 1,
    perturbation: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
    save: SaveOption = None,
) -> None:
    """Sparsify an object with the least loss of information."""
    estimator, target = ordering.estimator(estimator_name), amount("--keep", keep)
    obj = inputs.read(file, ordering.kinds(cli.usable_kinds(perturbation, estimator)))
    with workers.started() as jobs:
        run = partial(
            aid.mils,
            obj,
            target,
            ties=ties,
            perturbation=perturbation,
            estimator=estimator,
            subset=subset,
            batch=None if batch is None else amount("--batch", batch),
            **ordering.keywords,
            jobs=jobs,
        )
        intervene(obj, run, output, save, plot)
