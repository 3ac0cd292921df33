"""`aid mils`."""

from functools import partial
from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.interventions import (
    NodeOrder,
    ObjectOutput,
    SaveOption,
    SubsetOption,
    amount,
    intervene,
)
from aidcore.registry.lookup import PERTURBING_ESTIMATOR


def mils(
    file: cli.FileArgument,
    node_order: NodeOrder,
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
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    save: SaveOption = None,
) -> None:
    """Sparsify an object with the least loss of information."""
    method, target = aid.estimator(estimator), amount("--keep", keep)
    obj = inputs.read(file, cli.usable_kinds(perturbation, method))
    obj = node_order.applied(obj, method)
    with workers.started() as jobs:
        run = partial(
            aid.mils,
            obj,
            target,
            ties=ties,
            perturbation=perturbation,
            estimator=method,
            subset=subset,
            batch=None if batch is None else amount("--batch", batch),
            jobs=jobs,
        )
        intervene(obj, run, output, save, plot)
