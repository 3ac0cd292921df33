"""Which format a model's text is in."""

from collections.abc import Callable
from typing import NamedTuple

from aid_boolean.formats import bnet, booleannet, boolode, cnet, sbml
from aid_boolean.formats.model import Model

_HEAD = 2**16


class _Format(NamedTuple):
    suffixes: tuple[str, ...]
    recognises: Callable[[str], bool]
    parse: Callable[[str, str], Model]


FORMATS = {
    "sbml": _Format((".sbml",), sbml.recognises, sbml.parse),
    "cnet": _Format((".cnet",), cnet.recognises, cnet.parse),
    "booleannet": _Format((".booleannet",), booleannet.recognises, booleannet.parse),
    "bnet": _Format((".bnet",), bnet.has_header, bnet.parse),
    "boolode": _Format((), boolode.recognises, boolode.parse),
}


def format_of(text: str, suffix: str = "") -> str | None:
    """The format that a text starts like, or else the one that its file's suffix names."""
    by_text = (name for name, each in FORMATS.items() if each.recognises(text[:_HEAD]))
    by_suffix = (name for name, each in FORMATS.items() if suffix in each.suffixes)
    return next(by_text, None) or next(by_suffix, None)


def parse(text: str, name: str, format: str | None) -> Model:
    """The model in a text, which errors call `name`. Of the formats, only .bnet needs no mark."""
    return FORMATS[format or "bnet"].parse(text, name)
