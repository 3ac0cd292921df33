"""The hooks, and the registry of what installed plugins offer through them."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import TYPE_CHECKING, Any

import pluggy

from aidcore.errors import OptionError, PluginError, PluginWarning
from aidcore.registry.commands import LazyCommand, docstring_of
from aidcore.support.checks import check_choice

if TYPE_CHECKING:
    from aidcore.estimation.estimator import Estimator
    from aidcore.files.reader import Reader
    from aidcore.files.writer import Writer
    from aidcore.mechanisms.base import Mechanism
    from aidcore.ordering.base import NodeOrder
    from aidcore.perturbations import Perturbation

GROUP = "aidcore"
KINDS = ("estimator", "perturbation", "order", "mechanism", "reader", "writer", "command")

# Threads that meet the plugins for the first time wait for the one that loads them.
_loading = threading.RLock()

hookimpl = pluggy.HookimplMarker(GROUP)
_hookspec = pluggy.HookspecMarker(GROUP)


class Hooks:
    """A plugin implements any of these, marked with `hookimpl`."""

    @_hookspec
    def aid_estimators(self) -> Iterable[type[Estimator]] | None:
        """Estimator classes."""

    @_hookspec
    def aid_perturbations(self) -> Iterable[type[Perturbation]] | None:
        """Perturbation classes."""

    @_hookspec
    def aid_orders(self) -> Iterable[type[NodeOrder]] | None:
        """NodeOrder classes."""

    @_hookspec
    def aid_mechanisms(self) -> Iterable[type[Mechanism]] | None:
        """Mechanism classes."""

    @_hookspec
    def aid_readers(self) -> Iterable[type[Reader]] | None:
        """Reader classes."""

    @_hookspec
    def aid_writers(self) -> Iterable[type[Writer]] | None:
        """Writer classes."""

    @_hookspec
    def aid_commands(self) -> Iterable[Callable[..., None] | LazyCommand] | None:
        """Functions in typer's style; each becomes the subcommand of its name."""


@dataclass(frozen=True)
class Offer:
    """One thing that one plugin registers."""

    plugin: str
    name: str
    item: Any

    @property
    def qualified(self) -> str:
        return f"{self.plugin}/{self.name}"


class _PluginManager(pluggy.PluginManager):
    def parse_hookimpl_opts(self, plugin: object, name: str) -> pluggy.HookimplOpts | None:
        """Pass over the names that a package imports lazily, since a look at one imports it."""
        is_lazy = isinstance(plugin, ModuleType) and name not in vars(plugin)
        return None if is_lazy else super().parse_hookimpl_opts(plugin, name)


class Registry:
    """The installed plugins. One that fails costs a warning and leaves the others working."""

    def __init__(self, entry_points: Iterable[Any]) -> None:
        self.failures: dict[str, str] = {}
        self._offers: dict[str, list[Offer]] = {}
        self._found: dict[tuple[str, str], Any] = {}
        self._manager = _PluginManager(GROUP)
        self._manager.add_hookspecs(Hooks)
        for point in sorted(entry_points, key=lambda point: (point.name, point.value)):
            name = point.value if self._manager.has_plugin(point.name) else point.name
            try:
                self._manager.register(plugin := point.load(), name)
                self._manager.check_pending()
                if not self._manager.get_hookcallers(plugin):
                    raise TypeError("it registers nothing: mark its hooks with @aid.hookimpl")
            except (Exception, SystemExit) as error:
                if self._manager.has_plugin(name):
                    self._manager.unregister(name=name)
                self.fail(name, error)

    def fail(self, plugin: str, error: BaseException) -> None:
        """Record a plugin's failure, and warn of its first."""
        if plugin not in self.failures:
            self.failures[plugin] = f"{type(error).__name__}: {error}"
            message = f"The plugin {plugin!r} did not load ({self.failures[plugin]})."
            warnings.warn(f"{message} Mend or uninstall it.", PluginWarning, stacklevel=2)

    def offers(self, kind: str) -> list[Offer]:
        """Everything registered of a kind. Hooks run on first use, so that imports stay lazy."""
        with _loading:
            if kind not in self._offers:
                self._list(kind)
            return self._offers[kind]

    def _list(self, kind: str) -> None:
        # A hook may itself look something up, and then sees what the hooks before it gave.
        self._offers[kind] = found = []
        try:
            for hook in getattr(self._manager.hook, f"aid_{kind}s").get_hookimpls():
                try:
                    items = list(hook.function() or ())
                    found += [Offer(hook.plugin_name, _name_of(kind, it), it) for it in items]
                except (Exception, SystemExit) as error:
                    self.fail(hook.plugin_name, error)
        except BaseException:
            del self._offers[kind]  # after Ctrl-C, the next use starts again
            raise
        for name in dict.fromkeys(offer.name for offer in found):
            if clash := self.clash(kind, name):
                warnings.warn(clash, PluginWarning, stacklevel=2)

    def clash(self, kind: str, name: str) -> str | None:
        """What to tell the user if several plugins claim this name."""
        claims = [offer.qualified for offer in self.offers(kind) if offer.name == name]
        if len(claims) < 2:
            return None
        return (
            f"{len(claims)} plugins claim the {kind} name {name!r}. "
            f"Ask for {' or '.join(claims)}, or uninstall one."
        )

    def named(self, kind: str) -> dict[str, Any]:
        """Each item under the name that selects it: plugin/name where names clash."""
        return {
            offer.qualified if self.clash(kind, offer.name) else offer.name: offer.item
            for offer in self.offers(kind)
        }

    def find(self, kind: str, name: str) -> Any:
        """The item called `name` or ``plugin/name``."""
        if (kind, name) not in self._found:
            self._found[kind, name] = self._search(kind, name)
        return self._found[kind, name]

    def _search(self, kind: str, name: str) -> Any:
        if clash := self.clash(kind, name):
            raise PluginError(clash)
        for offer in self.offers(kind):
            if name in (offer.name, offer.qualified):
                return offer.item
        try:
            return check_choice(kind, name, sorted(self.named(kind)))
        except OptionError as error:
            failed = f" These plugins did not load: {', '.join(self.failures)}."
            raise OptionError(f"{error}{failed if self.failures else ''}") from None


def _name_of(kind: str, item: Any) -> str:
    if kind == "command":
        name = item.function if isinstance(item, LazyCommand) else item.__name__
        return str(name).strip("_").replace("_", "-")
    bases = [each.__name__ for each in getattr(item, "__mro__", ())]
    base = "NodeOrder" if kind == "order" else kind.title()
    if base not in bases or not item.name or not isinstance(item.name, str):
        raise TypeError(f"aid_{kind}s must return subclasses of {base} that have a name")
    return item.name


def purpose_of(item: object) -> str:
    """The first line of a registered item's docstring."""
    return (docstring_of(item) or "").strip().partition("\n")[0]


def registry() -> Registry:
    with _loading:
        return _installed()


@cache
def _installed() -> Registry:
    from importlib.metadata import entry_points

    return Registry(entry_points(group=GROUP))
