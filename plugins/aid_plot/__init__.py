"""Figures of results, and a report on one page.

A result's `plot` method draws its usual figure. The functions here draw single panels. Each takes
an optional matplotlib `ax`, and returns the axes that it drew on.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import aidcore as aid
from aidcore.extend import LazyCommand, lazy_exports, plot_result, save_figure

if TYPE_CHECKING:
    from aid_plot.audits import audit
    from aid_plot.automata import reconstruction
    from aid_plot.biology import enrichment, landscape, time_course
    from aid_plot.causal_links import causes
    from aid_plot.comparisons import comparison
    from aid_plot.explanations import explanation
    from aid_plot.figures import figure, save
    from aid_plot.holds import reprogramming
    from aid_plot.layouts import layout
    from aid_plot.objects import elements
    from aid_plot.profiles import profile
    from aid_plot.reports import report
    from aid_plot.spectra import signature, spectrum
    from aid_plot.style import AUDIT_COLOURS
    from aid_plot.surrogates import surrogate_test
    from aid_plot.trajectories import trajectory
else:
    __getattr__, __dir__ = lazy_exports(__name__)


__all__ = [
    "AUDIT_COLOURS",
    "audit",
    "causes",
    "comparison",
    "elements",
    "enrichment",
    "explanation",
    "figure",
    "landscape",
    "layout",
    "profile",
    "reconstruction",
    "report",
    "reprogramming",
    "save",
    "signature",
    "spectrum",
    "surrogate_test",
    "time_course",
    "trajectory",
]


def _save(result: aid.Result, path: str) -> None:
    """Draw whatever no other plugin has registered a drawing for."""
    from aid_plot.figures import save

    save(result, path)


def _plot(result: aid.Result, ax: Any = None, **options: Any) -> Any:
    from aid_plot.figures import plot

    return plot(result, ax, **options)


# For any object, since to name Result here would import NumPy whenever plugins are listed.
save_figure.register(object, _save)
plot_result.register(object, _plot)


@aid.hookimpl
def aid_commands() -> list[LazyCommand]:
    return [LazyCommand("aid_plot.command", "report")]
