"""`aid complexity`."""

from typing import Annotated, Any

import numpy as np
import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.batches import estimate_groups
from aidcore.calculus.collection import Collection
from aidcore.calculus.grouping import on_one_alphabet, on_own_alphabets
from aidcore.calculus.surrogate_tests import DEFAULT_COUNT, Surrogates, draw_for_each, statistics
from aidcore.cli.batches import beside_own_columns, report_errors
from aidcore.objects.symbolizing import Signal
from aidcore.registry.lookup import DEFAULT_ESTIMATOR
from aidcore.results.tables import Columns, Table


@cli.listed_under("How complex is this?")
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
    surrogates: Annotated[
        str | None,
        typer.Option(
            metavar="KIND",
            help="Test whether each series is simpler than its surrogates: shuffle, markov, "
            "markov=ORDER or phase.",
        ),
    ] = None,
    surrogate_count: Annotated[
        int, typer.Option(metavar="N", help="How many surrogates to draw of each series.")
    ] = DEFAULT_COUNT,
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
    asked = (
        None if surrogates is None else Surrogates.of(surrogates, surrogate_count, ordering.seed)
    )
    if asked is not None:
        if options or (inputs.symbolize and (inputs.alphabet or inputs.per_column)):
            raise aid.OptionError(
                "--surrogates tests each series by itself. Leave out --given and --order, and with "
                "--symbolize also --alphabet and --per-column. For channels, use --each-column."
            )
        kinds = (*kinds, Signal)
        summary |= {"surrogates": surrogates, "count": asked.count, "seed": asked.seed}
    with workers.started() as jobs:
        batch, failures = inputs.read_batch(files, kinds, jobs=jobs)
        collection = Collection(batch.objects, batch.names)
        if batch.alphabet is None:
            groups = on_own_alphabets(collection, (aid.Object,))
        else:
            groups = on_one_alphabet(collection, (aid.Object,), batch.alphabet)
        bits, normalized, errors = estimate_groups(
            groups, len(batch), estimator, jobs, normalized=given is None, options=options
        )
        figures: Columns = {"complexity": bits}
        if given is None:
            sizes = np.empty(len(batch))
            for group in groups:
                sizes[group.positions] = group.like.bits
            figures |= {"normalized": normalized, "causal_content": sizes - bits}
        if asked is not None:
            drawn, refused = draw_for_each([it.object for it in batch], asked, estimator, jobs)
            figures |= statistics(bits, drawn)
            errors = refused | errors
    report_errors(batch, errors)
    valued = np.delete(np.arange(len(batch)), list(errors))
    if len(valued):
        figures = {heading: np.take(values, valued) for heading, values in figures.items()}
        output.write(Table(beside_own_columns(batch, valued, figures), summary))
    if failures or errors:
        raise typer.Exit(cli.BAD_INPUT)
