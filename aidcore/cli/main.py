"""The `aid` command: every registered subcommand, with errors and warnings as single lines."""

import errno
import functools
import os
import sys
import warnings
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup
from typer.main import get_command

import aidcore
from aidcore.cli.groups import with_groups_expanded
from aidcore.cli.headings import by_heading
from aidcore.errors import AidError
from aidcore.registry.commands import function_of
from aidcore.registry.plugins import purpose_of, registry
from aidcore.runtime.progress import progress
from aidcore.support.text import notice

BAD_INPUT = 2
INTERRUPTED = 130


def _print_version(asked: bool) -> None:
    if asked:
        print(f"aidcore {aidcore.__version__}")
        raise typer.Exit


def _aid(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version.")
    ] = False,
) -> None:
    """Algorithmic Information Dynamics: estimate an object's complexity, perturb each of its
    elements, and use the changes to rank, sparsify, steer and reconstruct it."""


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            with progress():
                command(**arguments)
        except AidError as error:
            notice(f"Error: {error}")
            raise typer.Exit(BAD_INPUT) from None
        except MemoryError:
            notice("Error: out of memory. Use a smaller input or a machine with more.")
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            notice("Interrupted.")
            raise typer.Exit(INTERRUPTED) from None
        except BrokenPipeError:
            _discard_output()  # the reader has all it wants
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            notice("Error: the disk is full. Free some space, or write elsewhere.")
            _discard_output()
            raise typer.Exit(BAD_INPUT) from None

    return guarded


def _discard_output() -> None:
    """Python would otherwise fail again when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Command(TyperCommand):
    def invoke(self, ctx: Any) -> Any:
        self._check_output(ctx)
        self._share_order(ctx)
        return super().invoke(ctx)

    def _named(self, flag: str) -> str | None:
        """The name of the parameter behind a flag, if this command has that flag."""
        return next((parameter.name for parameter in self.params if flag in parameter.opts), None)

    def _share_order(self, ctx: Any) -> None:
        """Let --order and its older spelling --node-order each take the other's values.

        "natural" and "appearance" are applied while a file is read, and the other orders later.
        """
        from aidcore.files.options import NODE_ORDERS

        later, reading = self._named("--order"), self._named("--node-order")
        if later is None or reading is None:
            return
        if ctx.params[later] in NODE_ORDERS:
            ctx.params[reading], ctx.params[later] = ctx.params[later], "given"
        elif ctx.params[reading] not in (None, *NODE_ORDERS):
            ctx.params[later], ctx.params[reading] = ctx.params[reading], None

    def _check_output(self, ctx: Any) -> None:
        """Refuse an --output that would replace another of the command's files."""
        outputs, others = list[str](), list[str]()
        for parameter in self.params:
            if parameter.param_type_name == "argument" or parameter.metavar == "FILE":
                value = ctx.params.get(parameter.name)
                paths = value if isinstance(value, list | tuple) else [value]
                found = [os.path.realpath(it) for it in paths if isinstance(it, str) and it != "-"]
                (outputs if "--output" in parameter.opts else others).extend(found)
        if path := next((it for it in outputs if it in others), None):
            notice(
                f"Error: --output would replace {path}, which this command also uses. Rename it."
            )
            raise typer.Exit(BAD_INPUT)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Plain help in which options still stand under the headings that rich help would give."""
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for parameter in self.get_params(ctx):
            if "--node-order" in parameter.opts and self._named("--order"):
                continue
            if record := parameter.get_help_record(ctx):
                usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
                heading = getattr(parameter, "rich_help_panel", None) or usual
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records)


class _Commands(TyperGroup):
    """The registered commands. Each is built only when it runs, and a faulty one fails alone."""

    def list_commands(self, ctx: Any) -> list[str]:
        return sorted(registry().named("command"))

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        installed = registry()
        if clash := installed.clash("command", cmd_name):
            ctx.fail(clash)
        for offer in installed.offers("command"):
            if cmd_name in (offer.name, offer.qualified):
                single = typer.Typer(add_completion=False, rich_markup_mode=None)
                try:
                    register = single.command(cmd_name, cls=_Command)
                    register(_guarded(with_groups_expanded(function_of(offer.item))))
                    return get_command(single)
                except Exception as error:
                    installed.fail(offer.plugin, error)
        return None

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        commands = registry().named("command")
        width = max(map(len, commands), default=0)
        for heading, names in by_heading(commands).items():
            formatter.write(f"\n{heading}\n" if heading.endswith("?") else f"\n{heading}:\n")
            with formatter.indentation():
                formatter.write_dl([(it.ljust(width), purpose_of(commands[it])) for it in names])


def build_app() -> typer.Typer:
    # Plain help starts several times sooner than rich's.
    return typer.Typer(
        name="aid",
        cls=_Commands,
        callback=_aid,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def main() -> None:
    warnings.showwarning = lambda message, *_, **__: notice(f"Warning: {message}")
    if reconfigure := getattr(sys.stdout, "reconfigure", None):
        reconfigure(errors="backslashreplace")
    build_app()(prog_name="aid")
