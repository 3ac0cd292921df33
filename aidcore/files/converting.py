"""The options that apply to whatever a reader returns."""

from dataclasses import replace

from aidcore.errors import InputError
from aidcore.files.options import KINDS, ReadOptions
from aidcore.files.reader import Batch, Found, Reading
from aidcore.files.reporting import describe
from aidcore.objects import Graph, Matrix, Object, SpaceTime, Stack, String
from aidcore.support.text import characters_of, counted


def converted(found: Found, options: ReadOptions) -> Found:
    """The readings as the kind of object, and on the alphabet, that the user asked for."""
    if isinstance(found, Batch) and _stays_text(found, options):
        _check_texts(found, options)
        return replace(found, alphabet=options.symbols or found.alphabet)
    if options.kind != "stack":
        return [_as_asked(reading, options) for reading in found]
    members = [_as_asked(reading, replace(options, kind=None)) for reading in found]
    objects = [member.object for member in members]
    stack = objects[0] if isinstance(objects[0], Stack) and len(objects) == 1 else Stack(objects)
    return [Reading(stack, members[0].format, members[0].notes)]


def _stays_text(batch: Batch, options: ReadOptions) -> bool:
    is_plain = options.kind in (None, "string") and options.directed is None
    is_asked_more = options.weights or options.two_mode or options.has_classes
    return is_plain and not is_asked_more and set(map(type, batch.objects)) == {str}


def _check_texts(batch: Batch, options: ReadOptions) -> None:
    """Refuse the first text with a symbol that the alphabet lacks."""
    if options.symbols is None:
        return
    texts = list(map(str, batch.objects))
    if strays := characters_of(texts).difference(map(str, options.symbols)):
        index = next(index for index, text in enumerate(texts) if not strays.isdisjoint(text))
        _on_alphabet(String(texts[index]), batch.names[index], options)


def _as_asked(reading: Reading, options: ReadOptions) -> Reading:
    obj, notes = reading.object, reading.notes
    if options.has_classes:
        obj, notes = _in_classes(obj, options), (*notes, f"symbolized by {options.symbolize}")
    if options.two_mode is not None and options.kind in (None, "graph"):
        obj = _in_modes(obj, options.two_mode)
    obj = _as_kind(obj, options.kind)
    if isinstance(obj, Graph):
        if options.weights or options.directed not in (None, obj.directed):
            obj = Graph(obj, directed=options.directed, weights=options.weights or None)
        if options.weights:
            notes += (f"weights count, in {counted(len(obj.alphabet) - 1, 'level')}",)
    elif options.directed is not None or options.weights:
        notes += ("it is no graph, so direction and weights do not apply",)
    if options.alphabet is not None:
        if isinstance(obj, String | Matrix | SpaceTime | Stack):
            obj = _on_alphabet(obj, reading.name, options)
        else:
            notes += ("ignored --alphabet, which applies to strings and matrices",)
    return replace(reading, object=obj, notes=notes)


def _in_modes(obj: Object, two_mode: bool) -> Object:
    if isinstance(obj, Graph):
        return obj if two_mode == (obj.sides is not None) else Graph(obj, two_mode=two_mode)
    if two_mode and not isinstance(obj, Matrix):
        raise InputError(f"holds {describe(obj)}, which has no sides. Omit --two-mode.")
    return Graph(obj, two_mode=True) if two_mode else obj


def _in_classes(obj: Object, options: ReadOptions) -> Object:
    if isinstance(obj, Stack):
        return Stack([options.symbolized(member) for member in obj.members])
    if not isinstance(obj, String | Matrix | SpaceTime):
        raise InputError(f"holds {describe(obj)}, which has no letters. Omit --symbolize.")
    classes = options.symbolized(obj)
    return SpaceTime(classes) if isinstance(obj, SpaceTime) else classes


def _on_alphabet(
    obj: String | Matrix | SpaceTime | Stack, name: str, options: ReadOptions
) -> Object:
    try:
        return type(obj)(obj, alphabet=options.symbols)
    except InputError:
        known = set(map(str, options.symbols or ()))
        used = (obj.alphabet[code] for code in sorted(set(obj.cells().ravel().tolist())))
        if not (strays := [str(symbol) for symbol in used if str(symbol) not in known]):
            raise
        raise InputError(
            f"{name or 'it'} has {', '.join(map(repr, strays[:10]))}, which --alphabet lacks. "
            "Add every symbol to it, with commas between any that are longer than one character."
        ) from None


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
