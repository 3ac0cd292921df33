"""Options that several commands share."""

import dataclasses
import functools
import inspect
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_type_hints

import typer

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Object
from aidcore.registry.lookup import as_perturbation
from aidcore.runtime.parallel import check_jobs, cluster
from aidcore.support.text import notice

BAD_INPUT = 2
INTERRUPTED = 130

EstimatorOption = Annotated[
    str,
    typer.Option(
        "--estimator",
        "-e",
        metavar="NAME[:key=value,...]",
        help="How to estimate complexity; `aid plugins` lists the names.",
    ),
]
PerturbationOption = Annotated[
    str | None,
    typer.Option(
        "--perturbation",
        "-p",
        metavar="NAME",
        help="What to change, such as delete-node, delete-edge or flip; see `aid plugins`.",
    ),
]
SeedOption = Annotated[
    int, typer.Option("--seed", min=0, metavar="N", help="Seed of any random choices.")
]
RelabelingsOption = Annotated[
    int | None,
    typer.Option("--relabelings", metavar="N", help="Average over N random node orders."),
]
OrderOption = Annotated[
    Literal["given", "degree", "rcm", "canonical", "search"],
    typer.Option("--order", help="The order of a graph's nodes."),
]


def usable_kinds(
    perturbation: str | None, estimator: Estimator | None = None
) -> tuple[type[Object], ...]:
    """The objects that a command with these options can take, for `Inputs.read`."""
    if perturbation is not None:
        return as_perturbation(perturbation).kinds
    return (Object,) if estimator is None else estimator.kinds


def note_node_order(estimator: Estimator | None, relabelings: int | None) -> None:
    """Say so if a graph's values come from one numbering, and another would give others."""
    if not relabelings and not (estimator and "relabel" in estimator.invariances):
        notice("These values depend on the node order; --relabelings 64 averages over orders.")


@dataclass(frozen=True)
class Workers:
    """Where parallel work runs. Use as ``with workers.started() as jobs``."""

    jobs: Annotated[
        int | None,
        typer.Option("--jobs", "-j", metavar="N", help="Parallel workers; -1 for all cores."),
    ] = None
    scheduler: Annotated[
        str | None,
        typer.Option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster."),
    ] = None

    @contextmanager
    def started(self) -> Iterator[int | None]:
        check_jobs(self.jobs)
        with ExitStack() as stack:
            if self.scheduler:
                stack.enter_context(cluster(self.scheduler))
            yield self.jobs


def with_groups_expanded(command: Callable[..., None]) -> Callable[..., None]:
    """Let typer see each parameter that is annotated with a dataclass as that class's fields."""
    hints = get_type_hints(command, include_extras=True)
    groups = {name: hint for name, hint in hints.items() if dataclasses.is_dataclass(hint)}
    parameters = [
        parameter.replace(kind=parameter.KEYWORD_ONLY, annotation=hints.get(name, str))
        for name, parameter in inspect.signature(command).parameters.items()
        if name not in groups
    ]
    for name, group in groups.items():
        field_hints = get_type_hints(group, include_extras=True)
        parameters += [
            inspect.Parameter(
                f"{name}_{field.name}",
                inspect.Parameter.KEYWORD_ONLY,
                default=field.default,
                annotation=field_hints[field.name],
            )
            for field in dataclasses.fields(group)
        ]

    @functools.wraps(command)
    def expanded(**arguments: Any) -> None:
        for name, group in groups.items():
            fields = [field.name for field in dataclasses.fields(group)]
            arguments[name] = group(**{key: arguments.pop(f"{name}_{key}") for key in fields})  # type: ignore[operator]
        command(**arguments)

    expanded.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    expanded.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return expanded
