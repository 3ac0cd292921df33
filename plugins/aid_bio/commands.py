"""`aid enrich`, `aid timecourse` and `aid landscape`."""

from collections.abc import Sequence
from typing import Annotated, Literal

import typer

import aid_bio
import aidcore as aid
from aid_bio.enrichment import CONTROLS
from aid_bio.networks import files_in, short_names
from aidcore import cli
from aidcore.extend import Result, Table, notice


@cli.listed_under("Which parts matter?")
def enrich(
    file: Annotated[str, typer.Argument(metavar="NETWORK", help="The gene network.")],
    gene_sets: Annotated[str, typer.Argument(metavar="GENE_SETS", help="A GMT or GAF file.")],
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    show: Annotated[
        Literal["significant", "tests", "genes", "overview"] | None,
        typer.Option(help="By default the significant tests in a table, and all in CSV or JSON."),
    ] = None,
    aspect: Annotated[
        Literal["P", "F", "C"] | None,
        typer.Option(help="Only GO's process, function or component terms."),
    ] = None,
    clusters: Annotated[
        int | None, typer.Option(metavar="K", help="By default, the number of best silhouette.")
    ] = None,
    min_size: Annotated[
        int, typer.Option(metavar="N", help="Test the sets with N or more genes in the network.")
    ] = 3,
    alpha: Annotated[
        float, typer.Option(metavar="Q", help="The false discovery rate to accept.")
    ] = 0.05,
    control: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help=f"degree, an estimator or none; repeat it. By default {', '.join(CONTROLS)}.",
        ),
    ] = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
) -> None:
    """Cluster genes by information value, and test the clusters against gene sets."""
    estimator = ordering.estimator(estimator_name)
    graph = inputs.read(file, (aid.Graph,))
    sets = aid_bio.read_gene_sets(gene_sets, aspect=aspect, encoding=inputs.encoding)
    with workers.started() as jobs:
        found = aid_bio.enrich(
            graph,
            sets,
            estimator=estimator,
            controls=[name for name in control or CONTROLS if name != "none"],
            clusters=clusters,
            min_size=min_size,
            alpha=alpha,
            **ordering.keywords,
            jobs=jobs,
        )
    cli.note_node_order(estimator, ordering.summary.get("relabelings"))
    plot.save(found)
    show = show or ("significant" if output.style == "table" else "tests")
    result: Result = found if show == "tests" else getattr(found, show)()
    if show == "significant" and not len(result):
        if output.style == "table":
            output.write(Table({"finding": [_no_hits(found)]}, found.summary()))
            return
        notice(_no_hits(found))  # a program that reads CSV or JSON still gets its headings
    if output.style == "table" and show in ("significant", "tests"):
        notice("CSV and JSON also list the genes behind each test.")
        narrow = {name: column for name, column in result.columns().items() if name != "genes"}
        result = Table(narrow, result.summary())
    output.write(result)


def _no_hits(found: aid_bio.Enrichment) -> str:
    q = found.columns()["q"]
    return (
        f"No gene set is enriched in any cluster: none of the {len(q):,} tests has q at most "
        f"{found.options['alpha']:g}, and the least q is {min(q):.2g}. --show tests lists them all."
    )


@cli.listed_under("Which parts matter?")
def timecourse(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="A network per time, earliest first.")
    ],
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    switches: Annotated[
        bool, typer.Option("--switches", help="List only the genes whose class changes.")
    ] = False,
    estimator_name: cli.PerturbingEstimatorOption = None,
) -> None:
    """Follow each gene's information value through the networks of several times."""
    estimator = ordering.estimator(estimator_name)
    with workers.started() as jobs:
        graphs, failures = _read_graphs(files, inputs, jobs)
        if failures:  # a missing time would change which genes switch
            raise typer.Exit(cli.BAD_INPUT)
        found = aid_bio.time_course(graphs, estimator=estimator, **ordering.keywords, jobs=jobs)
    cli.note_node_order(estimator, ordering.summary.get("relabelings"))
    plot.save(found)
    shown = slice(len(found.switches) if switches else None)
    output.write(Table({name: it[shown] for name, it in found.columns().items()}, found.summary()))


@cli.listed_under("How complex is this?")
def landscape(
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Folders of networks, or their files.")
    ],
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    perturbation: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
) -> None:
    """Place networks by their complexity and reprogrammability."""
    estimator = ordering.estimator(estimator_name)
    with workers.started() as jobs:
        graphs, failures = _read_graphs(files_in(paths), inputs, jobs)
        if graphs:
            found = aid_bio.landscape(
                graphs,
                perturbation=perturbation,
                estimator=estimator,
                **ordering.keywords,
                jobs=jobs,
            )
            cli.note_node_order(estimator, ordering.summary.get("relabelings"))
            plot.save(found)
            output.write(found)
    if failures:
        raise typer.Exit(cli.BAD_INPUT)


def _read_graphs(
    files: Sequence[str], inputs: cli.Inputs, jobs: int | None
) -> tuple[dict[str, aid.Object], int]:
    """The graphs under short names, and how many inputs were reported as holding none."""
    objects, failures = inputs.read_many(files, (aid.Graph,), jobs=jobs)
    graphs = {name: obj for name, obj in objects.items() if isinstance(obj, aid.Graph)}
    for name in objects.keys() - graphs.keys():
        notice(f"Error: {name} holds no network. Remove it, or try --as graph.")
    named = dict(zip(short_names(list(graphs)), graphs.values(), strict=True))
    return {**named}, failures + len(objects) - len(graphs)
