"""Reading objects from files, in Python."""

import os
from collections.abc import Sequence
from typing import Any

from aidcore.errors import OptionError
from aidcore.files.loading import load, only
from aidcore.files.options import ReadOptions
from aidcore.files.reporting import report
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
    alphabet: str | Sequence[Any] | None = None,
    group: str | int | Sequence[str | int] | None = None,
    per_column: bool = False,
    drop_missing: bool = False,
    axis: int | None = None,
    node_order: str | None = None,
    dates: bool = False,
    quiet: bool = False,
    **unknown: object,
) -> Object:
    """Read the object in a file.

    The format, compression and encoding are known from the contents. One line on standard error
    says how the file was read. The options are those of the command line.

    Parameters
    ----------
    path : str or path
        The file, or ``-`` for standard input.
    kind, as_ : {"string", "matrix", "graph", "spacetime", "stack"}, optional
        What the file holds. A stack is made of all its strings or matrices.
    directed : bool, optional
        Whether edges have a direction.
    columns : str, int or sequence, optional
        Names or numbers from 1, as ``"2,1"`` or ``(2, 1)``: an edge list's source, target and
        perhaps weight; the one column of a series or of strings; or the columns of a matrix.
    weights : int, optional
        Make edge weights count, in this many levels.
    symbolize : str, optional
        For real values "median", "threshold=X", "quantiles=N", "uniform=N" or "difference". For
        letters their classes, as in "classes=AG,CT".
    fold_case : bool, optional
        Take names and letters that differ only in case for the same.
    header, row_labels : bool, optional
        Whether a table's first row, or first column, holds names.
    skip : int, optional
        The number of lines above a table.
    delimiter, encoding, input_format : str, optional
        What would otherwise be detected.
    sheet, record : str or int, optional
        A workbook's sheet, or one of a file's objects, by name or number from 1.
    alphabet : str or sequence, optional
        The symbols that strings and matrices may have, as "ACGT", "left,right" or a list.
    group : str, int or sequence, optional
        The columns of a long table that tell whose each row is. Each group gives one string.
    per_column : bool, optional
        Symbolize each column of a matrix by its own cuts.
    drop_missing : bool, optional
        Leave out and count the rows that lack a value. By default they are refused.
    axis : int, optional
        The axis, from 0, that counts the matrices in an array of three or more dimensions.
    node_order : {"natural", "appearance"}, optional
        The order of an edge list's nodes: sorted by name, or as the lines first mention them.
    dates : bool, optional
        Label the values of a series by the column of dates beside it, instead of by position.
    quiet : bool, optional
        Withhold the line on standard error.
    **unknown
        Refused, with the nearest option's name.

    Returns
    -------
    Object
        The file's one object. For a file of several, see `record` and `read_all`.

    Examples
    --------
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
        alphabet=alphabet,
        group=group,
        per_column=per_column,
        drop_missing=drop_missing,
        axis=axis,
        node_order=node_order,
        dates=dates,
        **unknown,
    )
    return read_one(path, options, quiet=quiet)


def read_all(
    path: str | os.PathLike[str], *, quiet: bool = False, **options: Any
) -> dict[str, Object]:
    """Read every object in a file: its records, rows, groups, sheets or arrays.

    Parameters
    ----------
    path : str or path
        The file, or ``-`` for standard input.
    quiet : bool, optional
        Withhold the line on standard error.
    **options
        Those of `read`.

    Returns
    -------
    dict
        Each object under its name, in the order of the file.

    Examples
    --------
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
