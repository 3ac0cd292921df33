"""The functions that read a file from Python."""

import inspect
import os
from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeVar

from aidcore.errors import InputError, OptionError
from aidcore.files.compression import decompressed
from aidcore.files.dispatch import read_source
from aidcore.files.options import FileOptions, ReadOptions, documents_options, first_names
from aidcore.files.reader import names_of
from aidcore.files.reporting import report
from aidcore.files.source import Source
from aidcore.objects import Graph, Object
from aidcore.support.checks import check_choice
from aidcore.support.text import notice

Function = TypeVar("Function", bound=Callable[..., Any])


def _takes_options(function: Function) -> Function:
    """Show the options in a function's signature and docstring, for `help` and for completion."""
    signature = inspect.signature(function)
    path, *keywords, rest = signature.parameters.values()
    options = [
        option.replace(kind=option.KEYWORD_ONLY)
        for option in inspect.signature(FileOptions).parameters.values()
    ]
    parameters = [path, *options, *keywords, rest.replace(name="unknown")]
    function.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    return documents_options(function)


@_takes_options
def read(
    path: str | os.PathLike[str], *, as_: str | None = None, quiet: bool = False, **options: Any
) -> Object:
    """Read the object in a file.

    The format, compression and encoding are known from the contents. One line on standard error
    says how the file was read. The options are those of the command line.

    Parameters
    ----------
    path : str or path
        The file, or ``-`` for standard input.
    {options}
    as_ : str, optional
        Another name for `kind`.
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
    return read_one(path, _checked(as_=as_, **options), quiet=quiet)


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
    checked = _checked(**options)
    source = Source.open(path, encoding=checked.encoding)
    found = read_source(source, checked)
    if not quiet:
        notice(report(source.name, found))
    return {reading.name or source.name: reading.object for reading in found}


def read_bytes(name: str, data: bytes, options: ReadOptions) -> tuple[Object, str]:
    r"""Read the one object in a file's contents, as `aidcore.read` would, without opening a file.

    Parameters
    ----------
    name : str
        What messages call the file. Its suffix is a hint at the format.
    data : bytes
        The contents, which may be compressed.
    options : ReadOptions
        What the user has said about them.

    Returns
    -------
    tuple of Object and str
        The object, and the line that says how it was read.

    Examples
    --------
    >>> read_bytes("genes.csv", b"lexA,recA\nlexA,uvrB\n", ReadOptions(directed=True))[0]
    <Graph of 3 nodes and 2 edges, directed>
    """
    if not (data := decompressed(name, data)):
        raise InputError(f"{name}, line 1: the file is empty. Check what wrote it.")
    return _only_object(Source(name, data, options.encoding), options)


def read_one(path: str | os.PathLike[str], options: ReadOptions, *, quiet: bool = False) -> Object:
    """`read`, for options that are already checked."""
    obj, line = _only_object(Source.open(path, encoding=options.encoding), options)
    if not quiet:
        notice(line)
    return obj


def _only_object(source: Source, options: ReadOptions) -> tuple[Object, str]:
    """The object of a file that has to hold just one, and the line that says how it was read."""
    found = read_source(source, options)
    first = found[0]
    if len(found) > 1:
        how = "; ".join([first.format, *first.notes])
        together = "" if isinstance(first.object, Graph) else " Or take them all --as stack."
        raise source.error(
            f"holds {len(found):,} objects ({how}), and one is needed. Choose it with --record "
            f"NAME or NUMBER (in Python record=, or read_all): {first_names(names_of(found))}."
            f"{together}"
        )
    return first.object, report(source.name, [first])


def _checked(as_: str | None = None, kind: str | None = None, **given: Any) -> ReadOptions:
    for key in given:
        check_choice("option", key, [*(option.name for option in fields(FileOptions)), "as_"])
    if as_ is not None and kind not in (None, as_):
        raise OptionError("kind and as_ are one option. Give only one of them.")
    return ReadOptions(kind=kind if as_ is None else as_, **given)
