"""Running a network from many starts, under many sets of held nodes, 1,024 runs at a time.

Nodes are known by their place among those kept, and a literal is 2 * node + value. A set of held
nodes is a row of literals, filled up with -1. It gets `copies` consecutive lanes of the kernel.
A plane is 32 words with a bit for each lane.
"""

import threading
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from aid_boolean._trajectories import Trajectories
from aid_boolean.circuit import FIRST_NODE, LANES, OR, Circuit
from aid_boolean.deadline import Deadline
from aid_boolean.network import BooleanNetwork
from aid_boolean.ternary import TernaryCircuit
from aidcore.extend import Array

STEPS = 64
"""How long a run lasts at first. Published models mostly settle within a third of that."""

_BATCH_WORK = 2**24
"""Gates run between looks at the clock: a twentieth of a second or so."""


class Ends(NamedTuple):
    """Where some runs ended, as planes by run."""

    missed: Array
    """The lanes that did not keep the target."""
    missed_early: Array
    """The same at half time."""
    moving: Array
    """Those that showed no fixed point or synchronous cycle, so that their verdict may be wrong."""
    values: Array
    """For each literal, the lanes that take its value in the end. Empty unless asked for."""


class _PerThread(threading.local):
    """A kernel holds the states of its runs, so each thread makes its own from these arguments."""

    def __init__(self, *arguments: Any) -> None:
        self.kernel = Trajectories(*arguments)


class Simulator:
    """The kernels for the nodes `kept` of a network, which watch the literals `target`."""

    def __init__(
        self, network: BooleanNetwork, kept: Sequence[int], target: Sequence[int], synchronous: bool
    ) -> None:
        self._network, self._kept, self._target = network, kept, target
        self.nodes, self.synchronous = len(kept), synchronous
        circuit = Circuit(self.nodes)
        outputs = network._build(circuit, kept)
        own_gates = [gates for _, gates in circuit.dependencies(outputs)]
        arrays = circuit.arrays(outputs)
        self._plain = _PerThread(*arrays, own_gates, target)
        gates = len(arrays[0]) if synchronous else sum(map(len, own_gates))
        self.step_work = gates + 4 * self.nodes + 1
        """What a step of one plane costs, in gates. Storing a node takes about four."""

    def follow(
        self,
        sets: Array,
        starts: Array,
        seeds: Array,
        steps: int,
        deadline: Deadline,
        with_values: bool = False,
    ) -> Iterator[Ends]:
        """Run each set from the same starts, given as bits by run, node and copy.

        Under asynchronous update, each run's seed decides its order of nodes.
        """
        kernel = self._plain.kernel
        kernel.hold(sets, starts.shape[2])
        words = pack(np.tile(starts, max(32 // starts.shape[2], 1)))
        batch = max(_BATCH_WORK // (steps * self.step_work), 1)
        for first in range(0, len(starts), batch):
            deadline.check()
            runs = slice(first, first + batch)
            orders = None if self.synchronous else seeds[runs]
            yield Ends(*kernel.follow(words[runs], steps, orders, with_values))

    def percolate(self, sets: Array) -> Array:
        """For each literal, the lanes (one to a set) whose attractors may hold it.

        From all nodes unknown, each step fixes those whose rules the fixed ones decide. Every
        trajectory ends within the result, under either update.
        """
        unknown = np.full((1, 2 * self.nodes, 1), 2**32 - 1, np.uint32)
        return np.asarray(self._settle(self._ternary[0].kernel, sets, 1, unknown)[0])

    def enclose(self, sets: Array, copies: int, values: Array) -> Array:
        """Widen the `values` of some Ends to trap spaces: add each value that a rule may give."""
        return self._settle(self._ternary[1].kernel, sets, copies, np.ascontiguousarray(values))

    def _settle(self, kernel: Trajectories, sets: Array, copies: int, values: Array) -> Array:
        # To hold a literal is to make it possible, and its opposite impossible.
        pairs = np.hstack([2 * sets + 1, 2 * (sets ^ 1)])
        kernel.hold(pairs, copies)
        # Each step but the last changes a literal, and none changes back.
        return kernel.follow(values, 2 * self.nodes + 1, None, True)[3][:, 1::2]

    @cached_property
    def _ternary(self) -> tuple[_PerThread, _PerThread]:
        """The kernel that replaces each node's possible values, and the one that adds to them."""
        ternary = TernaryCircuit(self.nodes)
        circuit = ternary.circuit
        outputs = ternary.outputs(self._network._build(ternary, self._kept))
        no_gates: list[list[int]] = [[]] * len(outputs)
        replacing = _PerThread(*circuit.arrays(outputs), no_gates, [])
        outputs = [circuit.gate(OR, FIRST_NODE + at, wire) for at, wire in enumerate(outputs)]
        return replacing, _PerThread(*circuit.arrays(outputs), no_gates, [])


def pack(bits: Array) -> Array:
    """Words from the bits along the last axis, of which there are a multiple of 32."""
    packed = np.ascontiguousarray(np.packbits(bits, axis=-1, bitorder="little"))
    return packed.view("<u4").astype(np.uint32, copy=False)


def unpack(planes: Array, sets: int = LANES, copies: int = 1) -> Array:
    """The bits of planes, with the last axis split by set and copy."""
    octets = np.ascontiguousarray(planes, "<u4").view(np.uint8)
    bits = np.unpackbits(octets, axis=-1, count=sets * copies, bitorder="little")
    return bits.view(bool).reshape(*planes.shape[:-1], sets, copies)
