"""Reading a file as observations over time."""

import os
from dataclasses import replace

import numpy as np

from aidcore.errors import InputError, OptionError
from aidcore.files.dispatch import read_source
from aidcore.files.options import ReadOptions
from aidcore.files.source import Source
from aidcore.objects import Matrix, SpaceTime
from aidcore.objects.observations import as_runs
from aidcore.objects.runs import Runs
from aidcore.support.text import notice


def read_runs(path: str | os.PathLike[str], options: ReadOptions) -> Runs:
    """The runs in a file. Its sheets, layers or members are further runs of the same variables."""
    if (options.scale or 1) > 1 or str(options.symbolize).strip().startswith("ordinal"):
        raise OptionError("Runs take no --scale or ordinal patterns. Use a cut, such as median.")
    source = Source.open(path, encoding=options.encoding)
    # The values are cut only once they are together, so that a symbol means the same in every run.
    plain = replace(
        options, kind=None, kinds=(Runs, SpaceTime), symbolize=None, per_column=False, alphabet=None
    )
    found = list(read_source(source, plain))
    notes = list(dict.fromkeys(note for reading in found for note in reading.notes))
    try:
        objects = [reading.object for reading in found]
        runs = as_runs(objects[0] if len(objects) == 1 else objects)
        if options.symbolize:
            runs = _symbolized(runs, options, notes)
    except InputError as error:
        raise source.error(str(error)) from None
    if options.alphabet is not None:
        notes.append("ignored --alphabet, which applies to strings and matrices")
    notice("; ".join([f"{source.name}: read as {found[0].format}: {runs}", *notes]) + ".")
    return runs


def _symbolized(runs: Runs, options: ReadOptions, notes: list[str]) -> Runs:
    notes.append(f"symbolized {'each column ' * options.per_column}by {options.symbolize}")
    symbols = Matrix(options.symbolized(runs.values, notes, columns=runs.names))
    values = np.array(symbols.alphabet)[symbols.cells()]
    if len(values) == len(runs.values):
        return Runs(values, runs.names, runs.lengths)
    # Differences have one row fewer in each run, and none from one run to the next.
    return Runs(values[runs.rows_with_past() - 1], runs.names, runs.lengths[runs.lengths > 1] - 1)
