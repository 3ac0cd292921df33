"""`aid audit`."""

from typing import Annotated, Literal

import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.networks.auditing import ODD_FROM_DEGREE
from aidcore.results.tables import aligned, describe, rows_at
from aidcore.support.text import notice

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
        Literal["edges", "missing", "nodes"] | None,
        typer.Option(help="One whole ranking. By default the top of each, or in a file the edges."),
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
    graph = inputs.read(file, (aid.Graph,))
    with workers.started() as jobs:
        found = aid.audit(graph, estimator, **ordering.keywords, candidates=candidates, jobs=jobs)
    summary = found.summary()
    if summary["candidates"] < summary["absent"]:
        notice(
            f"Valued {summary['candidates']:,} of the {summary['absent']:,} absent pairs: those "
            "that most often lie beside an edge in the matrix. --candidates N sets how many."
        )
    cli.note_node_order(estimator, found.options.get("relabelings"))
    plot.save(found)
    if show is None and output.style == "table" and output.path in (None, "-"):
        _print_overview(found, top or OVERVIEW_ROWS)
    else:
        output.write(rows_at(getattr(found, show or "edges"), slice(top)))


def _print_overview(found: aid.Audit, count: int) -> None:
    print(describe(found.summary()))
    for name, table in found.top(count).items():
        print(f"\n{TITLES[name]} (--show {name})", *aligned(table.columns()), sep="\n", flush=True)
