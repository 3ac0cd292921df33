"""The search that recurrences and automata share: propose inputs, fit, mend, and propose again."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from aid_rules.lattices._mending import Mender
from aid_rules.lattices.program import Form, LocalProgram, Wording
from aid_rules.lattices.sampling import sample
from aid_rules.lattices.wiring import OPEN, Input, Lattice
from aid_rules.lengths import entropy
from aid_rules.search._contexts import Contexts
from aid_rules.search.inputs import best_inputs, best_pairs
from aidcore.extend import Array, Description, integer_bits, progress_task

TRIAL_CELLS = 2**16
TRIAL_STEPS = 4
"""Rules are compared on at least so many first cells and steps. The best is fitted to all."""

_BEAM_WIDTH = 2
_MOST_INPUTS = 7
_FITTED_SETS = 4
_MOST_ROUNDS = 3
_SWEPT_AT_ONCE = 2**17
"""Between two looks for Ctrl-C."""


@dataclass(frozen=True)
class RuleSpace:
    """The rules that a family offers for one lattice."""

    lattice: Lattice
    wording: Wording
    candidates: Sequence[Input]
    """The inputs from which a table's are chosen."""
    starts: Sequence[Sequence[Input]]
    """Sets of candidates that are worth trying whole."""
    groups: int
    table_bits: float
    """What it takes to say that the rule is a table, and which border it has."""
    borders: Sequence[int]
    """The first is assumed until the inputs are chosen."""

    def table(self, inputs: Iterable[Input]) -> Form:
        return Form(tuple(inputs), self.groups, self.table_bits, self.borders[0])


def best_description(
    space: RuleSpace,
    cells: Array,
    bits_to_beat: float,
    others: Sequence[Form] = (),
    least_steps: int = 0,
) -> Description | None:
    """The shortest description of flat `cells` by a table of candidates, or by one of `others`."""
    whole = space.lattice
    head = whole.head(max(-(-TRIAL_CELLS // whole.step_size), TRIAL_STEPS, least_steps))
    ranked = _ranked(space, head, cells[: head.size], others, bits_to_beat)
    if head.size == whole.size:
        return ranked[0] if ranked else None
    found = []
    for trial in ranked:
        share = _exceptions(trial) / head.size
        if entropy(min(share, 0.5)) * whole.size > 1.1 * bits_to_beat:
            break
        believed = cells
        if len(trial.misread):
            believed = _swept(_program(trial), whole, cells, cells, _costs(trial))
        description = _described(_program(trial).refitted(believed, whole), cells, believed)
        if share == 0 and len(description.changed):
            description = mended(description, cells)
        found.append(description)
        if _exceptions(description) <= 2 * share * whole.size:
            break  # the head did not mislead us
    return min(found, key=_bits, default=None)


def _ranked(
    space: RuleSpace, lattice: Lattice, cells: Array, others: Sequence[Form], bits_to_beat: float
) -> list[Description]:
    """The best few descriptions, shortest first.

    Misread cells favour rules with extra inputs, which see through the noise. Such a rule still
    mends well, and the mended cells then show the simpler one.
    """
    ranked: list[Description] = []
    believed, forms, done = cells, list(others), set[Form]()
    for _ in range(_MOST_ROUNDS):
        forms = list(dict.fromkeys([*forms, *_proposed_tables(space, lattice, believed)]))
        programs = (LocalProgram(form, lattice, believed, space.wording) for form in forms)
        fits = sorted((_described(each, cells, believed) for each in programs), key=_bits)
        hopeful = [each for each in _worth_mending(fits) if _hoped_bits(each) < bits_to_beat]
        tried = [_with_best_border(each, space.borders, cells) for each in hopeful]
        if not (tried := [each for each in tried if _program(each).form not in done]):
            break
        done.update(_program(each).form for each in tried)
        if _exceptions(tried[0]):
            tried = [mended(each, cells) for each in tried]
        ranked = sorted([*ranked, *tried], key=_bits)
        is_simple = len(_program(ranked[0]).form.inputs) <= 2 and not len(ranked[0].changed)
        if is_simple or not len(ranked[0].misread) or ranked[0].mended is believed:
            break
        believed = ranked[0].mended
    return ranked[:2]


def _worth_mending(fits: list[Description]) -> list[Description]:
    """The shortest, and if it has exceptions, each that is simpler than all the shorter ones."""
    chosen = fits[:1]
    for fit in fits[1:] if _exceptions(fits[0]) else ():
        if fit.program.bits < chosen[-1].program.bits and fit.bits < 2 * fits[0].bits:
            chosen.append(fit)
    return chosen


def _hoped_bits(fit: Description) -> float:
    """The bits if all goes well: each misread cell had broken the rule for all its readers too."""
    program = _program(fit)
    exception_bits = fit.bits - program.bits - fit.starting_bits
    return program.bits + exception_bits / (len(program.terms) + 1)


def _proposed_tables(space: RuleSpace, lattice: Lattice, cells: Array) -> list[Form]:
    """The best set of inputs of each size, as judged on a sample of the cells."""
    candidates = space.candidates
    if (sampled := sample(lattice, cells, candidates)) is None:
        return [space.table(())]
    values = np.array([each.values for each in candidates], np.int64)
    contexts = Contexts(sampled[0], values, sampled[1], lattice.symbols)
    costs = np.array([round(integer_bits(each.number)) + 2.0 for each in candidates])
    position = {each: at for at, each in enumerate(candidates)}
    starts = [tuple(sorted(position[each] for each in start)) for start in space.starts]
    pairs = best_pairs(contexts, costs, _BEAM_WIDTH)
    ranked = best_inputs(
        contexts, costs, width=_BEAM_WIDTH, most=_MOST_INPUTS, starts=starts + pairs
    )
    best_of_size: dict[int, tuple[int, ...]] = {}
    for inputs in ranked:
        best_of_size.setdefault(len(inputs), inputs)
        if not inputs or len(best_of_size) == _FITTED_SETS:
            break
    # The sample leaves the edges out, where one of the usual sets may do better than its rivals.
    usual = [inputs for inputs in ranked if inputs in starts and ranked[inputs] < ranked[()]][:1]
    chosen = dict.fromkeys([*best_of_size.values(), *usual])
    return [space.table(candidates[at] for at in inputs) for inputs in chosen]


def _with_best_border(fit: Description, borders: Sequence[int], cells: Array) -> Description:
    programs = (_program(fit).refitted(fit.mended, border=border) for border in borders[1:])
    fits = [fit, *(_described(each, cells, fit.mended) for each in programs)]
    # An open border is the weakest claim, so it comes last among equals.
    return min(fits, key=lambda each: (_bits(each), _program(each).form.border == OPEN))


def mended(description: Description, cells: Array) -> Description:
    """Take some exceptions as misread, if that is shorter: mend and refit by turns."""
    best, program = description, _program(description)
    if not program.terms or 3 * len(best.changed) > len(cells):
        return best  # no cell reads another, or the rule is too poor to tell what was misread
    costs = 5.0, 6.0  # at first a misreading is taken to be a little likelier than a change
    for _ in range(_MOST_ROUNDS):
        believed = _swept(program, program.lattice, cells, best.mended, costs)
        if np.array_equal(believed, best.mended):
            break
        program = program.refitted(believed)
        description = _described(program, cells, believed)
        if _bits(description) >= _bits(best):
            break
        best, costs = description, _costs(description)
    return best


def _costs(description: Description) -> tuple[float, float]:
    """The bits of one more misreading and of one more change, at the rates found so far."""
    choices = description.mended.size * (_program(description).lattice.symbols - 1)
    misread, changed = (len(each) + 0.5 for each in (description.misread, description.changed))
    return round(math.log2(choices / misread), 3), round(math.log2(choices / changed), 3)


def _swept(
    program: LocalProgram,
    lattice: Lattice,
    record: Array,
    believed: Array,
    costs: tuple[float, float],
) -> Array:
    """The believed cells after one more sweep of mending."""
    believed, wiring = (
        believed.copy(),
        lattice.wiring(program.terms, program.form.border, program.modulus),
    )
    mender = Mender(wiring, record, believed, program.table, lattice.symbols)
    with progress_task("mending", len(record)) as advance:
        for start in range(0, len(record), _SWEPT_AT_ONCE):
            mender.sweep(start, start + _SWEPT_AT_ONCE, *costs)
            advance(min(_SWEPT_AT_ONCE, len(record) - start))
    return believed


def _described(program: LocalProgram, cells: Array, believed: Array | None = None) -> Description:
    is_record = believed is None or believed is cells
    return Description(program, cells, program.lattice.symbols, None if is_record else believed)


def _program(description: Description) -> LocalProgram:
    return cast(LocalProgram, description.program)


def _exceptions(description: Description) -> int:
    return len(description.changed) + len(description.misread)


def _bits(description: Description) -> float:
    """Rounded, so that the last digit of a logarithm cannot decide between two equal lengths."""
    return round(description.bits, 6)
