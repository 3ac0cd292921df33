"""`aid explain`."""

from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.cli.predictions import cell_lines
from aidcore.results.tables import Table
from aidcore.support.text import notice

SHOWN_EXCEPTIONS = 10
"""In a table for people. CSV and JSON have them all."""

_FAMILY_BY_SUFFIX = {".bnet": "network"}


@cli.listed_under("What made it?")
def explain(
    file: cli.FileArgument,
    inputs: cli.Inputs,
    output: cli.Output,
    plot: cli.Plot,
    mechanism: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Search only recurrence, automaton or network."),
    ] = None,
    predict: Annotated[
        int, typer.Option(min=0, metavar="N", help="Run the rule N symbols, rows or frames on.")
    ] = 0,
    save: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Write the model: a network as .bnet, others as .json."),
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", help="The most threads to use.")
    ] = None,
) -> None:
    """Find the rule behind a sequence, a matrix, frames or the runs of a system."""
    if save is not None:
        cli.check_destination(save)
        # Only a network can be written as one, even where a shorter rule exists.
        mechanism = mechanism or _FAMILY_BY_SUFFIX.get(save[-5:].lower())
    found = aid.explain(_read(inputs, file), mechanism, jobs=jobs)
    if found.note:
        notice(found.note)
    if save is not None:
        found.save(save)
    plot.save(found)
    output.write(_findings(found, predict, is_for_people=output.style == "table"))


def _read(inputs: cli.Inputs, file: str) -> aid.Object:
    """A file is read as runs, unless --as or --alphabet shows that it is one plain object."""
    if inputs.kind is not None or inputs.alphabet is not None:
        return inputs.read(file)
    return inputs.read_runs(file)


def _findings(found: aid.Explanation, steps: int, *, is_for_people: bool) -> Table:
    """One table of the rules, the exceptions and the prediction."""
    rules = found.columns()
    rows = [("rule", *each) for each in zip(rules["rule"], rules["open"], strict=True)]
    misread, exceptions = set(found.misread), found.exceptions
    shown = exceptions[:SHOWN_EXCEPTIONS] if is_for_people else exceptions
    rows += [("misread" if it in misread else "changed", str(it), None) for it in shown]
    if len(shown) < len(exceptions):
        rows.append(("...", f"{len(exceptions) - len(shown):,} more, with --format csv", None))
    if steps and found.mechanism:
        lines = cell_lines(found.predict(steps), found.data.alphabet)
        rows += [("prediction", line, None) for line in lines]
    columns = {name: [row[at] for row in rows] for at, name in enumerate(("item", "text", "open"))}
    if is_for_people and not any(columns["open"]):
        del columns["open"]
    summary = found.summary() | ({"note": None} if is_for_people else {})
    return Table({**columns}, summary | {"mechanism": found.mechanism or "none"})
