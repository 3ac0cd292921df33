"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from aidcore.errors import OptionError


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Write a file whole or not at all, as ``with atomic_write(path) as stream``.

    Parameters
    ----------
    path : str or path
        The file to make or replace.

    Yields
    ------
    binary stream
        Its contents replace the file once the block ends without error.
    """
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as stream:  # a device or pipe cannot be replaced
                yield stream
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OptionError(
            f"Cannot write {path}: {error.strerror or error}. Choose a file in a writable folder."
        ) from error


def check_destination(path: str) -> None:
    """Refuse a hopeless output path before the work rather than after it.

    Parameters
    ----------
    path : str
        The file that will be written. It needs a folder that exists and may be written to.
    """
    if os.path.isdir(path) or not path or path.endswith(os.sep):
        raise OptionError(f"Cannot write {path}: it is a folder. Name a file.")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    folder = os.path.dirname(os.path.realpath(path))
    if not os.path.isdir(folder):
        raise OptionError(f"Cannot write {path}: its folder does not exist. Create it first.")
    if not os.access(folder, os.W_OK) or (os.path.exists(path) and not os.access(path, os.W_OK)):
        raise OptionError(f"Cannot write {path}: permission denied. Choose another place.")
