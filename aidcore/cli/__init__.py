"""The parts from which a command is written.

A command is a function in typer's style. A parameter annotated with `Inputs`, `Output`, `Workers`
or another dataclass stands for that whole group of options.
"""

from typing import TYPE_CHECKING

from aidcore.support.lazy import lazy_exports

if TYPE_CHECKING:
    from aidcore.cli.figure import Plot
    from aidcore.cli.headings import listed_under
    from aidcore.cli.inputs import FileArgument, FilesArgument, Inputs
    from aidcore.cli.main import BAD_INPUT
    from aidcore.cli.options import (
        EstimatorOption,
        Ordering,
        OrderOption,
        PerturbationOption,
        PerturbingEstimatorOption,
        RelabelingsOption,
        SeedOption,
        Workers,
        note_node_order,
        usable_kinds,
    )
    from aidcore.cli.output import Output, check_destination
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = [
    "BAD_INPUT",
    "EstimatorOption",
    "FileArgument",
    "FilesArgument",
    "Inputs",
    "OrderOption",
    "Ordering",
    "Output",
    "PerturbationOption",
    "PerturbingEstimatorOption",
    "Plot",
    "RelabelingsOption",
    "SeedOption",
    "Workers",
    "check_destination",
    "listed_under",
    "note_node_order",
    "usable_kinds",
]
