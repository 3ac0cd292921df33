"""`aid report`."""

import io
import shlex
import sys
from contextlib import redirect_stderr
from dataclasses import fields
from pathlib import Path
from typing import Annotated

import typer

import aidcore as aid
from aid_plot.report_contents import Request, report_contents
from aid_plot.reports import page
from aidcore import cli
from aidcore.extend import Runs, atomic_write, notice


@cli.listed_under("Can I see it on a page?")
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
    order: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The node order; by default the audit's, structural."),
    ] = None,
    relabelings: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Average over N node orders: without --order random ones, or the given one for 0.",
        ),
    ] = None,
    seed: cli.SeedOption = 0,
) -> None:
    """Write an HTML page on a network's audit or the rule behind other data, with all values."""
    ordering = cli.Ordering(order or "given", relabelings or None, seed)
    kinds = ordering.kinds(cli.usable_kinds(perturbation, ordering.estimator(estimator_name)))
    name = "input" if file == "-" else Path(file).name
    output = _destination(output, name)
    obj, runs = _read(file, inputs, kinds)
    with workers.started() as jobs:
        request = Request(perturbation, estimator_name, order, relabelings, seed, jobs)
        found = report_contents(obj, request, runs)
    # The page is made to be shared, so it names the file without its folder.
    words = ["aid", "report", file if file == "-" else name, *_input_flags(inputs)]
    words += _analysis_flags(found.spectrum, seed)
    title = title or ", ".join(str(part) for part in (name, inputs.sheet, inputs.record) if part)
    html = page(found, title, seed, shlex.join(words)).encode()
    if output == "-":
        sys.stdout.buffer.write(html)
        sys.stdout.flush()
        return
    with atomic_write(output) as stream:
        stream.write(html)
    notice(f"Wrote {output}.")


def _destination(output: str | None, name: str) -> str:
    if output is None:
        output = f"{name.partition('.')[0]}-report.html" if sys.stdout.isatty() else "-"
    if output != "-":
        if Path(output).suffix.lower() not in (".html", ".htm", ""):
            raise aid.OptionError(f"A report is HTML. End the name {output} with .html.")
        cli.check_destination(output)
    return output


def _read(
    file: str, inputs: cli.Inputs, kinds: tuple[type[aid.Object], ...]
) -> tuple[aid.Object | Runs, Runs | None]:
    """What to analyse, and the same as `aid explain` reads it, so that both find one mechanism."""
    is_plain = inputs.kind is not None or inputs.alphabet is not None or kinds == (aid.Graph,)
    if inputs.group is not None and not is_plain:
        return inputs.read_runs(file), None
    if is_plain or file == "-":  # standard input can be read only once
        return inputs.read(file, kinds), None
    # Only the reading that is used says how it went.
    with redirect_stderr(io.StringIO()) as on_object:
        try:
            obj: aid.Object | aid.InputError = inputs.read(file, kinds)
        except aid.InputError as error:
            obj = error
    with redirect_stderr(io.StringIO()) as on_runs:
        try:
            runs = None if isinstance(obj, aid.Graph | aid.String) else inputs.read_runs(file)
        except aid.AidError:
            runs = None
    has_other_cells = runs is not None and isinstance(obj, aid.Object) and obj.shape != runs.shape
    if runs is not None and (len(runs.lengths) > 1 or has_other_cells):
        sys.stderr.write(on_runs.getvalue())
        return runs, None
    sys.stderr.write(on_object.getvalue())
    if isinstance(obj, aid.InputError):
        raise obj
    return obj, runs


def _analysis_flags(spectrum: aid.Spectrum, seed: int) -> list[str]:
    settings = {
        "perturbation": spectrum.perturbation,
        "estimator": spectrum.estimator,
        "order": spectrum.options.get("order", "given"),
        "relabelings": spectrum.options.get("relabelings", 0),
        "seed": seed,
    }
    return [word for key, value in settings.items() for word in (f"--{key}", str(value))]


def _input_flags(inputs: cli.Inputs) -> list[str]:
    words = []
    for option in fields(inputs):
        value = getattr(inputs, option.name)
        flag, _, opposite = option.metadata["flag"].partition("/")
        if value is option.default:
            continue
        if isinstance(value, bool):
            words.append(flag if value else opposite)
        else:
            words += [flag, str(value)]
    return words
