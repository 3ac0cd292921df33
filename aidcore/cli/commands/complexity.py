"""`aid complexity`."""

from typing import Annotated, Any

import numpy as np
import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import on_one_alphabet, on_own_alphabets
from aidcore.cli.batches import beside_own_columns, report_errors
from aidcore.registry.lookup import DEFAULT_ESTIMATOR
from aidcore.results.tables import Columns, Table


@cli.listed_under("Measure")
def complexity(
    files: cli.FilesArgument,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    workers: cli.Workers,
    estimator_name: cli.EstimatorOption = DEFAULT_ESTIMATOR,
    given: Annotated[
        str | None,
        typer.Option("--given", metavar="FILE", help="Estimate C(object | this one) instead."),
    ] = None,
) -> None:
    """Estimate the complexity of each object, in bits."""
    estimator = aid.estimator(estimator_name)
    kinds = ordering.kinds(estimator.kinds)
    options: dict[str, Any] = ordering.keywords if ordering.summary else {}
    summary: dict[str, Any] = {"estimator": str(estimator), "given": given}
    if ordering.summary:
        summary |= ordering.summary | {"seed": ordering.seed}
    if given is not None:
        options["given"] = inputs.read(given, kinds)
    with workers.started() as jobs:
        batch, failures = inputs.read_batch(files, kinds, jobs=jobs)
        collection = Collection(batch.objects, batch.names)
        if batch.alphabet is None:
            groups = on_own_alphabets(collection, (aid.Object,))
        else:
            groups = on_one_alphabet(collection, (aid.Object,), batch.alphabet)
        found = estimate_groups(
            groups, len(batch), estimator, jobs, normalized=given is None, options=options
        )
    report_errors(batch, found.errors)
    figures: Columns = {"complexity": found.bits}
    if given is None:
        sizes = np.empty(len(batch))
        for group in groups:
            sizes[group.positions] = group.like.bits
        figures |= {"normalized": found.normalized, "causal_content": sizes - found.bits}
    valued = np.flatnonzero(~np.isnan(found.bits))
    if len(valued):
        figures = {heading: np.take(values, valued) for heading, values in figures.items()}
        output.write(Table(beside_own_columns(batch, valued, figures), summary))
    if failures or found.errors:
        raise typer.Exit(cli.BAD_INPUT)
