"""The dates and times that stand beside a series."""

import re
from itertools import pairwise

from aid_io.tables import headings
from aid_io.tables.columns import Role
from aid_io.tables.frame import Frame


def labels(frame: Frame, index: int) -> list[str] | None:
    """If they are asked for: each row's date, from as many columns as tell the rows apart."""
    dates: list[str] | None = None
    for column in frame.columns if frame.options.dates else ():
        has_times = column.role is Role.DATES or headings.is_time(column.heading)
        if column.index != index and has_times:
            cells = frame.body.texts(frame.body.column(column.index))
            joined = cells if dates is None else list(map("{} {}".format, dates, cells))
            dates = joined if len(set(joined)) > len(set(dates or ())) else dates
    return dates


def note_backwards(frame: Frame) -> None:
    """Downloads of prices often start with the latest day, which turns each rise into a fall."""
    dated = (frame.body.texts(each.sample) for each in frame.columns if each.has_dates)
    if any(map(_run_backwards, dated)):
        frame.body.notes.append("the rows run from the latest date to the earliest, and stay so")


def _run_backwards(days: list[str]) -> bool:
    days = [f"{day[6:]}{day[:5]}" if re.fullmatch(r"../../....", day) else day for day in days]
    is_sortable = len(days) > 1 and all(re.match(r"\d{4}", day) for day in days)
    return is_sortable and all(above > below for above, below in pairwise(days))
