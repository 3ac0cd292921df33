"""The verdicts of the replication, and its command line."""

import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_a_verdict_counts_parts_and_names_the_controls_that_do_as_well(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    from claims.page import Outcome, at_least

    rivals = {"degree": at_least([0.87, 0.1, 0.1], [0.79, 0.9, 0.9], 0.8), "chance": [False] * 3}
    outcome = Outcome(result="", control="", holds=[0, 1, 1], shuffled=[0, 0, 1], rivals=rivals)
    assert outcome.verdict == "**2 of 3**; 1 with the nodes shuffled; degree does as well in 1"


def test_runs_chosen_sections_and_says_where_it_is():
    command = [sys.executable, EXAMPLES / "replicate.py", "--quick", "--sections", "strings"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert [line for line in done.stdout.splitlines() if line.startswith("#")] == ["## Strings"]
    assert "[2/3] Testing table 2" in done.stderr
