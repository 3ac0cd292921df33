"""E. coli and the cell types: figure 6 and extended figures 8 to 16."""

from functools import cache
from typing import Any

import numpy as np

import aid_bio
import aidcore as aid
from aidcore.extend import spearman
from claims.checks import NUMBER, Check, Claim, Part, Section, at_least, check, equal_to, under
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

    def enriched(setting: Setting) -> list[Check]:
        graph = genes(setting)
        labels = np.random.default_rng(1).permutation(graph.nodes).tolist()
        misnamed = aid.Graph.from_edges(labels, *graph.edges(), directed=True)
        return [
            check(
                "At least 1 pair of cluster and process is significant",
                len(significant(own(found[setting]))),
                at_least(1),
                controls={
                    "degree": len(significant(controls["degree"])),
                    "shuffled names": len(significant(own(study(misnamed, **setting.keywords)))),
                },
            )
        ]

    def listed(setting: Setting) -> list[Check]:
        ours, by_degree = (
            len(REPORTED_TERMS & set(significant(each)))
            for each in (own(found[setting]), controls["degree"])
        )
        wording = "3 of the paper's 5 strongest are significant"
        return [check(wording, ours, at_least(3), controls={"degree": by_degree})]

    others_fail = [
        check(f"No pair is significant by `{name}`", len(significant(controls[name])), equal_to(0))
        for name in names
    ]

    def uncorrelated(setting: Setting) -> list[Check]:
        wordings = ["The rank correlation with `degree` is within 0.2 of zero"]
        wordings += [f"The same with `{name}`" for name in names[1:]]
        return [
            check(wording, rho, lambda it: abs(it) <= 0.2, NUMBER)
            for wording, rho in zip(wordings, correlations(found[setting]), strict=True)
        ]

    return [
        "The data are not the paper's: RegulonDB 10.7, EcoCyc's Gene Ontology annotation of 2017, "
        "and the cell types of Neph et al. (2012). Genes are clustered by value, and each "
        "cluster is tested against each process. The paper used the R package topGO at an "
        "uncorrected p < 0.05. We use direct annotations, at a false discovery rate of 5%. "
        "Averaged over random node orders, the default finds "
        f"{len(significant(own(averaged)))} significant pairs, and its rank correlation with "
        f"degree is {correlations(averaged)[0]:.2f}.",
        Claim(
            key="enrichment",
            source="6a",
            claim="E. coli genes of similar value share biological processes",
            checks=under(settings, enriched),
        ),
        Claim(
            key="listed processes",
            source="extended 9",
            claim="They are the processes that the paper lists",
            checks=under(settings, listed),
        ),
        Claim(
            key="other measures",
            source="extended 12-16",
            claim="Simpler measures find none",
            checks=under(settings, lambda _: others_fail),
        ),
        Claim(
            key="correlation with degree",
            source="extended 16",
            claim="Values are unrelated to those measures",
            checks=under(settings, uncorrelated),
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

    wordings = (
        f"Embryonic ones rank in the top quarter of {len(paths)} cell types",
        "So do blood progenitors",
    )

    def test(setting: Setting) -> list[Check]:
        graphs = {name: setting.graph(it) for name, it in networks(setting.node_order).items()}
        found = ranks(aid_bio.landscape(graphs, **setting.keywords).height)
        return [
            check(wording, rank, lambda it: it <= len(paths) / 4, controls={"density": control})
            for wording, rank, control in zip(wordings, found, by_density, strict=True)
        ]

    return [
        Claim(
            key="stem cells",
            source="6g-h",
            claim="Stem cells are the most complex and reprogrammable",
            checks=under([it.with_orders(CELL_TYPE_ORDERS) for it in FOR_NETWORKS], test),
        )
    ]


SECTION = Section("Biology", [ecoli, cell_types])
