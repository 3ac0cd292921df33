"""From what the user passes as `estimator=` and `perturbation=` to the things themselves."""

import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

from aidcore.errors import AidError, EstimatorError, OptionError, UnsupportedError
from aidcore.estimation.estimator import Estimator, FunctionEstimator
from aidcore.objects import Object, as_object
from aidcore.objects.coercion import Kinds, name_kinds
from aidcore.perturbations import Perturbation
from aidcore.registry.plugins import registry
from aidcore.support.checks import check_choice

EstimatorLike: TypeAlias = str | Estimator | type[Estimator] | Callable[[Object], float]
PerturbationLike: TypeAlias = str | Perturbation

DEFAULT_ESTIMATOR = "bdm"
PERTURBING_ESTIMATOR = "bdm-sliding"
"""The default wherever objects are perturbed: its values do not depend on where a grid falls."""


def estimators() -> list[str]:
    """The names of the registered estimators.

    >>> "bdm" in estimators()
    True
    """
    return sorted(registry().named("estimator"))


def estimator(name: str, /, **options: Any) -> Estimator:
    """A registered estimator with these options, which `name` may also carry after a colon.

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


def as_estimator(given: EstimatorLike) -> Estimator:
    """An Estimator from a name, an instance, a class or a plain function."""
    if isinstance(given, Estimator):
        return given
    if isinstance(given, str):
        return estimator(given)
    if isinstance(given, type) and issubclass(given, Estimator):
        return _built(given, {})
    if callable(given) and not isinstance(given, type):
        return FunctionEstimator(given)
    raise OptionError(f"estimator must be a name, an Estimator or a function, not {given!r}.")


def as_perturbation(given: PerturbationLike) -> Perturbation:
    """A Perturbation from a name or an instance."""
    if isinstance(given, Perturbation):
        return given
    if not isinstance(given, str):
        raise OptionError(f"perturbation must be a name or a Perturbation, not {given!r}.")
    if given in registry().named("estimator") and given not in registry().named("perturbation"):
        raise OptionError(f"{given} is no perturbation. Pass it as the estimator.")
    perturbation: Perturbation = registry().find("perturbation", given)()
    return perturbation


def resolve(
    x: Any,
    perturbation: PerturbationLike | None,
    estimator: EstimatorLike,
    defaults: dict[type[Object], str] | None = None,
    kinds: Kinds | None = None,
) -> tuple[Object, Perturbation, Estimator]:
    """The object, perturbation and estimator of a call, checked to fit each other.

    Without a `perturbation`, `x` is wrapped as one of `kinds`, and `defaults` override the
    object's own default perturbation.
    """
    measure = as_estimator(estimator)
    if perturbation is None:
        obj = as_object(x, kinds or measure.kinds)
        special = (name for kind, name in (defaults or {}).items() if isinstance(obj, kind))
        change = as_perturbation(next(special, obj.default_perturbation))
    else:
        change = as_perturbation(perturbation)
        obj = as_object(x, change.kinds)
    if not isinstance(obj, change.kinds):
        known = registry().named("perturbation")
        fitting = [name for name, other in known.items() if isinstance(obj, other.kinds)]
        raise UnsupportedError(
            f"{change} applies to a {name_kinds(change.kinds)}, not a {type(obj).__name__}. "
            f"Choose from: {', '.join(fitting)}."
        )
    check_kind(measure, obj)
    return obj, change, measure


def check_kind(estimator: Estimator, obj: Object) -> None:
    if not isinstance(obj, estimator.kinds):
        raise UnsupportedError(
            f"{estimator} applies to a {name_kinds(estimator.kinds)}, "
            f"not a {type(obj).__name__}. Choose another estimator."
        )
