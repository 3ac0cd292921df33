"""Rebuilding a long formula from its truth table.

Converters spell a rule as a list of cases, with hundreds of names for a dozen inputs. As a decision
diagram the same rule often needs a tenth of the gates, and percolation sees further through it.

References
----------
Bryant, R. E. (1986). Graph-based algorithms for Boolean function manipulation. IEEE Transactions on
Computers C-35, 677-691.
"""

from dataclasses import dataclass
from functools import lru_cache

from aid_boolean.circuit import FIRST_NODE, OFF, Circuit
from aid_boolean.rules import Builder, Formula, Rule, TruthTable, Wires, expand

MOST_INPUTS = 18


@dataclass(frozen=True)
class _Diagram(TruthTable):
    """A truth table that always becomes gates, however many inputs it has."""

    def build(self, circuit: Builder, inputs: Wires) -> int:
        return expand(circuit, self.outputs, [inputs.get(name, OFF) for name in self.names])


def shortened(rule: Rule) -> Rule:
    """The same function, in fewer gates if that is easily done."""
    if not isinstance(rule, Formula):
        return rule
    mentions = sum(isinstance(term, str) for term in rule.terms)
    inputs = len(rule.names)
    return _shortened(rule) if inputs <= MOST_INPUTS and mentions > 2 * inputs else rule


@lru_cache(maxsize=1024)
def _shortened(formula: Formula) -> Rule:
    # The most mentioned inputs decide the most, so they are tested first.
    names = sorted(formula.names, key=formula.terms.count, reverse=True)
    wires: Wires = {name: FIRST_NODE + place for place, name in enumerate(names)}
    before, after = Circuit(len(names)), Circuit(len(names))
    # With the formula as the last node's rule, each successor's lowest bit is a table entry.
    outputs = [*[OFF] * (len(names) - 1), formula.build(before, wires)]
    diagram = _Diagram(tuple(names), before.machine(outputs).successors().astype("u1").tobytes())
    diagram.build(after, wires)
    return diagram if len(after) < len(before) else formula
