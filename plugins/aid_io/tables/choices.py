"""The readings that stay plausible for a table that does not show what it holds."""

from itertools import combinations

import aidcore as aid
from aid_io.common.wording import listed
from aid_io.tables import doubts, headings
from aid_io.tables.columns import Role
from aid_io.tables.evidence import FEW_STATES, Pair
from aid_io.tables.survey import Survey


def unclear(survey: Survey) -> doubts.Doubt:
    """The error for a table to which no rule applies."""
    choices = _edges(survey, _possible_ends(survey))
    if not survey.needs_graph:
        choices |= _strings(survey)
        first, *rest = survey.columns
        are_alike = len({each.is_numeric for each in rest}) == 1
        if survey.has_descriptions:
            choices["a string in each row"] = {"kind": "string", "header": True}
            choices["a matrix"] = {"input_format": "matrix", "header": True}
        elif are_alike and (first.is_numeric or len(rest) > 1):
            choices["a matrix"] = {"input_format": "matrix"}
    roles = listed([each.role.value for each in survey.columns])
    return _doubt(survey, f"the columns ({roles}) do not show what the table holds", choices)


def rivals(survey: Survey, problem: str, *pairs: Pair) -> doubts.Doubt:
    """The error for an edge list whose ends may be either of these pairs."""
    return _doubt(survey, problem, {_title(pair): _by_number(*pair.indices) for pair in pairs})


def _doubt(survey: Survey, problem: str, choices: dict[str, doubts.Choice]) -> doubts.Doubt:
    if (
        survey.has_header
        and not survey.options.header
        and not any(each.is_numeric for each in survey.columns)
    ):
        # Among other columns of names, the same header might pass for data.
        choices = {reading: choice | {"header": True} for reading, choice in choices.items()}
    return doubts.doubt(survey.table, f"in {survey.table.shown(0)} {problem}", choices)


def _title(pair: Pair) -> str:
    return f"edges from {pair.source.title} to {pair.target.title}"


def _by_number(*indices: int) -> doubts.Choice:
    return {"columns": ",".join(str(index + 1) for index in indices)}


def _edges(survey: Survey, pairs: list[Pair]) -> dict[str, doubts.Choice]:
    choices = {_title(pair): _by_number(*pair.indices) for pair in pairs}
    if len(pairs) == 1 and pairs[0].indices == (0, 1) and pairs[0].is_numeric and not survey.names:
        choices[_title(pairs[0])] = {"input_format": "edges"}
    return choices


def _strings(survey: Survey) -> dict[str, doubts.Choice]:
    """The two likeliest columns of values: by group in a long table, or else whole."""
    if not survey.options.allows(aid.String):
        return {}
    group = survey.group_column()
    axes = (Role.DATES, Role.ROW_NUMBERS)
    values = [each for each in survey.columns if each is not group and each.role not in axes]
    values = [each for each in values if len(each.distinct) > 1] or values
    values.sort(
        key=lambda each: (
            each.role is not Role.STRINGS,
            each.is_numeric or not headings.hints_at_answers(each.heading),
            each.role is not Role.MEASUREMENTS,
            len(each.distinct) > FEW_STATES,
            each.has_fractions,
        )
    )
    choices: dict[str, doubts.Choice] = {}
    for column in values[:2]:
        if group and column.role is not Role.STRINGS and survey.names:
            reading = f"a string of {column.title} for each {group.title}"
            choices[reading] = {"columns": column.key, "group": group.key}
        if column is values[0] or not group:
            choices[f"{column.title} alone"] = _by_number(column.index)
    return choices


def _possible_ends(survey: Survey) -> list[Pair]:
    """Without headings the first two columns, and with them the two likeliest pairs."""
    usable = [each for each in survey.columns[:20] if each.role in (Role.NAMES, Role.NUMBERS)]
    if len(usable) < 2 or not survey.names:
        usable = survey.columns[survey.has_row_names :][:2]
    pairs = [Pair(*ends) for ends in combinations(usable[:8], 2)] if survey.takes_graph else []
    return sorted((pair for pair in pairs if pair.could_be_nodes), key=_likelihood, reverse=True)[
        :2
    ]


def _likelihood(pair: Pair) -> tuple[bool, bool, int, bool]:
    names = (pair.source.heading, pair.target.heading)
    named = sum(
        headings.is_identifier(name) or name.lower().endswith(("name", "symbol")) for name in names
    )
    return pair.shares_a_text, not pair.is_one_to_one, named, pair.source.role is pair.target.role
