"""Sorting many objects into groups of one shape, whose cells an estimator can take at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any

import numpy as np

from aidcore.errors import AidError, InputError, OptionError
from aidcore.objects import Matrix, Object, Stack, String, as_object
from aidcore.objects.base import Alphabet
from aidcore.objects.coercion import Kinds
from aidcore.objects.dense import Dense
from aidcore.objects.stack import shared_alphabet
from aidcore.objects.symbols import (
    as_array,
    cell_type,
    encode,
    given_alphabet,
    is_instance,
    is_sparse,
)
from aidcore.support.arrays import Array, Integers, frozen, run_starts

GROUP_CELLS = 2**21
"""About how many cells a group holds: enough to share among threads, and few to wait for Ctrl-C."""

_BLANKS: dict[int, Dense] = {1: String(np.zeros(0, np.uint8)), 2: Matrix([])}

Items = Sequence[Any] | Array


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

    def split(self, size: int) -> Iterator[Group]:
        """The same objects in groups of at most `size`."""
        if self.cells is None or len(self.cells) <= size:
            yield self
            return
        for start in range(0, len(self.cells), size):
            part = slice(start, start + size)
            items = None if self.items is None else self.items[part]
            yield Group(self.positions[part], self.like, self.cells[part], items)


@dataclass(frozen=True, eq=False)
class Collection:
    """Many objects as the user passed them, and a name for each."""

    items: Items
    names: Sequence[Any]

    @classmethod
    def of(cls, objects: Any) -> Collection:
        """Take a list, a dict, a Series, or an array or frame whose first axis counts them."""
        if hasattr(objects, "ngroups") and objects.ndim == 1:  # one column of a pandas groupby
            objects = {name: values.tolist() for name, values in objects}
        if is_sparse(objects):
            objects = as_array(objects)
        if isinstance(objects, Mapping):
            return cls(list(objects.values()), list(objects))
        is_one = isinstance(objects, str | bytes | Object) or not isinstance(objects, Iterable)
        if is_one or is_instance(objects, "networkx", "Graph"):
            raise InputError(
                f"Expected many objects, not one {type(objects).__name__}. Put it in a list, or "
                "use complexity. For the members of a Stack, pass its .members."
            )
        if not hasattr(objects, "__array__"):
            items = list(objects)
            return cls(items, range(len(items)))
        array = np.atleast_1d(np.asanyarray(objects))
        if array.shape[1:] == (1,) and array.dtype.kind in "OUT":
            array = array[:, 0]  # a table with one column of strings
        has_index = is_instance(objects, "pandas", "Series", "DataFrame")
        names = objects.index if has_index else range(len(array))
        return cls(array.tolist() if array.ndim == 1 else array, names)

    def __len__(self) -> int:
        return len(self.items)

    def named(self, position: int, error: AidError) -> AidError:
        """The error, with the name of the object that caused it in front."""
        name = self.names[position]
        error.args = (f"Object {name.item() if isinstance(name, np.generic) else name!r}: {error}",)
        return error

    def on_own_alphabets(self, kinds: Kinds) -> list[Group]:
        """The objects as `complexity` takes each of them alone."""
        if not issubclass(String, kinds):
            return self._wrapped(range(len(self)), kinds)
        texts, others = self._texts()
        groups = [group for run in texts for group in self._own_texts(*run)]
        return groups + self._wrapped(others, kinds)

    def on_one_alphabet(self, kinds: Kinds, alphabet: Iterable[Any] | None) -> list[Group]:
        """The objects on the given alphabet, or else on all their symbols. Graphs keep theirs."""
        given = None if alphabet is None else checked_alphabet(alphabet)
        arrays, others = self._arrays(kinds)
        groups = [self._encoded(*run) for run in arrays] + self._wrapped(others, kinds)
        spelled = [group for group in groups if isinstance(group.like, Dense | Stack)]
        if not spelled:
            return groups
        common = given or shared_alphabet([_as_one_object(group) for group in spelled])
        return [self._recoded(group, common) for group in groups]

    def _texts(self) -> tuple[list[tuple[Integers, Array]], Sequence[int]]:
        """Texts of one length as the rows of arrays, and the positions of all other items."""
        items = self.items
        if set(map(type, items)) == {str}:
            positions, others = np.arange(len(items)), []
        else:
            is_text = np.array([isinstance(item, str) for item in items], dtype=bool)
            positions, others = np.flatnonzero(is_text), np.flatnonzero(~is_text).tolist()
            items = _picked(items, positions)
        lengths = np.fromiter(map(len, items), np.int64, len(items))
        runs = []
        for length, chosen in _equal_values(lengths):
            for part in _parts(len(chosen), length):
                joined = "".join(_picked(items, chosen[part]))
                letters = as_array(joined).reshape(len(chosen[part]), length)
                runs.append((positions[chosen[part]], letters))
        return runs, others

    def _arrays(self, kinds: Kinds) -> tuple[list[tuple[Integers, Array]], Sequence[int]]:
        """Unwrapped strings and matrices of one shape as arrays, and the other positions."""
        plain = [ndim for ndim, kind in ((1, String), (2, Matrix)) if issubclass(kind, kinds)]
        items, every = self.items, np.arange(len(self))
        if type(items) is np.ndarray and items.ndim - 1 in plain:
            parts = _parts(len(items), items[:1].size)
            return [(every[part], items[part]) for part in parts], []
        if _are_alike_arrays(items) and items[0].ndim in plain:
            parts = _parts(len(items), items[0].size)
            return [(every[part], np.array(items[part])) for part in parts], []
        runs, rest = self._texts() if 1 in plain else ([], range(len(items)))
        alike: dict[Any, dict[int, Array]] = defaultdict(dict)
        others = []
        for at in rest:
            item = items[at]
            if type(item) in (list, tuple, bytes):
                item = self._converted(at, as_array)
            if type(item) is np.ndarray and item.ndim in plain:
                alike[item.shape, item.dtype][at] = item
            else:
                others.append(at)
        for found in alike.values():
            positions, arrays = np.array(list(found)), list(found.values())
            parts = _parts(len(arrays), arrays[0].size)
            runs += [(positions[part], np.array(arrays[part])) for part in parts]
        return runs, others

    def _converted(self, position: int, convert: Callable[[Any], Any]) -> Any:
        item = self.items[position]
        try:
            _refuse_scalar(item)
            return convert(item)
        except AidError as error:
            raise self.named(position, error) from None

    def _encoded(self, positions: Integers, array: Array) -> Group:
        try:
            cells, alphabet = encode(as_array(array))
        except AidError:
            for at in positions.tolist():  # the message is to speak of the one that is at fault
                self._converted(at, as_object)
            raise
        return Group(positions, _dense(cells[0], alphabet), frozen(cells))

    def _own_texts(self, positions: Integers, letters: Array) -> Iterator[Group]:
        cells, sizes = _own_cells(letters.view("<u4"))
        for size, chosen in _equal_values(sizes):
            texts = _picked(self.items, positions[chosen])
            narrow = cells[chosen].astype(cell_type(size), copy=False)
            yield Group(positions[chosen], String(texts[0]), frozen(narrow), texts)

    def _wrapped(self, positions: Iterable[int], kinds: Kinds) -> list[Group]:
        groups = []
        alike: dict[Any, dict[int, Dense]] = defaultdict(dict)
        for at in positions:
            obj = self._converted(at, lambda item: as_object(item, kinds))
            if isinstance(obj, Dense):
                alike[type(obj), obj.shape, obj.alphabet][at] = obj
            else:
                groups.append(Group(np.array([at]), obj))
        for found in alike.values():
            places, objects = np.array(list(found)), list(found.values())
            for part in _parts(len(objects), objects[0].cells().size):
                cells = frozen(np.array([obj.cells() for obj in objects[part]]))
                groups.append(Group(places[part], objects[part][0], cells, objects[part]))
        return groups

    def _recoded(self, group: Group, alphabet: Alphabet) -> Group:
        like = group.like
        if like.alphabet == alphabet:
            return group
        if isinstance(like, Stack):
            stack = self._converted(group.positions[0], lambda _: Stack(like, alphabet=alphabet))
            return replace(group, like=stack)
        if group.cells is None or not isinstance(like, Dense):
            return group
        # Digits are numbers in one alphabet and texts in another.
        position = {str(symbol): index for index, symbol in enumerate(alphabet)}
        codes = np.array([position.get(str(symbol), -1) for symbol in like.alphabet])
        if codes.min() < 0 and (is_foreign := (codes < 0)[group.cells]).any():
            place = np.unravel_index(np.argmax(is_foreign), is_foreign.shape)
            symbol = like.alphabet[group.cells[place]]
            error = InputError(f"{symbol!r} is not in the given alphabet. Add it to alphabet.")
            raise self.named(group.positions[place[0]], error)
        cells = frozen(codes.astype(cell_type(len(alphabet))).take(group.cells))
        items = None
        if group.items is not None:
            pairs: Iterable[tuple[Any, Array]] = zip(group.items, cells, strict=True)
            items = [obj._holding(own, alphabet) for obj, own in pairs]
        return Group(group.positions, like._holding(cells[0], alphabet), cells, items)


def checked_alphabet(alphabet: Any) -> Alphabet:
    """The user's `alphabet=` for many objects. A set has no order, so it is sorted."""
    if not isinstance(alphabet, Iterable):
        raise OptionError(
            f"alphabet lists the symbols, as in '123456' or range(1, 7). It cannot be {alphabet!r}."
        )
    return given_alphabet(sorted(alphabet) if isinstance(alphabet, set | frozenset) else alphabet)


def _are_alike_arrays(items: Items) -> bool:
    """Whether these are arrays of one shape and type, which then need no sorting."""
    if set(map(type, items)) != {np.ndarray}:
        return False
    return all(len(set(map(attrgetter(name), items))) == 1 for name in ("shape", "dtype"))


def _dense(cells: Array, alphabet: Alphabet) -> Dense:
    return _BLANKS[cells.ndim]._holding(cells, alphabet)


def _as_one_object(group: Group) -> Object:
    return group.like if group.cells is None else _dense(group.cells.ravel(), group.like.alphabet)


def _own_cells(points: Array) -> tuple[Array, Array]:
    """Each row of code points as positions in its own alphabet, and that alphabet's size."""
    is_binary = ((points | 1) == ord("1")).all(axis=1)
    cells, sizes = points & 1, np.full(len(points), 2)
    if not is_binary.all():
        ranks = _ranks(points[~is_binary])
        cells[~is_binary], sizes[~is_binary] = ranks, ranks.max(axis=1).astype(np.int64) + 1
    return cells, sizes


def _ranks(rows: Array) -> Array:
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


def _picked(items: Items, positions: Integers) -> list[Any]:
    """The items at ascending positions, which often lie in one run."""
    if len(positions) and positions[-1] - positions[0] == len(positions) - 1:
        return list(items[positions[0] : positions[-1] + 1])
    return list(map(items.__getitem__, positions.tolist()))


def _parts(count: int, cells_each: int) -> Iterator[slice]:
    size = max(GROUP_CELLS // max(cells_each, 1), 1)
    return (slice(start, start + size) for start in range(0, count, size))


def _refuse_scalar(item: Any) -> None:
    """Explain the two things that pandas puts in a column where the user means a string."""
    is_number = isinstance(item, int | float | np.number)
    if item is None or type(item).__name__ == "NAType" or (is_number and item != item):
        raise InputError("It is missing. Leave the missing objects out, as with pandas's dropna.")
    if is_number:
        raise InputError(
            f"{item} is one number, and no string or matrix. Read strings of digits as text "
            "(in pandas, dtype=str), or use complexity for the value of one sequence."
        )
