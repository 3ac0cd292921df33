"""The result of a benchmark."""

from collections.abc import Iterable, Mapping
from typing import Any

import aidcore as aid
from aid_benchmark import figure
from aid_benchmark.cells import Cell
from aid_benchmark.task import Task
from aidcore.extend import plot_result, save_figure


class Scores(aid.Table):
    """A table with a row for each task and estimator.

    Its columns are:

    ``task``, ``estimator``
        Their names. In a task that compares methods, ``estimator`` names the method.
    ``score``
        The mean over the trials, from 0 to 1.
    ``low``, ``high``
        Student's 95% interval for that mean.
    ``chance``
        The score of an estimator that says nothing.
    ``usual_tool``, ``usual_score``
        What one would otherwise use for the task, and its score on the same trials.
    ``seconds``
        The time that the estimator took for all the trials.
    ``reason``
        Why there is no score, or None.

    Parameters
    ----------
    columns : dict
        Each heading with its values.
    summary : mapping, optional
        The options that made it.
    """

    def figure(self) -> Any:
        """Draw the scores as a grid of tasks and estimators, coloured by distance from chance.

        Returns
        -------
        matplotlib.figure.Figure
            A new figure, which needs no display.
        """
        return figure.drawn(self.columns())


save_figure.register(Scores, figure.save)
plot_result.register(Scores, figure.plot)


def tabulated(
    tasks: list[Task],
    entrants: Mapping[str, Iterable[str]],
    cells: Mapping[tuple[str, str | None], Cell],
    summary: Mapping[str, Any],
) -> Scores:
    """Lay out the cells, in which None names a task's usual tool."""
    rows = [
        _row(task, name, cells[task.name, name], cells[task.name, None])
        for task in tasks
        for name in entrants[task.name]
    ]
    return Scores({heading: [row[heading] for row in rows] for heading in rows[0]}, summary)


def _row(task: Task, estimator: str, cell: Cell, usual: Cell) -> dict[str, Any]:
    return {
        "task": task.name,
        "estimator": estimator,
        "score": cell.score,
        "low": cell.low,
        "high": cell.high,
        "chance": task.chance,
        "usual_tool": task.usual_tool,
        "usual_score": usual.score,
        "seconds": cell.seconds,
        "reason": cell.reason,
    }
