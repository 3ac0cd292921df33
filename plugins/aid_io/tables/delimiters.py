"""Which character separates the cells of a text."""

import re
from statistics import median

NAMES = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}

SAMPLE_CHARACTERS = 2**20
SAMPLE_LINES = 500
MOST_TITLE_LINES = 12

_QUOTED = re.compile(r""""[^"]*"|(?<![^\s,;|])'[^'\n]*'(?![^\s,;|])""")
_REMARK = re.compile(r"\s\{.*\}\s*$|\s#\s.*")
_DECIMAL_COMMA = re.compile(r"(?<![^\s;|])([-+]?\d+),(\d+(?:[eE][-+]?\d+)?)(?![^\s;|])")
_NUMBER = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")


def sample(text: str) -> list[str]:
    """The first lines that hold cells, with each quoted text reduced to one letter."""
    head = re.match(r"(?:[ \t]*+(?:[#%].*+)?\n)*+", text)
    start = head.end() if head else 0
    lines = text[start : start + SAMPLE_CHARACTERS].split("\n", SAMPLE_LINES)[:SAMPLE_LINES]
    kept = "\n".join(line for line in lines if not line.lstrip(" ").startswith(("#", "%")))
    lines = _QUOTED.sub("q", kept).split("\n")
    return [_without_remark(line) for line in lines if line.strip(" \t,;")]


def _without_remark(line: str) -> str:
    return _REMARK.sub("", line) if len(line) < 1000 else line


def detect(lines: list[str]) -> str:
    """The delimiter of these lines: a space if no other fits.

    >>> detect(["New York,Boston", "Boston,Salem"]), detect(["a;b;0,5"]), detect(["a b 0,5"])
    (',', ';', ' ')
    """
    candidates = [mark for mark in "\t;,|" if _is_on_most(lines, mark)]
    if not candidates:
        return " "
    # Names seldom hold a delimiter, though a later column may hold a list.
    clean = (mark for mark in candidates if _gives_clean_names(lines, mark, candidates))
    steadiest = min(candidates, key=lambda mark: len({line.count(mark) for line in lines}))
    mark = next(clean, steadiest)
    if mark == "," and _commas_are_decimal(lines):
        return " "
    return " " if mark == "\t" and _tabs_only_align(lines) else mark


def is_prose(lines: list[str]) -> bool:
    """Whether these are sentences rather than rows of a table."""
    if not lines or any(_is_on_most(lines, mark) for mark in "\t|"):
        return False
    words = [line.split() for line in lines]
    alphabetic = sum(word.strip(",.;:!?").isalpha() for line in words for word in line)
    share = alphabetic / max(sum(map(len, words)), 1)
    if all(len(word.strip(",;")) <= 1 for line in words for word in line):
        return False
    if len(lines) == 1:
        return share == 1 or (share > 0.5 and len(words[0]) > 3)
    if share < 0.8:
        return False
    for mark in ",;":
        if mark in lines[-1] and len({line.count(mark) for line in lines[len(lines) // 3 :]}) == 1:
            return False
    is_uneven = len(set(map(len, words))) > 1
    return median(map(len, words)) >= 5 and (is_uneven or lines[-1].rstrip()[-1] in ".!?")


def _is_on_most(lines: list[str], mark: str) -> bool:
    """Whether most lines have the mark, not counting a title."""
    marked = [mark in line for line in lines]
    if True not in marked:
        return False
    title = marked.index(True)
    is_title = title <= MOST_TITLE_LINES and title <= 2 * sum(marked)
    return 2 * sum(marked) > len(lines) - title * is_title


def _gives_clean_names(lines: list[str], mark: str, candidates: list[str]) -> bool:
    others = set(candidates) - {mark}
    names = (cell.strip() for line in lines for cell in line.split(mark, 2)[:2])
    unclean = sum(not others.isdisjoint(_DECIMAL_COMMA.sub("", name)) for name in names)
    return 2 * unclean < len(lines)


def _commas_are_decimal(lines: list[str]) -> bool:
    marked = [line for line in lines if "," in line]
    return all(len(line.split()) > 1 and "," not in _DECIMAL_COMMA.sub("", line) for line in marked)


def _tabs_only_align(lines: list[str]) -> bool:
    """Whether tabs and spaces are mixed or repeated, so that any run of them is one gap."""
    if len({len(line.split()) for line in lines}) > 1:
        return False
    cells = [cell.split() for line in lines if "\t" in line for cell in line.split("\t")]
    spaced = [word for cell in cells if len(cell) > 1 for word in cell]
    if spaced:
        return all(map(_NUMBER.fullmatch, spaced))
    return len({line.rstrip().count("\t") for line in lines}) > 1
