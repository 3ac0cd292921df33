"""`aid profile`."""

from dataclasses import replace
from itertools import chain
from typing import Annotated

import numpy as np
import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus import profiles
from aidcore.cli.batches import beside_own_columns, report_errors
from aidcore.files.reader import Batch
from aidcore.registry.lookup import DEFAULT_ESTIMATOR
from aidcore.results.tables import Columns, Table


@cli.listed_under("How complex is this?")
def profile(
    files: cli.FilesArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    window: Annotated[
        int,
        typer.Option("--window", "-w", min=1, metavar="N", help="Symbols or rows in a window."),
    ],
    step: Annotated[
        int, typer.Option("--step", min=1, metavar="N", help="How far apart the windows start.")
    ] = 1,
    estimator_name: cli.EstimatorOption = DEFAULT_ESTIMATOR,
) -> None:
    """Estimate complexity in a window that moves along a string, or down a matrix."""
    estimator = aid.estimator(estimator_name)
    found: dict[int, profiles.Profile] = {}
    errors: dict[int, aid.AidError] = {}
    with workers.started() as jobs:
        batch, failures = replace(inputs, dates=True).read_batch(
            files, (aid.String, aid.Matrix, aid.SpaceTime), jobs=jobs
        )
        if plot.path is not None and len(batch) > 1:
            raise aid.OptionError(
                f"--plot draws one profile, but the input holds {len(batch):,} objects. "
                "Choose one with --record NAME or NUMBER."
            )
        for position, reading in enumerate(batch):
            try:
                found[position] = profiles.profile(
                    reading.object, window, step=step, estimator=estimator, jobs=jobs
                )
            except aid.AidError as error:
                errors[position] = error
    report_errors(batch, errors)
    if found and len(batch) == 1:
        plot.save(found[0])
        output.write(found[0])
    elif found:
        output.write(_joined(batch, found))
    if failures or errors:
        raise typer.Exit(cli.BAD_INPUT)


def _joined(batch: Batch, found: dict[int, profiles.Profile]) -> Table:
    """The profiles of several objects, one below the other."""
    tables = [each.columns() for each in found.values()]
    figures: Columns = {}
    for heading in tables[0]:
        parts = [table[heading] for table in tables]
        are_arrays = all(isinstance(part, np.ndarray) for part in parts)
        figures[heading] = np.concatenate(parts) if are_arrays else list(chain(*parts))
    rows = np.repeat(list(found), [len(each) for each in found.values()])
    return Table(beside_own_columns(batch, rows, figures), next(iter(found.values())).summary())
