"""The files that a user can take away."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import aidcore as aid
from aid_explore.model.exploration import Course, Runner
from aid_explore.model.script import script_of
from aid_explore.model.settings import Settings
from aidcore import cli


class Download(NamedTuple):
    name: str
    data: bytes


def download(what: str, course: Course, run: Runner) -> Download:
    """The present "object", its whole "table", or the "script"."""
    if what == "object":
        return run(_object_file, course.state.obj)
    if what == "table":
        return run(_table_file, course.state.obj, course.settings)
    return Download("repeat_steps.py", script_of(course).encode())


def _object_file(obj: aid.Object) -> Download:
    suffix = "graphml" if isinstance(obj, aid.Graph) else "txt" if len(obj.shape) == 1 else "csv"
    return _written(f"object.{suffix}", lambda path: aid.write(obj, path))


def _table_file(obj: aid.Object, settings: Settings) -> Download:
    first, *others = (
        aid.spectrum(obj, settings.perturbation, estimator, **settings.ordering).columns()
        for estimator in settings.estimators
    )
    for other in others:
        first |= {f"{name} ({settings.second})": other[name] for name in ("value", "class", "rank")}
    return _written("values.csv", lambda path: cli.Output("csv", path).write(aid.Table(first)))


def _written(name: str, write: Callable[[str], None]) -> Download:
    with tempfile.TemporaryDirectory() as folder:
        write(str(path := Path(folder, name)))
        return Download(name, path.read_bytes())
