"""Figures of results, and a report on one page.

Each drawing function takes an optional matplotlib `ax`, and returns the axes that it drew on.
"""

from collections.abc import Callable

import aidcore as aid
from aid_plot.audits import audit
from aid_plot.automata import reconstruction
from aid_plot.biology import enrichment, landscape, time_course
from aid_plot.comparisons import comparison
from aid_plot.explanations import explanation
from aid_plot.figures import figure, save
from aid_plot.objects import elements
from aid_plot.profiles import profile
from aid_plot.reports import report
from aid_plot.spectra import signature, spectrum
from aid_plot.trajectories import trajectory
from aidcore.extend import Result, save_figure

__all__ = [
    "audit",
    "comparison",
    "elements",
    "enrichment",
    "explanation",
    "figure",
    "landscape",
    "profile",
    "reconstruction",
    "report",
    "save",
    "signature",
    "spectrum",
    "time_course",
    "trajectory",
]

save_figure.register(Result, save)


@aid.hookimpl
def aid_commands() -> list[Callable[..., None]]:
    from aid_plot import command

    return [command.report]
