"""`explain` and `aid explain`: what they take, what they refuse, and mechanisms from plugins."""

import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import aid_plot
import aidcore as aid
import systems
from aid_boolean import BooleanNetwork
from aidcore.extend import Description, Program
from aidcore.testing import CheckError, check_mechanism, mechanism_checks

THUE_MORSE = np.bitwise_count(np.arange(200)) % 2
MODEL = BooleanNetwork.parse("a, b & !c\nb, a | c\nc, !a")


def runs(count=30):
    return systems.runs_of(MODEL, count, 5, np.random.default_rng(0))


class Mirror(Program):
    """The second half of a string is the first, backwards."""

    bits = 0.0

    def expected(self, cells):
        is_start = np.arange(len(cells)) < (len(cells) + 1) // 2
        return np.where(is_start, -1, cells[::-1].astype(int))

    def predict(self, cells, steps):
        return np.ma.masked_array(np.zeros(steps, int), True)

    def rules(self):
        return [("a palindrome", None)]


class Palindrome(aid.Mechanism):
    name, kinds, program = "palindrome", (aid.String,), Mirror

    def search(self, obj, bits_to_beat):
        return Description(self.program(), obj.cells(), len(obj.alphabet))


def test_a_mechanism_of_ones_own():
    half = np.random.default_rng(0).integers(2, size=60)
    found = aid.explain(np.append(half, half[::-1]), Palindrome)
    assert (str(found), found.mechanism, found.confident) == ("a palindrome", "palindrome", True)
    check_mechanism(Palindrome, examples=20)


def test_the_check_finds_a_program_that_peeks():
    class Peeking(Mirror):
        def expected(self, cells):
            return cells.astype(int)

    with pytest.raises(CheckError, match=r"(?s)reads-only-earlier-cells.*is-a-code"):
        check_mechanism(type("Cheat", (Palindrome,), {"program": Peeking}), examples=20)


@pytest.mark.parametrize("name", ["recurrence", "automaton", "network"])
def test_the_built_in_families_conform(name):
    rng = np.random.default_rng(0)
    rows = systems.misread(systems.elementary(110, 9, 12, rng), 0.03, rng)
    samples = [aid.SpaceTime(rows), aid.SpaceTime(np.eye(4))]
    samples.append(aid.String(THUE_MORSE[:40]) if name == "recurrence" else aid.Stack(runs(3)))
    for check in mechanism_checks(name, examples=6, objects=samples)[:-1]:
        check()


def test_a_faulty_mechanism_is_named():
    with pytest.raises(aid.PluginError, match="palindrome failed"):
        aid.explain("0110", type("Broken", (Palindrome,), {"program": None}))


@pytest.mark.parametrize("x", [THUE_MORSE, runs(), list(runs()), nx.cycle_graph(30), "a", [[1]]])
def test_the_estimator_gives_the_same_bits(x):
    assert aid.complexity(x, "mechanism") == aid.explain(x).bits


def test_a_single_row_or_column_is_a_string():
    for x in (THUE_MORSE[None], THUE_MORSE[:, None], pd.DataFrame({"x": THUE_MORSE})):
        assert str(aid.explain(x)) == "x[n] = x[n // 2] ^ (n % 2)"


def test_runs_may_differ_in_length_but_not_in_width():
    ragged = [run[: 2 + at % 4] for at, run in enumerate(runs(40))]
    assert systems.exact_share(MODEL, aid.explain(ragged).model) == 1
    with pytest.raises(aid.InputError, match="run 1 has 2"):
        aid.explain([ragged[0], ragged[1][:, :2]])


@pytest.mark.parametrize(
    "x, mechanism, words",
    [
        (np.linspace(0, 1, 50), None, "symbolize"),
        (pd.DataFrame({"a": [0.5, 0.1, 0.7], "b": [1, 0, 1]}), None, "symbolize"),
        (pd.DataFrame({"a": [0, None, 1], "b": [1, 0, 1]}), None, "'a' is missing"),
        ([0, 1, np.nan], None, "NaN|missing"),
        ([], None, "no cells"),
        ("0110", "network", "a row for each time"),
        ([[0, 1, 1]], "network", "single row"),
        ([[0, 1, 1]], "automaton", "two rows"),
        ("0110", "recurence", "Did you mean 'recurrence'"),
        (np.arange(300), "recurrence", "at most 256 symbols"),
    ],
)
def test_bad_input(x, mechanism, words):
    with pytest.raises(aid.AidError, match=words):
        aid.explain(x, mechanism)


def test_without_a_rule():
    found = aid.explain(np.random.default_rng(0).integers(2, size=300))
    assert (found.mechanism, found.confident, found.model, found.exceptions) == (
        None,
        False,
        None,
        [],
    )
    assert "No rule" in str(found)
    with pytest.raises(aid.UnsupportedError, match="nothing can be predicted"):
        found.predict(1)


def test_blank_data_say_so():
    assert "Every cell is 0" in str(aid.explain(np.zeros((20, 20), int)))


def test_results_can_be_pickled_and_drawn():
    rng = np.random.default_rng(0)
    frames = systems.life_like("3", "23", 6, 20, rng)
    for x in (THUE_MORSE, runs(), frames, rng.integers(2, size=(3, 9, 9))):
        found = pickle.loads(pickle.dumps(aid.explain(systems.misread(x, 0.01, rng))))
        (ax,) = aid_plot.figure(found).axes
        marked = sum(len(each.get_offsets()) for each in ax.collections)
        assert marked == len(found.exceptions) or "the last" in ax.get_xlabel()
        assert f"{found.bits:,.0f} bits" in ax.get_title()


def test_a_long_search_reports_progress_and_can_be_interrupted():
    def interrupt(description, done, total):
        raise KeyboardInterrupt

    with aid.progress(interrupt), pytest.raises(KeyboardInterrupt):
        aid.explain(runs(), "network")


def test_the_command_on_a_string(run, tmp_path):
    cells = THUE_MORSE.copy()
    cells[50] ^= 1
    (tmp_path / "x.txt").write_text("".join(map(str, cells)))
    done = run("explain", tmp_path / "x.txt", "--predict", 4, "--format", "json")
    document = json.loads(done.stdout)
    assert (document["mechanism"], document["confident"]) == ("recurrence", True)
    assert [(row["item"], row["text"]) for row in document["rows"]] == [
        ("rule", "x[n] = x[n // 2] ^ (n % 2)"),
        ("misread", "50"),
        ("prediction", "1001"),
    ]


def test_the_command_saves_a_network(run, tmp_path):
    table = pd.concat(
        pd.DataFrame(cells, columns=MODEL.nodes).assign(mouse=f"m{at}", time=range(5))
        for at, cells in enumerate(runs())
    )
    table.to_csv(path := tmp_path / "runs.csv", index=False)
    saved, figure = tmp_path / "model.bnet", tmp_path / "runs.png"
    done = run("explain", path, "--group", "mouse", "--save", saved, "--plot", figure)
    assert "c = !a" in done.stdout and figure.exists()
    assert systems.exact_share(MODEL, BooleanNetwork.read(saved)) == 1
