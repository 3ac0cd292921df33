"""Rules that may give one variable, found by popcounts on cells that are taken as certain."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from aid_rules.networks._formulas import best_formulas
from aid_rules.networks.rules import OPERATOR_BITS, Rule, literal_costs
from aid_rules.packing import on_grid, packed
from aid_rules.search._contexts import Contexts
from aid_rules.search._linear import linear_weights
from aid_rules.search.inputs import best_inputs, best_pairs
from aidcore.extend import Array, Integers

MOST_TABLE_INPUTS = 6
MOST_PARITY_INPUTS = 64

_WIDEST_BEAM = 6
_FORMULAS_PROPOSED = 16
_MARGIN_BITS, _MARGIN_SHARE = 12.0, 0.05
_TABLES_PROPOSED = 3
_PAIR_ROWS = 512
"""All pairs are compared on this many transitions, in which an exclusive or stands out well."""
_SPARE_EQUATIONS = 64
_COUNTED_WORDS = 2**14
"""A beam is narrowed so that a step counts about this many words for each mask."""
_THOROUGH_WIDENING, _THOROUGH_PRICE = 5, 0.25


class Proposer:
    """Searches `sources`, which has the variables' values at the start of each transition.

    A `thorough` search has a wider beam, and prices a formula's parts lower. It so goes on through
    literals that each mend only a few transitions, towards a formula that fits them all.
    """

    def __init__(self, sources: Array, *, thorough: bool = False) -> None:
        self._sources, self.words = sources, packed(sources)
        self._variables, self._rows = sources.shape
        self._values = np.full(self._variables, 2, np.int64)
        price = _THOROUGH_PRICE if thorough else 1
        self._literal_costs = on_grid(price * literal_costs(self._variables))
        self._operator_bits = float(on_grid(np.array(price * OPERATOR_BITS)))
        self._input_costs = np.full(self._variables, float(round(math.log2(self._variables))))
        # Many transitions take longer to count, but also leave less doubt about each step.
        self._width = min(max(_COUNTED_WORDS // self.words.size, 2), _WIDEST_BEAM)
        self._width *= _THOROUGH_WIDENING if thorough else 1
        self._sample = np.ascontiguousarray(sources[:, :: -(-self._rows // _PAIR_ROWS)])
        self._sample_words = packed(self._sample)

    def formulas(self, outcomes: Array, replaced: Integers, replacements: Array) -> list[Rule]:
        """Formulas of AND and OR, with other values for the variables in `replaced`."""
        words = self.words.copy()
        words[replaced] = packed(replacements)
        costs = self._literal_costs, self._operator_bits
        found = sorted(best_formulas(words, packed(outcomes), self._rows, *costs, self._width))
        # The hard values are only roughly right, so those near the best are judged again.
        worst = found[0][0] * (1 + _MARGIN_SHARE) + _MARGIN_BITS if found else 0
        chosen = [formula for bits, formula in found[:_FORMULAS_PROPOSED] if bits < worst]
        return [Rule.of_formula(formula, self._variables) for formula in chosen]

    def tables(self, outcomes: Array, *, all_pairs: bool) -> list[Rule]:
        """Truth tables, for the functions that no short formula gives."""
        starts = []
        if all_pairs:
            sampled = outcomes[:: -(-self._rows // _PAIR_ROWS)].copy()
            contexts = Contexts(self._sample, self._values, sampled, 2, self._sample_words)
            starts = best_pairs(contexts, self._input_costs, 2)
        contexts = Contexts(self._sources, self._values, outcomes, 2, self.words)
        width, most = min(self._width // 2, 2), MOST_TABLE_INPUTS
        found = best_inputs(contexts, self._input_costs, width=width, most=most, starts=starts)
        # A table of one input is a formula or a constant.
        chosen = [inputs for inputs in list(found)[:_TABLES_PROPOSED] if len(inputs) > 1]
        return [self._table(inputs, outcomes) for inputs in chosen]

    def _table(self, inputs: Sequence[int], outcomes: Array) -> Rule:
        cases = np.zeros(self._rows, np.uint8)
        for each in inputs:
            cases = 2 * cases + self._sources[each]
        counts = np.bincount(2 * cases + outcomes, minlength=2 << len(inputs)).reshape(-1, 2)
        return Rule.of_table(inputs, counts, self._variables)

    def parities(self, outcomes: Array, rows: Iterable[int]) -> Iterator[Rule | None]:
        """For each row of `outcomes`, the exclusive or that gives it in these transitions."""
        chosen = list(rows)[: self._variables + _SPARE_EQUATIONS]
        columns = np.ones((self._variables + 1, len(chosen)), np.uint8)
        columns[1:] = self._sources[:, chosen]
        for weights in linear_weights(columns, outcomes.take(chosen, axis=1), 2):
            negated, *used = weights or [0]
            inputs = np.flatnonzero(used).tolist()
            is_useful = 2 < len(inputs) <= MOST_PARITY_INPUTS
            yield Rule.of_parity(inputs, bool(negated), self._variables) if is_useful else None
