"""The family `network`: each variable has a Boolean rule of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

import aidcore as aid
from aid_rules.lengths import entropy
from aid_rules.networks.inference import ROUNDS, Inference
from aid_rules.networks.program import NetworkProgram
from aidcore.extend import Array, Description, Integers, progress_task

MOST_WORK = 2**35
"""Variables squared, times transitions: 1,000 variables and 34,000 transitions."""
MOST_VARIABLES = 2000

_PROBED_VARIABLES = 8
_PROBED_ROWS = 1024


class Network(aid.Mechanism):
    """Each variable follows from any others one step earlier, by a Boolean rule of its own.

    The model is that of Kauffman (1969), Metabolic stability and epigenesis in randomly constructed
    genetic nets, Journal of Theoretical Biology 22, 437-467, with all variables updated at once.
    """

    name = "network"
    kinds = (aid.Matrix, aid.SpaceTime, aid.Stack)

    def search(self, obj: aid.Object, bits_to_beat: float) -> Description | None:
        names, lengths = _variables_and_runs(obj)
        cells = obj.cells().reshape(-1, len(names))
        before = np.delete(np.arange(len(cells), dtype=np.int64), np.cumsum(lengths) - 1)
        _check_size(len(names), len(before))
        if not _is_worth_searching(cells, before, bits_to_beat):
            return None

        def described(true: Array) -> Description:
            program = NetworkProgram(inference.rankings, names, before, true)
            return Description(program, cells, 2, true)

        with progress_task("network rules", len(names) * (1 + ROUNDS)) as advance:
            inference = Inference(np.ascontiguousarray(cells.T), before, advance)
            inference.fit_record(targets := range(len(names)))
            inference.add_parities(targets)
            inference.seek_exact_rules()
            recorded = described(cells)
            hoped_bits = _hoped_bits(inference, targets, len(before)) * len(names)
            if not len(recorded.changed) or hoped_bits + recorded.starting_bits > bits_to_beat:
                return recorded
            mended = described(np.ascontiguousarray(inference.mend().T))
        return min(recorded, mended, key=lambda each: round(each.bits, 6))


def _variables_and_runs(obj: aid.Object) -> tuple[list[str], list[int]]:
    runs: Sequence[Any] = obj.members if isinstance(obj, aid.Stack) else [obj]
    if len(runs[0].shape) != 2 or len({run.shape[1] for run in runs}) > 1:
        raise aid.UnsupportedError(
            "A network needs runs with the same variables. Give each a row for each time, and the "
            "same columns."
        )
    if len(obj.alphabet) != 2:
        raise aid.UnsupportedError(
            f"A Boolean network needs two symbols, not {len(obj.alphabet):,}. Cut each variable in "
            "two, as with --symbolize median --per-column (in Python, symbolize(x, axis=0))."
        )
    lengths = [len(run) for run in runs if len(run)]
    if max(lengths) < 2:
        raise aid.UnsupportedError(
            "A network needs a step from one row to the next, but each run has a single row. "
            "Give a row for each time."
        )
    labels = runs[0].labels(1)
    return [f"x{it}" if isinstance(labels, range) else str(it) for it in labels], lengths


def _check_size(variables: int, transitions: int) -> None:
    if variables > MOST_VARIABLES or variables**2 * transitions > MOST_WORK:
        raise aid.LimitError(
            f"The search for a network takes at most {MOST_VARIABLES:,} variables, and at most "
            f"{MOST_WORK:,} for variables squared times transitions. Here are {variables:,} "
            f"variables and {transitions:,} transitions. Choose some of the columns or runs."
        )


def _is_worth_searching(cells: Array, before: Integers, bits_to_beat: float) -> bool:
    """Whether a network might be shortest, judged by a few variables in the first transitions."""
    variables = cells.shape[1]
    if bits_to_beat < 5 * variables:  # a constant rule without exceptions takes that much
        return False
    if variables <= 2 * _PROBED_VARIABLES or bits_to_beat == np.inf:
        return True
    first = before[:_PROBED_ROWS]
    inference = Inference(np.ascontiguousarray(cells[: first[-1] + 2].T), first, lambda _: None)
    targets = np.linspace(0, variables - 1, _PROBED_VARIABLES).astype(int).tolist()
    inference.fit_record(targets)
    if _hoped_bits(inference, targets, len(before)) * variables >= bits_to_beat:
        inference.add_parities(targets)
    return bool(_hoped_bits(inference, targets, len(before)) * variables < bits_to_beat)


def _hoped_bits(inference: Inference, targets: Sequence[int], transitions: int) -> float:
    """The mean bits of some variables if all goes well: mending halves each rule's exceptions."""
    bits = 0.0
    for target, share in zip(targets, inference.error_shares(targets), strict=True):
        rule = inference.rankings[target][0].rule
        bits += rule.bits + transitions * entropy(share / 2 if rule.inputs else share)
    return float(bits / len(targets))
