"""A Python script that repeats an exploration.

Whatever came from the user enters it through `repr`, so a name is only ever a string in it.
"""

import inspect
from collections.abc import Callable

import aidcore as aid
from aid_explore.model import steps
from aid_explore.model.exploration import Session

_TEMPLATE = '''\
"""Repeat the steps taken in `aid explore` (aidcore {version}). The input is included.

This prints C in bits after each step, and then the values of the last object's elements.
"""

from typing import Any

{imports}

PERTURBATION = {settings.perturbation!r}
ESTIMATORS = {estimators!r}
ORDERING = {settings.ordering!r}


{helpers}def report(title: str, obj: aid.Object) -> None:
    """Print C under each estimator, or why there is none."""
    cells: list[object] = []
    for estimator in ESTIMATORS:
        try:
            cells.append(complexity(obj, estimator, ORDERING))
        except aid.AidError as error:
            cells.append(error)
    print(title, *cells, sep="\\t")


print("step", *ESTIMATORS, sep="\\t")

{steps}

for estimator in ESTIMATORS:
    print(f"\\nValues of {{PERTURBATION}} under {{estimator}}")
    Output("csv").write(aid.spectrum(obj, PERTURBATION, estimator, **ORDERING))
'''


def script_of(session: Session) -> str:
    """The steps up to the present one, valued by the present settings."""
    start, *taken = session.states[: session.index + 1]
    blocks = [(session.origin.code(), start.title), *((it.code, it.title) for it in taken)]
    imports = ["import aidcore as aid", "from aidcore.cli import Output", *session.origin.imports()]
    helpers: list[Callable[..., object]] = [steps.complexity]
    if taken:
        imports += ["import numpy as np", "from aidcore.extend import as_perturbation"]
        helpers += [steps.perturb, steps.outcome]
    return _TEMPLATE.format(
        version=aid.__version__,
        imports="\n".join(sorted(imports, key=lambda line: ("aidcore" in line, line[0] == "f"))),
        settings=session.settings,
        estimators=list(session.settings.estimators),
        helpers="".join(f"{inspect.getsource(helper)}\n\n" for helper in helpers),
        steps="\n\n".join(f"{code}\nreport({title!r}, obj)" for code, title in blocks),
    )
