"""Every recorded result of the authors' R code, and the paper's published five-node values.

Where their code does something else than aidcore, the test states the difference and derives their
number from ours. docs/pybdm.md lists the same differences.
"""

import json
import math
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import aid_ctm
import aidcore as aid

AUTHORS = json.loads((Path(__file__).parent / "reference" / "authors.json").read_text())
PAPER = "bdm:boundary=ignore"
UNLISTED = ("000110100111", "111001011000")
"""The two strings that the authors' binary table lacks, and that pybdm's copy of it has."""
CHECKS = {}


def checks(*functions):
    def register(check):
        CHECKS.update(dict.fromkeys(functions, check))
        return check

    return register


def close(value):
    return pytest.approx(value, abs=1e-8)


def graph(name):
    return aid.Graph(aid.Matrix(AUTHORS["matrices"][name]).to_numpy())


def bdm(block_size, offset, boundary="ignore", table=None, **_):
    return aid.estimator("bdm", block=block_size, shift=offset, boundary=boundary, table=table)


@checks("bdm2D")
def matrix(name, options, value):
    assert aid.complexity(graph(name), bdm(**options)) == close(value)


@checks("calculate_info_vertices", "calculatePerturbationByVertexDeletion")
def nodes(name, options, value):
    assert aid.spectrum(graph(name), "delete-node", bdm(**options)).values == close(value)


@checks("calculate_info_edges", "calculatePerturbationByEdgeDeletion")
def edges(name, options, value):
    found = aid.spectrum(graph(name), "delete-edge", bdm(**options))
    expected = {(int(edge["from"]), int(edge["to"])): edge["bdm_difference"] for edge in value}
    assert dict(zip(found.elements, found.values, strict=True)) == close(expected)


@checks("relative_reprogrammability")
def reprogrammability(name, options, value):
    """algodyn divides by the greatest value, and aidcore by the greatest magnitude."""
    perturbation = {"vertices": "delete-node", "edges": "delete-edge"}[options["what"]]
    found = aid.spectrum(graph(name), perturbation, bdm(**options))
    deviation = aid.reprogrammability(found).relative * np.abs(found.values).max()
    assert (deviation / found.values.max() if found.values.max() else 0) == close(value)


@checks("deconvolve (edges removed)")
def deconvolution(name, options, value):
    """The authors' code cuts the least positive edges, and aidcore the most positive."""
    current, cut = graph(name), set()
    while current.components().max() + 1 < options["desired_components"]:
        found = aid.spectrum(current, "delete-edge", bdm(**options))
        lowest = found.values[found.values > 1e-9].min()
        chosen = np.flatnonzero(np.abs(found.values - lowest) < 1e-9)
        cut |= {found.elements[at] for at in chosen}
        current = found.perturbation.apply(current, chosen)
    assert cut == set(map(tuple, value))
    ours = aid.deconvolve(graph(name), 2, estimator=bdm(**options)).elements
    assert ours == {"barbell8": [(7, 8)], "K8_plus_random8": [(2, 11)]}[name]


@cache
def their_table():
    """The published table without the two strings, which then cost the highest value plus 1."""
    values = dict(aid_ctm.published_table().values)
    values[12] = values[12].copy()
    values[12][[int(string[::-1], 2) for string in UNLISTED]] = np.nan
    return aid_ctm.CtmTable(1, 2, 12, values)


def calculator(string, options):
    return aid.complexity(string, bdm(boundary="short", table=their_table(), **options))


@checks("stringBDM")
def calculator_string(string, options, value):
    assert calculator(string, options) == close(value)
    if not any(each in string for each in UNLISTED):
        assert aid.complexity(string, bdm(boundary="short", **options)) == close(value)


def algodyn(string, options):
    """The calculator's value, but with a block and its complement counted as one."""
    side, shift = options["block_size"], options["offset"]
    counts = Counter(string[at : at + side] for at in range(0, len(string) - side + 1, shift))
    bits = calculator(string, options)
    for block, count in counts.items():
        other = counts.get(block.translate(str.maketrans("01", "10")))
        if other and block[0] == "0":
            bits -= their_table().ctm(aid.String(block).cells())
            bits += math.log2(count + other) - math.log2(count * other)
    return bits


@checks("bdm1D")
def algodyn_string(string, options, value):
    assert algodyn(string, options) == close(value)


@checks("calculate_info_symbols")
def algodyn_symbols(string, options, value):
    shorter = [string[:at] + string[at + 1 :] for at in range(len(string))]
    assert [algodyn(string, options) - algodyn(each, options) for each in shorter] == close(value)


@checks("bdm")
def acss_string(string, options, value):
    assert aid.complexity(string, bdm(boundary="short", **options)) == close(value)


@checks("local_complexity")
def acss_windows(string, options, value):
    assert aid.profile(string, window=options["span"], estimator="ctm").values == close(value)


def acss_likelihood(function):
    def check(string, options, value):
        found = function(string, alphabet=options["alphabet"])
        if value == "NA":
            assert string in UNLISTED and math.isfinite(found)
        else:
            assert found == pytest.approx(value, rel=1e-9)

    return check


CHECKS["likelihood_d"] = acss_likelihood(aid_ctm.likelihood)
CHECKS["likelihood_ratio"] = acss_likelihood(aid_ctm.likelihood_ratio)
CHECKS["prob_random"] = acss_likelihood(aid_ctm.probability_random)


@pytest.mark.parametrize(
    "record", AUTHORS["results"], ids=lambda record: f"{record['function']}-{record['input'][:12]}"
)
def test_recorded_result(record):
    CHECKS[record["function"]](record["input"], record["args"], record["value"])


@pytest.mark.parametrize("record", AUTHORS["five_node_sample"], ids=lambda record: record["edges"])
def test_published_values_from_an_edge_list(record, tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("".join(f"{source} {target}\n" for source, target in record["edges"].split()))
    options = {"kind": "graph", "directed": True, "node_order": "appearance", "quiet": True}
    found = aid.spectrum(aid.read(path, **options), "delete-node", PAPER)
    by_node = dict(zip(map(int, found.elements), found.values, strict=True))
    assert [by_node[node] for node in range(5)] == close(record["values"])


def test_published_classes_of_all_five_node_digraphs(shared):
    lines = (shared / "digraphs5.txt").read_text().splitlines()
    matrices = np.zeros((len(lines), 5, 5), dtype=np.uint8)
    for matrix, line in zip(matrices, lines, strict=True):
        ends = line.split()[2:]
        positions = [*map(list(dict.fromkeys(ends)).index, ends)]
        matrix[positions[::2], positions[1::2]] = 1
    found, whole = Counter(), aid.complexities(matrices, PAPER)
    for node in range(5):
        values = whole - aid.complexities(np.delete(np.delete(matrices, node, 1), node, 2), PAPER)
        classes = np.select(
            [values > np.log2(5), values < -np.log2(5)], ["positive", "negative"], "neutral"
        )
        found.update(zip(matrices.sum(axis=(1, 2)).tolist(), classes.tolist(), strict=True))
    expected = {
        (row["num_edges"], name): row[name]
        for row in AUTHORS["five_node_classes"]
        for name in ("positive", "neutral", "negative")
    }
    assert found == +Counter(expected)
