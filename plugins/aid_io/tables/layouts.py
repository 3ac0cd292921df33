"""What a table of several columns holds: the first of a few rules that applies decides.

The rules look at the options, the headings and the kind of each column. Two files of one layout
are therefore read alike, whatever values they happen to hold. The manual lists the rules in the
order of `_RULES`.
"""

from typing import Final, Literal

import numpy as np

import aidcore as aid
from aid_io.networks import edge_list
from aid_io.tables import doubts, header, headings
from aid_io.tables.columns import FEW_ROWS, FEW_STATES, Column, Role, is_binary
from aid_io.tables.frame import Frame
from aid_io.tables.pairs import Pair
from aidcore.extend import Floats

EDGE_SUFFIXES = (".edges", ".edgelist", ".el", ".ncol", ".mtx")

MATRIX: Final = "matrix"
Layout = Pair | Column | Literal["matrix"]
"""The two ends of an edge list, the column of a series or of strings, or `MATRIX`."""


def layout_of(frame: Frame) -> Layout:
    """What the table holds. Where no rule applies, this raises a `Doubt`."""
    for rule in _RULES:
        if (layout := rule(frame)) is not None:
            return layout
    raise doubts.unclear(frame)


def _by_options(frame: Frame) -> Layout | None:
    """The user has said."""
    options, keys = frame.options, frame.options.column_keys
    is_edges = options.input_format == "edges"
    if options.kind in ("matrix", "spacetime") or options.input_format == "matrix":
        return MATRIX
    if not keys:
        if is_edges:
            return _ends_of_edge_list(frame)
        return MATRIX if options.row_labels or (options.two_mode and _is_crossed(frame)) else None
    if len(keys) not in (2, 3):
        if is_edges or edge_list.dialect(frame.table):
            raise aid.OptionError(
                "An edge list takes --columns SOURCE,TARGET or SOURCE,TARGET,WEIGHT."
            )
        return MATRIX
    pair = frame.pair(*frame.find(keys)[:2])
    if is_edges or options.kind == "graph":
        return pair
    if frame.takes_graph and pair.could_be_nodes and not _are_channels(frame, pair):
        return pair
    is_series = len(keys) == 2 and _is_time(pair.source) and options.allows(aid.String)
    return pair.target if is_series else MATRIX


def _is_crossed(frame: Frame) -> bool:
    """Whether the rows name one side of a network, and the header names the other."""
    first, *rest = frame.columns
    if not frame.has_header or not first.has_names or first.repeats or len(rest) < 2:
        return False
    return all(each.is_numeric for each in rest) and not headings.names_nodes(rest[0].heading)


def _is_time(column: Column) -> bool:
    return column.role is Role.DATES or (column.role is Role.CLOCK and not column.counts)


def _are_channels(frame: Frame, pair: Pair) -> bool:
    """Whether two chosen columns of whole numbers are headed as measurements, or are to be cut."""
    if frame.needs_graph or not pair.is_numeric or pair.is_bare:
        return False
    is_cut = frame.options.symbolize and len(frame.options.column_keys) == 2
    has_weights = headings.named_weight(frame.names) is not None
    return all(map(headings.is_measure, pair.names)) or bool(
        is_cut and not has_weights and not any(map(headings.names_nodes, pair.names))
    )


def _by_format(frame: Frame) -> Layout | None:
    """The file's comments, labels or suffix say."""
    table = frame.table
    if edge_list.dialect(table):
        return frame.pair(*headings.named_ends(frame.names) or (0, 1))
    if frame.names[:1] == [headings.CORNER] or header.is_labelled_square(table):
        return MATRIX
    return _ends_of_edge_list(frame) if table.source.suffix in EDGE_SUFFIXES else None


def _by_headings(frame: Frame) -> Layout | None:
    """The header names two ends, or a weight after two columns of names."""
    names = frame.names
    ends = headings.named_ends(names)
    pair = frame.pair(*ends or (0, 1))
    if ends and headings.is_unmistakable(names, ends):
        is_period = pair.source.has_dates and headings.simplified(pair.source.heading) == "from"
        is_experiment = not frame.needs_graph and _are_conditions(frame, pair)
        return None if is_period or (is_experiment and not pair.shares_names) else pair
    if len(names) < 2 or not frame.takes_graph or not pair.could_be_nodes:
        return None
    first, second = pair.names
    if ends or (
        headings.is_role(second) and (headings.is_role(first) or headings.is_person(first))
    ):
        # Numbers under start and end, pre and post, or var1 and var2 may be measurements.
        is_vague = headings.simplified(first) in ("start", "pre") or pair.is_bare
        return None if pair.is_numeric and (is_vague or _is_wide_and_numeric(frame, pair)) else pair
    is_record = headings.is_person(first) or not first
    has_ends = pair.has_plain_roles or pair.are_ends()
    return pair if headings.has_weight_heading(names) and has_ends and not is_record else None


def _is_wide_and_numeric(frame: Frame, pair: Pair) -> bool:
    """Whether two columns of a few values stand among many other numbers, as features do."""
    columns = frame.columns
    return len(columns) > 4 and all(each.is_numeric for each in columns) and pair.are_categories()


def _are_conditions(frame: Frame, pair: Pair) -> bool:
    """Whether these are a few categories in a table whose headings speak of trials."""
    return any(map(headings.is_of_trials, frame.names)) and pair.are_categories()


def _by_symbols(frame: Frame) -> Layout | None:
    """The cells are bits or single letters, or form the square of an adjacency matrix."""
    body, columns = frame.body, frame.columns
    first, *rest = columns
    is_numbered = len(columns) > 2 and first.counts and any(len(it.distinct) > 1 for it in rest)
    is_named = headings.is_person(first.heading) and not columns[-1].is_numeric
    cells = columns[frame.has_row_names or is_numbered or is_named :]
    if not all(each.is_numeric for each in cells):
        is_wide = body.usual_width > 4 or not frame.takes_graph
        are_letters = all(each.has_letters for each in cells)
        return MATRIX if is_wide and are_letters and not frame.needs_graph else None
    if len(body) < 2 or len(cells) < 2:
        return None
    is_square = len(body) == len(cells) and body.widths.min() == len(columns)
    # An edge list would hardly have only the nodes 0 and 1, whatever its other columns hold.
    if is_binary(np.concatenate([each.values for each in (cells if is_numbered else cells[:2])])):
        are_edges = frame.needs_graph and not is_square and len(columns) <= 2 + is_numbered
        return None if are_edges else MATRIX
    size = len(body)
    if size < 3 or size + frame.has_row_names != len(columns) or body.widths.min() < body.width:
        return None
    square = body.values[body.flat()].reshape(size, -1)[:, -size:]
    return MATRIX if not square.diagonal().any() or np.array_equal(square, square.T) else None


def _by_series(frame: Frame) -> Layout | None:
    """One column of values stands beside dates or a clock, and perhaps remarks."""
    columns = [each for each in frame.columns if each.role is not Role.REMARKS]
    axes = [each for each in columns if each.is_axis]
    if len(columns) == 2 and not axes and frame.options.symbolize and not columns[0].is_numeric:
        axes = columns[:1]  # values that are to be cut may have any labels
    others = [each for each in columns if each not in axes]
    if not axes or len(others) != 1 or frame.needs_graph:
        return None
    (values,) = others
    if any(each.role is Role.DATES for each in axes):
        are_states = 2 * len(values.distinct) <= len(frame.body)
        if not (values.is_numeric or are_states or values.role is Role.MEASUREMENTS):
            return None
    elif len(frame.body) < 3 or axes[0].repeats or not values.is_numeric:
        return None
    elif frame.takes_graph and len(columns) == 2:
        pair = frame.pair(0, 1)
        if pair.are_ends():
            return None
        _note_edges(frame, pair)
    return values if frame.options.allows(aid.String) else MATRIX


def _by_ends(frame: Frame) -> Layout | None:
    """The first two columns hold names or whole numbers as an edge list does."""
    if not frame.takes_graph or len(frame.columns) < 2:
        return None
    pair = _first_pair(frame)
    if not pair.could_be_nodes or _are_cells(frame, pair):
        return None
    is_needed = frame.needs_graph and Role.DATES not in (pair.source.role, pair.target.role)
    if not is_needed and (not pair.are_ends() or _are_conditions(frame, pair)):
        return None
    _check_third_column(frame, pair)
    return pair


def _by_strings(frame: Frame) -> Layout | None:
    """One column holds strings."""
    found = [each for each in frame.columns if each.role is Role.STRINGS]
    named = [each for each in found if headings.is_strings(each.heading)] or found
    return named[0] if len(named) == 1 and frame.options.allows(aid.String) else None


def _by_numbers(frame: Frame) -> Layout | None:
    """The cells are numbers, and the table is neither a long one nor perhaps an edge list."""
    options = frame.options
    if frame.label_columns > 1:
        return MATRIX if options.kind or options.symbolize else None
    first, *rest = frame.columns
    rest = [each for each in rest if each.role is not Role.REMARKS]
    if not rest or not all(each.is_numeric for each in rest):
        return None
    if len(rest) == 1:
        are_values = first.has_fractions or not frame.takes_graph
        return MATRIX if first.is_numeric and are_values and not frame.needs_graph else None
    if frame.group_column and len(rest) < 6:
        return None
    pair = frame.pair(0, 1)
    is_numbered = pair.is_bare and first.role is Role.CLOCK and not options.symbolize
    may_be_ends = pair.has_plain_roles or (is_numbered and pair.could_be_nodes)
    if may_be_ends and first.is_numeric and frame.takes_graph and not frame.needs_graph:
        if len(rest) == 2 or not _are_cells(frame, pair):
            return None
        if len(rest) == 3 and len(frame.body) > 4:
            _note_edges(frame, pair)
    return MATRIX


_RULES = (
    _by_options,
    _by_format,
    _by_headings,
    _by_symbols,
    _by_series,
    _by_ends,
    _by_strings,
    _by_numbers,
)


def _note_edges(frame: Frame, pair: Pair) -> None:
    """Name the option for edges, where they are the next likeliest reading."""
    if pair.could_be_nodes and pair.shares_names:
        frame.table.notes.append("for edges, use --input-format edges")


def _ends_of_edge_list(frame: Frame) -> Pair:
    """The ends of what is known to be an edge list."""
    if named := headings.named_ends(frame.names):
        return frame.pair(*named)
    _check_third_column(frame, pair := _first_pair(frame))
    return pair


def _first_pair(frame: Frame) -> Pair:
    """The first two columns after any row labels."""
    if frame.body.usual_width < 3:
        return frame.pair(0, 1)
    later = frame.pair(1, 2)
    if frame.has_row_names:
        return later
    if frame.body.counts_rows() and later.shares_words:
        frame.table.notes.append("took the first column for row numbers")
        return later
    return frame.pair(0, 1)


def _check_third_column(frame: Frame, pair: Pair) -> None:
    """Ask which the ends are, if the third column is as likely one as the first or the second."""
    if pair.indices != (0, 1) or frame.body.usual_width < 3:
        return
    first, second, third = frame.columns[:3]
    if third.has_fractions or third.has_attributes:
        return
    later, outer = frame.pair(1, 2), frame.pair(0, 2)
    if third.is_numeric:
        is_no_weight = len(third.distinct) > FEW_STATES or (third.values > FEW_STATES).all()
        is_timed = first.counts or (first.is_sorted and pair.are_apart)
        is_later = is_no_weight and is_timed and second.repeats and later.shares_names
    else:
        is_later = later.shares_words and not pair.shares_names
    if is_later:
        raise doubts.between(frame, "the first column may number or time the rows", later, pair)
    is_one_word = len(second.distinct) == 1 < len(third.distinct)
    is_relation = outer.shares_words or (is_one_word and first.role is third.role)
    if second.has_names and is_relation and not pair.shares_names:
        raise doubts.between(frame, "the second column may be a relation", outer, pair)


def _are_cells(frame: Frame, pair: Pair) -> bool:
    """Whether the later columns hold the same kind of thing as the two that might be ends."""
    others, rows = frame.columns[pair.target.index + 1 :], len(frame.body)
    if not others:
        return False
    if pair.shares_words:  # as the answers to a questionnaire do
        return Pair(pair.source, others[0]).shares_words and pair.are_categories()
    if not pair.target.is_numeric:
        return False
    width = len(others) + 2
    if not pair.source.is_numeric:  # labels, and then numbers
        is_square = rows == width - 1 and not pair.source.repeats
        is_matrix = is_binary(pair.target.values) or width > 4 or is_square
        return is_matrix and all(each.is_numeric for each in others)
    if rows == width > 4 or (width > 4 and pair.source.role is Role.CLOCK):
        return True
    ends = np.nan_to_num(np.concatenate([pair.source.values, pair.target.values]))
    if 2 * sum(_is_attribute(each, ends) for each in others) >= len(others):
        return False
    if rows != width and ((frame.needs_graph and width <= 4) or pair.avoids_coincidences()):
        return False
    if width > 3:
        return True
    # A weight looks just like a node. Only a tiny table of three columns may as well be a matrix.
    is_digits = max(ends.max(), np.nan_to_num(others[0].values).max(initial=0)) <= FEW_STATES
    is_weighted = len(others[0].distinct) == 1
    return (
        1 < rows <= 3 and not is_weighted and (not pair.shares_names or (rows == 3 and is_digits))
    )


def _is_attribute(column: Column, ends: Floats) -> bool:
    """Whether a column is of another kind or size than the nodes' numbers, as times are."""
    values, highest = np.nan_to_num(column.values), ends.max(initial=1)
    if not column.is_numeric or column.has_fractions or not len(values):
        return True
    if values.min() < 0 <= ends.min() or values.max() > 10 * highest:
        return True
    return len(values) > FEW_ROWS and (column.is_sorted or 3 * values.max() <= highest)
