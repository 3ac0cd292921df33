"""Results of every kind. Run this under a release to store that release's pickle of them."""

import pickle
import sys
from pathlib import Path

import networkx as nx

import aidcore as aid


def results():
    graph, text = aid.Graph(nx.barbell_graph(4, 0)), "0110100110010110"
    evolution = aid.Rule(30).run("0001000", 4)
    return [
        aid.spectrum(graph, relabelings=2),
        aid.spectrum(text, estimator=len),
        aid.mils(graph),
        aid.deconvolve(graph, 2),
        aid.sensitivity(text),
        aid.randomness_deficiency(graph),
        aid.rewiring_test(graph, rewirings=3),
        aid.reprogrammability(aid.spectrum(text)),
        aid.compare([graph, text], ["bdm", "entropy"]),
        aid.powerset_spectrum(text[:4]),
        aid.reconstruct(evolution),
    ]


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(results(), protocol=5))
