"""The line that tells the user how a file was read."""

import math
from collections.abc import Iterator

from aidcore.files.reader import Batch, Found
from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String
from aidcore.support.text import characters_of, counted

SHOWN_NOTES = 5
SAMPLE = 1000
CTM_ALPHABETS = (2, 4, 5, 6, 9)
"""The numbers of symbols for which CTM tables of strings are published."""


def report(name: str, found: Found) -> str:
    """One line on how a file was read."""
    first = found[0]
    size = describe(first.object)
    if len(found) > 1:
        size = f"{len(found):,} objects, the first {size}"
    readings = [first] if isinstance(found, Batch) else found
    notes = list(dict.fromkeys(note for reading in readings for note in reading.notes))
    if len(readings) > 1 and len(notes) > 2 * SHOWN_NOTES:
        notes[SHOWN_NOTES:] = [f"and {len(notes) - SHOWN_NOTES:,} more such notes"]
    notes += _on_differing_tables(found)
    # A cut's alphabet is complete, so one series has no other likely reading.
    is_cut = isinstance(first.object, String) and any("symbolized" in note for note in notes)
    if not is_cut and not any("--" in note for note in notes):
        notes.append(_other_reading(first.object, len(found)))
    return "; ".join([f"{name}: read as {first.format}: {size}", *notes]) + "."


def describe(obj: Object) -> str:
    if isinstance(obj, Graph):
        rows, columns = obj.edges()
        loops = int((rows == columns).sum())
        second = 0 if obj.sides is None else int(obj.sides.sum())
        sides = "" if obj.sides is None else f", two-mode ({obj.size - second:,} + {second:,})"
        return (
            f"{'a directed' if obj.directed else 'an undirected'} graph of "
            f"{counted(obj.size, 'node')} and {counted(len(rows), 'edge')}"
            + (f" ({counted(loops, 'self-loop')})" if loops else sides)
        )
    alphabet = f"over an alphabet of {len(obj.alphabet):,}"
    if isinstance(obj, Stack):
        return f"a stack of {len(obj.members):,}, the first {describe(obj.members[0])}"
    if isinstance(obj, String):
        return f"a string of {counted(obj.size, 'symbol')} {alphabet}"
    kind = "space-time diagram" if isinstance(obj, SpaceTime) else type(obj).__name__.lower()
    return f"a {kind} of {' x '.join(f'{side:,}' for side in obj.shape)} {alphabet}"


def _other_reading(obj: Object, count: int) -> str:
    """The option that most likely applies, where the reader has named none."""
    if isinstance(obj, Graph):
        return (
            "to ignore directions, use --undirected"
            if obj.directed
            else "if edges have a direction, use --directed"
        )
    if isinstance(obj, String | Matrix) and count > 1:
        return "for one object of them all, use --as stack"
    if isinstance(obj, Matrix):
        return "if its rows are steps in time, use --as spacetime"
    if isinstance(obj, SpaceTime):
        return "if its rows are not steps in time, use --as matrix"
    return "if other symbols could have occurred, list all with --alphabet"


def _on_differing_tables(found: Found) -> Iterator[str]:
    """Warn that values do not compare where each object's own symbols choose its table."""
    if len(found) < 2 or (isinstance(found, Batch) and found.alphabet):
        return
    objects = found.objects if isinstance(found, Batch) else [each.object for each in found]
    texts = [each for each in objects if isinstance(each, str)]
    symbols, others = characters_of(texts), objects if len(texts) < len(objects) else ()
    dense = [each for each in others if isinstance(each, String | Matrix | SpaceTime)]
    sizes = {len(each.alphabet) for each in dense}
    if len(symbols) > 2:
        # Among many rows, the first few nearly always show it.
        sizes.update(map(len, map(set, texts[:SAMPLE])))
        if len(set(map(_table_for, sizes))) < 2:
            sizes.update(map(len, map(set, texts[SAMPLE:])))
    if len(set(map(_table_for, sizes))) < 2:
        return
    symbols.update(str(symbol) for each in dense for symbol in each.alphabet)
    is_plain = len(symbols) <= 30 and all(symbol.isalnum() for symbol in symbols)
    separator = "," if max(map(len, symbols)) > 1 else ""
    example = separator.join(sorted(symbols)) if is_plain else "SYMBOLS"
    yield (
        f"some have {min(sizes)} distinct symbols and some {max(sizes)}, so they get different CTM "
        f"tables and their values do not compare (--alphabet {example} gives them one table)"
    )


def _table_for(symbols: int) -> int:
    """The size of the table that holds so many symbols, or of the bit planes that do."""
    larger = (size for size in CTM_ALPHABETS if size >= symbols)
    return next(larger, 2 ** math.ceil(math.log2(max(symbols, 1))))
