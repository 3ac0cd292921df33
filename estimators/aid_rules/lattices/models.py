"""Rules of lattices that a user can run and save, apart from the data that they came from."""

from __future__ import annotations

import json
import os
from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from aid_rules.lattices.wiring import Lattice, Layout, Term, flat_bytes
from aidcore import InputError, LimitError, Object, OptionError, Stack, String
from aidcore.extend import Array, Source, atomic_write, check_count

FORMAT_VERSION = 1
MOST_CELLS = 2**29

_STEP_DIMENSIONS = {"string": 0, "matrix": 1, "evolution": 1, "frames": 2}


@dataclass(frozen=True, repr=False)
class Model(ABC):
    """A recurrence or a cellular automaton, as `aidcore.explain` or `read_model` gives it.

    Attributes
    ----------
    text : str
        The rule in words.
    layout : {"string", "matrix", "evolution", "frames"}
        What it runs on. A step adds a symbol, a row, a row or a frame.
    alphabet : tuple
        The symbols.
    """

    text: str
    layout: Layout
    alphabet: tuple[Any, ...]

    def run(self, start: Any, steps: int) -> Array:
        """Continue some cells by the rule.

        Parameters
        ----------
        start : array_like
            The symbols, rows or frames so far, or a single row or frame.
        steps : int
            How many to add.

        Returns
        -------
        numpy.ndarray
            The start, and then the new cells.
        """
        if isinstance(start, Object):
            start = np.array(start.alphabet)[start.cells()] if _is_flat(start) else start.to_numpy()
        shape = (len(start),) if isinstance(start, str) else np.shape(start)
        symbols = start if isinstance(start, str) else np.ravel(start)
        cells = String(symbols, alphabet=self.alphabet).cells().reshape(shape)
        dimensions = _STEP_DIMENSIONS[self.layout]
        if not cells.size or cells.ndim - dimensions not in (0, 1):
            raise InputError(
                f"The start has shape {cells.shape}, but each step of this rule has {dimensions} "
                "dimension(s). Give one step, or several along a first axis."
            )
        cells = cells.reshape(-1, *cells.shape[cells.ndim - dimensions :])
        added = self._continued(cells, check_count("steps", steps)).data
        return np.asarray(np.array(self.alphabet)[np.concatenate([cells, added])])

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the model as JSON, which `read_model` opens.

        Parameters
        ----------
        path : str or path
            A name that ends in .json.
        """
        if not os.fspath(path).lower().endswith(".json"):
            raise OptionError(f"This model is saved as JSON, not as {path}. End the name in .json.")
        document = {"format_version": FORMAT_VERSION, "model": type(self).__name__, **asdict(self)}
        with atomic_write(path) as stream:
            stream.write(json.dumps(document).encode() + b"\n")

    def _continued(self, cells: Array, steps: int) -> np.ma.MaskedArray[Any, Any]:
        """The steps that follow `cells`, whose first axis counts steps. Guesses are masked."""
        lattice = Lattice(self.layout, (len(cells) + steps,), cells.shape[1:], self.alphabet)
        if lattice.size > MOST_CELLS:
            raise LimitError(
                f"That makes {lattice.size:,} cells, past the limit of {MOST_CELLS:,}. "
                "Ask for fewer steps."
            )
        whole, guessed = np.zeros((2, lattice.size), np.uint8)
        whole[: cells.size] = flat_bytes(cells)
        self._fill(lattice, whole, guessed, cells.size)
        added = np.ma.masked_array(whole[cells.size :], guessed[cells.size :].astype(bool))
        return added.reshape(steps, *cells.shape[1:])

    @abstractmethod
    def _fill(self, lattice: Lattice, cells: Array, guessed: Array, first: int) -> None:
        """Compute the flat cells from `first` on, and mark those that are guessed."""

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Model {self.text}>"


def _is_flat(obj: Object) -> bool:
    return not isinstance(obj, Stack)


@dataclass(frozen=True, repr=False)
class LocalRule(Model):
    """Each cell is the entry of `table` at its context: the weighted sum of the `terms`."""

    terms: tuple[Term, ...]
    modulus: int
    border: int
    table: tuple[int, ...]
    unseen: tuple[int, ...]
    """The contexts whose entries are guesses."""

    def _fill(self, lattice: Lattice, cells: Array, guessed: Array, first: int) -> None:
        seen = np.ones(len(self.table), np.uint8)
        seen[list(self.unseen)] = 0
        wiring = lattice.wiring(self.terms, self.border, self.modulus)
        wiring.run(cells, guessed, first, np.array(self.table, np.uint8), seen, lattice.step_size)


@dataclass(frozen=True, repr=False)
class Counter(Model):
    """The numbers first, first + step, ..., each in `width` digits, less the first `skipped`."""

    width: int
    skipped: int
    lowest_first: bool
    first: int
    step: int

    def digits(self, count: int) -> Array:
        """The first `count` cells."""
        base, numbers = len(self.alphabet), -(-(count + self.skipped) // self.width)
        values = (self.first + self.step * np.arange(numbers, dtype=np.int64)) % base**self.width
        digits = np.empty((numbers, self.width), np.uint8)
        for place in range(self.width):
            values, digits[:, place if self.lowest_first else -1 - place] = np.divmod(values, base)
        return digits.ravel()[self.skipped : self.skipped + count]

    def _fill(self, lattice: Lattice, cells: Array, guessed: Array, first: int) -> None:
        cells[first:] = self.digits(len(cells))[first:]


def read_model(path: str | os.PathLike[str]) -> Model:
    """Open a recurrence or an automaton that ``aid explain --save`` wrote.

    Parameters
    ----------
    path : str or path
        The JSON file. For a .bnet file, use `aid_boolean.BooleanNetwork.read`.

    Returns
    -------
    Model
        The rule, ready to run.
    """
    source = Source.open(path)
    try:
        fields = json.loads(source.text)
        if (version := fields.pop("format_version")) > FORMAT_VERSION:
            raise InputError(f"{source.name} has format version {version}. Upgrade aidcore.")
        kind: Any = {"LocalRule": LocalRule, "Counter": Counter}[fields.pop("model")]
        if "terms" in fields:
            fields["terms"] = [Term(*term) for term in fields["terms"]]
        model: Model = kind(**{k: tuple(v) if type(v) is list else v for k, v in fields.items()})
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"{source.name} is no saved model ({type(error).__name__}: {error}). "
            "Write one with aid explain --save model.json."
        ) from None
    return model
