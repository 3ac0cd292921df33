"""Model files as graphs, so that every command takes their wiring."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from aidcore.extend import Reader, Reading, ReadOptions, Source

if TYPE_CHECKING:
    from aid_boolean.network import BooleanNetwork


class ModelReader(Reader):
    """The wiring of a Boolean model in the .bnet or BoolNet format."""

    name = "bnet"
    priority = 50
    ignores = (
        *("columns", "header", "row_labels", "skip", "delimiter", "sheet", "symbolize"),
        *("group", "drop_missing", "axis", "node_order"),
    )

    def claims(self, source: Source, options: ReadOptions) -> bool:
        from aid_boolean.formats.choosing import format_of

        return format_of(source.head, source.suffix) == self.name

    def read(self, source: Source, options: ReadOptions) -> Iterator[Reading]:
        network, notes = read_model(source, self.name)
        yield Reading(network.wiring, "the wiring of a Boolean model", notes)


class BooleanNetReader(ModelReader):
    """The wiring of a Boolean model in BooleanNet's format."""

    name = "booleannet"


class BoolOdeReader(ModelReader):
    """The wiring of a Boolean model in BoolODE's table of rules."""

    name = "boolode"


class CnetReader(ModelReader):
    """The wiring of a Boolean model in the .cnet format of BNS and CANA."""

    name = "cnet"


class SbmlReader(ModelReader):
    """The wiring of a Boolean model in SBML-qual."""

    name = "sbml"


READERS: list[type[Reader]] = [ModelReader, BooleanNetReader, BoolOdeReader, CnetReader, SbmlReader]


def read_model(source: Source, format: str | None) -> tuple[BooleanNetwork, tuple[str, ...]]:
    """A file's network, and notes. They name the free inputs, since a misspelt name becomes one."""
    from aid_boolean.formats.choosing import parse
    from aid_boolean.network import BooleanNetwork

    model = parse(source.text, source.name, format)
    network = BooleanNetwork._from_model(model)
    free = [str(node) for node in network.free_inputs]
    listed = ", ".join(free[:10]) + (f" and {len(free) - 10:,} more" if len(free) > 10 else "")
    on_free = (f"free inputs, which have no rule and keep their state: {listed}",) * bool(free)
    return network, (*model.notes, *on_free)
