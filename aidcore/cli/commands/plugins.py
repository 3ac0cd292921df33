"""`aid plugins`."""

from aidcore import cli
from aidcore.registry.plugins import KINDS, purpose_of, registry
from aidcore.results.tables import Table


@cli.listed_under("Which estimators and plugins are there?")
def plugins(output: cli.Output) -> None:
    """List the estimators, perturbations, node orders, mechanisms, formats and commands."""
    installed = registry()
    rows = [
        (
            kind,
            offer.name,
            offer.plugin,
            installed.clash(kind, offer.name) or purpose_of(offer.item),
        )
        for kind in KINDS
        for offer in installed.offers(kind)
    ]
    rows += [("error", "", plugin, error) for plugin, error in installed.failures.items()]
    headings = ("kind", "name", "plugin", "description")
    output.write(Table(dict(zip(headings, zip(*rows, strict=True), strict=True))))
