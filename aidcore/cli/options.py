"""Options that several commands share."""

import dataclasses
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from aidcore.estimation.estimator import Estimator
from aidcore.objects import Graph, Object
from aidcore.ordering.choosing import Numberings, estimator_for
from aidcore.registry.lookup import as_perturbation
from aidcore.runtime.parallel import check_jobs, cluster
from aidcore.support.text import notice

EstimatorOption = Annotated[
    str,
    typer.Option(
        "--estimator",
        "-e",
        metavar="NAME[:key=value,...]",
        help="How to estimate complexity; `aid plugins` lists the names.",
    ),
]
PerturbingEstimatorOption = Annotated[
    str | None,
    typer.Option(
        "--estimator",
        "-e",
        metavar="NAME[:key=value,...]",
        help="How to estimate complexity; `aid plugins` lists the names. By default bdm-sliding, "
        "or with --order structural bdm-code-sliding.",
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
    typer.Option(
        "--relabelings",
        metavar="N",
        help="Draw N numberings of --order (32), or without it N random ones.",
    ),
]
OrderOption = Annotated[
    str,
    typer.Option(
        "--order",
        metavar="NAME",
        help="The order of a graph's nodes: structural, given, random, degree, rcm, canonical, "
        "search, or a plugin's. For an edge list also natural (by name) or appearance.",
    ),
]


def usable_kinds(
    perturbation: str | None, estimator: Estimator | None = None
) -> tuple[type[Object], ...]:
    """Tell which objects a command with these options can take.

    Parameters
    ----------
    perturbation : str or None
        The value of --perturbation.
    estimator : Estimator, optional
        The command's estimator.

    Returns
    -------
    tuple of type
        The classes to pass to `Inputs.read`.
    """
    if perturbation is not None:
        return as_perturbation(perturbation).kinds
    return (Object,) if estimator is None else estimator.kinds


def note_node_order(estimator: Estimator | None, relabelings: int | None) -> None:
    """Say so if a graph's values come from one numbering, and another would give others.

    Parameters
    ----------
    estimator : Estimator or None
        The estimator, or None for several.
    relabelings : int or None
        How many numberings were averaged over, if any.
    """
    if not relabelings and not (estimator and "relabel" in estimator.invariances):
        notice(
            "These values depend on the node order. --order structural follows the network's "
            "structure instead, as `aid audit` does; --relabelings 64 averages over random orders."
        )


@dataclass(frozen=True)
class Ordering:
    """The options that say how a graph's nodes are numbered.

    Parameters
    ----------
    order : str, optional
        The value of --order.
    relabelings : int, optional
        The value of --relabelings.
    seed : int, optional
        The value of --seed.
    """

    order: OrderOption = "given"
    relabelings: RelabelingsOption = None
    seed: SeedOption = 0

    @property
    def keywords(self) -> dict[str, Any]:
        """The options as keyword arguments of `aidcore.spectrum` and its like."""
        return dataclasses.asdict(self)

    @property
    def summary(self) -> dict[str, Any]:
        """What a result records of the options: nothing for the given order."""
        return Numberings.of(self.order, self.relabelings, self.seed, least=1).options

    def estimator(self, name: str | None) -> Estimator:
        """Make the estimator that perturbs under this order.

        Parameters
        ----------
        name : str or None
            The value of a `PerturbingEstimatorOption`.

        Returns
        -------
        Estimator
            The one named, or else the order's default.
        """
        return estimator_for(self.order, name)

    def kinds(self, otherwise: tuple[type[Object], ...]) -> tuple[type[Object], ...]:
        """Narrow the objects that a command can take to graphs, if an order is asked for.

        Parameters
        ----------
        otherwise : tuple of type
            What it takes without these options.

        Returns
        -------
        tuple of type
            The classes to pass to `Inputs.read`.
        """
        return (Graph,) if self.summary else otherwise


@dataclass(frozen=True)
class Workers:
    """The options that say where parallel work runs.

    Parameters
    ----------
    jobs : int, optional
        The value of --jobs.
    scheduler : str, optional
        The value of --scheduler.
    """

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
        """Connect to any cluster, as ``with workers.started() as jobs``.

        Yields
        ------
        int or None
            What to pass as ``jobs=`` within the block.
        """
        check_jobs(self.jobs)
        with ExitStack() as stack:
            if self.scheduler:
                stack.enter_context(cluster(self.scheduler))
            yield self.jobs
