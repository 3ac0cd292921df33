"""The .cnet of BNS and CANA: numbered nodes, each with its inputs and rows of a truth table."""

import re
from collections import Counter
from dataclasses import dataclass, field

from aid_boolean.formats.bnet import lines_of
from aid_boolean.formats.model import Model, multi_valued
from aid_boolean.rules import Formula, Operator
from aidcore import InputError, LimitError

MOST_NODES = 2**20

_OPENING = re.compile(r"(?:\s*+#[^\n]*+)*+\s*\.v[ \t]+\d+\s")
_ANY = "-2"
"""BNS and CANA each have a mark for an input whose state does not matter."""


@dataclass
class _Table:
    node: int
    inputs: list[int]
    rows: dict[str, str] = field(default_factory=dict)

    def formula(self, names: list[str]) -> Formula | None:
        """On where a row says so. A node with neither inputs nor rows keeps its state."""
        if not self.inputs and not self.rows:
            return None
        inputs = [names[index] for index in self.inputs]
        terms: list[str | bool | Operator] = [False]
        for states in (states for states, result in self.rows.items() if result == "1"):
            terms.append(True)
            for name, state in zip(inputs, states, strict=True):
                if state not in _ANY:
                    terms += [name, *[Operator("not", 1)] * (state == "0"), Operator("and", 2)]
            terms.append(Operator("or", 2))
        return Formula(tuple(terms), tuple(inputs))


def recognises(text: str) -> bool:
    return bool(_OPENING.match(text))


def parse(text: str, name: str) -> Model:
    file, number = _File(), 1
    try:
        for number, line in lines_of(text):  # noqa: B007 (the error names the line)
            if line.split()[0] == ".e":
                break
            file.add(line.split())
        file.check_whole()
    except LimitError as error:
        raise LimitError(f"{name}, line {number}: {error}") from None
    except ValueError as error:
        raise InputError(f"{name}, line {number}: {error}") from None
    names = _distinct(file.names)
    rules = {node: file.tables[index].formula(names) for index, node in enumerate(names)}
    free = "a node without a table is a free input, as in CANA (for BNS's constant, add the row 0)"
    changed = [new for old, new in zip(file.names, names, strict=True) if old != new]
    shared = f"nodes that share a label have their numbers added: {', '.join(changed[:10])}"
    return Model(rules, (free,) * (None in rules.values()) + (shared,) * bool(changed))


def _distinct(labels: list[str]) -> list[str]:
    """The format tells nodes apart by number, so several may have one label."""
    counts, names = Counter(labels), []
    for number, name in enumerate(labels, 1):
        if counts[name] > 1:
            while name in counts:
                name += f"_{number}"
            counts[name] = 1
        names.append(name)
    return names


class _File:
    def __init__(self) -> None:
        self.names: list[str] = []
        self.tables: dict[int, _Table] = {}
        self._table: _Table | None = None

    def add(self, words: list[str]) -> None:
        match words:
            case [".v", count] if not self.names and re.fullmatch("[0-9]{1,30}", count):
                if int(count) > MOST_NODES:
                    raise LimitError(
                        f"declares more nodes than the limit of {MOST_NODES:,}. Check the file."
                    )
                self.names = [str(number + 1) for number in range(int(count))]
            case [".l", node, *label] if label:
                self.names[self._node(node)] = " ".join(label)
            case [".n", node, count, *inputs] if count == str(len(inputs)):
                self._table = _Table(self._node(node), list(map(self._node, inputs)))
                if self.tables.setdefault(self._table.node, self._table) is not self._table:
                    raise ValueError(f"node {node} already has a table. Keep one.")
            case [*states, result] if self._table and not words[0].startswith("."):
                self._add_row(self._table, "".join(states), result)
            case _:
                raise ValueError(
                    "expected '.v NODES', '.l NODE NAME', '.n NODE COUNT INPUTS...' or a row such "
                    "as '01 1'. The file may be truncated."
                )

    def _node(self, word: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", word) or not 1 <= int(word) <= len(self.names):
            raise ValueError(
                f"{word[:30]!r} is not among the {len(self.names):,} nodes that .v declares."
            )
        return int(word) - 1

    def _add_row(self, table: _Table, states: str, result: str) -> None:
        if states and re.fullmatch("[2-9]", result):
            raise ValueError(multi_valued(self.names[table.node], result))
        if (
            len(states) != len(table.inputs)
            or states.strip("01" + _ANY)
            or result not in ("0", "1")
        ):
            raise ValueError(
                f"expected 0, 1 or - for each of {len(table.inputs):,} inputs, and then 0 or 1. "
                "The file may be truncated."
            )
        if table.rows.setdefault(states, result) != result:
            raise ValueError("an earlier row gives the other result. Keep one.")

    def check_whole(self) -> None:
        if not self.names or len(self.tables) < len(self.names):
            raise ValueError(
                f"{len(self.tables):,} of {len(self.names):,} nodes have a line with .n. "
                "The file may be truncated."
            )
