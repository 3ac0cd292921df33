"""Rules over three values: off, on and unknown.

Each value is a pair of ordinary wires, "may be off" and "may be on", so the ordinary kernels run
it. The pair of node n is the nodes 2n and 2n + 1 of that circuit, which number its literals.

The result errs only towards unknown: with a unknown, ``a | !a`` is unknown too. So a state of three
values that a step does not widen is a trap space, which no update order can leave.

References
----------
Eichelberger, E. B. (1965). Hazard detection in combinational and sequential switching circuits.
IBM Journal of Research and Development 9, 90-99.
"""

from collections.abc import Sequence
from functools import reduce

from aid_boolean.circuit import AND, FIRST_NODE, MOST_EXPANDED, OFF, ON, OR, XOR, Circuit


class TernaryCircuit:
    """Builds rules as a Circuit does. Each of its wires stands for a pair in `circuit`."""

    def __init__(self, nodes: int) -> None:
        self.circuit = Circuit(2 * nodes)
        self._pairs = [(ON, OFF), (OFF, ON)]
        self._pairs += [(FIRST_NODE + 2 * n, FIRST_NODE + 2 * n + 1) for n in range(nodes)]

    def outputs(self, wires: Sequence[int]) -> list[int]:
        """The wires of `circuit` that these stand for."""
        return [each for wire in wires for each in self._pairs[wire]]

    def negate(self, wire: int) -> int:
        may_be_off, may_be_on = self._pairs[wire]
        return self._wire(may_be_on, may_be_off)

    def combine(self, operation: int, wires: Sequence[int]) -> int:
        if operation == XOR:
            return reduce(lambda a, b: self._choose(a, b, self.negate(b)), wires, OFF)
        # By De Morgan's laws, an AND is off if any input is, and an OR if all are.
        offs, ons = self._sides(wires)
        dual = OR if operation == AND else AND
        return self._wire(self.circuit.combine(dual, offs), self.circuit.combine(operation, ons))

    def at_least(self, count: int, wires: Sequence[int]) -> int:
        offs, ons = self._sides(wires)
        too_many_off = self.circuit.at_least(max(len(wires) - count + 1, 0), offs)
        return self._wire(too_many_off, self.circuit.at_least(count, ons))

    def look_up(self, table: bytes, wires: Sequence[int]) -> int:
        if len(wires) > MOST_EXPANDED:  # known only where every input is
            circuit, (offs, ons) = self.circuit, self._sides(wires)
            unknowns = [circuit.gate(AND, off, on) for off, on in zip(offs, ons, strict=True)]
            unknown, entry = circuit.combine(OR, unknowns), circuit.look_up(table, ons)
            sides = circuit.negate(entry), entry
            return self._wire(*(circuit.gate(OR, unknown, side) for side in sides))
        results = list(table)
        for wire in reversed(wires):
            halves = zip(results[::2], results[1::2], strict=True)
            results = [self._choose(wire, low, high) for low, high in halves]
        return results[0]

    def _choose(self, condition: int, low: int, high: int) -> int:
        """`high` if the condition is on, else `low`. It may be whatever a possible choice may."""
        if self._pairs[low] == self._pairs[high]:
            return low
        gate, (off, on) = self.circuit.gate, self._pairs[condition]
        sides = zip(self._pairs[low], self._pairs[high], strict=True)
        return self._wire(*(gate(OR, gate(AND, off, a), gate(AND, on, b)) for a, b in sides))

    def _sides(self, wires: Sequence[int]) -> tuple[list[int], list[int]]:
        both = self.outputs(wires)
        return both[::2], both[1::2]

    def _wire(self, may_be_off: int, may_be_on: int) -> int:
        self._pairs.append((may_be_off, may_be_on))
        return len(self._pairs) - 1
