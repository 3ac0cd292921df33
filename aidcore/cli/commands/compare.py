"""`aid compare`."""

from typing import Annotated

import numpy as np
import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.batches import beside_own_columns
from aidcore.files.reader import Batch
from aidcore.support.text import notice


@cli.listed_under("How complex is this?")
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
    one_alphabet: Annotated[
        bool, typer.Option("--one-alphabet", help="Put all objects on the symbols of them all.")
    ] = False,
    correlations: Annotated[
        bool, typer.Option("--correlations", help="Print rank correlations between estimators.")
    ] = False,
) -> None:
    """Compare estimators on several objects, or on the spectrum of one."""
    estimators = [aid.estimator(name) for name in estimator_names] if estimator_names else None
    batch, failures = None, 0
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
            batch, failures = inputs.read_batch(files, ordering.kinds((aid.Object,)), jobs=jobs)
            found = aid.compare(
                dict(zip(batch.names, batch.objects, strict=True)),
                estimators,
                normalized=normalized,
                alphabet=batch.alphabet,
                one_alphabet=one_alphabet,
                **ordering.keywords,
                jobs=jobs,
            )
    if correlations and len(found.items) < 2:
        notice("A correlation needs several objects, or --spectra.")
    if found.items or not failures:
        plot.save(found)
        if correlations:
            output.write(found.correlations())
        else:
            output.write(found if batch is None else _with_own_columns(found, batch))
    if failures:
        raise typer.Exit(cli.BAD_INPUT)


def _with_own_columns(found: aid.Comparison, batch: Batch) -> aid.Table:
    figures = {name: cells for name, cells in found.columns().items() if name != "object"}
    rows = np.repeat(np.arange(len(batch)), len(found.estimators))
    return aid.Table(beside_own_columns(batch, rows, figures), found.summary())
