"""The public interface and a few results, as plain data.

Run at a release, ``python tests/support/surface.py > tests/released/COMMIT.json`` records what
later releases must keep.
"""

import importlib
import inspect
import json
import sys
from importlib.metadata import entry_points

import networkx as nx
import numpy as np
from typer.main import get_command

import aidcore as aid
from aidcore.cli.main import build_app

SUBPACKAGES = ["aidcore", "aidcore.cli", "aidcore.extend", "aidcore.testing", "aid_ctm.machines"]


def public_modules():
    points = entry_points(group="aidcore")
    plugins = {it.module for it in points if it.dist.name == "aidcore" and "." not in it.module}
    return [importlib.import_module(name) for name in [*SUBPACKAGES, *sorted(plugins)]]


def is_ours(item):
    return str(getattr(item, "__module__", "")).startswith(("aidcore", "aid_"))


def members(kind):
    fields = getattr(kind, "__dataclass_fields__", {})
    inherited = {name for base in kind.__mro__ if is_ours(base) for name in vars(base)}
    return sorted(name for name in {*inherited, *fields} if not name.startswith("_"))


def public_items():
    """Each public name with what it stands for. A class brings its members along."""
    for module in public_modules():
        for name in getattr(module, "__all__", ()):
            yield f"{module.__name__}.{name}", (item := getattr(module, name))
            for member in members(item) if inspect.isclass(item) else ():
                yield f"{module.__name__}.{name}.{member}", getattr(item, member, None)


def parameters(item):
    """A name, kind and default for each argument of a function or class of ours."""
    if not is_ours(item) or not (inspect.isroutine(item) or inspect.isclass(item)):
        return []
    try:
        found = inspect.signature(item).parameters.values()
    except ValueError:
        return []
    return [
        [it.name, it.kind.name, "required" if it.default is it.empty else repr(it.default)]
        for it in found
        if not it.name.startswith("_")
    ]


def flags():
    group = get_command(build_app())
    commands = {name: group.get_command(None, name) for name in group.list_commands(None)}
    return {
        name: sorted(
            flag
            for parameter in command.params
            for flag in (*parameter.opts, *parameter.secondary_opts)
            if flag.startswith("-")
        )
        for name, command in commands.items()
    }


def results():
    club, text = nx.karate_club_graph(), "GATTACAGATTACACCGTTAGCAAGT"
    cells = np.arange(11 * 13).reshape(11, 13) ** 2 % 7 % 2
    found = {
        "complexity": [aid.complexity(x) for x in (club, text, cells)],
        "normalized": [aid.complexity(x, normalized=True) for x in (club, text, cells)],
        "searched": [aid.complexity(club, order="search", seed=3)],
        "compare": aid.compare([text, "0110" * 9], ["bdm", "entropy", "lz76"]).values.ravel(),
        "string": aid.spectrum(text).values[:8],
        "matrix": aid.spectrum(cells).values[:8],
        "nodes": aid.spectrum(club).values[:8],
        "edges by degree": aid.spectrum(club, "delete-edge", order="degree").values[:8],
        "new nodes": aid.spectrum(club, "add-node", relabelings=3, seed=5).values[:8],
        "errors": aid.spectrum(club, relabelings=5).stderr[:8],
        "largest": aid.spectrum(club, largest_component=True).values[:8],
        "mils": aid.mils(club).complexities[-8:],
        "marpa": aid.marpa(club, 4).complexities,
        "pairs": aid.powerset_spectrum(club).values[-8:],
        "rewired": aid.rewiring_test(club, rewirings=3).rewired,
    }
    return {name: [float(value) for value in values] for name, values in found.items()}


if __name__ == "__main__":
    sections = {
        "names": {name: parameters(item) for name, item in public_items()},
        "flags": flags(),
        "results": results(),
    }
    lines = (
        f'"{title}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(it)}" for key, it in section.items())
        + "\n}"
        for title, section in sections.items()
    )
    sys.stdout.write("{" + ",\n".join(lines) + "}\n")
