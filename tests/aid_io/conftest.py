from pathlib import Path

import pytest

import aidcore as aid


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Save text or bytes under a name, and give the path."""
    folder = tmp_path_factory.mktemp("inputs")

    def save(contents, name="data.txt"):
        (folder / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return folder / name

    return save


@pytest.fixture(scope="session")
def read(saved):
    """The object in a file of these contents."""
    return lambda contents, name="data.txt", **options: aid.read(saved(contents, name), **options)


@pytest.fixture(scope="session")
def edges():
    """A graph's edges by name, as a set. An undirected edge has its ends sorted."""

    def of(graph):
        graph = graph if isinstance(graph, aid.Graph) else aid.Graph(graph)
        pairs = zip(*graph.edges(), strict=True)
        named = [(str(graph.nodes[source]), str(graph.nodes[target])) for source, target in pairs]
        return {pair if graph.directed else tuple(sorted(pair)) for pair in named}

    return of


@pytest.fixture(scope="session")
def cases():
    """The folder of small, model-written files in the shape of real users' own."""
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def read_all(saved):
    """The objects in a file of these contents, by name."""
    return lambda contents, name="data.txt", **options: aid.read_all(
        saved(contents, name), **options
    )


@pytest.fixture(scope="session")
def weights():
    """A graph's weights by the names of each edge's ends."""
    return lambda graph: {
        (str(u), str(v)): w for u, v, w in graph.to_networkx().edges(data="weight")
    }
