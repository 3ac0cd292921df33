"""Test the claims of the paper, and write the page docs/replication.md."""

import argparse
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import aidcore as aid
from aidcore.extend import run_parallel
from claims import automata, biology, dynamics, elements, sparsification, steering, strings
from claims.checks import Claim, Part, Test
from claims.opening import opening
from claims.page import section
from claims.settings import Options

SECTIONS = {
    "strings": strings.SECTION,
    "elements": elements.SECTION,
    "steering": steering.SECTION,
    "automata": automata.SECTION,
    "boolean": dynamics.SECTION,
    "sparsification": sparsification.SECTION,
    "biology": biology.SECTION,
}


def log(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(test: Test, options: Options, counter: str) -> tuple[list[Part], float]:
    """What one test finds, and its seconds of CPU time."""
    log(f"{counter} Testing {test.__doc__}")
    start = time.process_time()
    with aid.progress(False):
        parts = test(options)
    seconds = time.process_time() - start
    log(f"{counter} Done in {seconds:.1f} s" if parts else f"{counter} Left out: no data")
    return parts, seconds


def page(found: dict[Test, list[Part]], names: Sequence[str], *, whole: bool) -> str:
    """The chosen sections. The opening speaks of them all, so only a whole run has it."""
    claims = [part for parts in found.values() for part in parts if isinstance(part, Claim)]
    blocks = [opening(claims)] if whole else []
    for title, tests in (SECTIONS[name] for name in names):
        if parts := [part for test in tests for part in found[test]]:
            blocks.append(section(title, parts))
    return "\n\n".join(blocks) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of real networks")
    parser.add_argument("--output", type=Path, help="by default, print the page")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, help="by default, all")
    parser.add_argument("--jobs", type=int, default=1, help="run this many tests at once")
    parser.add_argument("--quick", action="store_true", help="a trial run on tiny samples")
    arguments = parser.parse_args()
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"there is no folder {arguments.data}. Name the data's folder, or none.")
    if arguments.output and not arguments.output.parent.is_dir():
        parser.error(f"there is no folder {arguments.output.parent} to write to. Make it first.")
    names = [name for name in SECTIONS if name in (arguments.sections or SECTIONS)]
    # The later sections are the slower ones, and should not be left for one worker at the end.
    tests = [test for name in reversed(names) for test in SECTIONS[name].tests]
    options, start = Options(arguments.data, arguments.quick), time.perf_counter()
    tasks = [(test, options, f"[{at}/{len(tests)}]") for at, test in enumerate(tests, 1)]
    try:
        parts, seconds = zip(*run_parallel(run, tasks, jobs=arguments.jobs), strict=True)
    except aid.AidError as error:
        sys.exit(f"Error: {error}")
    log(f"Took {time.perf_counter() - start:.0f} s, and {sum(seconds):.0f} s of CPU time.")
    text = page(dict(zip(tests, parts, strict=True)), names, whole=len(names) == len(SECTIONS))
    if arguments.output:
        arguments.output.write_text(text, encoding="utf-8")
    else:
        print(text, end="")


if __name__ == "__main__":
    main()
