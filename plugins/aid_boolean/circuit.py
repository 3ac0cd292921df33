"""A network's rules as one list of gates, which the kernel runs on many states at once.

A wire is a number: the two constants, then each node's present state, then each gate's result.
"""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from aid_boolean._machine import Machine
from aidcore.extend import Array

OFF, ON, FIRST_NODE = 0, 1, 2
AND, OR, XOR, LOOKUP = range(4)

LANES = 1024
"""How many states the kernel runs at once."""

MOST_EXPANDED = 7
"""Truth tables of up to this many inputs become gates. For larger ones a lookup is quicker."""


class Circuit:
    """Gates under construction. Constants are folded, and equal gates are made once."""

    def __init__(self, nodes: int) -> None:
        self._first_gate = FIRST_NODE + nodes
        self._gates: dict[tuple[int, int, int], int] = {}
        self._operands: list[int] = []
        self._tables = bytearray()

    def __len__(self) -> int:
        return len(self._gates)

    def gate(self, operation: int, a: int, b: int) -> int:
        a, b = min(a, b), max(a, b)
        if a == b:
            return OFF if operation == XOR else a
        if a == OFF:
            return OFF if operation == AND else b
        if a == ON and operation != XOR:
            return b if operation == AND else ON
        return self._wire(operation, a, b)

    def negate(self, wire: int) -> int:
        return self.gate(XOR, ON, wire)

    def combine(self, operation: int, wires: Sequence[int]) -> int:
        """The AND, OR or XOR of any number of wires."""
        result = ON if operation == AND else OFF
        for wire in wires:
            result = self.gate(operation, result, wire)
        return result

    def at_least(self, count: int, wires: Sequence[int]) -> int:
        """Whether `count` or more of the wires are on."""
        if count > len(wires):
            return OFF
        # A binary counter that starts `count` short of overflowing. Each wire is added by a chain
        # of half adders: the digit becomes digit ^ carry, and the carry digit & carry.
        width = len(wires).bit_length()
        digits = [(2**width - count) >> place & 1 for place in range(width)]
        overflow = OFF if count else ON
        for carry in wires:
            for place, digit in enumerate(digits):
                digits[place], carry = self.gate(XOR, digit, carry), self.gate(AND, digit, carry)
            overflow = self.gate(OR, overflow, carry)
        return overflow

    def look_up(self, table: bytes, wires: Sequence[int]) -> int:
        """The entry of a truth table whose index the wires spell, top bit first."""
        if len(wires) > MOST_EXPANDED:
            wire = self._wire(LOOKUP, len(self._operands), len(self._tables))
            self._operands += [len(wires), *wires]
            self._tables += table
            return wire
        # Shannon's expansion, last input first: x ? high : low is low ^ (x & (low ^ high)).
        results = list(table)
        for wire in reversed(wires):
            results = [
                self.gate(XOR, low, self.gate(AND, wire, self.gate(XOR, low, high)))
                for low, high in zip(results[::2], results[1::2], strict=True)
            ]
        return results[0]

    def machine(self, outputs: Sequence[int]) -> Machine:
        """The kernel that takes each node's next state from these wires."""
        return Machine(*self.arrays(outputs))

    def arrays(self, outputs: Sequence[int]) -> tuple[Array, Array, Array, Array]:
        """The gates, outputs, operands and tables, as a kernel takes them."""
        return (
            np.array(list(self._gates), np.int64).reshape(-1, 3),
            np.array(outputs, np.int64),
            np.array(self._operands, np.int64),
            np.frombuffer(bytes(self._tables), np.uint8),
        )

    def dependencies(self, outputs: Sequence[int]) -> list[tuple[list[int], list[int]]]:
        """For each wire, the nodes that it reads and the gates that compute it, in order."""
        gates, found = list(self._gates), []
        for output in outputs:
            wires, pending = {output}, [output]
            while pending:
                if (gate := pending.pop() - self._first_gate) >= 0:
                    operation, a, b = gates[gate]
                    is_table = operation == LOOKUP
                    read = self._operands[a + 1 : a + 1 + self._operands[a]] if is_table else (a, b)
                    pending += set(read) - wires
                    wires.update(read)
            ordered = sorted(wires - {OFF, ON})
            first_gate = bisect_left(ordered, self._first_gate)
            nodes = [wire - FIRST_NODE for wire in ordered[:first_gate]]
            found.append((nodes, [wire - self._first_gate for wire in ordered[first_gate:]]))
        return found

    def _wire(self, operation: int, a: int, b: int) -> int:
        return self._gates.setdefault((operation, a, b), self._first_gate + len(self._gates))


def to_planes(states: Array) -> Array:
    """Up to LANES rows of 0 and 1 in the kernel's layout, one plane per node."""
    lanes = np.zeros((states.shape[1], LANES), np.uint8)
    lanes[:, : len(states)] = states.T
    words = np.ascontiguousarray(lanes.reshape(-1, 32, 32).swapaxes(1, 2))
    return np.packbits(words, bitorder="little").view("<u4").astype(np.uint32).reshape(-1, 32)


def from_planes(planes: Array) -> Array:
    """The LANES rows of 0 and 1 that planes hold."""
    bits = np.unpackbits(planes.astype("<u4").view(np.uint8), bitorder="little")
    return bits.reshape(-1, 32, 32).transpose(2, 1, 0).reshape(LANES, -1)
