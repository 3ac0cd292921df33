"""`aid reconstruct`."""

from typing import Annotated, Literal

import numpy as np
import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus import reconstruction
from aidcore.cli.predictions import cell_lines
from aidcore.files.writing import check_writable, write_object
from aidcore.registry.lookup import PERTURBING_ESTIMATOR
from aidcore.results.tables import Columns, Result, Table
from aidcore.support.text import notice


@cli.listed_under("What made it?")
def reconstruct(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    method: Annotated[
        Literal["rule", "complexity", "rank", "peel"],
        typer.Option("--method", "-m", help="How to find the order."),
    ] = "rule",
    radius: Annotated[
        int | None, typer.Option(metavar="N", help="The rule's radius; by default 1 to 3.")
    ] = None,
    boundary: Annotated[
        Literal["periodic", "open"] | None,
        typer.Option(help="Rows wrap around, or are a window; by default both are tried."),
    ] = None,
    knockouts: Annotated[
        int, typer.Option(metavar="1|2", help="How many rows the method rank deletes at a time.")
    ] = 1,
    predict: Annotated[
        int, typer.Option(min=0, metavar="N", help="Show the cells, and run the rule N steps on.")
    ] = 0,
    save: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the rows in order to this file.")
    ] = None,
    estimator_name: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    seed: cli.SeedOption = 0,
) -> None:
    """Put the shuffled rows or frames of an evolution in order, and infer its rule."""
    estimator = aid.estimator(estimator_name)
    objects, failures = inputs.read_many([file], (aid.SpaceTime,))
    if failures:
        raise typer.Exit(cli.BAD_INPUT)
    first, *others = objects.values()
    rows = aid.Stack([first, *others]) if others else first  # the layers of an array are frames
    if save is not None:
        check_writable(rows, save)
    with workers.started() as jobs:
        found = reconstruction.reconstruct(
            rows,
            method,
            estimator=estimator,
            radius=radius,
            boundary=boundary,
            knockouts=knockouts,
            seed=seed,
            jobs=jobs,
        )
    if found.note:
        notice(found.note)
    if save is not None:
        write_object(found.diagram, save)
    plot.save(found)
    output.write(_with_prediction(found, predict) if predict else found)


def _with_prediction(found: reconstruction.Reconstruction, steps: int) -> Result:
    """The table with each row's cells, and then the predicted rows with ? for an unknown cell."""
    observed = found.columns()
    columns: Columns = {name: [*values, *[None] * steps] for name, values in observed.items()}
    columns["time"] = np.arange(len(found.order) + steps)
    predicted, alphabet = found.predict(steps), found.rows.alphabet
    cells = np.array(alphabet)[found.diagram.cells()].reshape(-1, *predicted.shape[1:])
    # The rows of a frame share one cell of the table.
    columns["cells"] = ["/".join(cell_lines(each, alphabet)) for each in (*cells, *predicted)]
    return Table(columns, found.summary())
