"""Every public name has a numpydoc docstring that names each argument and attribute."""

import dataclasses
import inspect
import re
from functools import cached_property

import pytest
from numpydoc.docscrape import NumpyDocString

import surface


def described(item, *sections):
    """The names that have a description in these sections of a docstring."""
    parsed = NumpyDocString(inspect.getdoc(item) or "")
    entries = [entry for section in sections for entry in parsed[section] if entry.desc]
    return {name for entry in entries for name in re.findall(r"\w+", entry.name or entry.type)}


def arguments(item):
    return {name for name, _, _ in surface.parameters(item)} - {"self", "cls"}


def faults(item):
    if isinstance(item, property | cached_property):
        return [] if inspect.getdoc(item) else ["has no docstring"]
    if not surface.is_ours(item) or not (inspect.isroutine(item) or inspect.isclass(item)):
        return []
    if not inspect.getdoc(item) or inspect.getdoc(item).startswith(f"{item.__name__}("):
        return ["has no docstring"]
    needed, named = arguments(item), described(item, "Parameters")
    if not inspect.isclass(item):
        return [f"does not name {name}" for name in needed - named] + [
            f"names {name}, which it does not take" for name in named - needed
        ]
    for base in item.__mro__:
        if surface.is_ours(base):
            named |= described(base, "Parameters", "Attributes")
    if dataclasses.is_dataclass(item):
        needed |= {it.name for it in dataclasses.fields(item) if not it.name.startswith("_")}
    return [f"does not name {name}" for name in needed - named]


def test_every_public_name_is_documented():
    found = [f"{name} {fault}" for name, item in surface.public_items() for fault in faults(item)]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    "docstring", [None, "Add.", "Add.\n\nParameters\n----------\nb : int\n  B."]
)
def test_the_check_can_fail(docstring):
    def add(a):
        return a

    add.__module__, add.__doc__ = "aidcore", docstring
    assert faults(add)
