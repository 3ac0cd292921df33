"""What the writers of strings and matrices share."""

import unicodedata

import numpy as np

import aidcore as aid
from aidcore.extend import Array, printable

Grid = aid.Matrix | aid.SpaceTime
Dense = aid.String | Grid

GRIDS: tuple[type[aid.Object], ...] = (aid.Matrix, aid.SpaceTime)


def words(obj: Dense | aid.Stack) -> list[str]:
    """The symbols of the alphabet that are not numbers."""
    return [symbol for symbol in obj.alphabet if isinstance(symbol, str)]


def symbols(obj: Dense) -> Array:
    """The symbols themselves, in a byte each where they fit."""
    alphabet = np.array(obj.alphabet)
    fits_byte = not words(obj) and alphabet.min() >= 0 and alphabet.max() < 256
    return np.asarray((alphabet.astype(np.uint8) if fits_byte else alphabet)[obj.cells()])


def is_labelled(obj: Dense) -> bool:
    return any(not isinstance(obj.labels(axis), range) for axis in range(len(obj.shape)))


def note_losses(obj: Dense, losses: list[str], *, labels_kept: bool = False) -> None:
    if not labels_kept and is_labelled(obj):
        losses.append("labels")
    if isinstance(obj, aid.SpaceTime):
        losses.append("that rows are time steps (read it --as spacetime)")
    if len(obj.alphabet) > 2 and len(np.unique(obj.cells())) < len(obj.alphabet):
        losses.append("the symbols of the alphabet that no longer occur")


def text_obstacle(written: str, *, is_altered: bool) -> str | None:
    """Why a text file cannot hold these symbols."""
    is_kept = unicodedata.normalize("NFC", printable(written)) == written
    return (
        None if is_kept and not is_altered else "text would not keep some of its symbols. Use .npy"
    )


def number_obstacle(obj: aid.Object) -> str | None:
    """Why a format of numbers cannot hold a matrix."""
    return "its symbols are not numbers. Use .npy" if isinstance(obj, Grid) and words(obj) else None
