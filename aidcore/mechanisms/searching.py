"""Letting the mechanisms compete with each other, and with a statistical code."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from aidcore.errors import AidError, LimitError, OptionError, PluginError, UnsupportedError
from aidcore.estimation.calling import complexity_of
from aidcore.mechanisms.base import Mechanism
from aidcore.mechanisms.description import Description
from aidcore.objects import Object, Stack, String
from aidcore.objects.dense import Dense
from aidcore.registry.lookup import shared_estimator
from aidcore.registry.plugins import registry

MechanismLike: TypeAlias = str | Mechanism | type[Mechanism]

DEFAULT_FALLBACK = "ctw"
"""The statistical code for data without a rule. It codes cell after cell, so 2^-C sums to 1."""
FALLBACK_BITS = 4.0
"""What it takes to say "no rule". The families share the rest of the probability evenly."""
DECISIVE_BITS = 10.0
"""On data that follow one code, another saves this much at most once in 1,024 times."""

MOST_CELLS = 2**27
_FEW_CELLS = 2**21
"""The fallback codes this many cells in a fraction of a second."""


class Shortest(NamedTuple):
    """The outcome of a search."""

    bits: float
    mechanism: Mechanism | None
    description: Description | None
    fallback_bits: float
    """Those of the statistical code, or fewer if even they are decisively more than `bits`."""
    refusals: list[AidError]
    """Why the user may want to know that some families were not searched."""


def as_mechanism(given: MechanismLike) -> Mechanism:
    """Turn what a user passes as ``mechanism=`` into a Mechanism."""
    if isinstance(given, str):
        given = registry().find("mechanism", given)
    if isinstance(given, type) and issubclass(given, Mechanism):
        given = given()
    if not isinstance(given, Mechanism):
        raise OptionError(f"mechanism must be a name or a Mechanism, not {given!r}.")
    return given


def shortest(obj: Object, only: Mechanism | None = None) -> Shortest:
    """The shortest description by any registered mechanism or the fallback, or by `only` alone."""
    size = math.prod(obj.shape)
    if size > MOST_CELLS:
        raise LimitError(
            f"The search for a mechanism takes at most {MOST_CELLS:,} cells, not {size:,}. "
            "Pass the first part of the data."
        )
    families = [each() for each in registry().named("mechanism").values()]
    families = [each for each in families if isinstance(obj, each.kinds)]
    if only is not None and type(only) not in map(type, families):
        families.append(only)
    choice_bits = math.log2(max(len(families), 1) / (1 - 2**-FALLBACK_BITS))

    # For a large object, the fallback waits until we know how much of it is needed.
    fallback = _fallback_bits(obj, math.inf) if size <= _FEW_CELLS else None
    limit = math.inf if only else FALLBACK_BITS + (obj.bits if fallback is None else fallback)
    mechanism, description, refusals = _best(obj, [only] if only else families, limit - choice_bits)
    bits = math.inf if description is None else choice_bits + description.bits
    if fallback is None:
        fallback = _fallback_bits(obj, bits + DECISIVE_BITS)
    if description is None or (only is None and FALLBACK_BITS + fallback <= bits):
        return Shortest(FALLBACK_BITS + fallback, None, None, fallback, refusals)
    return Shortest(bits, mechanism, description, fallback, refusals)


def _best(
    obj: Object, families: Sequence[Mechanism], bits_to_beat: float
) -> tuple[Mechanism | None, Description | None, list[AidError]]:
    mechanism, best, refusals = None, None, list[AidError]()
    for family in families:
        try:
            found = _searched(family, obj, bits_to_beat)
        except (LimitError, UnsupportedError) as refusal:
            refusals.append(refusal)
            continue
        # The margin keeps the last digit of a logarithm from deciding between equals.
        if found is not None and found.bits < bits_to_beat - 1e-6:
            mechanism, best, bits_to_beat = family, found, found.bits
    if len(refusals) < len(families):  # that a family does not apply is then no news
        refusals = [each for each in refusals if isinstance(each, LimitError)]
    return mechanism, best, refusals


def _searched(family: Mechanism, obj: Object, bits_to_beat: float) -> Description | None:
    """A family may be anyone's, so its result is checked and its errors get its name."""
    try:
        found = family.search(obj, bits_to_beat)
        if found is not None and not (
            isinstance(found, Description) and 0 <= found.bits < math.inf
        ):
            raise TypeError("search must return None, or a Description of finitely many bits")
    except AidError:
        raise
    except Exception as error:
        raise PluginError(
            f"The mechanism {family} failed ({type(error).__name__}: {error}). "
            "Mend it, or ask for another with mechanism=."
        ) from error
    return found


def _fallback_bits(obj: Object, enough: float) -> float:
    """The fallback's bits, or those of a first part that has `enough`: more cells only add bits."""
    estimator, cells = shared_estimator(DEFAULT_FALLBACK), obj.cells()
    size = _FEW_CELLS
    while enough < obj.bits and size < cells.size and isinstance(obj, Dense | Stack):
        like = String(obj.alphabet, alphabet=obj.alphabet) if isinstance(obj, Stack) else obj
        bits = complexity_of(estimator, like.with_cells(cells[: size * len(cells) // cells.size]))
        if bits >= enough:
            return bits
        size = int(size * max(1.5 * enough / max(bits, 1), 2))
    return complexity_of(estimator, obj)
