"""Sorting many objects into groups of one shape, whose cells an estimator can take at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from aidcore.calculus.collection import Collection
from aidcore.errors import AidError, OptionError
from aidcore.objects import Matrix, Object, Stack, String, as_object
from aidcore.objects.array_input import as_array
from aidcore.objects.base import Alphabet
from aidcore.objects.coercion import Kinds
from aidcore.objects.dense import Dense, from_cells
from aidcore.objects.stack import shared_alphabet
from aidcore.objects.symbols import cell_type, encode, given_alphabet, recode
from aidcore.support.arrays import Array, Integers, frozen, run_starts

GROUP_CELLS = 2**21
"""About how many cells a group holds: enough to share among threads, and few to wait for Ctrl-C."""

Stacked = list[tuple[Integers, Array]]
"""Items of one shape along the first axis of an array, each time with their positions."""


@dataclass(frozen=True)
class Group:
    """Objects of one kind and shape, whose alphabets have one size."""

    positions: Integers
    """Where they stand among all the objects."""
    like: Object
    """The first of them."""
    cells: Array | None = None
    """The cells of each. An object that is no string or matrix is alone in a group without."""
    items: Sequence[Dense | str] | None = None
    """The objects, where they have labels or symbols that `like` lacks."""

    def members(self) -> Iterator[Object]:
        if self.items is not None:
            return (String(item) if isinstance(item, str) else item for item in self.items)
        return iter([self.like]) if self.cells is None else map(self.like.with_cells, self.cells)

    def split(self, most: int | None = None) -> Iterator[Group]:
        """The same objects in groups of at most so many, by default of about `GROUP_CELLS`."""
        if self.cells is None:
            yield self
            return
        for part in _slices(len(self.cells), most or _group_size(self.cells[0].size)):
            items = None if self.items is None else self.items[part]
            yield Group(self.positions[part], self.like, self.cells[part], items)


def on_own_alphabets(collection: Collection, kinds: Kinds) -> list[Group]:
    """The objects as `complexity` takes each of them alone."""
    every = range(len(collection))
    texts, others = _stacked_texts(collection.items) if issubclass(String, kinds) else ([], every)
    groups = []
    for positions, letters in texts:
        cells, sizes = _own_cells(letters.view("<u4"))
        for size, chosen in _equal_values(sizes):
            items = _picked(collection.items, positions[chosen])
            narrow = cells[chosen].astype(cell_type(size), copy=False)
            groups.append(Group(positions[chosen], String(items[0]), frozen(narrow), items))
    return groups + _wrapped(collection, others, kinds)


def on_one_alphabet(
    collection: Collection, kinds: Kinds, alphabet: Iterable[Any] | None = None
) -> list[Group]:
    """The objects on the given alphabet, or else on all their symbols. Graphs keep theirs."""
    given = None if alphabet is None else checked_alphabet(alphabet)
    arrays, others = _stacked_arrays(collection, kinds)
    groups = [_encoded(collection, *each) for each in arrays] + _wrapped(collection, others, kinds)
    wholes = [
        group.like if group.cells is None else from_cells(group.cells.ravel(), group.like.alphabet)
        for group in groups
        if isinstance(group.like, Dense | Stack)
    ]
    if not wholes:
        return groups
    common = given or shared_alphabet(wholes)
    return [_recoded(collection, group, common) for group in groups]


def checked_alphabet(alphabet: Any) -> Alphabet:
    """The user's `alphabet=` for many objects. A set has no order, so it is sorted."""
    if not isinstance(alphabet, Iterable):
        raise OptionError(
            f"alphabet lists the symbols, as in '123456' or range(1, 7). It cannot be {alphabet!r}."
        )
    return given_alphabet(sorted(alphabet) if isinstance(alphabet, set | frozenset) else alphabet)


def _stacked_texts(items: Sequence[Any] | Array) -> tuple[Stacked, Sequence[int]]:
    """The texts as rows of letters, and the positions of all other items."""
    if set(map(type, items)) == {str}:
        positions, others = np.arange(len(items)), []
    else:
        is_text = np.array([isinstance(item, str) for item in items], dtype=bool)
        positions, others = np.flatnonzero(is_text), np.flatnonzero(~is_text).tolist()
        items = _picked(items, positions)
    stacked = []
    for length, chosen in _equal_values(np.fromiter(map(len, items), np.int64, len(items))):
        for part in _slices(len(chosen), _group_size(length)):
            letters = as_array("".join(_picked(items, chosen[part])))
            stacked.append((positions[chosen[part]], letters.reshape(len(chosen[part]), length)))
    return stacked, others


def _stacked_arrays(collection: Collection, kinds: Kinds) -> tuple[Stacked, Sequence[int]]:
    """The unwrapped strings and matrices, and the positions of all other items."""
    dimensions = [ndim for ndim, kind in ((1, String), (2, Matrix)) if issubclass(kind, kinds)]
    items, every = collection.items, range(len(collection))
    if type(items) is np.ndarray and items.ndim - 1 in dimensions:
        parts = _slices(len(items), _group_size(items[:1].size))
        return [(np.arange(*part.indices(len(items))), items[part]) for part in parts], []
    stacked, rest = _stacked_texts(items) if 1 in dimensions else ([], every)
    alike: dict[Any, dict[int, Array]] = defaultdict(dict)
    others = []
    for at in rest:
        item = items[at]
        if type(item) in (list, tuple, bytes):
            item = collection.converted(at, as_array)
        if type(item) is np.ndarray and item.ndim in dimensions:
            alike[item.shape, item.dtype][at] = item
        else:
            others.append(at)
    for found in alike.values():
        positions, arrays = np.array(list(found)), list(found.values())
        parts = _slices(len(arrays), _group_size(arrays[0].size))
        stacked += [(positions[part], np.array(arrays[part])) for part in parts]
    return stacked, others


def _encoded(collection: Collection, positions: Integers, array: Array) -> Group:
    try:
        cells, alphabet = encode(as_array(array))
    except AidError:
        for at in positions.tolist():  # to name the one that is at fault
            collection.converted(at, as_object)
        raise
    return Group(positions, from_cells(cells[0], alphabet), frozen(cells))


def _wrapped(collection: Collection, positions: Iterable[int], kinds: Kinds) -> list[Group]:
    """The items at these positions, each made an Object by itself."""
    groups = []
    alike: dict[Any, dict[int, Dense]] = defaultdict(dict)
    for at in positions:
        obj = collection.converted(at, partial(as_object, kinds=kinds))
        if isinstance(obj, Dense):
            alike[type(obj), obj.shape, obj.alphabet][at] = obj
        else:
            groups.append(Group(np.array([at]), obj))
    for found in alike.values():
        objects = list(found.values())
        cells = frozen(np.array([obj.cells() for obj in objects]))
        groups += Group(np.array(list(found)), objects[0], cells, objects).split()
    return groups


def _recoded(collection: Collection, group: Group, alphabet: Alphabet) -> Group:
    like = group.like
    if like.alphabet == alphabet or not isinstance(like, Dense | Stack):
        return group
    try:
        if group.cells is None or isinstance(like, Stack):
            return replace(group, like=Stack(like, alphabet=alphabet))
        cells = frozen(recode(group.cells, like.alphabet, alphabet))
    except AidError as error:
        if len(group.positions) == 1:
            raise collection.named(group.positions[0], error) from None
        for half in group.split((len(group.positions) + 1) // 2):  # to name the one at fault
            _recoded(collection, half, alphabet)
        raise
    pairs: Iterable[tuple[Any, Array]] = zip(group.items or (), cells, strict=False)
    items = [obj._holding(own, alphabet) for obj, own in pairs]
    return Group(group.positions, like._holding(cells[0], alphabet), cells, items or None)


def _own_cells(points: Array) -> tuple[Array, Array]:
    """Each row of code points as positions in its own alphabet, and that alphabet's size."""
    # Zeros and ones always come together, even if a text has only one of them.
    is_binary = ((points | 1) == ord("1")).all(axis=1)
    cells, sizes = points & 1, np.full(len(points), 2)
    if not is_binary.all():
        ranks = _dense_ranks(points[~is_binary])
        cells[~is_binary], sizes[~is_binary] = ranks, ranks.max(axis=1).astype(np.int64) + 1
    return cells, sizes


def _dense_ranks(rows: Array) -> Array:
    """For each number, how many distinct smaller ones its row holds."""
    offsets = rows - rows.min()
    if offsets.max() < 64:  # as for digits or letters, whose set then fits in one word
        bits = np.uint64(1) << offsets
        present = np.bitwise_or.reduce(bits, axis=1, keepdims=True)
        return np.asarray(np.bitwise_count((bits - np.uint64(1)) & present))
    order = np.argsort(rows, axis=1)
    ordered, rises = np.take_along_axis(rows, order, axis=1), np.zeros_like(rows)
    np.cumsum(ordered[:, 1:] != ordered[:, :-1], axis=1, out=rises[:, 1:])
    np.put_along_axis(offsets, order, rises, axis=1)
    return np.asarray(offsets)


def _equal_values(values: Array) -> Iterator[tuple[int, Integers]]:
    """Each distinct value, and the ascending positions that hold it."""
    order = np.argsort(values, kind="stable")
    starts = np.flatnonzero(run_starts(values[order]))
    return zip(values[order[starts]].tolist(), np.split(order, starts)[1:], strict=True)


def _picked(items: Sequence[Any] | Array, positions: Integers) -> list[Any]:
    """The items at ascending positions, which often lie in one run."""
    if len(positions) and positions[-1] - positions[0] == len(positions) - 1:
        return list(items[positions[0] : positions[-1] + 1])
    return list(map(items.__getitem__, positions.tolist()))


def _group_size(cells_each: int) -> int:
    return max(GROUP_CELLS // max(cells_each, 1), 1)


def _slices(count: int, size: int) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))
