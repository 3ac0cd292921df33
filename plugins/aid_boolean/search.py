"""Synchronous attractors and their basins, from every state or from a sample of starts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aid_boolean._cycles import cycles
from aid_boolean.attractor_sets import AttractorSets
from aid_boolean.circuit import LANES, from_planes, to_planes
from aid_boolean.limits import (
    LISTED_STATES,
    MOST_ATTRACTORS,
)
from aid_boolean.network import BooleanNetwork
from aidcore import LimitError, OptionError, SpaceTime
from aidcore.extend import (
    Array,
    Columns,
    Floats,
    Integers,
    Result,
    check_count,
    progress_task,
)


@dataclass(frozen=True, eq=False, repr=False)
class Attractors(Result):
    """A network's synchronous attractors, from the largest basin to the smallest.

    Attributes
    ----------
    network : BooleanNetwork
        The network that was searched.
    lengths : numpy.ndarray
        The number of states in each cycle; 1 for a fixed point.
    basins : numpy.ndarray
        How many states lead to each attractor, its own included. If sampled: how many starts.
    """

    network: BooleanNetwork
    lengths: Integers
    basins: Integers
    _least: Array
    """Each cycle's least state, as a row of packed bits."""
    _sampling: dict[str, int] | None

    @property
    def exact(self) -> bool:
        """Whether every state was followed. If not, the number of attractors is a lower bound."""
        return self._sampling is None

    @property
    def starts(self) -> int:
        """How many states were followed."""
        return self._sampling["samples"] if self._sampling else 1 << len(self.network._unheld())

    @property
    def shares(self) -> Floats:
        """Each basin as a share of the starts."""
        return self.basins / self.starts

    @property
    def unresolved(self) -> int:
        """How many sampled starts showed no cycle within `max_steps`."""
        return self.starts - int(self.basins.sum())

    def states(self, index: int) -> SpaceTime:
        """List one attractor's states.

        Parameters
        ----------
        index : int
            The attractor's position.

        Returns
        -------
        SpaceTime
            Its states in the order of time, from the least as a binary number.
        """
        if not -len(self) <= index < len(self):
            raise OptionError(f"There are {len(self):,} attractors, so none has the index {index}.")
        first = np.unpackbits(self._least[index], count=len(self.network.nodes))
        return self.network.run(first, steps=int(self.lengths[index]) - 1)

    def __len__(self) -> int:
        return len(self.lengths)

    def summary(self) -> dict[str, Any]:
        return {
            "attractors": len(self),
            **self._method(),
            **({} if self.exact else {"unresolved": self.unresolved}),
            "nodes": list(self.network.nodes),
        }

    def _method(self) -> dict[str, Any]:
        search = "exact" if self.exact else "sampled (a lower bound)"
        return {"search": search, **(self._sampling or {}), **self.network._description()}

    def columns(self, *, states: int = LISTED_STATES) -> Columns:
        """Tabulate the attractors, a row each.

        Parameters
        ----------
        states : int, optional
            How many of an attractor's states its row lists, before ``...``.

        Returns
        -------
        dict
            Each heading with its values.
        """
        return {
            "length": self.lengths,
            "basin": self.basins,
            "share": self.shares,
            "exact": np.full(len(self), self.exact),
            "states": _Listings(self, check_count("states", states, least=1)),
        }


class _Listings(Sequence[str]):
    """Each attractor's states as text, made on demand since there may be millions."""

    def __init__(self, found: Attractors, most: int) -> None:
        self._found, self._most = found, most

    def __len__(self) -> int:
        return len(self._found)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self._texts(range(len(self))[index]))
        return next(self._texts([range(len(self))[index]]))

    def __iter__(self) -> Iterator[str]:
        return self._texts(range(len(self)))

    def _texts(self, positions: Sequence[int]) -> Iterator[str]:
        found = self._found
        machine, nodes = found.network._machine(), len(found.network.nodes)
        longest = min(int(found.lengths.max(initial=1)), self._most)
        lanes = int(np.clip(2**24 // (longest * nodes + 1), 1, LANES))
        for start in range(0, len(positions), lanes):
            chosen = np.array(positions[start : start + lanes])
            planes = to_planes(np.unpackbits(found._least[chosen], axis=1, count=nodes))
            lengths = found.lengths[chosen].tolist()
            runs = machine.run(planes, min(max(lengths), longest) - 1, len(chosen)) + ord("0")
            for length, rows in zip(lengths, runs, strict=True):
                text = b" ".join(rows[:length]).decode()
                yield f"{text} ..." if length > longest else text


def exhaustive(network: BooleanNetwork) -> Attractors:
    """Follow every state of the nodes that are not held."""
    kept = network._unheld()
    rows = cycles(network._machine(kept).successors(), MOST_ATTRACTORS)
    if rows is None:
        raise LimitError(
            f"The network has more than {MOST_ATTRACTORS:,} attractors. "
            "Fix some free inputs (--given), or sample the attractors (samples=N, --samples N)."
        )
    # One key sorts by basin downwards, then by least state.
    keys = (~rows[:, 2]).astype(np.uint64) << np.uint64(32) | rows[:, 0]
    least, lengths, basins = rows[np.argsort(keys, kind="stable")].T
    top_aligned = (least << np.uint32(32 - len(kept))).astype(">u4")
    packed = top_aligned.view(np.uint8).reshape(-1, 4)
    if network._held:
        packed = np.packbits(network._with_held(np.unpackbits(packed, 1, len(kept))), axis=1)
    return Attractors(network, lengths.astype(np.int64), basins.astype(np.int64), packed, None)


def sampled(network: BooleanNetwork, samples: int, max_steps: int, seed: int) -> Attractors:
    """Follow random starts."""
    machine, nodes = network._machine(), len(network.nodes)
    generator = np.random.default_rng(seed)
    hits: Counter[tuple[bytes, int]] = Counter()
    with progress_task("attractors", samples) as advance:
        for done in range(0, samples, LANES):
            count = min(LANES, samples - done)
            starts = generator.integers(2**32, size=(nodes, LANES // 32), dtype=np.uint32)
            planes, lengths = machine.settle(starts, min(max_steps, 2**62))
            least = np.packbits(from_planes(planes)[:count], axis=1)
            hits.update(
                (state.tobytes(), length)
                for state, length in zip(least, lengths[:count].tolist(), strict=True)
                if length
            )
            advance(count)
    order = sorted(hits, key=lambda cycle: (-hits[cycle], cycle))
    packed = np.frombuffer(b"".join(state for state, _ in order), np.uint8)
    return Attractors(
        network,
        np.array([length for _, length in order], np.int64),
        np.array([hits[cycle] for cycle in order], np.int64),
        packed.reshape(len(order), (nodes + 7) // 8),
        {"samples": samples, "max_steps": max_steps, "seed": seed},
    )


def with_fixed_points(found: Attractors, points: AttractorSets) -> Attractors:
    """Add the fixed points that no sampled start reached, with a basin of 0."""
    assert found._sampling
    nodes, reached = len(found.network.nodes), {row.tobytes() for row in found._least}
    states = np.frombuffer("".join(points.patterns).encode(), np.uint8).reshape(-1, nodes) & 1
    packed = np.packbits(states, axis=1)
    missed = packed[[row.tobytes() not in reached for row in packed]]
    return replace(
        found,
        lengths=np.pad(found.lengths, (0, len(missed)), constant_values=1),
        basins=np.pad(found.basins, (0, len(missed))),
        _least=np.vstack([found._least, missed]),
        _sampling=found._sampling | {"fixed_points": points.count},
    )
