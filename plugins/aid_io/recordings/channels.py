"""What the formats of recordings share."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

import aidcore as aid
from aid_io.arrays import conversion
from aid_io.common.formats import Container, Records, all_but, record_names
from aid_io.common.wording import listed
from aid_io.tables.headings import find_columns
from aidcore.extend import Array, Reading, ReadOptions, Runs, Source, runs_from_columns


class Channel(NamedTuple):
    """One signal. Its values are loaded only when they are needed, to be cut and let go."""

    name: str
    rate: float
    """Samples in a second."""
    load: Callable[[], Array]


class Recording(Container):
    """A format of channels. Each is a record, unless a matrix or runs of them all are asked for."""

    priority = 70
    ignores = all_but("columns", "drop_missing", "each_column")
    title = ""
    """What the report calls a file of this format."""

    @abstractmethod
    def channels(self, source: Source, notes: list[str]) -> list[Channel]:
        """List the file's channels, and add to `notes` what the user should know about them."""

    def records(self, source: Source, options: ReadOptions) -> Records:
        notes: list[str] = []
        found = self.channels(source, notes)
        names = record_names([channel.name for channel in found])
        chosen = find_columns(names, len(names), options.column_keys) or range(len(found))
        channels = [found[index]._replace(name=names[index]) for index in chosen]
        if rates := _rates(channels):
            notes.insert(0, f"sampled at {listed(rates)}")
        if options.allows(aid.String) and Runs not in options.kinds:
            return {it.name: partial(self._series, it, options, notes) for it in channels}
        return {"": partial(self._side_by_side, channels, options, notes)}

    def _series(self, channel: Channel, options: ReadOptions, notes: list[str]) -> list[Reading]:
        return [conversion.channel(channel.load(), channel.name, options, self.title, notes)]

    def _side_by_side(
        self, channels: Sequence[Channel], options: ReadOptions, notes: list[str]
    ) -> Iterable[Reading]:
        """One object in which a row is a time and a column is a channel."""
        if not options.allows(aid.Matrix) and not options.allows(aid.SpaceTime):
            raise aid.InputError(
                "holds signals, which are no network. For the links between them, use `aid causes`."
            )
        if len(_rates(channels)) > 1:
            shown = listed([f"{it.name} at {it.rate:g} Hz" for it in channels], 12)
            raise aid.InputError(
                f"its channels differ in rate ({shown}), so their values cannot stand side by "
                "side. Choose channels of one rate with --columns."
            )
        names, columns = [it.name for it in channels], [it.load() for it in channels]
        obj: aid.Object
        if Runs in options.kinds:
            one_run = np.zeros(len(columns[0]), dtype=np.int64)
            named = list(zip(names, columns, strict=True))
            obj = runs_from_columns(named, one_run, notes, drop_missing=options.drop_missing)
        else:
            kind = aid.Matrix if options.allows(aid.Matrix) else aid.SpaceTime
            obj = conversion.as_grid(np.column_stack(columns), kind, options, notes, None, names)
        return [Reading(obj, self.title, tuple(notes))]


def _rates(channels: Sequence[Channel]) -> list[str]:
    return list(dict.fromkeys(f"{channel.rate:,g} Hz" for channel in channels))
