"""`aid complexity`."""

from typing import Annotated, Any

import typer

import aidcore as aid
from aidcore import cli
from aidcore.calculus.complexity import normalize
from aidcore.registry.lookup import DEFAULT_ESTIMATOR
from aidcore.results.tables import Table
from aidcore.runtime.parallel import run_parallel
from aidcore.runtime.progress import progress_task
from aidcore.support.text import notice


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
    condition = None if given is None else inputs.read(given, kinds)
    rows: dict[str, dict[str, Any]] = {}
    with workers.started() as jobs:
        objects, failures = inputs.read_many(files, kinds, jobs=jobs)
        tasks = ((obj, estimator, condition, ordering) for obj in objects.values())
        with progress_task("complexity", len(objects)) as advance:
            results = run_parallel(_figures, tasks, jobs=jobs)
            for name, figures in zip(objects, results, strict=True):
                if isinstance(figures, aid.AidError):
                    notice(f"Error: {name}: {figures}")
                    failures += 1
                else:
                    rows[name] = {"object": name, **figures}
                advance(1)
    if rows:
        headings = next(iter(rows.values()))
        columns: dict[str, Any] = {key: [row[key] for row in rows.values()] for key in headings}
        summary: dict[str, Any] = {"estimator": str(estimator), "given": given}
        if ordering.summary:
            summary |= ordering.summary | {"seed": ordering.seed}
        output.write(Table(columns, summary))
    if failures:
        raise typer.Exit(cli.BAD_INPUT)


def _figures(
    obj: aid.Object, estimator: aid.Estimator, given: aid.Object | None, ordering: cli.Ordering
) -> dict[str, float] | aid.AidError:
    """The error comes back as a value, so that one object does not cost the others' results."""
    try:
        bits = aid.complexity(obj, estimator, given=given, **ordering.keywords)
        if given is not None:
            return {"complexity": bits}
        normalized = normalize(estimator, obj, bits)
    except aid.AidError as error:
        return error
    return {"complexity": bits, "normalized": normalized, "causal_content": obj.bits - bits}
