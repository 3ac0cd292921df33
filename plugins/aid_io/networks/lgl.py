"""The Large Graph Layout's lists: a line with # and a node, then a line for each neighbour."""

import math
from collections.abc import Iterable

from aid_io.common.formats import Format, all_but
from aid_io.common.wording import quoted
from aid_io.networks import graphs
from aidcore.extend import Reading, ReadOptions, Source


class Lgl(Format):
    """A graph in LGL."""

    # Its nodes look like the comments of an edge list, so only the suffix tells.
    name, suffixes = "lgl", (".lgl",)
    ignores = all_but("node_order")

    def read(self, source: Source, options: ReadOptions) -> Iterable[Reading]:
        return [_read(source, options)]


def _read(source: Source, options: ReadOptions) -> Reading:
    mentions: list[str] = []
    edges: list[tuple[str, str, float]] = []
    head = ""
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        words = line.removeprefix("#").split()
        if line.startswith("#") and len(words) == 1:
            head = words[0]
        elif head and not line.startswith("#") and (weight := _weight(words[1:])) is not None:
            edges += [(head, name, weight) for name in words[:1]]
        elif line:
            raise source.error(
                f"{quoted(line)} is neither '# NODE' nor a neighbour below one, with or without a "
                "weight. Mend it; for a plain list, use --input-format edges.",
                number,
            )
        mentions += words[:1]
    if not mentions:
        raise source.error("there are no nodes. Check what wrote the file.", 1)
    notes: list[str] = []
    graph = graphs.from_names(
        mentions, edges, options, notes, directed=bool(options.directed), is_list=True
    )
    return Reading(graph, "LGL", tuple(notes))


def _weight(words: list[str]) -> float | None:
    """NaN where there is no weight, and None where these words are none."""
    if not words:
        return math.nan
    return graphs.number_in(words[0]) if len(words) == 1 else None
