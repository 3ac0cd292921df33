"""What a table of several columns holds, by the first rule that applies.

The manual lists the rules in the order of `_RULES`.
"""

from typing import NamedTuple

import numpy as np

import aidcore as aid
from aid_io.networks import edge_list
from aid_io.tables import choices, grids, headings
from aid_io.tables.cells import TextTable
from aid_io.tables.columns import Role, is_binary
from aid_io.tables.evidence import FEW_STATES, Pair
from aid_io.tables.survey import Survey
from aidcore.extend import ReadOptions

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol", ".mtx")
MOST_EDGE_COLUMNS = 3
"""Two ends and a weight. In a wider table of numbers, the ends must stand apart from the rest."""


class Edges(NamedTuple):
    """An edge in each row of `body`."""

    body: TextTable
    names: list[str]
    ends: tuple[int, int]


class OneColumn(NamedTuple):
    """A series down a column, or a string in each of its cells."""

    position: int
    has_header: bool


class Cells(NamedTuple):
    """A matrix, with or without labels."""


Layout = Edges | OneColumn | Cells


def layout_of(table: TextTable, options: ReadOptions) -> Layout:
    """What the table holds. Where several readings stay plausible, this raises a Doubt."""
    survey = Survey(table, options)
    for rule in _RULES:
        if (layout := rule(survey)) is not None:
            return layout
    raise choices.unclear(survey)


def _by_options(survey: Survey) -> Layout | None:
    """The user has said."""
    options, keys = survey.options, survey.options.column_keys
    is_forced = options.input_format == "edges"
    if options.kind in ("matrix", "spacetime") or options.input_format == "matrix":
        return Cells()
    if not keys:
        return _known_edges(survey) if is_forced else Cells() if options.row_labels else None
    if len(keys) not in (2, 3):
        if is_forced or edge_list.dialect(survey.table):
            raise aid.OptionError(
                "An edge list takes --columns SOURCE,TARGET or SOURCE,TARGET,WEIGHT."
            )
        return Cells()
    pair = survey.pair(*headings.find_columns(survey.body, survey.names, keys)[:2])
    if is_forced or options.kind == "graph":
        return _edges(survey, pair)
    if survey.takes_graph and pair.could_be_nodes and not _are_channels(survey, pair):
        return _edges(survey, pair)
    is_series = len(keys) == 2 and pair.source.role is Role.DATES and options.allows(aid.String)
    return OneColumn(pair.target.index, survey.has_header) if is_series else Cells()


def _are_channels(survey: Survey, pair: Pair) -> bool:
    """Whether two chosen columns of whole numbers were measured, as their headings suggest."""
    names = pair.source.heading, pair.target.heading
    if survey.needs_graph or not pair.is_numeric or pair.is_bare:
        return False
    if all(map(headings.is_measure, names)):
        return True
    is_cut = survey.options.symbolize and len(survey.options.column_keys) == 2
    has_weights = headings.named_weight(survey.names) is not None
    return bool(is_cut) and not has_weights and not any(map(headings.names_nodes, names))


def _by_format(survey: Survey) -> Layout | None:
    """The file's comments, labels or suffix say."""
    table = survey.table
    if edge_list.dialect(table):
        return _edges(survey, survey.pair(*headings.named_ends(survey.names) or (0, 1)))
    if table.words[table.row(0)[0]] == headings.CORNER or grids.is_labelled_square(table):
        return Cells()
    return _known_edges(survey) if table.source.suffix in EDGE_SUFFIXES else None


def _by_header(survey: Survey) -> Layout | None:
    """The header names a source and a target, or a weight beside two columns of names."""
    names = survey.names
    if not len(survey.body):
        return _known_edges(survey)
    ends = headings.named_ends(names)
    pair = survey.pair(*ends or (0, 1))
    if ends and headings.is_unmistakable(names, ends):
        is_span = pair.source.has_dates and headings.simplified(pair.source.heading) == "from"
        is_trials = not pair.overlap and not survey.needs_graph and pair.are_conditions(names)
        return None if is_span or is_trials else _edges(survey, pair)
    if len(names) < 2 or not survey.takes_graph or not pair.could_be_nodes:
        return None
    if pair.refers_back():
        return _edges(survey, pair)
    if not ends and headings.has_weight_heading(names):
        is_record = headings.is_person(pair.source.heading) or pair.source.heading == ""
        is_measured = Role.MEASUREMENTS in (pair.source.role, pair.target.role)
        return (
            None
            if is_record or is_measured or not (pair.has_names or pair.is_edges())
            else _edges(survey, pair)
        )
    # Numbers under start and end, pre and post, or var1 and var2 may be measurements.
    is_vague = headings.simplified(pair.source.heading) in ("start", "pre") or pair.is_bare
    is_wide = len(survey.columns) > MOST_EDGE_COLUMNS + 1 and all(
        each.is_numeric for each in survey.columns
    )
    if pair.is_numeric and (is_vague or (is_wide and not pair.is_simple)):
        return None
    return _edges(survey, pair) if ends or all(map(headings.is_role, names[:2])) else None


def _by_symbols(survey: Survey) -> Layout | None:
    """The cells are bits or single letters, or form a square such as a graph has."""
    body, columns = survey.body, survey.columns
    is_numbered = (
        len(columns) > 2
        and columns[0].counts
        and any(len(each.distinct) > 1 for each in columns[1:])
    )
    is_named = headings.is_person(columns[0].heading) and not columns[-1].is_numeric
    cells = columns[
        survey.has_row_names or is_named or (is_numbered and not columns[0].is_binary) :
    ]
    if not all(each.is_numeric for each in cells):
        is_wide = body.usual_width > MOST_EDGE_COLUMNS + 1 or not survey.takes_graph
        are_letters = all(
            len(text) == 1 for each in cells for text in body.texts(each.sample[:100])
        )
        return Cells() if is_wide and are_letters and not survey.needs_graph else None
    if len(body) < 2 or len(cells) < 2:
        return None
    is_square = len(body) == len(cells) and body.widths.min() == len(columns)
    # Past row numbers every column must hold bits, as a node's edge may well lead to 0 or 1.
    tried = cells if is_numbered else cells[:2]
    if is_binary(np.concatenate([each.values for each in tried])):
        are_edges = survey.needs_graph and not is_square and len(columns) <= 2 + is_numbered
        return None if are_edges else Cells()
    size, start = len(body), int(survey.has_row_names)
    if (
        size < 3
        or size != len(columns) - start
        or body.widths.min() < body.width
        or not columns[start].is_numeric
    ):
        return None
    grid = body.values[body.flat()].reshape(size, -1)[:, start:]
    is_adjacency = grid.shape == (size, size) and (
        not grid.diagonal().any() or np.array_equal(grid, grid.T)
    )
    return Cells() if is_adjacency else None


def _by_evidence(survey: Survey) -> Layout | None:
    """Two columns draw on the same names or both repeat, or the call needs a graph."""
    if not survey.takes_graph or len(survey.columns) < 2:
        return None
    pair = _likely_ends(survey)
    others = survey.columns[pair.target.index + 1 :]
    if not pair.could_be_nodes or pair.blends_with(others, needs_graph=survey.needs_graph):
        return None
    is_needed = survey.needs_graph and Role.DATES not in (pair.source.role, pair.target.role)
    is_edges = is_needed or (pair.is_edges() and not pair.are_conditions(survey.names))
    if is_edges or (pair.is_bare and len(others) == 1):
        _check_rivals(survey, pair)
    return _edges(survey, pair) if is_edges else None


def _by_strings(survey: Survey) -> Layout | None:
    """One column holds strings."""
    found = [each for each in survey.columns if each.role is Role.STRINGS]
    named = [each for each in found if headings.is_strings(each.heading)] or found
    if len(named) == 1 and survey.options.allows(aid.String):
        return OneColumn(named[0].index, survey.has_header)
    return None


def _by_series(survey: Survey) -> Layout | None:
    """One column of values stands beside dates or row numbers."""
    columns, rows = survey.columns, len(survey.body)
    axes = [each for each in columns if each.role in (Role.DATES, Role.ROW_NUMBERS)]
    if len(columns) == 2 and not axes and survey.options.symbolize:
        axes = [each for each in columns[:1] if not each.is_numeric]  # any labels will do
    others = [each for each in columns if each not in axes]
    if not axes or len(others) != 1 or survey.needs_graph:
        return None
    (values,) = others
    if any(each.role is Role.DATES for each in axes):
        is_series = (
            values.is_numeric
            or 2 * len(values.distinct) <= rows
            or values.role is Role.MEASUREMENTS
        )
    else:
        is_shared = not axes[0].heading and Pair(axes[0], values).overlap >= 0.5
        may_be_nodes = is_shared and len(columns) == 2 and len(values.distinct) > FEW_STATES
        is_series = rows > 2 and not axes[0].repeats and values.is_numeric and not may_be_nodes
        if is_series and len(columns) == 2:
            _note_edges(survey, survey.pair(0, 1))
    if not is_series:
        return None
    return (
        OneColumn(values.index, survey.has_header) if survey.options.allows(aid.String) else Cells()
    )


def _by_numbers(survey: Survey) -> Layout | None:
    """Numbers, beside a column of labels or not, that are neither a long table nor like edges."""
    first, *rest = columns = survey.columns
    if survey.has_descriptions:
        return Cells() if survey.options.kind or survey.options.symbolize else None
    if not rest or not all(each.is_numeric for each in rest):
        return None
    if len(rest) == 1:
        are_values = first.has_fractions or not survey.takes_graph
        return Cells() if first.is_numeric and are_values and not survey.needs_graph else None
    if survey.group_column() and len(columns) <= 2 * MOST_EDGE_COLUMNS:
        return None
    pair = survey.pair(0, 1)
    has_ends = pair.has_names or (pair.is_bare and pair.overlap > 0 and pair.could_be_nodes)
    if not has_ends or not first.is_numeric or not survey.takes_graph or survey.needs_graph:
        return Cells()
    is_narrow = len(columns) == MOST_EDGE_COLUMNS == survey.body.widths.min()
    if is_narrow or not pair.blends_with(columns[2:], needs_graph=False):
        return None
    if len(columns) <= MOST_EDGE_COLUMNS + 1 < len(survey.body):
        _note_edges(survey, pair)
    return Cells()


_RULES = (
    _by_options,
    _by_format,
    _by_header,
    _by_symbols,
    _by_evidence,
    _by_strings,
    _by_series,
    _by_numbers,
)


def _edges(survey: Survey, pair: Pair) -> Edges:
    return Edges(survey.body, survey.names, pair.indices)


def _note_edges(survey: Survey, pair: Pair) -> None:
    """Name the option for edges, where they are the next likeliest reading."""
    if survey.takes_graph and pair.could_be_nodes and pair.overlap >= 0.5:
        survey.table.notes.append("for edges, use --input-format edges")


def _known_edges(survey: Survey) -> Edges:
    """The ends of what is known to be an edge list."""
    named = headings.named_ends(survey.names)
    if named or not len(survey.body):
        return _edges(survey, survey.pair(*named or (0, 1)))
    _check_rivals(survey, pair := _likely_ends(survey))
    return _edges(survey, pair)


def _likely_ends(survey: Survey) -> Pair:
    """The first two columns, unless the first numbers the rows."""
    if survey.body.usual_width < 3:
        return survey.pair(0, 1)
    later = survey.pair(1, 2)
    if survey.has_row_names:
        return later
    if survey.body.counts_rows() and later.shares_a_text:
        survey.body.notes.append("took the first column for row numbers")
        return later
    return survey.pair(0, 1)


def _check_rivals(survey: Survey, pair: Pair) -> None:
    """Stop if the third column is as likely an end as one of the first two."""
    if pair.indices != (0, 1) or survey.body.usual_width < 3:
        return
    first, middle, last = survey.columns[:3]
    if last.has_fractions or any(
        text.startswith("{") for text in survey.body.texts(last.sample[:1])
    ):
        return
    later, outer = survey.pair(1, 2), survey.pair(0, 2)
    is_no_weight = len(last.distinct) > FEW_STATES or (last.values > FEW_STATES).all()
    are_contacts = later.overlap >= 0.5 and not later.loop_share  # which may well repeat
    are_pairs = is_no_weight and middle.repeats and (later.is_simple or are_contacts)
    is_apart = first.counts or (pair.overlap < 0.1 and later.overlap >= 0.5)
    if is_apart and are_pairs and later.overlap > 0 and middle.is_numeric == last.is_numeric:
        raise choices.rivals(survey, "the first column may number or time the rows", later, pair)
    is_relation = (
        not middle.is_numeric and not pair.overlap and len(middle.distinct) < len(last.distinct)
    )
    if is_relation and not last.is_numeric and (len(middle.distinct) == 1 or outer.overlap):
        raise choices.rivals(survey, "the second column may be a relation", outer, pair)
