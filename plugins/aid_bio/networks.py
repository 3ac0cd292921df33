"""Several named networks, in memory or in files."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import aidcore as aid
from aidcore.extend import as_graph, notice

_COMPRESSED = (".gz", ".bz2", ".xz", ".zst")
_NOT_NETWORKS = ("readme", "license", "licence", "thumbs.db", "desktop.ini")


def named_graphs(networks: Any, purpose: str) -> dict[str, aid.Graph]:
    """The graphs of a dict by its keys, or of a list by their numbers from 1."""
    is_single = isinstance(networks, str | aid.Object) or hasattr(networks, "nodes")
    if is_single or not isinstance(networks, Iterable):
        raise aid.InputError(f"{purpose} needs a list or a dict of graphs. aid.read reads a file.")
    pairs = list(networks.items() if isinstance(networks, Mapping) else enumerate(networks, 1))
    graphs = {str(name): as_graph(graph, f"The network {name}") for name, graph in pairs}
    if not graphs or len(graphs) < len(pairs):
        raise aid.InputError(f"{purpose} needs networks with distinct names. Pass at least one.")
    return graphs


def files_in(paths: Sequence[str]) -> list[str]:
    """These paths, with each folder replaced by the files directly in it."""
    files = []
    for path in paths:
        if not os.path.isdir(path):
            files.append(path)
            continue
        entries = [it for it in sorted(Path(path).iterdir()) if not it.name.startswith(".")]
        kept = [
            it for it in entries if it.is_file() and not it.name.lower().startswith(_NOT_NETWORKS)
        ]
        if not kept:
            raise aid.InputError(f"The folder {path} holds no network file. Check the path.")
        if passed := [it.name for it in entries if it not in kept]:
            notice(f"{path}: passed over {', '.join(passed)}.")
        files += map(str, kept)
    return files


def short_names(paths: Sequence[str]) -> list[str]:
    """File names without folder and suffix, unless that would make two alike.

    >>> short_names(["cells/CD34.tsv.bz2", "cells/K562.tsv"])
    ['CD34', 'K562']
    """
    files = [Path(path) for path in paths]
    names = [(file.with_suffix("") if file.suffix in _COMPRESSED else file).stem for file in files]
    return names if len(set(names)) == len(names) else list(paths)
