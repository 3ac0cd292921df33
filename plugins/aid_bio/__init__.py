"""Studies of gene networks: enrichment, time courses and a landscape of cell types."""

from __future__ import annotations

from typing import TYPE_CHECKING

from aidcore import hookimpl
from aidcore.extend import LazyCommand, lazy_exports

if TYPE_CHECKING:
    from aid_bio.enrichment import Enrichment, enrich
    from aid_bio.gene_sets import GeneSets, read_gene_sets
    from aid_bio.landscapes import Landscape, landscape
    from aid_bio.time_courses import TimeCourse, time_course
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = [
    "Enrichment",
    "GeneSets",
    "Landscape",
    "TimeCourse",
    "enrich",
    "landscape",
    "read_gene_sets",
    "time_course",
]


@hookimpl
def aid_commands() -> list[LazyCommand]:
    return [
        LazyCommand("aid_bio.commands", "enrich"),
        LazyCommand("aid_bio.commands", "landscape"),
        LazyCommand("aid_bio.commands", "timecourse"),
    ]
