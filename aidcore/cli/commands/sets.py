"""`aid sets`."""

from typing import Annotated, Any

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.ranking import Ranking
from aidcore.registry.lookup import resolve
from aidcore.results.tables import Table


@cli.listed_under("Which parts matter?")
def sets(
    file: cli.FileArgument,
    ranking: Ranking,
    ordering: cli.Ordering,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    size: Annotated[
        int | None,
        typer.Option(metavar="N", help="The largest set to list (2) or to compare with."),
    ] = None,
    element: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="A member of one set to value; an edge is A,B. Repeat it."
        ),
    ] = None,
    perturbation_name: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
) -> None:
    """Value every small set of elements, or one set and its coherence."""
    if element and plot.path:
        raise aid.OptionError("One set makes no figure. Leave out --plot or --element.")
    estimator = ordering.estimator(estimator_name)
    obj = inputs.read(file, ordering.kinds(cli.usable_kinds(perturbation_name, estimator)))
    _, perturbation, _ = resolve(obj, perturbation_name, estimator)
    if not element:
        with workers.started() as jobs:
            largest = 2 if size is None else size
            found = aid.powerset_spectrum(
                obj, perturbation, estimator, size=largest, **ordering.keywords, jobs=jobs
            )
        plot.save(found)
        output.write(ranking.arrange(found, output))
        return
    labels = list(perturbation.elements(obj))
    known = {_spelled(label[::-1]): label[::-1] for label in labels if isinstance(label, tuple)}
    known |= {_spelled(label): label for label in labels}
    members = [known.get(text, text) for text in element]
    with workers.started() as jobs:
        options: dict[str, Any] = ordering.keywords | {"jobs": jobs}
        value = aid.set_value(obj, members, perturbation, estimator, **options)
        is_coherent = aid.is_coherent(obj, members, perturbation, estimator, size=size, **options)
    summary = {"perturbation": str(perturbation), "estimator": str(estimator), **ordering.summary}
    summary["set"] = " ".join(element)
    output.write(Table({"value": [value], "coherent": [is_coherent]}, summary))


def _spelled(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)
