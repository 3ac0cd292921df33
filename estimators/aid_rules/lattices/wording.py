"""A rule of a lattice as an equation, for the rules that have no better-known name."""

import math

import numpy as np

from aid_rules import formulas
from aid_rules.lattices.program import LocalProgram
from aid_rules.lattices.wiring import COLUMN, OPEN, ROW, SCALE, WRAPPED
from aidcore.extend import counted

CELLS = {"string": "x[n]", "matrix": "x[i, j]", "evolution": "x[t, j]", "frames": "x[t, i, j]"}

_MOST_FORMULA_INPUTS = 5
_MOST_SHOWN_ENTRIES = 64


def equation(program: LocalProgram) -> str:
    """The rule as a formula where one is short, and otherwise as a table."""
    cell, inputs, alphabet = CELLS[program.lattice.layout], program.form.inputs, _symbols(program)
    if not inputs:
        return f"{cell} = {alphabet[program.table[0]]}"
    is_boolean = len(alphabet) == 2 and all(each.values == 2 for each in inputs)
    if program.form.coefficients is not None:
        right = _sum(program, program.form.coefficients)
    elif is_boolean and len(inputs) <= _MOST_FORMULA_INPUTS and not _is_period(program):
        formula = formulas.from_table(range(len(inputs)), program.table, program.seen)
        names = [it.text if it.text.endswith("]") else f"({it.text})" for it in inputs]
        right = formulas.spelled(_positions_last(formula, names), names)
    else:
        return f"{cell} = {_table(program)}"
    if right == inputs[0].text or program.lattice.alphabet == tuple(range(len(alphabet))):
        return f"{cell} = {right}"
    return f"{cell} = {right}, with {', '.join(f'{it} as {at}' for at, it in enumerate(alphabet))}"


def _symbols(program: LocalProgram) -> list[str]:
    return [str(symbol) for symbol in program.lattice.alphabet]


def _is_period(program: LocalProgram) -> bool:
    return all(term.kind in (ROW, COLUMN) for term in program.terms)


def _positions_last(formula: formulas.Formula, names: list[str]) -> formulas.Formula:
    """Turn "(n % 2) ^ x[n // 2]" around."""
    if formula[-1] == formulas.XOR and names[formula[0] >> 1].startswith("("):
        return (*formula[1:-1], formula[0], formulas.XOR)
    return formula


def _sum(program: LocalProgram, coefficients: tuple[int, ...]) -> str:
    pairs = zip(coefficients, program.form.inputs, strict=True)
    parts = [each.text if factor == 1 else f"{factor} * {each.text}" for factor, each in pairs]
    parts += [str(program.table[0])] if program.table[0] else []
    if program.modulus == 2 or parts == [program.form.inputs[0].text]:
        return " ^ ".join(parts)
    return f"({' + '.join(parts)}) % {program.modulus}"


def _table(program: LocalProgram) -> str:
    inputs, alphabet = program.form.inputs, _symbols(program)
    lookup = f"T[{', '.join(each.text for each in inputs)}]"
    if len(program.table) > _MOST_SHOWN_ENTRIES:
        return f"{lookup}, with a table T of {len(program.table):,} entries"
    entries = np.where(program.seen, np.array(alphabet)[program.table], "?")
    entries = entries.reshape([each.values for each in inputs])
    separator = "" if all(len(symbol) == 1 for symbol in alphabet) else " "
    read = [(term.kind, term.divisor) for term in program.terms]
    if program.lattice.layout == "string" and read == [(COLUMN, read[0][1]), (SCALE, read[0][1])]:
        images = zip(alphabet, map(separator.join, entries.T.tolist()), strict=True)
        listed = ", ".join(f"{symbol} -> {image}" for symbol, image in images)
        return f"T[{inputs[1].text}][{inputs[0].text}], the substitution T: {listed}"
    return f"{lookup}, with T = {_nested(entries.tolist(), separator)}"


def _nested(entries: list[object], separator: str) -> str:
    inner = [_nested(each, separator) for each in entries if isinstance(each, list)]
    return f"[{', '.join(inner)}]" if inner else separator.join(map(str, entries))


def border_text(program: LocalProgram) -> str:
    """What lies past the edge, where the rule reads there. A string only has a start."""
    border = program.form.border
    if program.lattice.layout == "string" or not any(it.up or it.left for it in program.terms):
        return ""
    if border in (WRAPPED, OPEN):
        return ", wrapped borders" if border == WRAPPED else ", open borders"
    return f", borders fixed at {program.lattice.alphabet[border]}"


def unseen_text(program: LocalProgram) -> str | None:
    """How much of the table the data leave open."""
    unseen = int((~program.seen).sum())
    if not unseen:
        return None
    size = math.prod(each.values for each in program.form.inputs)
    return f"of its {size:,} contexts, {counted(unseen, 'context')} never occurred"


def shifted(letters: str, *amounts: int) -> str:
    """An index such as "i - 1, j + 2": each letter less its amount."""
    return ", ".join(
        f"{letter} {'-' if amount > 0 else '+'} {abs(amount)}" if amount else letter
        for letter, amount in zip(letters, amounts, strict=True)
    )
