"""From a file's contents to objects, through whichever reader claims it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from aidcore.errors import AidError, InputError, OptionError, PluginError
from aidcore.files.options import KINDS, ReadOptions
from aidcore.files.reader import Reader, Reading
from aidcore.files.source import Source
from aidcore.objects import Graph, Matrix, Object, SpaceTime, String
from aidcore.registry.plugins import registry
from aidcore.support.text import counted, unique_names

SHOWN_NAMES = 5


def load(source: Source, options: ReadOptions) -> list[Reading]:
    """Every object in a file, or the one that `options.record` chooses."""
    reader = _reader_for(source, options)
    try:
        found = _chosen(source, list(reader.read(source, options)), options.record)
        found = [_as_asked(reading, options) for reading in found]
    except AidError as error:
        if str(error).startswith(source.name):
            raise
        raise type(error)(f"{source.name}: {error}") from error
    except MemoryError:
        raise
    except Exception as error:
        raise PluginError(
            f"{source.name}: the reader {reader.name!r} failed ({type(error).__name__}: {error}). "
            "Check the file, or choose another reader with --input-format."
        ) from error
    notes = [
        f"ignored --{name.replace('_', '-')}, which does not apply to this format"
        for name in reader.ignores
        if getattr(options, name) is not None
    ]
    if page := source.guessed_encoding:
        notes.append(f"not UTF-8, so read as {page} (if names look wrong, use --encoding)")
    return [replace(reading, notes=(*reading.notes, *notes)) for reading in found]


def only(source: Source, found: Sequence[Reading]) -> Reading:
    """The object of a file that has to hold just one."""
    if len(found) > 1:
        how = "; ".join([found[0].format, *found[0].notes])
        raise source.error(
            f"holds {len(found):,} objects ({how}), and one is needed. Choose it with "
            f"--record NAME or NUMBER (in Python record=, or read_all): {_names(found)}."
        )
    return found[0]


def report(name: str, found: Sequence[Reading]) -> str:
    """One line on how a file was read."""
    first = found[0]
    size = describe(first.object)
    if len(found) > 1:
        size = f"{len(found):,} objects, the first {size}"
    notes = list(dict.fromkeys(note for reading in found for note in reading.notes))
    if len(found) > 1 and len(notes) > 2 * SHOWN_NAMES:
        notes[SHOWN_NAMES:] = [f"and {len(notes) - SHOWN_NAMES:,} more such notes"]
    return "; ".join([f"{name}: read as {first.format}: {size}", *notes]) + "."


def describe(obj: Object) -> str:
    if isinstance(obj, Graph):
        rows, columns = obj.edges()
        loops = int((rows == columns).sum())
        return (
            f"{'a directed' if obj.directed else 'an undirected'} graph of "
            f"{counted(obj.size, 'node')} and {counted(len(rows), 'edge')}"
            + (f" ({counted(loops, 'self-loop')})" if loops else "")
        )
    alphabet = f"over an alphabet of {len(obj.alphabet):,}"
    if isinstance(obj, String):
        return f"a string of {counted(obj.size, 'symbol')} {alphabet}"
    kind = "space-time diagram" if isinstance(obj, SpaceTime) else type(obj).__name__.lower()
    return f"a {kind} of {' x '.join(f'{side:,}' for side in obj.shape)} {alphabet}"


def _reader_for(source: Source, options: ReadOptions) -> Reader:
    if options.input_format is not None:
        chosen: type[Reader] = registry().find("reader", options.input_format)
        return chosen()
    factories: Iterable[type[Reader]] = registry().named("reader").values()
    for factory in sorted(factories, key=lambda factory: -factory.priority):
        try:
            reader = factory()
            if reader.claims(source, options):
                return reader
        except InputError:  # it asked for the text of a binary file, which another may know
            continue
        except Exception as error:
            raise PluginError(
                f"{source.name}: the reader {factory.name!r} failed ({type(error).__name__}: "
                f"{error}). Mend or uninstall it, or name another with --input-format."
            ) from error
    raise source.error("no reader knows its format. `aid plugins` lists the readers.")


def _chosen(source: Source, found: list[Reading], record: str | int | None) -> list[Reading]:
    if not found:
        raise source.error("the file holds no data. Check what wrote it.", 1)
    if len(found) > 1:
        names = unique_names(each.name or str(number) for number, each in enumerate(found, 1))
        found = [replace(each, name=name) for each, name in zip(found, names, strict=True)]
    if record is None:
        return found
    numbered = {str(number): each for number, each in enumerate(found, 1)}
    named = {each.name: each for each in found}
    choices = numbered if isinstance(record, int) else numbered | named
    if (reading := choices.get(str(record))) is None:
        raise OptionError(
            f"there is no record {record!r}. "
            f"Give --record a number from 1 to {len(found):,}, or a name: {_names(found)}."
        )
    note = f"record {reading.name or record} of {len(found):,}"
    return [replace(reading, notes=(note, *reading.notes))]


def _names(found: Sequence[Reading]) -> str:
    names = [reading.name[:40] or "1" for reading in found[:SHOWN_NAMES]]
    return ", ".join(names + ["..."] * (len(found) > SHOWN_NAMES))


def _as_asked(reading: Reading, options: ReadOptions) -> Reading:
    obj, notes = _as_kind(reading.object, options.kind), reading.notes
    if isinstance(obj, Graph):
        if options.weights or options.directed not in (None, obj.directed):
            obj = Graph(obj, directed=options.directed, weights=options.weights or None)
        if options.weights:
            notes += (f"weights count, in {counted(len(obj.alphabet) - 1, 'level')}",)
    elif options.directed is not None or options.weights:
        notes += ("it is no graph, so direction and weights do not apply",)
    return replace(reading, object=obj, notes=notes)


def _as_kind(obj: Object, kind: str | None) -> Object:
    if kind is None or isinstance(obj, KINDS[kind]):
        return obj
    if kind == "string" or isinstance(obj, String):
        raise InputError(f"holds {describe(obj)}, which cannot be read --as {kind}. Omit --as.")
    if kind == "graph":
        return Graph(obj)
    labels = obj.nodes if isinstance(obj, Graph) else None
    grid = Matrix if kind == "matrix" else SpaceTime
    return grid(obj, row_labels=labels, column_labels=labels)
