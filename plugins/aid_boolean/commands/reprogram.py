"""`aid reprogram`."""

from typing import Annotated

import typer

import aid_boolean
from aid_boolean.commands.models import (
    Dynamics,
    GivenOption,
    TimeLimitOption,
    UpdateOption,
    joined,
    read_network,
)
from aid_boolean.limits import MOST_HELD, TIME_LIMIT, TOP_ROWS
from aidcore import cli
from aidcore.extend import notice


@cli.listed_under("How do I change it?")
def reprogram(
    file: cli.FileArgument,
    dynamics: Dynamics,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    target: Annotated[
        list[str],
        typer.Option(metavar="A=1,B=0", help="The values that these nodes should reach and keep."),
    ],
    given: GivenOption = None,
    most: Annotated[
        int, typer.Option(min=0, metavar="N", help="Hold at most N nodes, beside the given ones.")
    ] = MOST_HELD,
    avoid: Annotated[
        list[str] | None, typer.Option(metavar="D,E", help="Never hold these nodes.")
    ] = None,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="STATE",
            help="Start from this state (0110...), or with these values (A=1,B=0) and the "
            "others at random. By default from every state.",
        ),
    ] = None,
    update: UpdateOption = "synchronous",
    top: Annotated[
        int, typer.Option(min=0, metavar="N", help="List N sets beside those that are certain.")
    ] = TOP_ROWS,
    samples: Annotated[
        int | None, typer.Option(min=16, metavar="N", help="Measure each share on N starts.")
    ] = None,
    max_steps: Annotated[
        int | None,
        typer.Option(min=4, metavar="N", help="How far to follow a start whose fate is open."),
    ] = None,
    time_limit: TimeLimitOption = TIME_LIMIT,
    seed: cli.SeedOption = 0,
) -> None:
    """Find the nodes of a Boolean model to hold on or off, so that it ends in a target."""
    found = aid_boolean.reprogram(
        read_network(file, inputs, dynamics, seed),
        joined(target),
        given=joined(given),
        most=most,
        avoid=joined(avoid),
        start=start,
        update=update,
        top=top,
        samples=samples,
        max_steps=max_steps,
        time_limit=time_limit,
        seed=seed,
    )
    for note in found.notes:
        notice(note)
    if found.target in found.holds:
        notice("One row simply holds the target. To rule that out, list its nodes in --avoid.")
    output.write(found)
    plot.save(found)
    if found.stopped == "Ctrl-C":
        raise KeyboardInterrupt
