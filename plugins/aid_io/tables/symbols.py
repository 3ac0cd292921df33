"""From the words in cells to numbers or symbols."""

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common import limits
from aid_io.common.wording import quoted
from aid_io.tables.cells import EMPTY, MISSING, TextTable
from aidcore.extend import Array, ReadOptions

NO_WORD = frozenset({"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null"})
"""What marks a missing value among words, where a dash or a question mark may be a symbol."""


def complete_rows(table: TextTable, words: Array, options: ReadOptions) -> Array:
    """A mask of the rows that lack no value. Any other is refused without --drop-missing."""
    distinct = table.distinct(words)
    unknown = distinct[~table.is_number(distinct)]
    texts = table.texts(unknown)
    marks = set(NO_WORD)
    # Python writes None for a missing answer, but it is also a category, as in None, Mild, Severe.
    if options.drop_missing:
        marks.add("None")
    elif "None" in texts and "None" not in (options.symbols or ()):
        table.notes.append("'None' is a symbol (if it marks a missing value, use --drop-missing)")
    if len(unknown) < len(distinct) and not any(map(table.is_text, unknown)):
        is_picture = (
            all(len(text) == 1 for text in texts) and (~table.is_number(words)).mean() > 0.2
        )
        marks |= set() if is_picture else {text for text in texts if text.lower() in MISSING}
    marks -= set(map(str, options.symbols or ()))
    gaps = [word for word, text in zip(unknown.tolist(), texts, strict=True) if text in marks]
    missing = np.isin(words, gaps + table.errors(unknown)).reshape(len(words), -1)
    lacking = missing.any(axis=1)
    if lacking.any() and (lacking.all() or not options.drop_missing):
        row = int(np.argmax(lacking))
        word = words.reshape(missing.shape)[row, np.argmax(missing[row])]
        problem = f"{quoted(table.words[word]) if word else 'an empty cell'} is a missing value"
        if table.is_error(word):
            problem = f"{table.words[word]} is a spreadsheet's error where a value belongs"
        remedy = "Every row has one: choose other --columns." if lacking.all() else conversion.DROP
        raise table.error(row, f"{problem}. {remedy}")
    if lacking.any():
        table.notes.append(conversion.dropped(int(lacking.sum())))
    return np.asarray(~lacking)


def values_of(
    table: TextTable, words: Array, options: ReadOptions, remedy: str | None = conversion.SYMBOLIZE
) -> Array:
    """The numbers or texts in cells, one row of the table each.

    Fractions are refused with `remedy`, unless that is None or they are to be symbolized.
    """

    def fault(wrong: Array, problem: str) -> aid.InputError:
        place = np.unravel_index(np.argmax(wrong), wrong.shape)
        word = table.words[words[place]]
        return table.error(int(place[0]), f"{quoted(word) if word else 'an empty cell'} {problem}")

    distinct = table.distinct(words)
    known = table.is_number(distinct)
    if (words == EMPTY).any():
        raise fault(words == EMPTY, "is no symbol. Fill it, or remove the row.")
    if not known.all():
        texts = table.texts(distinct)
        is_text = ~table.is_number(words)
        are_letters = all(len(text) == 1 for text in texts) and is_text.mean() > 0.2
        if known.any() and not are_letters and (is_text.mean() <= 0.5 or table.is_numeric(words)):
            raise fault(is_text, "is no number. Mend it, or see --header and --row-labels.")
        texts = [text.upper() for text in texts] if options.fold_case else texts
        limits.check_cells((words.size, max(map(len, texts))))
        return np.asarray(np.array(texts)[np.searchsorted(distinct, words)])
    numbers = table.numbers(distinct)
    values = numbers[distinct]
    if remedy is None or options.symbolize:
        return np.asarray(numbers[words])
    if (values % 1).any():
        raise fault(numbers[words] % 1 != 0, f"is no symbol. {remedy}")
    if (np.abs(values) >= 2**53).any():
        digits = "If it was a string of digits, a spreadsheet has rounded it: save it as text."
        raise fault(
            np.abs(numbers[words]) >= 2**53, f"is too large for a symbol. {digits} {remedy}"
        )
    fits_byte = values.min(initial=0) >= 0 and values.max(initial=0) < 256
    symbols = np.zeros(len(table.words), dtype=np.uint8 if fits_byte else np.int64)
    symbols[distinct] = values
    return np.asarray(symbols[words])
