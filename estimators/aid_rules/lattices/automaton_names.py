"""The names by which users know cellular automata: rule 110, rule 30R, B3/S23."""

from typing import Any, NamedTuple

import numpy as np

import aidcore as aid
from aid_rules.lattices import wording
from aid_rules.lattices.program import LocalProgram
from aidcore.extend import Array

_LARGEST_NUMBERED_TABLE = 2**7
"""Past this the Wolfram number tells a reader nothing."""
_MOST_LISTED = 8
_SECOND_ORDER = "second order: exclusive or with the cell two steps earlier"


class _Table(NamedTuple):
    """A rule's outcome for each of some neighbourhoods."""

    outcomes: Array
    seen: Array
    is_second_order: bool


def describe(program: LocalProgram) -> tuple[str, str | None]:
    """The rule's name, and the part of it that the data leave open."""
    named = _life_like(program) if program.lattice.layout == "frames" else _numbered(program)
    text, doubt = named or (wording.equation(program), wording.unseen_text(program))
    alphabet = program.lattice.alphabet
    if named and alphabet != tuple(range(len(alphabet))):
        text += f", with {', '.join(f'{it} as {at}' for at, it in enumerate(alphabet))}"
    return text + wording.border_text(program), doubt


def model(program: LocalProgram) -> Any:
    """A `Rule` for one dimension and first order, and otherwise a `Model`."""
    found = _line_table(program) if program.lattice.layout == "evolution" else None
    if found is None or found[1].is_second_order or program.form.border >= 0:
        return program.local_rule  # a Rule cannot run these
    return aid.Rule.from_table(found[1].outcomes, states=program.lattice.symbols)


def _numbered(program: LocalProgram) -> tuple[str, str | None] | None:
    found = _line_table(program)
    if found is None or len(found[0]) > _LARGEST_NUMBERED_TABLE:
        return None
    neighbourhoods, table = found
    rule = aid.Rule.from_table(table.outcomes, states=program.lattice.symbols)
    text = f"rule {rule}" + (f"R, {_SECOND_ORDER}" if table.is_second_order else "")
    text += f", radius {rule.radius}" if rule.radius > 1 else ""
    text += f", {rule.states} states" if rule.states > 2 else ""
    unseen = ["".join(map(str, each)) for each in neighbourhoods[~table.seen].tolist()]
    return text, _listed(unseen)


def _line_table(program: LocalProgram) -> tuple[Array, _Table] | None:
    """Every neighbourhood of a row, in Wolfram's order, and the rule's outcome for each."""
    states, radius = program.lattice.symbols, max([1, *(abs(it.left) for it in program.terms)])
    if states ** (2 * radius + 1) > 2**17:
        return None
    neighbourhoods = np.indices((states,) * (2 * radius + 1)).reshape(2 * radius + 1, -1).T
    contexts = np.zeros(len(neighbourhoods), np.int64)
    for term in program.terms:
        contexts += (term.back == 1) * term.weight * neighbourhoods[:, radius - term.left]
    table = _table_at(program, contexts)
    return None if table is None else (neighbourhoods, table)


def _life_like(program: LocalProgram) -> tuple[str, str | None] | None:
    """The counts of live neighbours at which a cell is born and survives, if only they matter."""
    last_step = [term for term in program.terms if term.back == 1]
    own = sum(term.weight for term in last_step if not (term.up or term.left))
    neighbours = [term for term in last_step if term.up or term.left]
    counted = [each for each in program.form.inputs if len(each.terms) > 1]
    if program.lattice.symbols != 2 or len(counted) != 1 or len(counted[0].terms) < len(neighbours):
        return None
    counts = np.arange(len(neighbours) + 1)
    table = _table_at(program, np.add.outer([0, own], neighbours[0].weight * counts))
    if table is None:
        return None
    born, surviving = ("".join(map(str, counts[row > 0])) for row in table.outcomes * table.seen)
    text = f"B{born}/S{surviving}" + ("V" if len(neighbours) == 4 else "")
    unseen = [f"{'BS'[state]}{count}" for state, count in np.argwhere(~table.seen).tolist()]
    return text + (f", {_SECOND_ORDER}" if table.is_second_order else ""), _listed(unseen)


def _table_at(program: LocalProgram, contexts: Array) -> _Table | None:
    """The outcomes at contexts of the last step. None if the step before has no usual part."""
    earlier = [term for term in program.terms if term.back == 2]
    outcomes, seen = program.table[contexts], program.seen[contexts]
    if not earlier:
        return _Table(outcomes, seen, is_second_order=False)
    if program.lattice.symbols != 2 or len(earlier) > 1 or earlier[0].up or earlier[0].left:
        return None
    # Fredkin's construction: with the earlier cell on, every outcome is the opposite.
    others = contexts + earlier[0].weight
    implied, seen_too = 1 - program.table[others], program.seen[others]
    if (seen & seen_too & (outcomes != implied)).any():
        return None
    return _Table(np.where(seen, outcomes, implied), seen | seen_too, is_second_order=True)


def _listed(unseen: list[str]) -> str | None:
    if len(unseen) > _MOST_LISTED:
        return f"{len(unseen)} neighbourhoods never occurred"
    return f"the data never show the case {', '.join(unseen)}" if unseen else None
