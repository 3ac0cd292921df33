"""The options that say how to read a file."""

import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

import typer

from aidcore.errors import AidError
from aidcore.files.loading import load, report
from aidcore.files.options import ReadOptions
from aidcore.files.reader import Reading
from aidcore.files.reading import read_one
from aidcore.files.source import STANDARD_INPUT, Source
from aidcore.objects import Object
from aidcore.registry.plugins import registry
from aidcore.runtime.parallel import run_parallel
from aidcore.support.text import notice, unique_names

FileArgument = Annotated[
    str, typer.Argument(metavar="FILE", help="The input; - for standard input.")
]
FilesArgument = Annotated[
    list[str], typer.Argument(metavar="FILE...", help="The inputs; - for standard input.")
]


def _option(flag: str, metavar: str | None, purpose: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=purpose, rich_help_panel="Options for reading")


@dataclass(frozen=True)
class Inputs:
    """How to read files."""

    kind: Annotated[
        str | None, _option("--as", "string|matrix|graph|spacetime", "What the file holds.")
    ] = None
    directed: Annotated[
        bool | None, _option("--directed/--undirected", None, "Whether edges have a direction.")
    ] = None
    columns: Annotated[
        str | None,
        _option(
            "--columns",
            "SOURCE,TARGET",
            "Names, or numbers from 1. A third is the weight; one alone is read as a string.",
        ),
    ] = None
    weights: Annotated[
        int | None, _option("--weights", "N", "Make edge weights count, in N levels.")
    ] = None
    symbolize: Annotated[
        str | None,
        _option(
            "--symbolize",
            "METHOD",
            "Turn real values into symbols: median, threshold=X, quantiles=N or difference.",
        ),
    ] = None
    fold_case: Annotated[
        bool, _option("--fold-case", None, "Merge names and letters that differ only in case.")
    ] = False
    header: Annotated[
        bool | None, _option("--header/--no-header", None, "Whether the first row holds names.")
    ] = None
    row_labels: Annotated[
        bool | None,
        _option("--row-labels/--no-row-labels", None, "Whether a matrix's rows start with names."),
    ] = None
    skip: Annotated[int | None, _option("--skip", "N", "Pass over N lines above a table.")] = None
    delimiter: Annotated[
        str | None, _option("--delimiter", "MARK", "tab, space, comma, semicolon or a character.")
    ] = None
    encoding: Annotated[
        str | None, _option("--encoding", "NAME", "The text's encoding, such as cp1250.")
    ] = None
    sheet: Annotated[
        str | None, _option("--sheet", "NAME", "A workbook's sheet, by name or number.")
    ] = None
    record: Annotated[
        str | None, _option("--record", "NAME", "One of a file's objects, by name or number.")
    ] = None
    input_format: Annotated[
        str | None, _option("--input-format", "NAME", "The reader to use; see `aid plugins`.")
    ] = None

    def read(self, path: str, kinds: tuple[type[Object], ...] = (Object,)) -> Object:
        """The one object in a file. Unless --as says otherwise, `kinds` settles any doubt."""
        return read_one(path, self._options(kinds))

    def read_many(
        self,
        paths: Sequence[str],
        kinds: tuple[type[Object], ...] = (Object,),
        *,
        jobs: int | None = None,
    ) -> tuple[dict[str, Object], int]:
        """Every object in these files by name, and how many files were reported as unreadable."""
        options = self._options(kinds)
        # Files are opened here: a worker may have neither this disk nor this standard input.
        tasks = ((_opened(path, options), options) for path in paths)
        outcomes = run_parallel(_loaded, tasks, jobs=jobs if len(paths) > 1 else 1)
        names, objects, failures = [], [], 0
        for path, found in zip(map(os.fspath, paths), outcomes, strict=True):
            if isinstance(found, AidError):
                notice(f"Error: {found}")
                failures += 1
                continue
            notice(report("standard input" if path == STANDARD_INPUT else path, found))
            names += [f"{path}:{each.name}" if each.name else path for each in found]
            objects += [each.object for each in found]
        return dict(zip(unique_names(names), objects, strict=True)), failures

    def _options(self, kinds: tuple[type[Object], ...]) -> ReadOptions:
        if self.input_format is not None:
            registry().find("reader", self.input_format)  # a mistake is then reported only once
        return ReadOptions(**asdict(self), kinds=tuple(kinds))


# Errors travel as values, so that one bad file does not cost the others' results.


def _opened(path: str, options: ReadOptions) -> Source | AidError:
    try:
        return Source.open(path, encoding=options.encoding)
    except AidError as error:
        return error


def _loaded(source: Source | AidError, options: ReadOptions) -> list[Reading] | AidError:
    try:
        return source if isinstance(source, AidError) else load(source, options)
    except AidError as error:
        return error
