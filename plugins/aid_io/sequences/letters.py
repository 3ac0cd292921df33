"""From letters to a String, with a word on those that may surprise."""

import aidcore as aid
from aid_io.common.wording import listed
from aidcore.extend import Batch, ReadOptions, characters_of

_NUCLEOTIDES = "ACGTU"
_AMBIGUITY_CODES = "NRYSWKMBDHV"


def upper(letter: str) -> str:
    return letter.upper() if len(letter.upper()) == 1 else letter


def as_string(text: str, options: ReadOptions, notes: list[str]) -> aid.String:
    return aid.String(*folded([text], options, notes))


def folded(texts: list[str], options: ReadOptions, notes: list[str]) -> list[str]:
    """The texts in capitals under --fold-case."""
    if options.symbolize:
        raise aid.OptionError(
            "--symbolize needs numbers, but this is text. Omit it, or give it classes of letters, "
            "as in classes=AG,CT."
        )
    letters = characters_of(texts)
    if options.fold_case:
        capitals = {ord(letter): upper(letter) for letter in letters}
        return [text.translate(capitals) for text in texts]
    if len(set(map(upper, letters))) < len(letters):
        notes.append("capital and small letters are different symbols (see --fold-case)")
    return texts


def records(
    names: list[str], texts: list[str], format: str, options: ReadOptions, *notes: str
) -> Batch:
    """Biological sequences, in capitals. One set of notes serves all, as there may be millions."""
    everything = "".join(texts)
    said = [*notes, *_unusual_symbols(everything.upper())]
    if everything != everything.upper():
        said.append("took small letters for capitals")
    capitals = folded([text.upper() for text in texts], options, said)
    return Batch(capitals, names, format=format, notes=tuple(said))


def _unusual_symbols(letters: str) -> list[str]:
    is_nucleic = sum(map(letters.count, _NUCLEOTIDES + "N-")) >= 0.75 * len(letters)
    unusual = (_AMBIGUITY_CODES if is_nucleic else "BJZ") + "X*-."
    if found := [code for code in unusual if code in letters]:
        return [f"ambiguity codes and gaps ({listed(found, 20)}) are symbols of their own"]
    return []
