"""`aid benchmark`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli


@cli.listed_under("Which estimators and plugins are there?")
def benchmark(
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    workers: cli.Workers,
    estimators: Annotated[
        list[str] | None,
        typer.Option(
            "--estimator",
            "-e",
            metavar="NAME[:key=value,...]",
            help="Repeat it. By default all, or with --network the one that an audit uses.",
        ),
    ] = None,
    tasks: Annotated[
        list[str] | None,
        typer.Option("--task", metavar="NAME[:ORDER]", help="Repeat it; by default all of --list."),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="Only 6 trials of each task.")] = False,
    network: Annotated[
        str | None,
        typer.Option("--network", metavar="FILE", help="Run the network tasks on this network."),
    ] = None,
    budget: Annotated[
        float | None,
        typer.Option(
            "--budget",
            metavar="SECONDS",
            help="For one estimator on one task: by default 60, 15 with --quick and 300 with "
            "--network. With inf, nothing runs in a child process.",
        ),
    ] = None,
    listing: Annotated[bool, typer.Option("--list", help="List the tasks, and stop.")] = False,
    seed: cli.SeedOption = 0,
) -> None:
    """Score estimators on tasks whose answers are known."""
    from aid_benchmark import running, suite

    if listing:
        output.write(suite.described(tasks or None))
        return
    if network is None and inputs != cli.Inputs():
        raise aid.OptionError("The options for reading belong to --network FILE. Give one.")
    graph = None if network is None else inputs.read(network, (aid.Graph,))
    with workers.started() as jobs:
        scores = running.run(
            estimators or None,
            tasks=tasks or None,
            quick=quick,
            network=graph,
            budget=budget,
            seed=seed,
            jobs=jobs,
        )
    output.write(scores)
    plot.save(scores)
