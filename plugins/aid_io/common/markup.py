"""XML, parsed within the limits and without entities."""

from xml.etree import ElementTree
from xml.parsers import expat

import aidcore as aid
from aid_io.common import limits
from aidcore.extend import Source

PROLOG = r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>)\s*)*+"
"""A pattern for what may stand before the root."""


def parse(
    source: Source, *, nesting: int = limits.MOST_NESTING, prefixed: bool = False
) -> ElementTree.Element:
    """The document without namespaces, its elements marked with their lines.

    A document that declares an entity is refused, so none is ever expanded or fetched. Attributes
    of other namespaces are dropped, unless `prefixed`.
    """
    text = source.text.lstrip()
    skipped = source.text.count("\n", 0, len(source.text) - len(text))
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate("utf-8")
    depth = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > nesting:
            raise limits.too_deep(source, skipped + parser.CurrentLineNumber, nesting)
        plain = {
            key.rpartition(":")[2]: value
            for key, value in attributes.items()
            if (prefixed or ":" not in key) and not key.startswith("xmlns")
        }
        builder.start(
            tag.rpartition(":")[2], plain | {"_line": str(skipped + parser.CurrentLineNumber)}
        )

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise source.error(
            "declares an XML entity, which is never expanded. Remove the DOCTYPE.",
            skipped + parser.CurrentLineNumber,
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse
    try:
        parser.Parse(text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise source.error(
            f"not well-formed XML ({expat.ErrorString(error.code)}). "
            "The file may be truncated or damaged.",
            skipped + error.lineno,
        ) from None
    return builder.close()


def error_at(source: Source, element: ElementTree.Element, message: str) -> aid.InputError:
    return source.error(message, int(element.get("_line", 1)))
