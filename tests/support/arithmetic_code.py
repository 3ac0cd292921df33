"""An exact arithmetic coder, and the format of a description as the manual defines it.

One function, `transmit`, walks through the format. When writing it takes each choice from a
description, and when reading from the bits. It uses none of the product's code lengths, and its own
plain loops rebuild the cells.
"""

import math
from fractions import Fraction

import numpy as np


class Channel:
    """A point of the unit interval, which each choice narrows."""

    def __init__(self, bits=None):
        self.low, self.width = Fraction(0), Fraction(1)
        self.point = None if bits is None else Fraction(int(bits, 2), 2 ** len(bits))

    def choose(self, value, below, count):
        """One of `count` choices, where `below(k)` is the probability of those before the k-th."""
        if self.point is not None:
            share, value, past = (self.point - self.low) / self.width, 0, count
            while past - value > 1:
                middle = (value + past) // 2
                value, past = (middle, past) if below(middle) <= share else (value, middle)
        assert 0 <= value < count
        self.low += self.width * below(value)
        self.width *= below(value + 1) - below(value)
        return value

    def uniform(self, value, count):
        return self.choose(value, lambda k: Fraction(k, count), count)

    def weighted(self, value, weights, total=None):
        total = total or sum(weights)
        return self.choose(value, lambda k: Fraction(sum(weights[:k])) / total, len(weights))

    def integer(self, value):
        """k from 1, with the probability 1 / (k (k + 1))."""
        return 1 + self.choose(value and value - 1, lambda k: Fraction(k, k + 1), 2**40)

    def subset(self, members, among, size):
        """`size` of the numbers below `among`, by the rank of the combination."""
        rank = members and sum(math.comb(it, at) for at, it in enumerate(sorted(members), 1))
        rank, found = self.uniform(rank or 0, math.comb(among, size)), []
        for at in range(size, 0, -1):
            member = max(it for it in range(at - 1, among) if math.comb(it, at) <= rank)
            rank -= math.comb(member, at)
            found.append(member)
        return found[::-1]

    def numbers(self, members):
        """A set of numbers from 1: its size, its largest member, and the others."""
        size = self.integer(len(members) + 1) - 1
        if not size:
            return []
        largest = self.integer(max(members, default=None))
        others = self.subset([it - 1 for it in members if it != largest], largest - 1, size - 1)
        return [*(it + 1 for it in others), largest]

    def places(self, members, among):
        return self.subset(members, among, self.integer(len(members) + 1) - 1)

    def other_symbol(self, value, usual, symbols):
        return (usual + 1 + self.uniform((value - usual - 1) % symbols, symbols - 1)) % symbols

    def starting_cells(self, values, symbols):
        """An even mixture of the uniform and the Krichevsky-Trofimov code."""
        plain, adaptive, counts, found = Fraction(1), Fraction(1), [0] * symbols, []
        for value in values:
            learned = [Fraction(2 * it + 1, 2 * len(found) + symbols) for it in counts]
            value = self.weighted(value, [plain / symbols + adaptive * it for it in learned])
            plain, adaptive = plain / symbols, adaptive * learned[value]
            counts[value] += 1
            found.append(value)
        return found

    def bits(self):
        length = (self.width.denominator // self.width.numerator).bit_length()
        return format(math.ceil(self.low * 2**length), f"0{length}b")


def transmit_cells(channel, is_start, rule, true, record, symbols, variables=1):
    """The changes, the starts and the misreadings. `rule(cells, at)` gives the expected symbol."""
    size, cells, changed = len(is_start), [], set()
    is_writing = channel.point is None
    for variable in range(variables):
        ruled = [at for at in range(variable, size, variables) if not is_start[at]]
        broken = [
            k for k, at in enumerate(ruled) if is_writing and rule(true, at, True) != true[at]
        ]
        changed.update(ruled[k] for k in channel.places(broken, len(ruled)))
    starts = iter(channel.starting_cells(true[np.flatnonzero(is_start)].tolist(), symbols))
    for at in range(size):
        if is_start[at]:
            cells.append(next(starts))
        elif at in changed:
            cells.append(channel.other_symbol(int(true[at]), rule(cells, at, False), symbols))
        else:
            cells.append(rule(cells, at, False))
    for at in channel.places(np.flatnonzero(true != record).tolist(), size):
        cells[at] = channel.other_symbol(int(record[at]), cells[at], symbols)
    return cells
