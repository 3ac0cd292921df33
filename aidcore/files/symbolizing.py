"""The option --symbolize: its text, and its effect on the values that a reader finds."""

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from aidcore.errors import OptionError
from aidcore.objects import Matrix, String, symbolize
from aidcore.objects.symbolizing import METHODS, describe_constant
from aidcore.support.checks import check_choice

if TYPE_CHECKING:
    from aidcore.files.options import ReadOptions

HELP = (
    "Turn real values into symbols: median, threshold=X, quantiles=N, uniform=N or difference. "
    "Or letters into classes, as in classes=AG,CT."
)


def parse(text: object) -> tuple[str, dict[str, Any]]:
    """The method and the keyword arguments of `aidcore.symbolize` that a text stands for."""
    method, _, value = (part.strip() for part in str(text).partition("="))
    check_choice("symbolizing method", method, METHODS)
    try:
        if method == "threshold" and math.isfinite(float(value)):
            return method, {"threshold": float(value)}
        if method in ("quantiles", "uniform") and 2 <= int(value or 4) <= 2**16:
            return method, {"levels": int(value or 4)}
    except ValueError:
        pass
    classes = [letters.strip() for letters in value.split(",")]
    if method == "classes" and len(classes) > 1 and all(classes):
        return method, {"classes": classes}
    if value or method in ("threshold", "classes"):
        raise OptionError(
            f"Cannot symbolize by {text!r}. Use median, threshold=X, quantiles=N or uniform=N "
            "(2 to 65536), difference, or two or more classes of letters, as in classes=AG,CT."
        )
    return method, {}


def apply(
    options: "ReadOptions", values: Any, notes: list[str] | None, columns: Sequence[Hashable] | None
) -> String | Matrix:
    """See `ReadOptions.symbolized`."""
    method, arguments = parse(options.symbolize)
    axis = 0 if options.per_column else None
    result = symbolize(values, method, axis=axis, quiet=True, **arguments)
    if columns is not None:
        result = Matrix(result, column_labels=columns)
    is_cut = method not in ("difference", "classes")
    if notes is not None and is_cut and (said := describe_constant(result, axis, "--per-column")):
        notes.append(said[0].lower() + said[1:].removesuffix("."))
    return result
