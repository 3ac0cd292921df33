"""Reading objects from files, in Python."""

import os
from collections.abc import Sequence
from typing import Any

from aidcore.errors import OptionError
from aidcore.files.loading import load, only, report
from aidcore.files.options import ReadOptions
from aidcore.files.source import Source
from aidcore.objects import Object
from aidcore.support.checks import check_choice
from aidcore.support.text import notice


def read(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    as_: str | None = None,
    directed: bool | None = None,
    columns: str | Sequence[str | int] | int | None = None,
    weights: int | None = None,
    symbolize: str | None = None,
    fold_case: bool = False,
    header: bool | None = None,
    row_labels: bool | None = None,
    skip: int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    record: str | int | None = None,
    input_format: str | None = None,
    quiet: bool = False,
    **unknown: object,
) -> Object:
    """The object in a file, or on standard input for ``-``.

    The format, compression and encoding are known from the contents. One line on standard error
    says how the file was read, unless `quiet`. The options are those of the command line:

    - `kind` (or `as_`): "string", "matrix", "graph" or "spacetime".
    - `directed`: whether edges have a direction.
    - `columns`: names or numbers from 1, as ``"2,1"`` or ``(2, 1)``. An edge list's source, target
      and perhaps weight; the one column that is a string; or the columns of a matrix.
    - `weights`: make edge weights count, in this many levels.
    - `symbolize`: "median", "threshold=X", "quantiles=N" or "difference", for real values.
    - `fold_case`: take names and letters that differ only in case for the same.
    - `header`, `row_labels`: whether a table's first row, or first column, holds names.
    - `skip`: the number of lines above a table.
    - `delimiter`, `encoding`, `input_format`: what would otherwise be detected.
    - `sheet`, `record`: a workbook's sheet, or one of a file's objects, by name or number from 1.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "genes.csv")
    ...     _ = path.write_text("source,target\\nlexA,recA\\nlexA,uvrB\\n")
    ...     read(path, directed=True, quiet=True)
    <Graph of 3 nodes and 2 edges, directed>
    """
    options = _options(
        kind=kind,
        as_=as_,
        directed=directed,
        columns=columns,
        weights=weights,
        symbolize=symbolize,
        fold_case=fold_case,
        header=header,
        row_labels=row_labels,
        skip=skip,
        delimiter=delimiter,
        encoding=encoding,
        sheet=sheet,
        record=record,
        input_format=input_format,
        **unknown,
    )
    return read_one(path, options, quiet=quiet)


def read_all(
    path: str | os.PathLike[str], *, quiet: bool = False, **options: Any
) -> dict[str, Object]:
    """Every object in a file, by name: FASTA records, lines, sheets or arrays.

    The options are those of `read`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "genes.fasta")
    ...     _ = path.write_text(">one\\nGATT\\naca\\n>two\\nTAG\\n")
    ...     read_all(path, quiet=True)
    {'one': String('GATTACA'), 'two': String('TAG')}
    """
    checked = _options(**options)
    source = Source.open(path, encoding=checked.encoding)
    found = load(source, checked)
    if not quiet:
        notice(report(source.name, found))
    return {reading.name or source.name: reading.object for reading in found}


def read_one(path: str | os.PathLike[str], options: ReadOptions, *, quiet: bool = False) -> Object:
    source = Source.open(path, encoding=options.encoding)
    reading = only(source, load(source, options))
    if not quiet:
        notice(report(source.name, [reading]))
    return reading.object


_KEYWORDS = [*(name for name in ReadOptions.__dataclass_fields__ if name != "kinds"), "as_"]


def _options(**given: Any) -> ReadOptions:
    for key in given:
        check_choice("option", key, _KEYWORDS)
    alias, kind = given.pop("as_", None), given.pop("kind", None)
    if alias is not None and kind not in (None, alias):
        raise OptionError("kind and as_ are one option. Give only one of them.")
    return ReadOptions(kind=kind if alias is None else alias, **given)
