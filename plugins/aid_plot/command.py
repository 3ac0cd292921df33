"""`aid report`."""

import shlex
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import aidcore as aid
from aid_plot.reports import page
from aid_plot.survey import survey
from aidcore import cli
from aidcore.extend import atomic_write, notice


@cli.listed_under("Look")
def report(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    workers: cli.Workers,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="By default standard output or, on a terminal, NAME-report.html.",
        ),
    ] = None,
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="By default FILE.")] = None,
    perturbation: cli.PerturbationOption = None,
    estimator_name: cli.PerturbingEstimatorOption = None,
    order: cli.OrderOption = "given",
    relabelings: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Average over N node orders: by default 4 to 64; 0 for the given one."
        ),
    ] = None,
    seed: cli.SeedOption = 0,
) -> None:
    """Write an HTML page with a network's audit, and any object's values and baselines."""
    ordering = cli.Ordering(order, relabelings or None, seed)
    estimator, name = (
        ordering.estimator(estimator_name),
        "input" if file == "-" else Path(file).name,
    )
    if output is None:
        output = f"{name.partition('.')[0]}-report.html" if sys.stdout.isatty() else "-"
    if output != "-":
        if Path(output).suffix.lower() not in (".html", ".htm", ""):
            raise aid.OptionError(f"A report is HTML. End the name {output} with .html.")
        cli.check_destination(output)
    obj = inputs.read(file, ordering.kinds(cli.usable_kinds(perturbation, estimator)))
    with workers.started() as jobs:
        found = survey(obj, perturbation, estimator, order, relabelings, seed, jobs)
    settings = {
        "perturbation": found.spectrum.perturbation,
        "estimator": estimator,
        "order": order,
        "relabelings": found.spectrum.options.get("relabelings", 0),
        "seed": seed,
    }
    # The page is made to be shared, so it names the file without its folder.
    words = ["aid", "report", file if file == "-" else name, *_input_flags(inputs)]
    words += [word for key, value in settings.items() for word in (f"--{key}", str(value))]
    title = title or ", ".join(str(part) for part in (name, inputs.sheet, inputs.record) if part)
    html = page(found, title, seed, shlex.join(words)).encode()
    if output == "-":
        sys.stdout.buffer.write(html)
        sys.stdout.flush()
        return
    with atomic_write(output) as stream:
        stream.write(html)
    notice(f"Wrote {output}.")


def _input_flags(inputs: cli.Inputs) -> list[str]:
    words = []
    for name, value in asdict(inputs).items():
        flag = "as" if name == "kind" else name.replace("_", "-")
        if value is getattr(cli.Inputs(), name):
            continue
        if value is False:
            words.append("--undirected" if name == "directed" else f"--no-{flag}")
        else:
            words += [f"--{flag}"] if value is True else [f"--{flag}", str(value)]
    return words
