"""Gene sets, and the GMT and GAF files that they come in."""

import csv
import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from aidcore import InputError, OptionError
from aidcore.extend import Source, check_choice, notice

ASPECTS = {"P": "biological process", "F": "molecular function", "C": "cellular component"}
FEW_GENES = 3

_GO_TERM = re.compile(r"GO:\d+")
_ANY_WEIGHT = re.compile(r",[-+]?[\d.]+([eE][-+]?\d+)?$")
_REAL_WEIGHT = re.compile(r",[-+]?\d*\.\d+([eE][-+]?\d+)?$")
_IDENTIFIER, _SYMBOL, _QUALIFIER, _TERM, _ASPECT, _SYNONYMS = 1, 2, 3, 4, 8, 10

Row = tuple[int, list[str]]
"""A line's number and its cells."""


@dataclass(frozen=True, repr=False)
class GeneSets:
    """Named sets of genes.

    Attributes
    ----------
    members : mapping
        Each set's genes, by its name.
    descriptions : mapping
        What each set is, by its name.
    aliases : mapping
        The gene for each other name by which a network may know it.
    """

    members: Mapping[str, frozenset[str]]
    descriptions: Mapping[str, str] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)

    @property
    def genes(self) -> frozenset[str]:
        """The genes of all the sets."""
        return frozenset().union(*self.members.values())

    def __repr__(self) -> str:
        return f"<GeneSets: {len(self.members):,} sets over {len(self.genes):,} genes>"


def as_gene_sets(given: Any) -> GeneSets:
    """Gene sets from a file's path, or from a dict of each set's genes."""
    if isinstance(given, GeneSets):
        return given
    if isinstance(given, str | os.PathLike):
        return read_gene_sets(given)
    if not isinstance(given, Mapping) or any(
        isinstance(genes, str) or not isinstance(genes, Iterable) for genes in given.values()
    ):
        raise InputError("Pass gene sets as the path of a GMT or GAF file, or a dict of lists.")
    return GeneSets({str(name): frozenset(map(str, genes)) for name, genes in given.items()})


def read_gene_sets(
    path: str | os.PathLike[str],
    *,
    aspect: str | None = None,
    encoding: str | None = None,
    quiet: bool = False,
) -> GeneSets:
    """Read the sets in a GMT or GAF file.

    Parameters
    ----------
    path : str or path
        The file, which may be compressed or zipped.
    aspect : {"P", "F", "C"}, optional
        Of a GAF file, the one ontology to keep: process, function or component.
    encoding : str, optional
        The text's encoding. By default it is detected.
    quiet : bool, optional
        Withhold the line on standard error that says how the file was read.

    Returns
    -------
    GeneSets
        The sets, with their genes' names as written, less any weights.
    """
    if aspect is not None:
        check_choice("aspect", aspect, ASPECTS)
    source = Source.open(path, encoding=encoding).unzipped()
    rows, notes = list(_rows(source)), list[str]()
    if not rows:
        raise source.error("there is nothing but blank lines and comments. Check the file.", 1)
    is_gaf = source.suffix == ".gaf" or "!gaf-version" in source.head or _has_term(rows[:3])
    if aspect is not None and not is_gaf:
        raise OptionError(f"{source.name} is no GAF file, so it has no aspects. Omit --aspect.")
    found = _from_gaf(source, rows, aspect, notes) if is_gaf else _from_gmt(source, rows, notes)
    if page := source.guessed_encoding:
        notes.append(f"not UTF-8, so read as {page}")
    if not quiet:
        size = f"{len(found.members):,} gene sets over {len(found.genes):,} genes"
        notice("; ".join([f"{source.name}: read as {'GAF' if is_gaf else 'GMT'}: {size}", *notes]))
    return found


def _rows(source: Source) -> Iterator[Row]:
    """Both formats use tabs, but a spreadsheet may have saved them with another mark."""
    lines = [
        (number, line)
        for number, line in enumerate(source.text.split("\n"), 1)
        if line.strip(' \t,;"') and not line.lstrip(' "').startswith(("!", "#"))
    ]
    sample = "".join(line for _, line in lines[:50])
    mark = "\t" if "\t" in sample else max(",;", key=sample.count)
    for number, line in lines:
        try:
            quoted = line.startswith('"') or mark != "\t"
            cells = next(csv.reader([line], delimiter=mark)) if quoted else line.split(mark)
        except csv.Error as error:
            raise source.error(f"cannot split the line ({error}). Use tabs.", number) from None
        yield number, [cell.strip().strip('"') for cell in cells]


def _has_term(rows: list[Row]) -> bool:
    return any(len(cells) > _TERM and _GO_TERM.fullmatch(cells[_TERM]) for _, cells in rows)


def _from_gmt(source: Source, rows: list[Row], notes: list[str]) -> GeneSets:
    members: dict[str, frozenset[str]] = {}
    descriptions = {}
    has_title = len(rows) > 1 and not any(rows[0][1][1:])
    notes += ["skipped the title"] * has_title
    weight = _weight_pattern([gene for _, cells in rows for gene in cells[2:] if gene])
    for number, cells in rows[has_title:]:
        if len(cells) < 2 or not cells[0]:
            raise source.error(
                "a GMT line holds a set's name, a description and its genes, separated by tabs. "
                "The file may be truncated, or neither GMT nor GAF.",
                number,
            )
        name, description, *listed = cells
        genes = frozenset(weight.sub("", gene) for gene in listed if gene)
        if members.setdefault(name, genes) != genes:
            raise source.error(f"a different set is already named {name!r}. Rename one.", number)
        descriptions[name] = description
    if not any(members.values()):
        raise source.error("no set has a gene. In GMT, genes start in the third column.", 1)
    if empty := sum(not genes for genes in members.values()):
        notes.append(f"sets without genes: {empty:,}")
    return GeneSets(members, descriptions)


def _weight_pattern(genes: list[str]) -> re.Pattern[str]:
    """What to cut from each gene. Some collections add a weight, as in TP53,1.0.

    Names such as yeast's ADE5,7 end in a whole number too, so that is a weight only if all do.
    """
    is_telling = len(genes) > FEW_GENES or any(map(_REAL_WEIGHT.search, genes))
    is_general = is_telling and all(map(_ANY_WEIGHT.search, genes))
    return _ANY_WEIGHT if is_general else _REAL_WEIGHT


def _from_gaf(source: Source, rows: list[Row], aspect: str | None, notes: list[str]) -> GeneSets:
    members: dict[str, set[str]] = defaultdict(set)
    owners: dict[str, set[str]] = defaultdict(set)
    descriptions, negated = {}, 0
    has_header = len(rows) > 1 and len(rows[0][1]) > _ASPECT and not _has_term(rows[:1])
    for number, cells in rows[has_header:]:
        if len(cells) <= _ASPECT or cells[_ASPECT] not in ASPECTS or not _has_term([(0, cells)]):
            raise source.error(
                "a GAF line has a GO term in column 5, and P, F or C in column 9. "
                "The file may be truncated, or in another format.",
                number,
            )
        gene = cells[_SYMBOL] or cells[_IDENTIFIER]
        synonyms = cells[_SYNONYMS].split("|") if len(cells) > _SYNONYMS else []
        for name in (gene, cells[_IDENTIFIER], *synonyms):
            owners[name].add(gene)
        if "NOT" in cells[_QUALIFIER].upper().split("|"):
            negated += 1
        elif aspect in (None, cells[_ASPECT]):
            members[cells[_TERM]].add(gene)
            descriptions[cells[_TERM]] = ASPECTS[cells[_ASPECT]]
    if not members:
        raise source.error("no annotation is left. Check the file, and --aspect.")
    notes += ["skipped the header"] * has_header
    notes += [f"ignored the rows that say NOT ({negated:,})"] * bool(negated)
    aliases = {name: min(genes) for name, genes in owners.items() if name and len(genes) == 1}
    sets = {term: frozenset(members[term]) for term in sorted(members)}
    return GeneSets(sets, descriptions, aliases)
