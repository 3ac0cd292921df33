"""Opening the explorer from Python."""

from __future__ import annotations

import sys
import threading
import time
import webbrowser
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self

import aidcore as aid
from aid_explore.model.origins import InMemory, Origin
from aid_explore.model.settings import Preferences
from aidcore.extend import (
    as_estimator,
    as_graph,
    as_perturbation,
    check_count,
    estimator_for,
    import_extra,
    notice,
    resolve,
)

if TYPE_CHECKING:
    from aid_explore.server import Server


class Explorer:
    """A running explorer, as `explore` returns it. A ``with`` block closes it at its end.

    Parameters
    ----------
    server : object
        What serves the page. Only `explore` makes one.
    """

    def __init__(self, server: Server) -> None:
        self._server = server

    @property
    def address(self) -> str:
        """Where the page is. Whoever has the address can see the object."""
        return self._server.address

    def close(self) -> None:
        """End the server, and the work of all its pages."""
        self._server.stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Explorer at {self.address}>"


def explore(
    x: Any,
    perturbation: str | None = None,
    estimator: str | aid.Estimator | None = None,
    *,
    order: str | None = None,
    seed: int = 0,
    port: int = 0,
    browser: bool = True,
    block: bool | None = None,
) -> Explorer:
    """Open an object in the explorer, a page in which to knock elements out and watch the values.

    It needs the extra ``explore``. The page computes in a process of its own, so it knows only
    installed estimators, perturbations and orders. `x` itself is never changed.

    Parameters
    ----------
    x : object
        A string, matrix, graph or evolution, wrapped or not.
    perturbation : str, optional
        What a click does at first; by default the object's own perturbation.
    estimator : str or Estimator, optional
        The first estimator. For a graph it is by default the audit's.
    order : str, optional
        The first node order; by default ``"structural"``, as in the audit.
    seed : int, optional
        The source of every random choice.
    port : int, optional
        By default any free port of 127.0.0.1.
    browser : bool, optional
        Whether to open the page in a browser.
    block : bool, optional
        Whether to wait for Ctrl-C, and then close. By default a script waits, since the page would
        end with it, and a notebook or a prompt does not.

    Returns
    -------
    Explorer
        Its `address`, and a method to `close` it.
    """
    import_extra("bokeh", "explore")
    if order not in (None, "given"):
        x = as_graph(x, "A node order")
    obj = resolve(x, perturbation, estimator_for(order or "given", estimator))[0]
    name = _installed_name(estimator, as_estimator)
    preferences = Preferences(
        perturbation=_installed_name(perturbation, as_perturbation),
        estimator=name,
        order=order,
        seed=check_count("seed", seed),
        configured=(name,) if name else (),
    )
    explorer = launch(InMemory(obj), preferences, port, browser)
    if _is_script() if block is None else block:
        notice(f"The explorer is at {explorer.address}, until you press Ctrl-C.")
        with explorer, suppress(KeyboardInterrupt):
            while True:
                time.sleep(3600)
    return explorer


def launch(origin: Origin, preferences: Preferences, port: int, browser: bool) -> Explorer:
    """Start serving, and open the page if asked to."""
    from aid_explore.server import Server

    if check_count("port", port) > 65535:
        raise aid.OptionError(f"There is no port {port}. Give one up to 65535, or leave it out.")
    explorer = Explorer(Server(origin, preferences, port))
    if browser:  # some browsers do not return until they are closed
        threading.Thread(target=webbrowser.open, args=(explorer.address,), daemon=True).start()
    return explorer


def _installed_name(given: Any, look_up: Any) -> str | None:
    """The text from which the page's process can make the same estimator or perturbation."""
    if given is None:
        return None
    made = look_up(given)
    with suppress(aid.AidError):
        if type(look_up(str(made))) is type(made):
            return str(made)
    raise aid.OptionError(
        f"The explorer computes in another process, which does not know {made}. "
        "Install it as a plugin, and pass its name."
    )


def _is_script() -> bool:
    """Python's prompt and IPython, also as a notebook's kernel, set ``sys.ps1``."""
    return not hasattr(sys, "ps1") and not sys.flags.interactive
