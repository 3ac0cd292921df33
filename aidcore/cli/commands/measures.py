"""`aid measures`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.results.tables import Table


@cli.listed_under("How complex is this?")
def measures(
    file: cli.FileArgument,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    workers: cli.Workers,
    perturbation: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
    deficiency: Annotated[
        bool, typer.Option("--deficiency", help="Add the distances from a MAR graph.")
    ] = False,
    rewirings: Annotated[
        int | None, typer.Option(metavar="N", help="Add a z-score against N rewirings.")
    ] = None,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="List each element's sensitivity instead.")
    ] = False,
) -> None:
    """Measure reprogrammability, and the distance from randomness."""
    estimator = ordering.estimator(estimator_name)
    has_null_model = deficiency or rewirings is not None
    if sensitivity and has_null_model:
        raise aid.OptionError("--sensitivity prints a table of its own. Ask for it separately.")
    kinds = (aid.Graph,) if has_null_model else cli.usable_kinds(perturbation, estimator)
    obj = inputs.read(file, ordering.kinds(kinds))
    # --relabelings alone averages the spectrum, and leaves the null models in the given order.
    of_null_models = ordering.keywords
    if ordering.order == "given":
        of_null_models["relabelings"] = None
    with workers.started() as jobs:
        if sensitivity:
            output.write(
                aid.sensitivity(obj, perturbation, estimator, **ordering.keywords, jobs=jobs)
            )
            return
        found = aid.spectrum(obj, perturbation, estimator, **ordering.keywords, jobs=jobs)
        columns, summary = aid.reprogrammability(found).columns(), found.summary()
        if deficiency:
            distances = aid.randomness_deficiency(
                obj, perturbation, estimator, **of_null_models, jobs=jobs
            )
            columns |= distances.columns()
        if rewirings is not None:
            test = aid.rewiring_test(
                obj, estimator, rewirings=rewirings, **of_null_models, jobs=jobs
            )
            columns, summary = columns | test.columns(), summary | test.summary()
    output.write(Table(columns, summary))
