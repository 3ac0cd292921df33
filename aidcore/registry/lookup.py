"""From what the user passes as `estimator=` and `perturbation=` to the things themselves."""

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

from aidcore.errors import AidError, EstimatorError, OptionError, UnsupportedError
from aidcore.estimation.estimator import Estimator, FunctionEstimator
from aidcore.objects import Matrix, Object, as_object
from aidcore.objects.bipartite import BinaryRectangle, as_rectangle
from aidcore.objects.coercion import Kinds, common_kinds, name_kinds
from aidcore.perturbations import Perturbation
from aidcore.registry.plugins import Registry, registry
from aidcore.support.checks import check_choice

EstimatorLike: TypeAlias = str | Estimator | type[Estimator] | Callable[[Object], float]
PerturbationLike: TypeAlias = str | Perturbation

DEFAULT_ESTIMATOR = "bdm"
# Joined, so that it is another object than any literal: see `estimator_for`.
PERTURBING_ESTIMATOR = "-".join(["bdm", "sliding"])
"""The default wherever objects are perturbed, unless a node order has a default of its own.

Its blocks overlap, so an element's value does not depend on where a grid of blocks falls.
"""


def estimators() -> list[str]:
    """List the registered estimators.

    Returns
    -------
    list of str
        The names that ``estimator=`` takes.

    Examples
    --------
    >>> "bdm" in estimators()
    True
    """
    return sorted(registry().named("estimator"))


def estimator(name: str, /, **options: Any) -> Estimator:
    """Make a registered estimator.

    Parameters
    ----------
    name : str
        Its name. Options may follow a colon, as on the command line.
    **options
        Its options.

    Returns
    -------
    Estimator
        What any function takes as ``estimator=``.

    Examples
    --------
    >>> estimator("bdm", boundary="ignore")
    <Estimator bdm:boundary=ignore>
    >>> estimator("bdm:block=3").options
    {'block': 3}
    """
    name, _, spelled = str(name).partition(":")
    options = _parse_options(spelled) | options
    factory = registry().find("estimator", name)
    for key in options:
        _check_option(name, factory, key)
    return _built(factory, options)


def _check_option(name: str, factory: type[Estimator], key: str) -> None:
    parameters = inspect.signature(factory).parameters
    if not parameters:
        raise OptionError(f"The estimator {name} takes no options. Leave {key!r} out.")
    if not any(each.kind is each.VAR_KEYWORD for each in parameters.values()):
        check_choice(f"{name} option", key, parameters)


def _built(factory: type[Estimator], options: dict[str, Any]) -> Estimator:
    try:
        return factory(**options)
    except AidError:
        raise
    except Exception as error:
        raise EstimatorError(
            f"The estimator {factory.name} could not be made with the options {options} "
            f"({type(error).__name__}: {error}). Check its options."
        ) from error


def _parse_options(text: str) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for item in filter(None, text.split(",")):
        key, equals, value = (part.strip() for part in item.partition("="))
        if not equals or key in options:
            raise OptionError(f"Cannot read {item!r}. Write NAME:key=value,... with each key once.")
        options[key] = _parse_value(value)
    return options


def _parse_value(text: str) -> Any:
    for number in (int, float):
        try:
            return number(text)
        except ValueError:
            continue
    return {"true": True, "false": False, "none": None}.get(text.lower(), text)


def as_estimator(given: EstimatorLike | None, default: str = DEFAULT_ESTIMATOR) -> Estimator:
    """Turn what a user passes as ``estimator=`` into an Estimator.

    Parameters
    ----------
    given : str, Estimator, type, callable or None
        A name, an instance, a class, or a plain function from an object to bits.
    default : str, optional
        The name that None stands for.

    Returns
    -------
    Estimator
        An instance comes back as it is.
    """
    if isinstance(given, Estimator):
        return given
    if given is None or isinstance(given, str):
        return estimator(default if given is None else given)
    if isinstance(given, type) and issubclass(given, Estimator):
        return _built(given, {})
    if callable(given) and not isinstance(given, type):
        return FunctionEstimator(given)
    raise OptionError(f"estimator must be a name, an Estimator or a function, not {given!r}.")


def shared_estimator(given: EstimatorLike | None) -> Estimator:
    """As `as_estimator`, for a caller that does not hand it on: a bare name is made only once.

    So a loop of small calls keeps what the estimator has prepared. Options are read each time,
    since they may name a file that has changed.
    """
    if type(given) is str and ":" not in given:
        return _made_once(registry(), given)
    return as_estimator(given)


@lru_cache(maxsize=32)
def _made_once(plugins: Registry, name: str) -> Estimator:
    return _built(plugins.find("estimator", name), {})


def as_perturbation(given: PerturbationLike) -> Perturbation:
    """Turn what a user passes as ``perturbation=`` into a Perturbation.

    Parameters
    ----------
    given : str or Perturbation
        A name or an instance.

    Returns
    -------
    Perturbation
        An instance comes back as it is.
    """
    if isinstance(given, Perturbation):
        return given
    if not isinstance(given, str):
        raise OptionError(f"perturbation must be a name or a Perturbation, not {given!r}.")
    try:
        perturbation: Perturbation = registry().find("perturbation", given)()
    except OptionError:
        if given in registry().named("estimator"):
            raise OptionError(f"{given} is no perturbation. Pass it as the estimator.") from None
        raise
    return perturbation


def perturbations_for(obj: Object) -> list[str]:
    """List the registered perturbations that apply to an object.

    Parameters
    ----------
    obj : Object
        The object, of which only the kind matters.

    Returns
    -------
    list of str
        Names that ``perturbation=`` takes.

    Examples
    --------
    >>> "flip" in perturbations_for(as_object("0110"))
    True
    """
    known = registry().named("perturbation")
    return [name for name, perturbation in known.items() if isinstance(obj, perturbation.kinds)]


def resolve(
    x: Any,
    perturbation: PerturbationLike | None,
    estimator: EstimatorLike | None,
    defaults: dict[type[Object], str] | None = None,
    kinds: Kinds | None = None,
) -> tuple[Object, Perturbation, Estimator]:
    """Make the object, perturbation and estimator of a call, and check that they fit each other.

    Parameters
    ----------
    x : object
        What the user passed as the object.
    perturbation : str, Perturbation or None
        None takes the object's default.
    estimator : str, Estimator, callable or None
        None takes `PERTURBING_ESTIMATOR`.
    defaults : dict, optional
        For classes of objects, the perturbation's name that replaces their own default.
    kinds : tuple of type, optional
        What to wrap `x` as where there is no `perturbation`; by default what the estimator takes.

    Returns
    -------
    tuple of Object, Perturbation and Estimator
        Ready for use.
    """
    estimator = as_estimator(estimator, PERTURBING_ESTIMATOR)
    if perturbation is None:
        obj = as_object(x, kinds or estimator.kinds)
        special = (name for kind, name in (defaults or {}).items() if isinstance(obj, kind))
        perturbation = as_perturbation(next(special, obj.default_perturbation))
    else:
        perturbation = as_perturbation(perturbation)
        if BinaryRectangle in perturbation.kinds and (rectangle := as_rectangle(x)) is not None:
            x = rectangle
        obj = as_object(x, common_kinds(perturbation.kinds, estimator.kinds))
    if not isinstance(obj, perturbation.kinds):
        if BinaryRectangle in perturbation.kinds and isinstance(obj, Matrix):
            raise UnsupportedError(
                f"{perturbation} applies to a Graph or a rectangle of zeros and ones, not a Matrix "
                "that is square or holds other symbols. For an adjacency matrix use Graph "
                "(--as graph); to change single cells use flip."
            )
        raise UnsupportedError(
            f"{perturbation} applies to a {name_kinds(perturbation.kinds)}, "
            f"not a {type(obj).__name__}. Choose from: {', '.join(perturbations_for(obj))}."
        )
    check_kind(estimator, obj)
    return obj, perturbation, estimator


def check_kind(estimator: Estimator, obj: Object) -> None:
    # Most estimators take any Object, and isinstance is slow for an abstract class.
    if Object not in estimator.kinds and not isinstance(obj, estimator.kinds):
        raise UnsupportedError(
            f"{estimator} applies to a {name_kinds(estimator.kinds)}, "
            f"not a {type(obj).__name__}. Choose another estimator."
        )
