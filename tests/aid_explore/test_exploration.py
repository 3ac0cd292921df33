"""The history, steps and script, without a page."""

import csv
import gzip
import io
from contextlib import redirect_stdout

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aidcore as aid
from aid_explore.model.downloads import download
from aid_explore.model.exploration import Exploration, run_here
from aid_explore.model.origins import EXAMPLES, Contents, Evolution, InMemory, single_cell
from aid_explore.model.script import script_of
from aid_explore.model.settings import Preferences
from aid_explore.model.steps import INTERVENTIONS

KARATE = EXAMPLES["Karate club"]
EDGES = Contents("net.txt", b"a b\nb c\nc a\nc d\nd e\ne f\nf d\n")
SMALL = [
    EDGES,
    Contents("net.txt", EDGES.data, {"directed": True}),
    Contents("gene.fasta.gz", gzip.compress(b">gene\nGATTACAGATTACA\n")),
    Contents("grid.txt", b"0 1 1 0 1\n1 0 0 1 1\n1 1 1 0 0\n0 0 1 0 0\n", {"kind": "matrix"}),
    Evolution(110, single_cell(9), 5),
]


def opened(origin, **preferences):
    exploration = Exploration(Preferences(**{"order": "given"} | preferences))
    exploration.open(origin)
    return exploration


def values_of(exploration):
    rows = exploration.now.rows
    return dict(zip(rows.positions.tolist(), rows.values[0].tolist(), strict=True))


def assert_script_agrees(exploration):
    session = exploration.now.session
    with redirect_stdout(io.StringIO()) as printed:
        exec(script_of(session), variables := {})
    history, table, *_ = printed.getvalue().split("\n\n")
    lines = [line.split("\t") for line in history.splitlines()[1:]]
    assert variables["obj"] == session.state.obj
    assert [line[0] for line in lines] == [it.title for it in session.states[: session.index + 1]]
    for column, estimator in enumerate(session.settings.estimators, 1):
        expected = session.complexities(estimator)[: session.index + 1]
        assert [float(line[column]) for line in lines] == pytest.approx(expected, rel=1e-12)
    values = [float(row["value"]) for row in csv.DictReader(table.splitlines()[1:])]
    assert values_of(exploration).items() <= dict(enumerate(values)).items()


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_shows_the_librarys_values_and_follows_a_knock_out(name):
    exploration = opened(EXAMPLES[name])
    spectrum = aid.spectrum(exploration.now.session.state.obj)
    assert values_of(exploration) == dict(enumerate(spectrum.values))
    exploration.knock_out([3])
    before, after = exploration.now.session.complexities("bdm-sliding")
    assert before - after == pytest.approx(spectrum.values[3])
    assert_script_agrees(exploration)


def test_a_small_graph_opens_in_the_structural_order_with_its_estimator():
    exploration = opened(EDGES, order=None)
    graph = exploration.now.session.state.obj
    assert values_of(exploration) == dict(enumerate(aid.spectrum(graph, order="structural").values))
    exploration.knock_out([0])
    exploration.choose("order", "degree")
    assert exploration.now.session.complexities("bdm-sliding")[0] == pytest.approx(
        aid.complexity(graph, "bdm-sliding", order="degree")
    )
    assert exploration.now.session.settings.estimator == "bdm-sliding"
    exploration.choose("estimator", "zlib")
    exploration.choose("order", "structural")
    assert exploration.now.session.settings.estimator == "zlib"
    mean = aid.spectrum(graph, estimator="zlib", order="structural").baseline
    assert exploration.now.session.complexities("zlib")[0] == pytest.approx(mean)
    exploration.intervene("mils")
    assert_script_agrees(exploration)


def test_undo_redo_and_a_new_branch():
    exploration = opened(EDGES)
    for _ in range(2):
        exploration.knock_out([0])
    exploration.undo()
    assert exploration.now.session.state.obj.nodes == tuple("bcdef")
    exploration.redo()
    exploration.redo()
    assert exploration.now.session.state.obj.nodes == tuple("cdef")
    exploration.go_to(0)
    exploration.undo()
    exploration.knock_out([5, 4])
    assert [it.title for it in exploration.now.session.states] == ["start", "delete-node e; f"]


def test_a_late_click_takes_the_element_that_was_seen_or_none():
    exploration = opened(EDGES)
    for position, name in [(0, "a"), (0, "a"), (3, "d")]:
        exploration.knock_out_seen(position, name)
    assert exploration.now.session.state.obj.nodes == tuple("bcef")


def test_steps_of_an_intervention_are_the_librarys():
    graph = aid.Graph(nx.karate_club_graph())
    expected = {
        "mils": aid.mils(graph, keep=75, ties="first"),
        "marpa": aid.marpa(graph, 3),
        "randomness": aid.steer(graph, "randomness", 3),
        "simplicity": aid.steer(graph, "simplicity", 3),
    }
    exploration = opened(KARATE, perturbation="delete-edge")
    for kind, trajectory in expected.items():
        exploration.go_to(0)
        exploration.intervene(kind, 3)
        session = exploration.now.session
        assert session.state.obj == trajectory.final
        assert session.complexities("bdm-sliding") == pytest.approx(trajectory.complexities)


def test_an_intervention_under_an_order_leaves_the_given_order_alone():
    exploration = opened(KARATE, perturbation="delete-edge", order="degree")
    exploration.intervene("mils")
    assert list(exploration.now.session.state.obj.nodes) == list(range(34))


@pytest.mark.parametrize("origin", [EDGES, Contents("bits", b"0110")], ids=["graph", "string"])
def test_everything_can_be_knocked_out(origin, capsys):
    exploration = opened(origin)
    exploration.intervene("mils", 10)
    assert exploration.now.session.state.obj.size == exploration.now.scene.count == 0
    assert "No element was left" in capsys.readouterr().err
    assert [note[:15] for note in exploration.now.scene.notes] == ["Nothing is left"]


def test_valuing_starts_no_process(monkeypatch):
    """An empty graph has no tracker, for which the library would turn from threads to processes."""
    monkeypatch.setattr("joblib.parallel.LokyBackend.submit", None)
    monkeypatch.setattr("aid_explore.scenes.values.FEWEST_THREADED_ENTRIES", 1)
    exploration = opened(EDGES, order="structural")
    exploration.knock_out(range(6))
    assert exploration.now.scene.count == 0


@settings(max_examples=25)
@given(st.sampled_from(SMALL), st.data())
def test_the_script_repeats_any_exploration(origin, data):
    exploration = opened(origin, second="entropy")
    for action in data.draw(
        st.lists(st.sampled_from(["click", "undo", "order", "step"]), max_size=5)
    ):
        menus = exploration.now.session.menus
        exploration.choose("perturbation", data.draw(st.sampled_from(menus["perturbation"])))
        if action == "click" and exploration.now.scene.count:
            exploration.knock_out([data.draw(st.integers(0, exploration.now.scene.count - 1))])
        elif action == "order" and menus["order"]:
            exploration.choose("order", data.draw(st.sampled_from(["rcm", "degree"])))
        elif action == "step":
            kinds = [it for it in INTERVENTIONS if it != "marpa" or menus["order"]]
            exploration.intervene(data.draw(st.sampled_from(kinds)))
        else:
            exploration.undo()
    assert_script_agrees(exploration)


def test_names_are_only_text_in_the_script(tmp_path):
    names = ['"""\nraise SystemExit #', "'); 1/0; ('", "{obj}\\", "é<b>"]
    aid.write(aid.Graph(nx.path_graph(names)), path := tmp_path / "names.graphml")
    exploration = opened(Contents('"""\n1/0 #.graphml', path.read_bytes()))
    for _ in names[1:]:
        exploration.knock_out([0])
    assert_script_agrees(exploration)


def test_a_long_file_is_packed_into_the_script():
    exploration = opened(Contents("long.txt", b"0110" * 6000))
    assert len(script_of(exploration.now.session)) < 3000
    assert_script_agrees(exploration)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda it: it.open(Contents("bad.gml", b"graph [ node [ id")), "bad.gml, line 1"),
        (lambda it: it.open(Contents("empty", b"")), "is empty"),
        (lambda it: it.open(Evolution(256, "010", 3)), "numbered below"),
        (lambda it: it.open(Evolution(30, "010", 10**7)), "limit"),
        (lambda it: it.choose("estimator", "ctm"), "ctm|CTM"),
        (lambda it: it.choose("estimator", "bdm:table=mine.ctm"), "Unknown estimator"),
        (lambda it: it.choose("perturbation", "flip"), "Unknown perturbation"),
        (lambda it: it.knock_out([99]), "Select some elements"),
    ],
)
def test_a_mistake_changes_nothing(mistake, message):
    exploration = opened(KARATE)
    exploration.knock_out([0])
    before = exploration.now
    with pytest.raises(aid.AidError, match=message):
        mistake(exploration)
    assert exploration.now is before


def test_a_name_is_never_opened(tmp_path):
    (path := tmp_path / "other.txt").write_text("x y\ny z\n")
    assert opened(Contents(str(path), b"0110")).now.session.state.obj == aid.String("0110")


def test_a_reading_can_be_corrected_even_if_it_failed():
    exploration = opened(EDGES)
    exploration.reread({"directed": True})
    assert "a directed graph" in exploration.now.session.reading
    with pytest.raises(aid.InputError, match=r"--record.*Correct how it was read"):
        exploration.open(Contents("two.fasta", b">one\nGATT\n>two\nACA\n"))
    exploration.reread({"record": "two"})
    assert str(exploration.now.session.state.obj) == "ACA"


def test_an_estimator_that_fails_from_the_start_gives_way_to_the_default():
    exploration = Exploration(Preferences(estimator="ctm"))
    with pytest.raises(aid.AidError, match="default settings are shown"):
        exploration.open(EXAMPLES["Rule 30"])
    assert exploration.now.session.settings.estimator == "bdm-sliding"


def test_a_stack_can_be_downloaded_and_mils_says_why_it_takes_no_step(tmp_path, capsys):
    exploration = opened(Contents("two.fasta", b">a\nGATT\n>b\nACAT\n", {"kind": "stack"}))
    name, data = download("object", exploration.now.session, run_here)
    (tmp_path / name).write_bytes(data)
    assert capsys.readouterr().err.startswith("object.npy: this format does not keep")
    stack = aid.read(tmp_path / name, kind="stack", axis=0, quiet=True)
    assert stack == exploration.now.session.state.obj
    with pytest.raises(aid.UnsupportedError, match="Steer instead"):
        exploration.intervene("mils")


@pytest.mark.parametrize("origin", SMALL, ids=range(len(SMALL)))
def test_downloads_hold_the_object_and_its_values(origin, tmp_path):
    exploration = opened(origin, second="entropy")
    exploration.knock_out([1])
    obj = exploration.now.session.state.obj
    name, data = download("object", exploration.now.session, run_here)
    (tmp_path / name).write_bytes(data)
    assert aid.read(tmp_path / name, kind=type(obj).__name__.lower(), quiet=True) == obj
    table = download("table", exploration.now.session, run_here).data.decode()
    rows = list(csv.DictReader(table.splitlines()))
    for heading, estimator in (("value", "bdm-sliding"), ("value (entropy)", "entropy")):
        expected = aid.spectrum(obj, estimator=estimator).values.tolist()
        assert [float(row[heading]) for row in rows] == expected


def test_an_object_from_python_is_in_the_script_with_its_labels():
    exploration = opened(InMemory(aid.Graph(nx.grid_2d_graph(2, 3))))
    exploration.knock_out([1])
    assert (0, 1) not in exploration.now.session.state.obj.nodes
    assert_script_agrees(exploration)
