"""Readers and writers for graphs, strings and matrices in the formats that they usually come in."""

from __future__ import annotations

from typing import TYPE_CHECKING

import aidcore as aid

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

    from aidcore.extend import Reader, Source, Writer

__all__ = ["parse_xml"]


def parse_xml(source: Source, *, nesting: int = 50) -> Element:
    """Parse an XML file safely, for a reader of another plugin.

    A document that declares an entity is refused, so none is ever expanded or fetched.

    Parameters
    ----------
    source : Source
        The file.
    nesting : int, optional
        How deep its elements may nest.

    Returns
    -------
    xml.etree.ElementTree.Element
        The root. Tags and attributes are without their namespaces, and each element has its line
        in the attribute ``_line``.

    Examples
    --------
    >>> from aidcore.extend import Source
    >>> parse_xml(Source("model.xml", b'<q:model q:id="m"/>')).attrib
    {'id': 'm', '_line': '1'}
    """
    from aid_io.common import markup

    return markup.parse(source, nesting=nesting, prefixed=True)


@aid.hookimpl
def aid_readers() -> list[type[Reader]]:
    from aid_io.catalog import READERS

    return READERS


@aid.hookimpl
def aid_writers() -> list[type[Writer]]:
    from aid_io.catalog import WRITERS

    return WRITERS
