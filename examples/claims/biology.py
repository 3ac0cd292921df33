"""E. coli and the cell types: figure 6 and extended figures 8 to 16."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import aid_bio
import aidcore as aid
from aidcore.extend import spearman
from claims.page import Claim, Outcome, Part, Section, listing, under
from claims.settings import DEFAULT, FOR_NETWORKS, Options, Setting

# The terms of extended figure 9 with p below 0.001.
REPORTED_TERMS = {"GO:0006094", "GO:0006096", "GO:0006793", "GO:0009252", "GO:0006777"}
STEM_CELLS = ("hESCT0", "CD34")
CELL_TYPE_ORDERS = 4


def significant(study: Any) -> list[str]:
    """The gene set of each test that passes."""
    return study.tests["gene_set"][study.tests["q"] <= 0.05].tolist()


def ecoli(options: Options) -> list[Part]:
    """figure 6a and extended figures 9 to 16, E. coli"""
    if not (folder := options.path("ecoli")):
        return []
    network, annotation = (min(folder.glob(it)) for it in ("network_tf_gene*", "*.gaf*"))
    sets = aid_bio.read_gene_sets(annotation, aspect="P")
    names = ["degree", "entropy", *options.size(["zstd:level=3"], [])]

    @cache
    def genes(setting: Setting) -> aid.Graph:
        # RegulonDB writes a factor as AcrR and its gene as acrR, so folding case joins the two.
        reading = {"directed": True, "fold_case": True, "node_order": setting.node_order}
        return setting.graph(aid.read(network, quiet=True, **reading))

    def study(graph: aid.Graph, **keywords: Any) -> aid_bio.Enrichment:
        return aid_bio.enrich(graph, sets, **{"controls": []} | keywords)

    def own(found: aid_bio.Enrichment) -> Any:
        return next(iter(found.studies.values()))

    settings = [it.with_orders(options.size(32, 2)) for it in FOR_NETWORKS]
    found = {it: study(genes(it), **it.keywords) for it in settings}
    controls = study(genes(DEFAULT), controls=names).studies
    averaged = study(genes(DEFAULT), relabelings=options.size(1000, 4))

    def correlations(enrichment: aid_bio.Enrichment) -> list[float]:
        # Which spelling of a name is kept depends on the node order.
        folded = map(str.casefold, enrichment.spectrum.elements)
        values = dict(zip(folded, enrichment.spectrum.values, strict=True))
        in_order = np.array([values[gene.casefold()] for gene in genes(DEFAULT).nodes])
        return [spearman(in_order, controls[name].values) or 0.0 for name in names]

    def also_averaged(setting: Setting, figure: Callable[[aid_bio.Enrichment], Any]) -> str:
        return f". Averaged over random orders: {figure(averaged)}" if setting == DEFAULT else ""

    def enriched(setting: Setting) -> Outcome:
        graph, ours = genes(setting), len(significant(own(found[setting])))
        labels = np.random.default_rng(1).permutation(graph.nodes).tolist()
        misnamed = aid.Graph.from_edges(labels, *graph.edges(), directed=True)
        null = len(significant(own(study(misnamed, **setting.keywords))))
        by_degree = len(significant(controls["degree"]))
        return Outcome(
            result=f"Significant tests: {ours}",
            holds=[ours],
            control=f"With the genes' names shuffled: {null}. By degree: {by_degree}"
            + also_averaged(setting, lambda it: len(significant(own(it)))),
            rivals={"chance": [null], "degree": [by_degree]},
            figures={"found": ours, "degree": by_degree},
        )

    def listed(setting: Setting) -> Outcome:
        def count(each: Any) -> int:
            return len(REPORTED_TERMS & set(significant(each)))

        ours, by_degree = count(own(found[setting])), count(controls["degree"])
        return Outcome(
            result=f"{ours}",
            holds=[ours >= 3],
            control=f"By degree: {by_degree}" + also_averaged(setting, lambda it: count(own(it))),
            rivals={"degree": [by_degree >= min(ours, 3)]},
        )

    def others_fail(setting: Setting) -> Outcome:
        counts = [len(significant(controls[name])) for name in names]
        return Outcome(
            result=f"Significant tests: {listing(counts, 'd')}",
            holds=[not count for count in counts],
            control=f"Under `{setting.estimator}`: {len(significant(own(found[setting])))}",
        )

    def uncorrelated(setting: Setting) -> Outcome:
        rhos, reliability = correlations(found[setting]), averaged.spectrum.reliability
        between = spearman(controls["degree"].values, controls["entropy"].values)
        return Outcome(
            result=listing(rhos),
            holds=[abs(rho) <= 0.2 for rho in rhos],
            control=f"Between degree and entropy: {between:.2f}"
            + also_averaged(
                setting,
                lambda it: (
                    f"{listing(correlations(it))}, at a split-half reliability of {reliability:.2f}"
                ),
            ),
            figures={"degree": rhos[0], "averaged": correlations(averaged)[0]},
        )

    each_control = "each of " + ", ".join(f"`{name}`" for name in names)
    return [
        "The data are not the paper's: RegulonDB 10.7 with EcoCyc's GO annotation of 2017, and the "
        "networks of Neph et al. (2012) in place of CellNet's. The paper tested GO terms with "
        "topGO at an uncorrected p < 0.05; these are direct annotations, corrected for the number "
        "of tests. Its reading of the clusters as homeostasis and specialisation is not tested. "
        "Compression sees the genes in alphabetical order.",
        Claim(
            key="enrichment",
            source="figure 6a",
            claim="E. coli genes of like value share biological processes",
            test="Some cluster is enriched in a GO process (q ≤ 0.05)",
            outcomes=under(settings, enriched),
        ),
        Claim(
            key="listed processes",
            source="extended figure 9",
            claim="The processes are those that the paper lists",
            test="At least 3 of its 5 strongest terms are significant",
            outcomes=under(settings, listed),
        ),
        Claim(
            key="other measures",
            source="extended figures 12 to 16",
            claim="Degree, entropy and compression give no significant cluster",
            test=f"No test is significant under {each_control}",
            outcomes=under(settings, others_fail),
        ),
        Claim(
            key="correlation with degree",
            source="extended figure 16",
            claim="The values do not correlate with degree, entropy or compression",
            test=f"The rank correlation is within 0.2 of zero for {each_control}",
            outcomes=under(settings, uncorrelated),
        ),
    ]


def cell_types(options: Options) -> list[Part]:
    """figure 6g-h, cell types"""
    if not (folder := options.path("celltypes")):
        return []
    paths = {path.name.partition(".")[0]: path for path in sorted(folder.glob("*.tsv*"))}
    if options.quick:
        paths = {name: paths[name] for name in [*STEM_CELLS, *list(paths)[:2]]}

    @cache
    def networks(node_order: str | None) -> dict[str, aid.Graph]:
        reading = {"directed": True, "columns": "2,1", "node_order": node_order, "quiet": True}
        return {name: aid.read(path, **reading) for name, path in paths.items()}

    def ranks(scores: np.ndarray) -> np.ndarray:
        return np.array([(scores >= scores[list(paths).index(it)]).sum() for it in STEM_CELLS])

    by_density = ranks(
        np.array([len(it.edges()[0]) / it.size**2 for it in networks(None).values()])
    )

    def test(setting: Setting) -> Outcome:
        graphs = {name: setting.graph(it) for name, it in networks(setting.node_order).items()}
        found = ranks(aid_bio.landscape(graphs, **setting.keywords).height)
        return Outcome(
            result="Ranks {} and {}".format(*found),
            holds=found <= len(paths) / 4,
            control="By edge density alone: {} and {}".format(*by_density),
            rivals={"density": by_density <= np.maximum(found, len(paths) / 4)},
        )

    return [
        Claim(
            key="stem cells",
            source="figure 6g-h",
            claim="Stem cells lie highest in the landscape",
            test=f"Among {len(paths)} cell types, the embryonic stem cell is in the top "
            "quarter; so "
            f"is the blood progenitor. Each network gets {CELL_TYPE_ORDERS} structural orders",
            outcomes=under([it.with_orders(CELL_TYPE_ORDERS) for it in FOR_NETWORKS], test),
        )
    ]


SECTION = Section("Biology", [ecoli, cell_types])
