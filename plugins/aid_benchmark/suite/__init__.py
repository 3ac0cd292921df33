"""The built-in tasks, and choosing among them by name."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import aidcore as aid
from aid_benchmark.suite import (
    automata,
    causes,
    continuing,
    inferring,
    networks,
    planting,
    reprogramming,
    short_strings,
    strings,
    two_mode,
)
from aid_benchmark.task import Task
from aidcore.extend import as_graph, check_choice, check_count, counted

TaskLike: TypeAlias = str | Task | type[Task]

_PLAIN: dict[str, type[Task]] = {
    task.name: task
    for task in (
        strings.Computable,
        strings.EntropyRate,
        strings.ChangedSymbols,
        strings.ChangeOfSource,
        continuing.ContinueRule,
        continuing.ContinueOther,
        short_strings.AutomatonOutputs,
        short_strings.TagOutputs,
        automata.ForeignRows,
        automata.FlippedCells,
        automata.RowOrder,
    )
}
_OF_METHODS: dict[str, type[Task]] = {
    task.name: task
    for task in (
        inferring.BooleanModel,
        causes.LinearCauses,
        causes.NonlinearCauses,
        causes.BooleanCauses,
        causes.GeneCauses,
        reprogramming.Reprogramming,
    )
}
"""Tasks that compare whole methods. They run only by name, since their peers are slow."""
_ON_NETWORKS: dict[str, type[networks.NetworkTask]] = {
    task.name: task
    for task in (
        networks.SpuriousEdges,
        networks.MissingEdges,
        networks.Impostors,
        networks.Bridges,
    )
}
_ON_TWO_MODES: dict[str, type[networks.NetworkTask]] = {
    task.name: task for task in (two_mode.Nested, two_mode.Modular)
}
_ONLY_BY_NAME = {"search"}
"""Node orders that cost thousands of complexities for each graph."""
LEAST_NODES = LEAST_EDGES = 10


def tasks() -> list[str]:
    """List the tasks that run by default.

    Returns
    -------
    list of str
        The names that ``tasks=`` takes. Those on networks end in a colon and a node order.

    Examples
    --------
    >>> {"computable", "impostors:degree"} <= set(tasks())
    True
    """
    return [task.name for task in chosen_tasks(None, None)]


def described(given: Iterable[TaskLike] | None) -> aid.Table:
    """A table of tasks and what they ask."""
    chosen = chosen_tasks([*tasks(), *_OF_METHODS] if given is None else given, None)
    return aid.Table(
        {
            "task": [task.name for task in chosen],
            "question": [(task.__doc__ or "").partition("\n")[0] for task in chosen],
        }
    )


def chosen_tasks(given: Iterable[TaskLike] | None, network: Any) -> list[Task]:
    """From what the user passes as `tasks=` and `network=` to the tasks, each of them once."""
    graph = None if network is None else _usable(network)
    if given is None:
        if graph is None:
            given = [*_PLAIN, *_ON_NETWORKS, *_ON_TWO_MODES]
        else:
            given = _ON_NETWORKS if graph.sides is None else _ON_TWO_MODES
    found: dict[str, Task] = {}
    for item in given:
        for task in _named(item, graph) if isinstance(item, str) else [_checked(item)]:
            if task.name in found and not (
                isinstance(item, str) and type(found[task.name]) is type(task)
            ):
                raise aid.OptionError(f"Two tasks are called {task.name!r}. Rename one.")
            found[task.name] = task
    if not found:
        raise aid.OptionError("The list of tasks is empty. Name one, or pass None for all.")
    if graph is not None and not any(isinstance(it, networks.NetworkTask) for it in found.values()):
        raise aid.OptionError(
            f"None of these tasks uses the network. Choose from: {', '.join(_ON_NETWORKS)}."
        )
    return list(found.values())


def first_with_the_same_questions(chosen: list[Task]) -> dict[str, str]:
    """For each task's name, that of the first task that differs at most in its node order."""
    first: dict[object, str] = {}
    return {
        task.name: first.setdefault(
            type(task) if isinstance(task, networks.NetworkTask) else task.name, task.name
        )
        for task in chosen
    }


def _named(name: str, network: aid.Graph | None) -> list[Task]:
    stem, colon, order = name.partition(":")
    unordered = _PLAIN | _OF_METHODS
    if check_choice("task", stem, [*unordered, *_ON_NETWORKS, *_ON_TWO_MODES]) in unordered:
        if colon:
            raise aid.OptionError(f"The task {stem} has no node order. Leave out ':{order}'.")
        return [unordered[stem]()]
    orders = [each for each in aid.orders() if each not in _ONLY_BY_NAME]
    if colon:
        orders = [check_choice("node order", order, aid.orders())]
    if stem in _ON_TWO_MODES:
        if network is not None and network.sides is None:
            raise aid.OptionError(f"The task {stem} needs a network of two sides. See --two-mode.")
        # Of the built-in orders, only the structural one takes the sides into account.
        return [_ON_TWO_MODES[stem](order or "structural", network)]
    one_mode = None if network is None else aid.Graph(network, two_mode=False)
    return [_ON_NETWORKS[stem](each, one_mode) for each in orders]


def _checked(given: object) -> Task:
    try:
        task = given() if isinstance(given, type) and issubclass(given, Task) else given
    except TypeError as error:
        raise aid.OptionError(f"Cannot make a task of {given!r}: {error}.") from error
    if not isinstance(task, Task):
        raise aid.OptionError(f"A task is a name or an aid_benchmark.Task, not {given!r}.")
    if not task.name:
        raise aid.OptionError(f"The task {type(task).__name__} has no name. Give it one.")
    if not (isinstance(task.kind, type) and issubclass(task.kind, aid.Object)):
        raise aid.OptionError(f"The kind of {task.name} must be one class, such as aid.Graph.")
    check_count(f"The trials of {task.name}", task.trials, least=2)
    return task


def _usable(network: Any) -> aid.Graph:
    graph = as_graph(network, "The option network")
    if len(graph.alphabet) > 2:
        raise aid.OptionError("Planted edges have no weight. Leave the option weights out.")
    edges = len(planting.links(graph))
    if graph.size < LEAST_NODES or edges < LEAST_EDGES:
        raise aid.InputError(
            f"A network of {counted(graph.size, 'node')} and {counted(edges, 'edge')} is too small "
            f"to plant errors in. Pass one with at least {LEAST_NODES} of each."
        )
    return planting.plain(graph)
