"""`aid causes`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.files.writing import check_writable, write_object
from aidcore.results.tables import rows_at


@cli.listed_under("What drives what?")
def causes(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    lags: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many steps back a source may act.")
    ] = 1,
    pairwise: Annotated[
        bool, typer.Option("--pairwise", help="Take each source alone; indirect links show too.")
    ] = False,
    significant: Annotated[
        bool, typer.Option("--significant", help="Only the links: value above 0, q up to 0.05.")
    ] = False,
    top: Annotated[
        int | None, typer.Option("--top", min=1, metavar="N", help="Only the N greatest values.")
    ] = None,
    estimator_name: Annotated[
        str | None,
        typer.Option(
            "--estimator",
            "-e",
            metavar="NAME[:key=value,...]",
            help="What values the target in each context; entropy gives transfer entropy. By "
            "default kt for symbols, and a regression for real values.",
        ),
    ] = None,
    save: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the significant links as a directed network."),
    ] = None,
) -> None:
    """Find which variables drive which, in a table with a row for each time."""
    runs = inputs.read_runs(file)
    if save is not None:
        check_writable(aid.Graph.from_edges(runs.names, [], [], directed=True), save)
    with workers.started() as jobs:
        found = aid.causes(runs, lags, estimator=estimator_name, pairwise=pairwise, jobs=jobs)
    plot.save(found)
    if save is not None:
        write_object(found.graph(), save)
    output.write(rows_at(found.links() if significant else found, slice(top)))
