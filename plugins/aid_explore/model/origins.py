"""Where an exploration's first object comes from, and the code that makes it again."""

import base64
import zlib
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import cloudpickle
import numpy as np

import aidcore as aid
from aidcore.extend import ReadOptions, check_count, counted, printable, read_bytes

MOST_SPELLED_BYTES = 20_000
"""A longer file stands in the script packed, not line by line."""
MOST_CELLS = 2**22
"""The largest evolution that a rule is run for, in case of a typing error."""


class Origin(ABC):
    """An input."""

    @abstractmethod
    def load(self) -> tuple[aid.Object, str]:
        """The object, and a line on how it was read."""

    @abstractmethod
    def code(self) -> str:
        """Python that puts the same object in the variable `obj`."""

    def imports(self) -> list[str]:
        """The statements that `code` needs, besides the import of aidcore."""
        return []


@dataclass(frozen=True)
class Contents(Origin):
    """A file's contents or pasted text. The name is only a name: nothing is opened by it."""

    name: str
    data: bytes = field(repr=False)
    options: Mapping[str, Any] = field(default_factory=dict)
    """Fields of ReadOptions."""

    def load(self) -> tuple[aid.Object, str]:
        return read_bytes(self.name, self.data, ReadOptions(**self.options))

    def code(self) -> str:
        if len(self.data) > MOST_SPELLED_BYTES:
            data = _unpacking_code(self.data)
        else:
            lines = "".join(f"    {line!r}\n" for line in self.data.splitlines(keepends=True))
            data = f"(\n{lines})"
        options = ", ".join(f"{key}={value!r}" for key, value in self.options.items())
        return f"data = {data}\nobj, _ = read_bytes({self.name!r}, data, ReadOptions({options}))"

    def imports(self) -> list[str]:
        unpacking = ["import base64", "import zlib"] if len(self.data) > MOST_SPELLED_BYTES else []
        return [*unpacking, "from aidcore.extend import ReadOptions, read_bytes"]


@dataclass(frozen=True, eq=False)
class InMemory(Origin):
    """An object that was passed from Python."""

    obj: aid.Object

    def load(self) -> tuple[aid.Object, str]:
        return self.obj, f"From Python: {printable(str(self.obj))}."

    def code(self) -> str:
        # No file format keeps every kind of label, and a pickle opens in later releases too.
        return f"obj = pickle.loads({_unpacking_code(cloudpickle.dumps(self.obj))})"

    def imports(self) -> list[str]:
        return ["import base64", "import pickle", "import zlib"]


def _unpacking_code(data: bytes) -> str:
    """An expression that gives these bytes."""
    return f"zlib.decompress(base64.b64decode({base64.b64encode(zlib.compress(data)).decode()!r}))"


@dataclass(frozen=True)
class Evolution(Origin):
    """A run of a cellular automaton."""

    rule: int
    first_row: str
    steps: int
    radius: int = 1
    states: int = 2

    def load(self) -> tuple[aid.Object, str]:
        rule = aid.Rule(self.rule, radius=self.radius, states=self.states)
        _check_cells(len(self.first_row), check_count("steps", self.steps) + 1)
        line = (
            f"Rule {rule} of radius {self.radius} and {self.states} states, run for "
            f"{counted(self.steps, 'step')} on a ring of {counted(len(self.first_row), 'cell')}."
        )
        return rule.run(self.first_row, self.steps), line

    def code(self) -> str:
        rule = f"aid.Rule({self.rule!r}, radius={self.radius!r}, states={self.states!r})"
        return f"obj = {rule}.run({self.first_row!r}, {self.steps!r})"


def single_cell(width: int) -> str:
    """A first row with one live cell in its middle."""
    _check_cells(check_count("The width", width, least=1), 1)
    return "1".center(width, "0")


def random_cells(width: int, states: int, seed: int) -> str:
    """A first row of cells drawn uniformly."""
    _check_cells(check_count("The width", width, least=1), 1)
    symbols = min(check_count("states", states, least=2), 10)
    return "".join(map(str, np.random.default_rng(seed).integers(symbols, size=width)))


def _check_cells(width: int, rows: int) -> None:
    if width * rows > MOST_CELLS:
        raise aid.LimitError(
            f"The evolution would be past the page's limit of {MOST_CELLS:,} cells. "
            "Take fewer cells or steps, or run the rule in Python and open its file."
        )


@dataclass(frozen=True)
class KnownGraph(Origin):
    """A graph that networkx holds or builds."""

    description: str
    generator: str
    arguments: tuple[int, ...] = ()

    def load(self) -> tuple[aid.Object, str]:
        import networkx as nx

        return aid.Graph(getattr(nx, self.generator)(*self.arguments)), self.description

    def code(self) -> str:
        return f"obj = aid.Graph(nx.{self.generator}({', '.join(map(repr, self.arguments))}))"

    def imports(self) -> list[str]:
        return ["import networkx as nx"]


def _blemished_board() -> bytes:
    cells = (np.indices((16, 16)) // 2).sum(axis=0) % 2
    cells[5, 9] ^= 1
    return "".join(" ".join(map(str, row)) + "\n" for row in cells).encode()


EXAMPLES: dict[str, Origin] = {
    "Les Misérables": KnownGraph(
        "Example: the characters of Les Misérables, joined if they meet (Knuth, 1993).",
        "les_miserables_graph",
    ),
    "Karate club": KnownGraph(
        "Example: the ties among the members of a karate club (Zachary, 1977).",
        "karate_club_graph",
    ),
    "Two cliques and a bridge": KnownGraph(
        "Example: two cliques of 8 nodes, joined by one edge.", "barbell_graph", (8, 0)
    ),
    "A string with a flaw": Contents("example string", b"01" * 17 + b"1" + b"01" * 12),
    "A matrix with a flaw": Contents("example matrix", _blemished_board(), {"kind": "matrix"}),
    "Rule 30": Evolution(30, single_cell(61), 30),
}
