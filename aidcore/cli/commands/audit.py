"""`aid audit`."""

from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.networks.auditing import ODD_FROM_DEGREE
from aidcore.objects.bipartite import BinaryRectangle, as_network
from aidcore.results.tables import aligned, describe, rows_at
from aidcore.support.text import counted, notice

OVERVIEW_ROWS = 10
TITLES = {
    "edges": "Unexpected edges: the bits that deleting each saves",
    "missing": "Likely missing edges: the bits that adding each saves",
    "nodes": f"Odd nodes of degree {ODD_FROM_DEGREE} or more: the mean value of their edges",
}


@cli.listed_under("What is odd in this network?")
def audit(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    show: Annotated[
        Literal["edges", "missing", "nodes", "accuracy"] | None,
        typer.Option(
            help="One whole table. By default the top of each ranking, or in a file the edges; "
            "with --pairs the missing, and with --against the accuracy."
        ),
    ] = None,
    top: Annotated[
        int | None, typer.Option("--top", min=1, metavar="N", help="Only the N greatest values.")
    ] = None,
    candidates: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help="Value at most N absent pairs: by default all, or 30,000 of many.",
        ),
    ] = None,
    pairs: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Value only the pairs of nodes in this edge list."),
    ] = None,
    against: Annotated[
        str | None,
        typer.Option(
            metavar="LATER",
            help="Check the missing edges against a later or fuller network, read the same way.",
        ),
    ] = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
    order: cli.OrderOption = "structural",
    relabelings: Annotated[
        int | None,
        typer.Option(metavar="N", help="Average over N numberings: by default 32 to 128."),
    ] = None,
    seed: cli.SeedOption = 0,
) -> None:
    """Find a network's unexpected edges, likely missing edges and odd nodes."""
    ordering = cli.Ordering(order, relabelings, seed)
    estimator = ordering.estimator(estimator_name)
    if show == "accuracy" and against is None:
        raise aid.OptionError("--show accuracy needs a later network. Add --against FILE.")
    graph = _read_network(inputs, file)
    # Read as directed and one-mode, each pair keeps its names as they are, in their columns.
    listing = cli.Inputs(
        input_format="edges", directed=True, two_mode=False, encoding=inputs.encoding
    )
    given = None if pairs is None else listing.read(pairs, (aid.Graph,))
    later = None if against is None else _read_network(inputs, against)
    with workers.started() as jobs:
        found = aid.audit(
            graph,
            estimator,
            **ordering.keywords,
            candidates=candidates,
            pairs=given,
            against=later,
            jobs=jobs,
        )
    _note_coverage(found, has_pairs=pairs is not None)
    cli.note_node_order(estimator, found.options.get("relabelings"))
    plot.save(found)
    show = show or ("accuracy" if against else "missing" if pairs else None)
    if show is None and output.style == "table" and output.path in (None, "-"):
        _print_overview(found, top or OVERVIEW_ROWS)
    else:
        rows = slice(None if show == "accuracy" else top)
        output.write(rows_at(getattr(found, show or "edges"), rows))


def _read_network(inputs: cli.Inputs, path: str) -> aid.Graph:
    kinds = (aid.Graph,) if inputs.two_mode is False else (aid.Graph, BinaryRectangle)
    return as_network(inputs.read(path, kinds), "An audit", None)


def _note_coverage(found: aid.Audit, *, has_pairs: bool) -> None:
    """Say which pairs and which later edges the result leaves out."""
    summary = found.summary()
    if not has_pairs and summary["candidates"] < summary["absent"]:
        notice(
            f"Valued {summary['candidates']:,} of the {summary['absent']:,} absent pairs: those "
            "that most often lie beside an edge in the matrix. --candidates N sets how many."
        )
    if found.accuracy is None:
        return
    counts = found.accuracy.summary()
    if counts["new_valued"] < counts["new_edges"]:
        notice(
            f"The accuracy is over the valued pairs alone, which hold {counts['new_valued']:,} of "
            f"the {counted(counts['new_edges'], 'new edge')}."
        )
    if unmatched := counts["unmatched_edges"]:
        notice(f"Left out {counted(unmatched, 'later edge')} with a node that the network lacks.")


def _print_overview(found: aid.Audit, count: int) -> None:
    print(describe(found.summary()))
    for name, table in found.top(count).items():
        print(f"\n{TITLES[name]} (--show {name})", *aligned(table.columns()), sep="\n", flush=True)
