"""`aid compare`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.support.text import notice


def compare(
    files: cli.FilesArgument,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    estimator_names: Annotated[
        list[str] | None,
        typer.Option(
            "--estimator", "-e", metavar="NAME[:key=value,...]", help="Repeat it; by default all."
        ),
    ] = None,
    spectra: Annotated[
        bool, typer.Option("--spectra", help="Compare the information values of one object.")
    ] = False,
    perturbation: cli.PerturbationOption = None,
    normalized: Annotated[
        bool, typer.Option("--normalized", help="Give complexities from 0 to 1.")
    ] = False,
    correlations: Annotated[
        bool, typer.Option("--correlations", help="Print rank correlations between estimators.")
    ] = False,
) -> None:
    """Compare estimators on several objects, or on the spectrum of one."""
    estimators = [aid.estimator(name) for name in estimator_names] if estimator_names else None
    failures = 0
    with workers.started() as jobs:
        if spectra or perturbation or (ordering.relabelings and ordering.order == "given"):
            if len(files) > 1 or normalized:
                raise aid.OptionError("Spectra are compared for one FILE, without --normalized.")
            obj = inputs.read(files[0], ordering.kinds(cli.usable_kinds(perturbation)))
            found = aid.compare_spectra(
                obj, perturbation, estimators, **ordering.keywords, jobs=jobs
            )
            if isinstance(obj, aid.Graph):
                cli.note_node_order(None, ordering.summary.get("relabelings"))
        else:
            objects, failures = inputs.read_many(files, ordering.kinds((aid.Object,)), jobs=jobs)
            found = aid.compare(
                objects, estimators, normalized=normalized, **ordering.keywords, jobs=jobs
            )
    if correlations and len(found.items) < 2:
        notice("A correlation needs several objects, or --spectra.")
    if found.items or not failures:
        plot.save(found)
        output.write(found.correlations() if correlations else found)
    if failures:
        raise typer.Exit(cli.BAD_INPUT)
