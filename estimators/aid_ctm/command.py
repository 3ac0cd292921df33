"""`aid ctm`: compute CTM by running Turing machines."""

from pathlib import Path
from typing import Annotated

import typer

from aid_ctm.tablefile import save_table
from aidcore import OptionError
from aidcore.cli import Output, Workers, check_destination, listed_under


@listed_under("Which estimators and plugins are there?")
def ctm(
    output: Output,
    workers: Workers,
    states: Annotated[
        int, typer.Option("--states", "-n", metavar="N", help="States, not counting the halt.")
    ],
    symbols: Annotated[int, typer.Option(metavar="M", help="Symbols, from 2 to 9.")] = 2,
    dimensions: Annotated[
        int, typer.Option(metavar="1|2", help="1 for strings, 2 for matrices.")
    ] = 1,
    steps: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Step limit. By default the Busy Beaver bound up to 4 binary states, "
            "else 500, and 2000 in two dimensions.",
        ),
    ] = None,
    max_size: Annotated[
        int | None, typer.Option(metavar="N", help="List no output with a longer side.")
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Also save a table for -e bdm:table=FILE."),
    ] = None,
    checkpoint: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Keep the progress here, and resume from it."),
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Start even if it takes days or too much memory.")
    ] = False,
) -> None:
    """Compute CTM by running every Turing machine of a size.

    Lists each output, the exact number of runs that halt with it, and its CTM in bits.
    Uses all cores unless --jobs says otherwise.
    """
    # Imported here, so that other commands do not load the kernels.
    from aid_ctm.machines import enumerate_machines
    from aid_ctm.machines.counts import check_tabulable

    _check_files(output.path, table, checkpoint)
    if table is not None:
        check_tabulable(symbols, dimensions)
    with workers.started() as jobs:
        result = enumerate_machines(
            states,
            symbols=symbols,
            dimensions=dimensions,
            steps=steps,
            max_size=max_size,
            checkpoint=checkpoint,
            jobs=-1 if jobs is None else jobs,
            force=force,
        )
    if table is not None:
        save_table(result.to_table(), table)
    output.write(result)


def _check_files(*paths: str | None) -> None:
    files = [path for path in paths if path is not None]
    for path in files:
        check_destination(path)
    if len({Path(path).resolve() for path in files}) < len(files):
        raise OptionError("--output, --table and --checkpoint need a file each. Rename one.")
