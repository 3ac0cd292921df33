"""From bytes to text, whichever program saved them."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from aidcore.errors import InputError, OptionError

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]+)""")
_CONTROL = re.compile("[\x00-\x06\x0e-\x19\x1c-\x1f]")
_SAMPLE = 2**16


class Decoded(NamedTuple):
    text: str
    guess: str | None
    """The code page, if nothing in the file settled it."""


def check_encoding(encoding: str) -> None:
    try:
        b"\0\0\0\0".decode(encoding)
    except (LookupError, ValueError, TypeError):
        raise OptionError(
            f"Unknown text encoding {encoding!r}. Use a name such as utf-8, utf-16 or cp1252."
        ) from None


def decode(name: str, data: bytes, encoding: str | None = None) -> Decoded:
    """The text in `data`, with newlines, composed accents and no byte-order marks."""
    if encoding:
        check_encoding(encoding)
    stated = encoding or _marked_encoding(data)
    guess = None
    if not stated and b"\0" in data[:_SAMPLE]:  # so that a large binary file is never decoded
        _check_text(name, _tidied(data[:_SAMPLE].decode("latin-1")), tolerance=0)
    try:
        text = data.decode(stated or "utf-8")
    except UnicodeDecodeError as error:
        if stated or _is_mostly_utf8(data):
            before = _tidied(data[: error.start].decode(stated or "utf-8", "replace"))
            _check_text(name, before, tolerance=0.1)
            raise InputError(
                f"{name}, line {_line_at(before, len(before))}: not valid {error.encoding} text. "
                "The file is truncated, binary or in another encoding: name that with --encoding."
            ) from None
        _check_text(name, _tidied(data[:_SAMPLE].decode("latin-1")), tolerance=0)
        guess = _code_page(data)
        text = data.decode(guess)
    except UnicodeError as error:
        raise InputError(f"{name}, line 1: {error}. Name another --encoding.") from None
    text = _tidied(text)
    _check_text(name, text, tolerance=0.1)
    # macOS stores an accent apart from its letter, which would make one name two.
    return Decoded(unicodedata.normalize("NFC", text), guess)


def _is_mostly_utf8(data: bytes) -> bool:
    """UTF-8 is seldom valid by chance, so a file that is half valid is damaged."""
    text = data.decode("utf-8", "replace")
    wrong = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * wrong


def _tidied(text: str) -> str:
    if "\r" in text:
        # A CSV writer on Windows doubles the CR when its file is opened as text.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").removesuffix("\x1a")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without its mark, UTF-16 still shows by the zero half of each Latin character.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) <= len(low) / 50:
            return encoding
    if (declared := _DECLARED.match(data)) and not declared[1].lower().startswith(b"utf"):
        try:
            check_encoding(declared[1].decode())
        except OptionError:
            return None
        return declared[1].decode()
    return None


def _code_page(data: bytes) -> str:
    """Western European, unless whole words lie outside ASCII, as they do in other scripts.

    Detection is unreliable on a few accented letters, which is all that most tables have.
    """
    candidates = ["cp1252", "mac_roman"]
    if re.search(rb"[\x80-\xff]{4}", data):
        from charset_normalizer import from_bytes

        others = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
        if not _is_hangul(data):
            others.remove("cp949")
        if best := from_bytes(data, cp_isolation=["cp1252", *others]).best():
            candidates.insert(0, best.encoding)
    return next(page for page in candidates if _decodes(data, page))


def _is_hangul(data: bytes) -> bool:
    """Chinese in GBK is valid in Korea's code page too, but comes out with many Chinese letters."""
    text = data[:_SAMPLE].decode("cp949", "ignore")
    chinese = re.findall(r"[\u4e00-\u9fff\uf900-\ufaff]", text)
    return 10 * len(chinese) < len(re.findall(r"[^\0-\x7f]", text))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _check_text(name: str, text: str, *, tolerance: float) -> None:
    sample = text[:_SAMPLE]
    position = text.find("\0")
    if len(controls := _CONTROL.findall(sample)) > tolerance * len(sample):
        position = sample.find(controls[0])
    if position >= 0:
        raise InputError(
            f"{name}, line {_line_at(text, position)}: binary data in no known format. "
            "Save its values as CSV or .npy. (--input-format bytes would measure the file's own "
            "bytes, with any header, and not the values that they stand for.)"
        )


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1
