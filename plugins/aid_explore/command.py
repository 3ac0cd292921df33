"""`aid explore`."""

import logging
import signal
import threading
from dataclasses import asdict
from pathlib import PurePath
from typing import Annotated

import typer

import aidcore as aid
from aidcore import cli
from aidcore.extend import (
    Source,
    as_perturbation,
    estimator_for,
    import_extra,
    notice,
)


@cli.listed_under("Can I see it on a page?")
def explore(
    inputs: cli.Inputs,
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="What to open first; - for standard input."),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="The port; 0 for any free one.")
    ] = 0,
    browser: Annotated[
        bool, typer.Option("--browser/--no-browser", help="Whether to open the page.")
    ] = True,
    estimators: Annotated[
        list[str] | None,
        typer.Option(
            "--estimator",
            "-e",
            metavar="NAME[:key=value,...]",
            help="Add this to the page's estimators. The first two start side by side.",
        ),
    ] = None,
    perturbation: cli.PerturbationOption = None,
    order: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The node order; by default the audit's, structural."),
    ] = None,
    seed: cli.SeedOption = 0,
) -> None:
    """Knock elements out in a browser, and watch the values follow."""
    import_extra("bokeh", "explore")
    from aid_explore.launching import launch
    from aid_explore.model.origins import EXAMPLES, Contents, Origin
    from aid_explore.model.settings import Preferences

    # A mistake on the command line is reported there, before a page opens.
    estimators = estimators or []
    for name in [*estimators, None]:
        estimator_for(order or "given", name)
    if perturbation is not None:
        as_perturbation(perturbation)
    origin: Origin = next(iter(EXAMPLES.values()))
    if file is not None:
        source = Source.open(file)
        options = {key: value for key, value in asdict(inputs).items() if _is_given(key, value)}
        # The script is made to be shared, so the file goes by its name without the folder.
        origin = Contents(PurePath(source.name).name, source.data, options)
        notice(origin.load()[1])
    elif inputs != cli.Inputs():
        raise aid.OptionError("The options for reading need a FILE. Name one, or leave them out.")
    first, second, *_ = [*estimators, None, None]
    preferences = Preferences(perturbation, first, second, order, seed, tuple(estimators))
    # The page reports what concerns the user. A refused request is no news either.
    for name in ("bokeh", "tornado"):
        logging.getLogger(name).setLevel(logging.ERROR)
    with launch(origin, preferences, port, browser) as explorer:
        ended = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: ended.set())
        notice("The explorer is at this address, until you press Ctrl-C:")
        print(explorer.address, flush=True)
        while not ended.wait(1):  # on Windows, a signal cannot interrupt an endless wait
            pass
        logging.disable()  # open connections are cut, which is no fault


def _is_given(option: str, value: object) -> bool:
    return value is not getattr(cli.Inputs(), option)
