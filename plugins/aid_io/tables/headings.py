"""What the names of columns say."""

import re
from collections.abc import Callable, Sequence

import aidcore as aid
from aid_io.common.wording import listed, quoted
from aid_io.tables.cells import TextTable

CORNER = "row\\column"
"""The first cell of a matrix that aidcore saved."""

_SOURCES = (
    "source|src|from|regulator|tf|transcriptionfactor|origin|sender|parent|start|ego|pre"
    "|von|quelle|origen|origem|origine|desde"
)
_TARGETS = (
    "target|tgt|trg|dst|dest|destination|to|regulated|receiver|recipient|child|end|alter|post"
    "|nach|ziel|destino|cible|destinazione|hasta"
)
_THINGS = "node|vertex|gene|protein|id|name|symbol|label|user|neuron|interactor|species|airport"
_SOURCE = re.compile(f"({_THINGS})*({_SOURCES})({_THINGS})*")
_TARGET = re.compile(f"({_THINGS})*({_TARGETS})({_THINGS})*")
_ROLES = (
    f"{_SOURCES}|{_TARGETS}|head|tail|bait|prey|predator|follower|followee|following|follows"
    "|followed|citing|cited|who|whom|partner|friend|caller|callee|winner|loser"
    "|nominator|nominee|manager|supervisor|advisor|mentor|opponent|contact|neighbou?r|home|away"
    "|buyer|seller|lender|borrower|exporter|importer|resource|consumer"
)
_HEADING = (
    f"({_ROLES}|{_THINGS}|actor|author|character|person|item|column|col|var|factor|operon|first"
    "|second|left|right|official|entrez|city|word|site|page|entity|member|subject|object"
    "|drug|disease|chemical|compound|mirna|metabolite|plant|pollinator|host|parasite|paper|movie"
    "|team|player|station|stop|account|customer|product|employee|student)+"
    "s?[12ab]?"
)
_TIME = "(date|time|year|month|week|day|quarter|period|datum|jahr|fecha)+(stamp|s|ms|sec)?|t"
_WEIGHTS = ("weight", "weights", "w", "value", "score", "combinedscore", "count", "strength")


def simplified(name: str) -> str:
    """A heading without its case, its punctuation, and a number such as ``3)`` before it."""
    return re.sub(r"^\d+\)|[\W_]", "", name.lower()[:60])


def _says(pattern: str) -> Callable[[str], bool]:
    matches = re.compile(pattern).fullmatch
    return lambda name: bool(matches(simplified(name)))


is_heading = _says(_HEADING)
"""Whether people commonly give a column of nodes this name."""
is_role = _says(f"({_THINGS})*({_ROLES})({_THINGS})*s?")
is_identifier = _says(".*(id|idx|node|vertex|sku|isbn|asin)s?[12ab]?")
is_placeholder = _says(r"[abijuvxy]|([vxn]|col|column|var)?\d{0,3}")
is_label = _says("id|name|node|label")
is_person = _says("(id|participant|subject|subj|person|patient|respondent|pp)(id|no|nr|number)?")
is_of_trials = _says("(participant|subject|trial|response)(id|no|nr|number)?|(.*resp)?rt")
is_time = _says(_TIME)
is_counter = _says(
    f"{_TIME}|rownames"
    "|(index|step|row|trial|generation|sample|frame|position|obs)(n|no|nr|num|number|index)?"
)
hints_at_time = _says(".*(time|clock|elapsed|sec|second|minute|hour).*|t?[mun]?s|min|onsets?")
is_measure = _says(
    "(value|count|state|level|price|signal|symbol|bit|score|age|height|weight|mass|length|size|rt"
    "|amount|total|rate|rating|temp|temperature|open|close|volume|mean|sd|frequency|freq|duration)s?"
)
is_answer = _says(
    "(response|answer|choice|(.*resp)?key|guess|button|outcome|sex|gender|condition)s?"
)
is_symbols = _says("symbols?|values?|state|bit|base|letter|signal")
is_strings = _says("(string|sequence|seq|pattern)s?|bits")
is_remarks = _says(
    "(remark|note|footnote|comment|annotation|description|flag|unit|bemerkung|kommentar)(s|e|en)?"
)
is_total = _says("(grand|column|col|row)?(totals?|sum|mean|average|summe|gesamt|totale)")
_is_generic = _says("(id|name|label|symbol|city|word|site|page|subject|var|col|column|factor)s?")


def is_telling(name: str) -> bool:
    """Whether a word is so usual a heading that one of them makes its row a header."""
    return is_strings(name) or is_answer(name) or is_person(name)


def names_nodes(name: str) -> bool:
    """Whether a heading is that of things which networks link, or of their identifiers."""
    return (is_heading(name) or is_identifier(name)) and not _is_generic(name)


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say source and target.

    >>> named_ends(["id", "Target", "Source"]), named_ends(["year", "gene_a", "gene_b"])
    ((2, 1), (1, 2))
    """
    simple = [simplified(name) for name in names[:100]]
    for source, target in (("source", "target"), ("from", "to"), ("row", "col")):
        if source in simple and target in simple:
            return simple.index(source), simple.index(target)
    sources = [index for index, name in enumerate(simple) if _SOURCE.fullmatch(name)]
    targets = [index for index, name in enumerate(simple) if _TARGET.fullmatch(name)]
    if sources and targets and (simple[sources[0]] != "start" or sources[0] == 0):
        return sources[0], targets[0]
    for index, name in enumerate(simple):
        partner = name[:-1] + {"1": "2", "a": "b"}.get(name[-1:], "?")
        third = name[:-1] + {"1": "3", "a": "c"}.get(name[-1:], "?")
        if is_heading(name[:-1]) and partner in simple and third not in simple:
            return index, simple.index(partner)
    return None


def is_unmistakable(*names: str) -> bool:
    """Whether these columns are named as no two nodes would be."""
    return all(
        simplified(name) in ("source", "target", "from", "to", "src", "dst") for name in names
    )


def named_weight(names: Sequence[str]) -> int | None:
    simple = [simplified(name) for name in names]
    return next((simple.index(name) for name in _WEIGHTS if name in simple), None)


def commented_header(table: TextTable) -> list[str]:
    """The column names in the last comment above the rows, as in ``# FromNodeId ToNodeId``."""
    if not table.preamble:
        return []
    line = table.preamble[-1].lstrip("#% ")
    names = line.split() if table.delimiter == " " else line.strip().split(table.delimiter)
    return [name.strip(' "') for name in names] if len(names) == table.usual_width else []


def find_columns(
    names: Sequence[str], width: int, keys: Sequence[str], flag: str = "--columns"
) -> list[int]:
    """The position of each column that the user chose by name, or by number from 1."""
    folded = [name.casefold() for name in names]
    found = []
    for key in keys:
        if re.fullmatch(r"\d{1,9}", key) and 1 <= int(key) <= width:
            found.append(int(key) - 1)
        elif names.count(key) == 1:
            found.append(names.index(key))
        elif folded.count(key.casefold()) == 1:
            found.append(folded.index(key.casefold()))
        else:
            choices = f", or one of {listed(names, 12)}" if names else ""
            raise aid.OptionError(
                f"there is no single column {key!r}. "
                f"Give {flag} numbers from 1 to {width}{choices}."
            )
    if len(set(found)) < len(found):
        raise aid.OptionError(f"{flag} names one column twice. Choose different columns.")
    return found


def names_columns(table: TextTable, keys: Sequence[str]) -> bool:
    """Whether the first row has every column that the user chose by name."""
    wanted = {key.casefold() for key in keys if not key.isdecimal()}
    return bool(wanted) and wanted <= {name.casefold() for name in table.texts(table.row(0))}


def note_header(table: TextTable) -> None:
    table.notes.append(f"header {quoted(', '.join(table.texts(table.row(0)[:20])))}")
