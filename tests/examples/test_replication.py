"""The verdicts of the replication, and its command line."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(autouse=True)
def examples_on_the_path(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)


def test_a_verdict_needs_every_case_and_names_a_control_that_passes_one():
    from claims.checks import Claim, at_least, check
    from claims.page import claim_rows

    def verdicts(value, control):
        tested = check("", value, at_least(0.8), controls={"degree": control})
        checks = {"default": [tested, check("only reported", 0, None)]}
        claim = Claim(key="", source="2a", claim="It works", checks=checks)
        return next(claim_rows(claim, ["authors'", "default"]))[1:]

    assert verdicts([0.9, 0.8], [0.1, 0.1]) == ["", "**Holds**", ""]
    assert verdicts([0.9, 0.8], [0.1, 0.8]) == ["", "**Holds**", "**degree passes a test**"]
    assert verdicts([0.9, 0.7], [0.1, 0.1]) == ["", "**In part**", ""]
    assert verdicts(0.7, 0.1) == ["", "**Fails**", ""]


def test_a_row_marks_what_passes_and_a_control_that_varies_gets_its_own():
    from claims.checks import at_least, check
    from claims.page import check_rows

    def under(value, chance):
        controls = {"degree": [1, 0], "chance": chance}
        return check("Reaches 1", value, at_least(1), controls=controls, shuffled=0)

    assert list(check_rows([under(2, 0), under(0, 1)])) == [
        ["Reaches 1", "2 ✓", "0", "degree: 1 of 2"],
        ["*Shuffled*", "0", "0", ""],
        ["*Control: chance*", "0", "1 ✓", ""],
    ]


def test_runs_chosen_sections_and_says_where_it_is():
    command = [sys.executable, EXAMPLES / "replicate.py", "--quick", "--sections", "strings"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert [line for line in done.stdout.splitlines() if line.startswith("#")] == ["## Strings"]
    assert "[2/3] Testing table 2" in done.stderr
