"""The files that a user can take away."""

import tempfile
from collections.abc import Callable
from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import NamedTuple

import aidcore as aid
from aid_explore.model.exploration import Runner, Session
from aid_explore.model.script import script_of
from aid_explore.model.settings import Settings
from aidcore import cli


class Download(NamedTuple):
    name: str
    data: bytes


def download(what: str, session: Session, run: Runner) -> Download:
    """The present "object", its whole "table", or the "script"."""
    if what == "object":
        return run(_object_file, session.state.obj)
    if what == "table":
        return run(_table_file, session.state.obj, session.settings)
    return Download("repeat_steps.py", script_of(session).encode())


def _object_file(obj: aid.Object) -> Download:
    write = partial(aid.write, obj)
    if isinstance(obj, aid.Graph):
        return _written("object.graphml", write)
    try:
        return _written("object.txt" if len(obj.shape) == 1 else "object.csv", write)
    except aid.OptionError:  # text holds no stack, and not every symbol
        return _written("object.npy", write)


def _table_file(obj: aid.Object, settings: Settings) -> Download:
    first, *others = (
        aid.spectrum(obj, settings.perturbation, estimator, **settings.ordering).columns()
        for estimator in settings.estimators
    )
    for other in others:
        first |= {f"{name} ({settings.second})": other[name] for name in ("value", "class", "rank")}
    return _written("values.csv", lambda path: cli.Output("csv", path).write(aid.Table(first)))


def _written(name: str, write: Callable[[str], None]) -> Download:
    # A writer's notices name the file, and the user knows nothing of this folder.
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        write(name)
        return Download(name, Path(name).read_bytes())
