"""What a table of several columns holds: the first of a few rules that applies decides.

The rules look at the options, the headings and the kind of each column. Two files of one layout
are therefore read alike, whatever values they happen to hold. The manual lists the rules in the
order of `_RULES`.
"""

from typing import Final, Literal

import numpy as np

import aidcore as aid
from aid_io.networks import edge_list
from aid_io.tables import alternatives, header, headings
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
    raise alternatives.unclear(frame)


def _by_options(frame: Frame) -> Layout | None:
    """The user has said."""
    options, chosen = frame.options, frame.chosen
    is_edges = options.input_format == "edges"
    if options.kind in ("matrix", "spacetime") or options.input_format == "matrix":
        return MATRIX
    if not chosen:
        if is_edges:
            return _sure_ends(frame)
        return MATRIX if options.row_labels or (options.two_mode and _is_crossed(frame)) else None
    if len(chosen) not in (2, 3):
        if is_edges or edge_list.dialect(frame.table):
            raise aid.OptionError(
                "An edge list takes --columns SOURCE,TARGET or SOURCE,TARGET,WEIGHT."
            )
        return MATRIX
    pair = frame.pair(*chosen[:2])
    may_be_edges = frame.takes_graph and pair.could_be_nodes and not _are_channels(frame, pair)
    if is_edges or options.kind == "graph" or may_be_edges:
        return pair
    is_time = pair.source.is_axis and (pair.source.role is Role.DATES or not pair.source.counts)
    return pair.target if is_time and len(chosen) == 2 and options.allows(aid.String) else MATRIX


def _is_crossed(frame: Frame) -> bool:
    """Whether the rows name one side of a network, and the header names the other."""
    first, *rest = frame.columns
    if not frame.has_header or not first.has_names or first.repeats or len(rest) < 2:
        return False
    return all(each.is_numeric for each in rest) and not headings.names_nodes(rest[0].heading)


def _are_channels(frame: Frame, pair: Pair) -> bool:
    """Whether two chosen columns of numbers are headed as measurements, or are to be cut."""
    if frame.needs_graph or not pair.is_numeric or pair.is_bare:
        return False
    has_weights = len(frame.chosen) == 3 or headings.named_weight(frame.names) is not None
    is_cut = frame.options.symbolize and not any(map(headings.names_nodes, pair.names))
    return bool(is_cut and not has_weights) or all(map(headings.is_measure, pair.names))


def _by_format(frame: Frame) -> Layout | None:
    """The file's comments, labels or suffix say."""
    if edge_list.dialect(frame.table):
        return frame.pair(*headings.named_ends(frame.names) or (0, 1))
    if frame.names[:1] == [headings.CORNER] or header.is_labelled_square(frame.table):
        return MATRIX
    return _sure_ends(frame) if frame.table.source.suffix in EDGE_SUFFIXES else None


def _by_headings(frame: Frame) -> Layout | None:
    """The header names two ends, or a weight after two columns of names."""
    pair, is_named = frame.ends, headings.named_ends(frame.names) is not None
    first, second = pair.names
    if headings.is_unmistakable(first, second):
        is_period = pair.source.has_dates and headings.simplified(first) == "from"
        is_experiment = _are_conditions(frame, pair) and not pair.shares_names
        return None if is_period or is_experiment else pair
    if not frame.takes_graph or not pair.could_be_nodes:
        return None
    is_person = headings.is_person(first)
    if is_named or (headings.is_role(second) and (headings.is_role(first) or is_person)):
        # Numbers under start and end, pre and post, or var1 and var2 may be measurements.
        is_vague = headings.simplified(first) in ("start", "pre") or pair.is_bare
        are_features = frame.width > 4 and all(each.is_numeric for each in frame.columns)
        is_vague |= are_features and pair.are_categories()
        return None if pair.is_numeric and is_vague else pair
    later = frame.columns[pair.target.index + 1 :][:2]
    has_weight = "weight" in [headings.simplified(it.heading) for it in later if it.is_numeric]
    return pair if has_weight and not is_person and (pair.is_plain or pair.are_ends()) else None


def _are_conditions(frame: Frame, pair: Pair) -> bool:
    """Whether these are a few categories in a table whose headings speak of trials."""
    is_of_trials = not frame.needs_graph and any(map(headings.is_of_trials, frame.names))
    return is_of_trials and pair.are_categories()


def _by_symbols(frame: Frame) -> Layout | None:
    """The cells are bits or single letters, or form the square of an adjacency matrix."""
    cells = [it for it in frame.columns[frame.has_labels :] if it.role is not Role.REMARKS]
    rows = len(frame.body)
    if len(cells) < 2:
        return None
    if not all(each.is_numeric for each in cells):
        is_wide = frame.body.usual_width > 4 or not frame.takes_graph
        are_letters = all(each.has_letters for each in cells)
        return MATRIX if is_wide and are_letters and not frame.needs_graph else None
    is_square = all(len(each.values) == len(cells) for each in cells)
    # An edge list would hardly have only the nodes 0 and 1, whatever its other columns hold.
    if rows > 1 and is_binary(np.append(cells[0].values, cells[1].values)):
        return None if frame.needs_graph and not is_square and len(cells) == 2 else MATRIX
    if not is_square or rows < 3:
        return None
    square = np.stack([each.values for each in cells])
    return MATRIX if not square.diagonal().any() or np.array_equal(square, square.T) else None


def _by_ends(frame: Frame) -> Layout | None:
    """The first two columns hold names or whole numbers as an edge list does."""
    pair = frame.ends
    if not frame.takes_graph or not pair.could_be_nodes or _are_cells(frame, pair):
        return None
    is_needed = frame.needs_graph and Role.DATES not in (pair.source.role, pair.target.role)
    has_evidence = pair.are_ends() and not _are_conditions(frame, pair)
    return _sure_ends(frame) if is_needed or has_evidence else None


def _by_series(frame: Frame) -> Layout | None:
    """One column of values stands beside dates or a clock, and perhaps remarks."""
    columns = [each for each in frame.columns if each.role is not Role.REMARKS]
    first, *rest = columns or frame.columns
    # Values that are to be cut may have any labels.
    is_labelled = frame.options.symbolize and not first.is_numeric
    others = rest if is_labelled and len(rest) == 1 else [it for it in columns if not it.is_axis]
    if not rest or len(others) != 1 or frame.needs_graph:
        return None
    (values,) = others
    are_states = 2 * len(values.distinct) <= len(frame.body) or values.role is Role.MEASUREMENTS
    if not (values.is_numeric or are_states):
        return None
    if first.role is Role.CLOCK and len(rest) == 1 and (first.repeats or len(frame.body) < 3):
        return None
    _note_edges(frame)
    return values if frame.options.allows(aid.String) else MATRIX


def _by_strings(frame: Frame) -> Layout | None:
    """One column holds strings."""
    found = [each for each in frame.columns if each.role is Role.STRINGS]
    named = [each for each in found if headings.is_strings(each.heading)] or found
    return named[0] if len(named) == 1 and frame.options.allows(aid.String) else None


def _by_numbers(frame: Frame) -> Layout | None:
    """The cells are numbers, and the table is neither a long one nor perhaps an edge list."""
    options, pair = frame.options, frame.pair(0, 1)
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
    is_numbered = pair.is_bare and first.role is Role.CLOCK and not options.symbolize
    may_be_ends = first.is_numeric and (pair.is_plain or (is_numbered and pair.could_be_nodes))
    if may_be_ends and frame.takes_graph and not frame.needs_graph:
        if len(rest) == 2 or not _are_cells(frame, pair):
            return None
        if len(rest) == 3:
            _note_edges(frame)
    return MATRIX


_RULES = (
    _by_options,
    _by_format,
    _by_headings,
    _by_symbols,
    _by_ends,
    _by_series,
    _by_strings,
    _by_numbers,
)


def _note_edges(frame: Frame) -> None:
    """Name the option for edges, where they are the next likeliest reading."""
    pair = frame.pair(0, 1)
    if frame.takes_graph and pair.could_be_nodes and pair.shares_names:
        frame.table.notes.append("for edges, use --input-format edges")


def _sure_ends(frame: Frame) -> Pair:
    """The ends of an edge list. It is unclear if the third column is as likely to be one."""
    pair, later, outer = frame.ends, frame.pair(1, 2), frame.pair(0, 2)
    first, second, third = pair.source, pair.target, later.target
    if pair.indices != (0, 1) or frame.body.usual_width < 3 or not later.could_be_nodes:
        return pair
    if third.is_numeric:  # the first column may number or time the rows
        is_no_weight = len(third.distinct) > FEW_STATES or (third.values > FEW_STATES).all()
        is_timed = first.counts or (first.is_sorted and pair.are_apart)
        is_unsure = is_no_weight and is_timed and second.repeats and later.shares_names
    else:  # the first may name the rows, or the second may be a relation
        is_one_word = second.has_names and len(second.distinct) == 1 < len(third.distinct)
        is_end = later.shares_words or outer.shares_words or is_one_word
        is_unsure = is_end and not pair.shares_names and not third.has_attributes
    if is_unsure and not headings.named_ends(frame.names):
        raise alternatives.unclear(frame, "which two are the ends of an edge")
    return pair


def _are_cells(frame: Frame, pair: Pair) -> bool:
    """Whether the later columns hold the same kind of thing as the two that might be ends."""
    others, rows = frame.columns[pair.target.index + 1 :], len(frame.body)
    width = len(others) + 2
    if others and pair.shares_words:  # as the answers to a questionnaire do
        return Pair(pair.source, others[0]).shares_words and pair.are_categories()
    if not others or not all(each.is_numeric for each in (pair.target, *others)):
        return False
    if not pair.source.is_numeric:  # labels, and then numbers
        return width > 4 or (rows == width - 1 and not pair.source.repeats)
    ends = np.nan_to_num(np.append(pair.source.values, pair.target.values))
    if width > 4 and (rows == width or pair.source.role is Role.CLOCK):
        return True
    if 2 * sum(_is_attribute(each, ends) for each in others) >= len(others):
        return False
    if width == 3:  # A weight looks just like a node, so only a square is in doubt.
        is_doubtful = ends.max() <= FEW_STATES or not pair.shares_names
        return rows == 3 and len(others[0].distinct) > 1 and is_doubtful
    is_needed = frame.needs_graph and width == 4
    return rows == width or not (is_needed or pair.avoids_coincidences())


def _is_attribute(column: Column, ends: Floats) -> bool:
    """Whether a column is of another kind or size than the nodes' numbers, as times are."""
    values, highest = np.nan_to_num(column.values), ends.max(initial=1)
    if column.has_fractions or not len(values):
        return True
    if values.min() < 0 <= ends.min() or values.max() > 10 * highest:
        return True
    return len(values) > FEW_ROWS and (column.is_sorted or 3 * values.max() <= highest)
