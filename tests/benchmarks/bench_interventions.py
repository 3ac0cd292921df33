"""MILS and MARPA."""

import networkx as nx
import numpy as np

import aidcore as aid
from bench_bdm import import_pybdm, random_graph
from harness import median_time, speedup, within


def pybdm_time_per_edge(graph, sample=500):
    """Valuing one undirected edge by pybdm's fastest route, its incremental cell flips."""
    pybdm = import_pybdm()
    experiment = pybdm.PerturbationExperiment(pybdm.BDM(2), graph.to_numpy().astype(int))
    edges = np.column_stack(graph.edges())[:sample].tolist()

    def value_edges():
        for source, target in edges:
            experiment.perturb((source, target), 0, keep_changes=True)
            experiment.perturb((target, source), 0)
            experiment.perturb((source, target), 1, keep_changes=True)

    return median_time(value_edges) / sample


def measure():
    graph = aid.Graph(nx.barabasi_albert_graph(2000, 3, seed=0))
    edges = len(graph.edges()[0])
    work = f"MILS halves 2,000 nodes and {edges:,} edges, one a step"
    ours = median_time(lambda: aid.mils(graph, ties="first", estimator="bdm").final)
    valuations = sum(range(edges // 2 + 1, edges + 1))
    yield speedup(f"{work}, `bdm`", ours, valuations * pybdm_time_per_edge(graph), 500)
    yield within(
        f"{work}, `bdm-sliding`", median_time(lambda: aid.mils(graph, ties="first").final), 2
    )
    yield within("MAR graph of 200 nodes", median_time(lambda: aid.mar_graph(200), 1), 30)
    large = random_graph(21_758, 1_000_000)
    seconds = median_time(lambda: aid.mils(large, batch=0.01).final, 1)
    yield within("MILS halves 1 million edges, `batch=0.01`", seconds, 120)
