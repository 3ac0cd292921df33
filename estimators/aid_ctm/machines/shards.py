"""An enumeration in parts that can run anywhere, in any order."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from aid_ctm.machines._symmetry import images
from aid_ctm.machines.space import Space
from aid_ctm.machines.workload import Workload

SHARD_SECONDS = 0.3
MIN_SHARDS = 32
MAX_SHARDS = 16_384

ROOTS_PER_SHARD = 16
"""Subtrees differ widely in size, so a shard takes many from all over the tree."""


@dataclass(frozen=True)
class Split:
    """The nodes at `depth`, in tree order, dealt out in turn to `shards` shards."""

    depth: int
    shards: int

    @classmethod
    def even(cls, workload: Workload) -> "Split":
        shards = min(max(round(workload.seconds / SHARD_SECONDS), MIN_SHARDS), MAX_SHARDS)
        wanted = min(ROOTS_PER_SHARD * shards, max(workload.nodes))
        depth = next(depth for depth, nodes in enumerate(workload.nodes) if nodes >= wanted)
        return cls(depth, min(shards, round(workload.nodes[depth])))

    def distribute(self, space: Space) -> tuple[Counter[str], list[list[bytes]]]:
        """The weights of the nodes above the split, and the roots of each shard."""
        search = space.search()
        roots = [b""]
        for _ in range(self.depth):
            roots = [child for path in roots for child in search.expand(path)]
        roots_by_shard = [roots[shard :: self.shards] for shard in range(self.shards)]
        return by_class(search.weights(), space), roots_by_shard


def run_shard(space: Space, roots: Iterable[bytes]) -> Counter[str]:
    """How many machines below these nodes halt with an output of each class."""
    search = space.search()
    for path in roots:
        search.exhaust(path)
    return by_class(search.weights(), space)


def by_class(weights: Mapping[str, int], space: Space) -> Counter[str]:
    """Pool outputs that are mirror images, rotations or renamings, under the least of them."""
    pooled: Counter[str] = Counter()
    for output, weight in weights.items():
        pooled[min(images(output, space.dimensions)) if output else ""] += weight
    return pooled
