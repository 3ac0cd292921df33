"""What a task supplies, and how answers are scored by default."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np

import aidcore as aid
from aidcore.extend import TIE, Array, Floats


class Task(ABC):
    """Random questions with known answers. A subclass needs `name`, `draw` and `answer`.

    A question holds several candidates, such as strings or the edges of a graph. The truth has a
    number for each, and the estimator has to give higher values where the truth is higher.

    Attributes
    ----------
    name : str
        What the table calls it.
    kind : type
        The class of the objects that the estimator is given; by default String.
    trials : int
        How many questions are drawn; by default 24.
    chance : float
        What `score` gives an answer that says nothing; by default 0.5.
    usual_tool : str or None
        The name of the method in `usual_answer`, if the task has one.
    methods : mapping
        Named functions from a question to its values, for a task that compares whole methods. Each
        gets a row, and estimators get one only if the user names them.

    Examples
    --------
    >>> import aid_benchmark
    >>> class Bias(Task):
    ...     name = "bias"
    ...     def draw(self, trial, rng):
    ...         chances = rng.permutation([0.1, 0.3, 0.5])
    ...         return [aid.String(rng.random(500) < p) for p in chances], chances
    ...     def answer(self, question, estimator):
    ...         return [aid.complexity(string, estimator) for string in question]
    >>> aid_benchmark.run(["entropy"], tasks=[Bias], budget=float("inf")).columns()["score"]
    [1.0]
    """

    name: str = ""
    kind: type[aid.Object] = aid.String
    trials: int = 24
    chance: float = 0.5
    usual_tool: str | None = None
    methods: ClassVar[Mapping[str, Callable[[Any], Any]]] = {}

    @abstractmethod
    def draw(self, trial: int, rng: np.random.Generator) -> tuple[Any, Any]:
        """Make one question, with its candidates in an order that does not betray the truth.

        Parameters
        ----------
        trial : int
            Its number from 0, by which a task can take several families of objects in turn.
        rng : numpy.random.Generator
            The source of every random choice. All estimators get the same questions.

        Returns
        -------
        question : object
            Whatever `answer` needs.
        truth : array_like
            A number or a truth value for each candidate.
        """

    @abstractmethod
    def answer(self, question: Any, estimator: aid.Estimator) -> Any:
        """Value the candidates by an estimator.

        Parameters
        ----------
        question : object
            What `draw` made.
        estimator : Estimator
            The estimator that is being scored.

        Returns
        -------
        array_like
            A value for each candidate.
        """

    def usual_answer(self, question: Any) -> Any:
        """Value the candidates by the method that `usual_tool` names.

        Parameters
        ----------
        question : object
            What `draw` made.

        Returns
        -------
        array_like
            A value for each candidate.
        """
        raise NotImplementedError("a task that names a usual_tool must define usual_answer")

    def score(self, values: Floats, truth: Array) -> float:
        """Score one answer.

        By default it is the share of pairs of candidates with unequal truth that the values put in
        the right order. Values within 1e-9 tie, and count half. For a truth of yes or no, that is
        the area under the ROC curve.

        Parameters
        ----------
        values : numpy.ndarray
            The answer.
        truth : numpy.ndarray
            What `draw` made.

        Returns
        -------
        float
            From 0 to 1, where 1 is best.
        """
        halves = pairs = 0
        for level in np.unique(truth)[1:]:
            lower, these = np.sort(values[truth < level]), values[truth == level]
            halves += int(np.searchsorted(lower, these - TIE, "left").sum())
            halves += int(np.searchsorted(lower, these + TIE, "right").sum())
            pairs += len(lower) * len(these)
        if not pairs:
            raise ValueError(
                "the truth is the same for all candidates, so there is nothing to find"
            )
        return halves / (2 * pairs)
