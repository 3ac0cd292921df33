"""What the commands that change an object share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

import typer

from aidcore.calculus.interventions.trajectory import Interrupted, Trajectory
from aidcore.cli.figure import Plot
from aidcore.cli.output import Output
from aidcore.errors import OptionError
from aidcore.files.source import format_suffix
from aidcore.files.writing import check_writable, object_suffixes, write_object
from aidcore.objects import Object, String
from aidcore.results.tables import Result
from aidcore.support.text import notice

T = TypeVar("T", bound=Trajectory)

SaveOption = Annotated[
    str | None,
    typer.Option(
        "--save",
        metavar="FILE",
        help="Write the final object, in the format that the name ends in.",
    ),
]
SubsetOption = Annotated[
    int, typer.Option("--subset", metavar="N", help="Let a step take a set of up to N elements.")
]


@dataclass(frozen=True)
class ObjectOutput(Output):
    """An output whose name may also ask for the final object, as half.graphml does."""

    def _endings(self) -> frozenset[str]:
        return self.suffixes | object_suffixes()


def amount(flag: str, text: str) -> float:
    """A count such as 20, or a share such as 0.5 or 50%."""
    try:
        if text.endswith("%"):
            return float(text[:-1]) / 100
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    except ValueError:
        raise OptionError(
            f"{flag} takes a count or a share (20, 0.5, 50%), not {text!r}."
        ) from None


def intervene(
    start: Object,
    run: Callable[[], T],
    output: ObjectOutput,
    save: str | None,
    plot: Plot,
    table: Callable[[T], Result] | None = None,
) -> None:
    """Run an intervention, and write its steps and final object, also after Ctrl-C."""
    destinations = [] if save is None else [save]
    if output.path and not output.format and format_suffix(output.path) in object_suffixes():
        destinations.append(output.path)
        output = ObjectOutput()
    for path in destinations:
        check_writable(start, path)

    def deliver(trajectory: Trajectory, result: Result) -> None:
        for path in destinations:
            write_object(trajectory.final, path)
        if not destinations:
            final = trajectory.final
            shown = final if isinstance(final, String) and len(final) <= 200 else repr(final)
            notice(f"Result: {shown}. --save FILE writes it.")
        plot.save(trajectory)
        output.write(result)

    try:
        trajectory = run()
    except Interrupted as interruption:
        deliver(interruption.trajectory, interruption.trajectory)
        raise
    deliver(trajectory, table(trajectory) if table else trajectory)
