import os

import pytest

_PLUGIN = """
import os, time
import aidcore as aid

class Ones(aid.Estimator):
    name = "ones"
    def complexity(self, obj):
        return float(obj.cells().sum())

class Faulty(aid.Estimator):
    name = "faulty"
    def complexity(self, obj):
        raise RuntimeError("no luck")

class Crashing(aid.Estimator):
    name = "crashing"
    def complexity(self, obj):
        os._exit(7)

class Endless(aid.Estimator):
    name = "endless"
    def complexity(self, obj):
        time.sleep(3600)

class Backwards(aid.NodeOrder):
    name = "backwards"
    def arrange(self, graph, estimator, seed, count):
        yield list(range(graph.size))[::-1]

class KeepBefore(aid.Perturbation):
    name, kinds, element_kind = "keep-before", (aid.Graph,), "node"
    def elements(self, obj):
        return obj.nodes[1:]
    def apply(self, obj, chosen):
        return obj.take(range(min(chosen) + 1))

@aid.hookimpl
def aid_estimators():
    return [Ones, Faulty, Crashing, Endless]

@aid.hookimpl
def aid_orders():
    return [Backwards]

@aid.hookimpl
def aid_perturbations():
    return [KeepBefore]
"""


@pytest.fixture(scope="session")
def with_third_party(tmp_path_factory):
    """The environment of a process in which another's plugin is installed."""
    folder = tmp_path_factory.mktemp("third-party")
    (folder / "aid_other.py").write_text(_PLUGIN)
    (info := folder / "aid_other-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: aid-other\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[aidcore]\naid_other = aid_other\n")
    paths = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
