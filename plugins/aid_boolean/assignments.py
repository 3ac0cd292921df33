"""Values for some of a model's nodes: a target, a knockout or a start, as in ``A=1,B=0``."""

import difflib
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from aidcore import OptionError

_VALUES = {"0": 0, "1": 1, "false": 0, "true": 1, "off": 0, "on": 1, "0.0": 0, "1.0": 1}
_ASSIGNMENT = re.compile(r"\s*(.+?)\s*=\s*([^,=]*?)\s*(?:,|$)")
"""A name may itself hold commas, as a column's heading can."""


def node_values(nodes: Sequence[Hashable], values: Any, role: str) -> dict[Hashable, int]:
    """Check a mapping, or a text such as ``A=1,B=0``. Errors call it by its `role`."""
    if isinstance(values, str):
        pairs = _split(values, role)
    elif hasattr(values, "items"):
        pairs = list(values.items())
    else:
        raise OptionError(
            f"Pass {role} as a dict such as {{'A': 1, 'B': 0}}, not a {type(values).__name__}."
        )
    checked: dict[Hashable, int] = {}
    labels = known_nodes(nodes, [name for name, _ in pairs], role)
    for node, (_, value) in zip(labels, pairs, strict=True):
        if (bit := _VALUES.get(str(value).lower())) is None:
            raise OptionError(f"In {role}, {node!r} has the value {value!r}. Use 0 or 1.")
        if checked.setdefault(node, bit) != bit:
            raise OptionError(f"In {role}, {node!r} is both 0 and 1. Keep one.")
    return checked


def known_nodes(nodes: Sequence[Hashable], names: Iterable[Any], role: str) -> list[Hashable]:
    """The nodes with these labels. A label may be given as text, as on the command line."""
    by_text = {str(node): node for node in nodes}
    by_label = {node: node for node in nodes}
    found = []
    for name in names:
        if isinstance(name, Hashable) and name in by_label:
            found.append(by_label[name])
        elif str(name) in by_text:
            found.append(by_text[str(name)])
        else:
            raise OptionError(
                f"In {role}, {name!r} is no node of the model. {_hint(str(name), list(by_text))}"
            )
    return found


def as_text(values: Mapping[Hashable, int]) -> str:
    return ",".join(f"{node}={value}" for node, value in values.items())


def _split(text: str, role: str) -> list[tuple[str, str]]:
    pairs, position = [], 0
    while text[position:].strip():
        if not (match := _ASSIGNMENT.match(text, position)):
            raise OptionError(
                f"In {role}, {text[position:].strip()[:60]!r} has no value. Write it as A=1,B=0."
            )
        pairs.append((match[1], match[2]))
        position = match.end()
    return pairs


def _hint(name: str, names: list[str]) -> str:
    lowered = {each.lower(): each for each in names}
    if close := difflib.get_close_matches(name.lower(), lowered, n=3):
        return f"Did you mean {' or '.join(repr(lowered[each]) for each in close)}?"
    return f"Its nodes are {', '.join(names[:12])}{', ...' if len(names) > 12 else '.'}"
