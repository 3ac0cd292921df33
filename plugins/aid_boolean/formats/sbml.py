"""SBML's package for qualitative models: species, and transitions whose conditions are MathML.

libSBML is not used: it is a large binary, and would leave the conditions to us all the same.

References
----------
Chaouiya, C. et al. (2013). SBML qualitative models. BMC Systems Biology 7, 135.
"""

import math
import operator
import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product
from xml.etree.ElementTree import Element

from aid_boolean.formats.formulas import MOST_NESTING
from aid_boolean.formats.model import Model, multi_valued
from aid_boolean.rules import Formula, Operator
from aid_io import parse_xml
from aidcore import InputError
from aidcore.extend import Source

Term = str | bool | Operator
Comparison = Callable[[float, float], bool]

_OPENING = re.compile(
    r"\s*(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^\[>]|\[.*?\])*+>)\s*)*+<(\w+:)?sbml\b", re.DOTALL
)
_COMPARISONS: dict[str, Comparison] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}
_NOT = Operator("not", 1)


def recognises(text: str) -> bool:
    return bool(_OPENING.match(text))


def parse(text: str, name: str) -> Model:
    source = Source(name, text.encode(errors="replace"), "utf-8")
    return _Document(source).model()


class _Document:
    def __init__(self, source: Source) -> None:
        self._source, self._root = source, parse_xml(source, nesting=MOST_NESTING)
        self._species = list(self._root.iter("qualitativeSpecies"))
        ids = [each.get("id", "") for each in self._species]
        if not ids:
            raise self._error(
                self._root,
                "this SBML has no qualitative species, so it is no Boolean model. "
                "Export it as SBML-qual.",
            )
        if "" in ids or len(set(ids)) < len(ids):
            raise self._error(self._species[0], "each species needs an id of its own. Mend them.")
        # The Cell Collective numbers its species, and keeps their names apart.
        names = [each.get("name", "").strip() for each in self._species]
        are_usable = all(names) and len(set(names)) == len(names)
        self._names = dict(zip(ids, names if are_usable else ids, strict=True))
        limited = (each for each in self._species if "maxLevel" in each.attrib)
        self._bounded = {self._names[each.attrib["id"]] for each in limited}

    def model(self) -> Model:
        rules: dict[str, Formula | None] = dict.fromkeys(self._names.values())
        fixed = set()
        for species, name in zip(self._species, rules, strict=True):
            # maxLevel is optional, so the initial level may be the only sign of a third level.
            for key in {"maxLevel", "initialLevel"} & species.attrib.keys():
                self._level(species, key, name)
            if species.get("constant") in ("true", "1"):
                fixed.add(name)
        for transition in self._root.iter("transition"):
            for output in transition.iter("output"):
                name = self._name(output)
                if output.get("transitionEffect") == "production":
                    raise self._error(
                        output,
                        "this is a Petri net, which is not supported. Export a logical model.",
                    )
                if rules[name] is not None:
                    raise self._error(output, f"{name!r} has two transitions. Join them.")
                rules[name] = None if name in fixed else self._formula(transition, name)
        has_start = any("initialLevel" in each.attrib for each in self._species)
        return Model(rules, ("ignored the starting states, as every state is a start",) * has_start)

    def _formula(self, transition: Element, name: str) -> Formula | None:
        """The default level, unless the condition of a term with the other level holds."""
        inputs = list(transition.iter("input"))
        default = transition.find(".//defaultTerm")
        if default is None:
            if inputs or transition.find(".//functionTerm") is not None:
                raise self._error(
                    transition, f"the rule of {name!r} is not given in full. Add its terms."
                )
            return None
        # A condition may name an input by its own id, which stands for its threshold.
        thresholds = {
            each.get("id", ""): each for each in inputs if "thresholdLevel" in each.attrib
        }
        usual = self._level(default, "resultLevel", name)
        terms: list[Term] = [False]
        for term in transition.iter("functionTerm"):
            if self._level(term, "resultLevel", name) != usual:
                if (condition := term.find("math/*")) is None:
                    raise self._error(term, "this term has no condition. Add its <math>.")
                terms += [*self._terms(condition, thresholds), Operator("or", 2)]
        return Formula((*terms, *[_NOT] * usual), tuple(map(self._name, inputs)))

    def _terms(self, condition: Element, thresholds: dict[str, Element]) -> Iterator[Term]:
        """A condition in postfix order. Nothing recurses, as exporters nest one level per input."""
        pending: list[Element | Term] = [condition]
        while pending:
            element = pending.pop()
            if not isinstance(element, Element):
                yield element
                continue
            if element.tag in ("true", "false"):
                yield element.tag == "true"
                continue
            if element.tag != "apply" or not len(element):
                yield from _comparison(operator.gt, self._operand(element, thresholds), 0)
                continue
            action, operands = element[0].tag, element[1:]
            if action in _COMPARISONS and len(operands) > 1:
                values = [self._operand(each, thresholds) for each in operands]
                for left, right in pairwise(values):
                    self._check_two_levels(element, _COMPARISONS[action], left, right)
                    yield from _comparison(_COMPARISONS[action], left, right)
                yield Operator("and", len(values) - 1)
            elif action in ("and", "or", "xor"):  # with their neutral value, as MathML allows none
                pending += [Operator(action, len(operands) + 1), action == "and", *operands[::-1]]
            elif (action, len(operands)) == ("not", 1):
                pending += [_NOT, *operands]
            elif (action, len(operands)) == ("implies", 2):
                pending += [Operator("or", 2), operands[1], _NOT, operands[0]]
            else:
                raise self._unsupported(element[0])

    def _check_two_levels(
        self, element: Element, holds: Comparison, left: str | float, right: str | float
    ) -> None:
        """Without a maxLevel, a comparison that tells a higher level from 1 reveals that level."""
        name, number = (left, right) if isinstance(left, str) else (right, left)
        if not isinstance(name, str) or isinstance(number, str) or name in self._bounded:
            return
        near = int(number) if 1 <= number < math.inf else 1
        levels = 1, near, near + 1
        results = [holds(each, number) if name is left else holds(number, each) for each in levels]
        if (not results[0]) in results:
            raise self._error(element, multi_valued(name, levels[results.index(not results[0])]))

    def _operand(self, element: Element, thresholds: dict[str, Element]) -> str | float:
        """A species' name, or a number."""
        text = (element.text or "").strip()
        if element.tag not in ("ci", "cn"):
            raise self._unsupported(element[0] if len(element) else element)
        if element.tag == "ci" and text in self._names:
            return self._names[text]
        try:
            return float(thresholds[text].attrib["thresholdLevel"] if element.tag == "ci" else text)
        except (KeyError, ValueError):
            raise self._error(element, f"{text[:60]!r} is no species or number. Mend it.") from None

    def _name(self, element: Element) -> str:
        key = element.get("qualitativeSpecies", "")
        if key not in self._names:
            raise self._error(element, f"the species {key[:60]!r} is not declared. Add it.")
        return self._names[key]

    def _level(self, element: Element, key: str, name: str) -> int:
        level = element.get(key, "").strip()
        if not re.fullmatch("[0-9]{1,9}", level):
            raise self._error(element, f"the {key} of {name!r} is no whole number. Mend it.")
        if int(level) > 1:
            raise self._error(element, multi_valued(name, level))
        return int(level)

    def _unsupported(self, element: Element) -> InputError:
        return self._error(
            element,
            f"<{element.tag[:30]}> is not supported here. A condition compares levels, and joins "
            "comparisons with and, or, xor, not and implies.",
        )

    def _error(self, element: Element, message: str) -> InputError:
        return self._source.error(message, int(element.attrib["_line"]))


def _comparison(holds: Comparison, left: str | float, right: str | float) -> Iterator[Term]:
    """A comparison as the states of its species in which it holds."""
    names = list(dict.fromkeys(side for side in (left, right) if isinstance(side, str)))
    yield False
    for states in product((0, 1), repeat=len(names)):
        state = dict(zip(names, states, strict=True))
        if holds(*(state[side] if isinstance(side, str) else side for side in (left, right))):
            yield True
            for name in names:
                yield name
                yield from [_NOT] * (not state[name]) + [Operator("and", 2)]
            yield Operator("or", 2)
