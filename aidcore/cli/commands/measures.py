"""`aid measures`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.registry.lookup import PERTURBING_ESTIMATOR
from aidcore.results.tables import Table


def measures(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    workers: cli.Workers,
    perturbation: cli.PerturbationOption = None,
    estimator: cli.EstimatorOption = PERTURBING_ESTIMATOR,
    relabelings: cli.RelabelingsOption = None,
    deficiency: Annotated[
        bool, typer.Option("--deficiency", help="Add the distances from a MAR graph.")
    ] = False,
    rewirings: Annotated[
        int | None, typer.Option(metavar="N", help="Add a z-score against N rewirings.")
    ] = None,
    sensitivity: Annotated[
        bool, typer.Option("--sensitivity", help="List each element's sensitivity instead.")
    ] = False,
    seed: cli.SeedOption = 0,
) -> None:
    """Measure reprogrammability, and the distance from randomness."""
    method = aid.estimator(estimator)
    graph_only = relabelings or deficiency or rewirings is not None
    if sensitivity and graph_only:
        raise aid.OptionError("--sensitivity prints a table of its own. Ask for it separately.")
    obj = inputs.read(file, (aid.Graph,) if graph_only else cli.usable_kinds(perturbation, method))
    with workers.started() as jobs:
        if sensitivity:
            output.write(aid.sensitivity(obj, perturbation, method, jobs=jobs))
            return
        found = aid.spectrum(
            obj, perturbation, method, relabelings=relabelings, seed=seed, jobs=jobs
        )
        columns, summary = aid.reprogrammability(found).columns(), found.summary()
        if deficiency:
            columns |= aid.randomness_deficiency(obj, perturbation, method, jobs=jobs).columns()
        if rewirings is not None:
            test = aid.rewiring_test(obj, method, rewirings=rewirings, seed=seed, jobs=jobs)
            columns, summary = columns | test.columns(), summary | test.summary()
    output.write(Table(columns, summary))
