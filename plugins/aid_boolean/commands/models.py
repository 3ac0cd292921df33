"""What the commands share: reading a model, and the options that say how it runs."""

import re
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import aid_boolean
import aidcore as aid
from aid_boolean.reader import READERS, read_model
from aidcore import cli
from aidcore.extend import Source, notice

if TYPE_CHECKING:
    from aid_boolean.network import BooleanNetwork

GivenOption = Annotated[
    list[str] | None,
    typer.Option(
        "--given", metavar="A=1,B=0", help="Hold these nodes: knockouts and fixed inputs."
    ),
]
UpdateOption = Annotated[
    Literal["synchronous", "asynchronous"],
    typer.Option("--update", help="Whether all nodes update at once, or any one at a time."),
]
TimeLimitOption = Annotated[
    float,
    typer.Option(
        "--time-limit", metavar="SECONDS", help="Then stop, and give what is found; inf for never."
    ),
]

FOR_GRAPHS = "For a graph, choose --function and, or, xor or random."


@dataclass(frozen=True)
class Dynamics:
    """How a graph becomes a Boolean network."""

    function: Annotated[
        Literal["and", "or", "xor", "random"] | None,
        typer.Option("--function", help="Read FILE as a graph, and give every node this function."),
    ] = None
    orientation: Annotated[
        Literal["random", "simple", "both"] | None,
        typer.Option(
            "--orientation",
            help="Which way undirected edges point: at random (the default), from the earlier "
            "node to the later, or both ways.",
        ),
    ] = None
    sources: Annotated[
        Literal["constant", "hold"] | None,
        typer.Option(
            "--sources",
            help="Whether a graph's node without inputs is constant (the default) or keeps "
            "its state.",
        ),
    ] = None


def joined(repeats: list[str] | None) -> str:
    """An option's lists as one, so that giving it twice loses nothing."""
    return ",".join(repeats or [])


def read_network(file: str, inputs: cli.Inputs, dynamics: Dynamics, seed: int) -> "BooleanNetwork":
    chosen = {name: value for name, value in asdict(dynamics).items() if value}
    if dynamics.function:
        graph = inputs.read(file, (aid.Graph,))
        if dynamics.orientation and isinstance(graph, aid.Graph) and graph.directed:
            notice("The graph is directed, so --orientation has no effect without --undirected.")
        return aid_boolean.BooleanNetwork.from_graph(graph, **chosen, seed=seed)
    if chosen or replace(inputs, encoding=None, input_format=None) != cli.Inputs():
        raise aid.OptionError(f"A model file takes no options for reading a graph. {FOR_GRAPHS}")
    formats = [reader.name for reader in READERS]
    if inputs.input_format not in (None, *formats):
        raise aid.OptionError(f"A model's format is one of {', '.join(formats)}. {FOR_GRAPHS}")
    return _read_model(Source.open(file, encoding=inputs.encoding).unzipped(), inputs.input_format)


def _read_model(source: Source, declared: str | None) -> "BooleanNetwork":
    from aid_boolean.formats.choosing import format_of

    declared = declared or format_of(source.head, source.suffix)
    # Without a header or an operator, a model cannot be told from a list of edges.
    if not declared and not re.search(r"^[^#\n]*[&|!~(]", source.head, re.MULTILINE):
        raise aid.InputError(
            f"{source.name} does not look like a Boolean model. {FOR_GRAPHS} "
            "For a model, start it with the line: targets, factors"
        )
    try:
        network, notes = read_model(source, declared)
    except aid.InputError as error:
        raise error if declared else aid.InputError(f"{error} ({FOR_GRAPHS})") from None
    if page := source.guessed_encoding:
        notice(f"{source.name}: not UTF-8, so read as {page}. If names look wrong, use --encoding.")
    for note in notes:
        notice(f"{source.name}: {note}")
    return network
