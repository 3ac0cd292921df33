import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import aid_bio
import aid_boolean
import aid_plot
import aidcore as aid
from aid_plot.style import COLOURS

CLUB = nx.karate_club_graph()
EVOLUTION = aid.Rule(30).run(np.arange(21) == 10, 10)
SWITCH = aid_boolean.BooleanNetwork.parse("A, A\nB, A\nC, B & !C")
AWKWARD = nx.relabel_nodes(nx.path_graph(3), {0: r"$\frac{$", 1: "名前\x1b[31m", 2: "_x" * 99})


@pytest.fixture
def ax():
    return Figure().add_subplot()


def marks(ax):
    """Each class's points, known by their colour."""
    by_colour = {to_hex(line.get_color()): line.get_xydata().tolist() for line in ax.lines}
    return {name: by_colour[colour] for name, colour in COLOURS.items()}


def test_spectrum_has_each_value_in_its_colour_with_band_and_errors(ax):
    s = aid.spectrum(CLUB, relabelings=4)
    assert aid_plot.spectrum(s, ax=ax) is ax
    for name, points in marks(ax).items():
        assert points == [[at, s.values[at]] for at in range(34) if s.classes[at] == name]
    (band,) = ax.patches
    assert (band.get_y(), band.get_height()) == pytest.approx((-s.threshold, 2 * s.threshold))
    lengths = [np.ptp(bar[:, 1]) for bar in ax.collections[0].get_segments()]
    assert lengths == pytest.approx(2 * s.stderr)


def test_signature_falls(ax):
    s = aid.spectrum(CLUB)
    points = sorted(
        point for each in marks(aid_plot.signature(s, ax=ax)).values() for point in each
    )
    assert [value for _, value in points] == pytest.approx(s.signature())


def test_a_long_spectrum_keeps_its_extremes(ax):
    s = aid.spectrum(np.random.default_rng(0).random(250_001) < 0.1, "flip")
    drawn = [value for each in marks(aid_plot.spectrum(s, ax=ax)).values() for _, value in each]
    assert len(drawn) <= 100_000
    assert (min(drawn), max(drawn)) == (s.values.min(), s.values.max())


def test_the_bridge_alone_is_blue(ax):
    graph = nx.barbell_graph(10, 0)
    positions = {node: (node, node % 3) for node in graph}
    aid_plot.elements(aid.spectrum(graph, "delete-edge"), ax=ax, positions=positions)
    links = [it for it in ax.collections if isinstance(it, LineCollection)]
    (blue,) = (it for it in links if to_hex(it.get_color()[0]) == COLOURS["positive"])
    assert [line.tolist() for line in blue.get_segments()] == [[[9, 0], [10, 1]]]


@pytest.mark.parametrize(
    ("perturbation", "shape"), [("flip", (11, 21)), ("delete-row", (11, 1)), ("delete-column", 21)]
)
def test_cells_carry_their_values(ax, perturbation, shape):
    s = aid.spectrum(aid.Matrix(EVOLUTION), perturbation)
    (image,) = aid_plot.elements(s, ax=ax).images
    assert (image.get_array() == s.values.reshape(shape)).all()
    red, _, blue, _ = image.to_rgba(-2 * s.threshold - 1)
    assert red > blue
    assert len(set(image.to_rgba(0.9 * s.threshold)[:3])) == 1


def test_reconstruction_shows_three_diagrams():
    shuffled = EVOLUTION.take(np.random.default_rng(0).permutation(11))
    panels = aid_plot.reconstruction(
        aid.reconstruct(shuffled), EVOLUTION, ax=Figure().subplots(1, 3)
    )
    for panel, expected in zip(panels, (EVOLUTION, shuffled, EVOLUTION), strict=True):
        assert np.array_equal(panel.images[0].get_array(), expected.cells())


def test_trajectory_and_landscape_and_comparison(ax):
    t = aid.mils(CLUB)
    assert np.array_equal(aid_plot.trajectory(t, ax=ax).lines[0].get_ydata(), t.complexities)
    land = aid_bio.landscape([CLUB, nx.cycle_graph(9)])
    (dots,) = aid_plot.landscape(land, ax=Figure().add_subplot()).collections
    assert np.array_equal(dots.get_offsets().T, [land.normalized, land.combined])
    c = aid.compare_spectra(CLUB, estimators=["bdm", "ctm", "entropy", "zlib"])
    (line,) = aid_plot.comparison(c, "zlib", "bdm", ax=Figure().add_subplot()).lines
    assert np.array_equal(line.get_xydata(), c.values[:, [3, 0]])
    written = [text.get_text() for text in aid_plot.comparison(c, ax=Figure().add_subplot()).texts]
    expected = [f"{rho:.2f}" for rho in c.correlations().columns()["spearman"] if rho is not None]
    assert written == expected


RESULTS = {
    "awkward names": lambda: aid.spectrum(AWKWARD),
    "no nodes": lambda: aid.spectrum(nx.empty_graph(0)),
    "one node": lambda: aid.spectrum(nx.empty_graph(1)),
    "loops and arrows": lambda: aid.spectrum(nx.DiGraph([(0, 0), (0, 1)]), "reverse-edge"),
    "isolated nodes": lambda: aid.spectrum(nx.empty_graph(4), "add-edge"),
    "insertions": lambda: aid.spectrum("GATTACA", "insert-symbol"),
    "flips of four symbols": lambda: aid.spectrum("GATTACA" * 9, "flip"),
    "sets": lambda: aid.powerset_spectrum("01101"),
    "no steps": lambda: aid.mils(CLUB, keep=1.0),
    "bars": lambda: aid.compare({"_a$": "0110", "b": CLUB}),
    "nothing applies": lambda: aid.compare_spectra(CLUB, estimators=["ctm"]),
    "no rule": lambda: aid.reconstruct(np.random.default_rng(0).integers(2, size=(4, 30))),
    "two modes": lambda: aid.spectrum(nx.davis_southern_women_graph(), "delete-edge"),
    "no links": lambda: aid.causes(np.random.default_rng(0).integers(2, size=(30, 2))),
    "no set to hold": lambda: aid_boolean.reprogram(SWITCH, {"B": 1}, given={"A": 0}, avoid=["B"]),
    "time course": lambda: aid_bio.time_course([CLUB, nx.path_graph(40)]),
    "enrichment": lambda: aid_bio.enrich(CLUB, {"a": range(9), "b": range(9, 34)}, controls=[]),
}


@pytest.mark.parametrize("name", RESULTS)
def test_every_result_makes_an_image(name, tmp_path):
    aid_plot.save(RESULTS[name](), tmp_path / "figure.png")
    assert len(Image.open(tmp_path / "figure.png").getcolors(2**24)) > 20


@pytest.mark.parametrize(
    ("words", "suffix", "start"),
    [
        (["spectrum"], ".svg", b"<?xml"),
        (["mils"], ".pdf", b"%PDF"),
        (["compare", "-e", "bdm"], ".PNG", b"\x89PNG"),
    ],
)
def test_commands_take_plot(run, tmp_path, words, suffix, start):
    path = tmp_path / f"figure{suffix}"
    result = run(*words, "-", "--plot", path, stdin="a b\nb c\nc d\n")
    assert result.exit_code == 0, result.stderr
    assert path.read_bytes().startswith(start)


def test_the_wrong_thing_is_refused(ax, tmp_path):
    with pytest.raises(aid.InputError, match="of a Spectrum"):
        aid_plot.signature(CLUB, ax=ax)
    with pytest.raises(aid.UnsupportedError, match="No plugin draws"):
        aid_plot.figure(aid.reprogrammability(CLUB))
    with pytest.raises(aid.OptionError, match="image type"):
        aid_plot.save(aid.spectrum(CLUB), tmp_path / "figure.doc")


def test_help_loads_no_heavy_library():
    code = "import sys, aidcore.cli.main as m\ntry: m.main()\nfinally: print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code, "--help"], text=True).split()
    assert "aid_plot" in loaded
    assert not {"scipy", "networkx", "matplotlib", "pandas", "jinja2", "joblib"} & set(loaded)


def test_plot_makes_a_figure_of_pyplots_or_draws_on_the_users(ax):
    s = aid.spectrum("0110100110")
    both = s.plot()
    assert len(both) == 2 and pyplot.gcf() is both[0].figure
    pyplot.close()
    assert s.plot(ax=ax) is ax and ax.get_ylabel() == "Information value (bits)"
    assert s.plot(Figure().subplots(1, 2))[1].images
    assert not pyplot.get_fignums()
    with pytest.raises(aid.OptionError, match="2 panels"):
        s.plot(Figure().subplots(1, 3))
    with pytest.raises(aid.OptionError, match="option of this figure"):
        s.plot(colour="red")
    with pytest.raises(aid.UnsupportedError, match="No plugin draws"):
        aid.Table({"a": [1]}).plot()


def test_a_plugin_draws_its_own_result(ax):
    class Own(aid.Table):
        pass

    aid.extend.plot_result.register(Own, lambda result, ax, top: (ax, top))
    assert Own({}).plot(ax, top=3) == (ax, 3)


def test_causes_are_arrows_in_the_colour_of_their_sign(ax):
    a = np.random.default_rng(0).integers(2, size=200)
    found = aid.causes({"a": a, "b": np.roll(a, 1), "c": 1 - np.roll(a, 1)})
    places = aid_plot.layout(found.graph())
    drawn = {to_hex(it.get_color()[0]): it.get_segments() for it in found.plot(ax).collections}
    for colour, target in ((COLOURS["positive"], "b"), (COLOURS["negative"], "c")):
        # These three lie nearly on a line, across which the axes stretch the drawing.
        extent = np.ptp(list(places.values()), axis=0)
        assert np.allclose(drawn[colour], [[places["a"], places[target]]], 0, 0.005 * extent)


def test_many_variables_without_links_are_left_out(ax):
    x = np.random.default_rng(0).normal(size=(200, 70))
    x[1:, 1] += x[:-1, 0]
    assert "the 2 best-connected of 70" in aid.causes(x).plot(ax).get_title()


def test_reprogramming_shows_the_shares_before_and_after_and_the_held_nodes():
    found = aid_boolean.reprogram(SWITCH, {"B": 1}, avoid=["B"])
    shares, wiring = found.plot(Figure().subplots(1, 2))
    assert [bar.get_width() for bar in shares.patches] == [0.5, 1]
    assert [it.get_text() for it in shares.get_yticklabels()] == ["nothing held", "A=1"]
    (held,) = (line for line in wiring.lines if line.get_label() == "held on")
    assert held.get_xydata().tolist() == [list(aid_plot.layout(SWITCH.wiring)["A"])]


def test_reprogramming_says_whether_it_shows_every_set():
    found = aid_boolean.reprogram(SWITCH, {"B": 1})
    titles = [found.plot(Figure().add_subplot(), top=top).get_title() for top in (1, 2)]
    assert titles == ["The best 1 of 2 sets of nodes to hold", "The best 2 sets of nodes to hold"]


def test_a_series_stands_against_its_surrogates(ax):
    found = aid.surrogate_test("01" * 40, "lz76", count=19)
    assert found.plot(ax).lines[0].get_xdata()[0] == found.complexity
    assert sum(bar.get_height() for bar in ax.patches) == 19


def test_the_sides_of_a_two_mode_network_show():
    graph = aid.Graph(nx.davis_southern_women_graph())
    network, matrix = aid.audit(graph, relabelings=2).plot(Figure().subplots(1, 2))
    circles, squares = (it for it in network.collections if not isinstance(it, LineCollection))
    assert (len(circles.get_offsets()), len(squares.get_offsets())) == (18, 14)
    assert len(circles.get_paths()[0]) != len(squares.get_paths()[0])
    assert (matrix.get_ylim(), matrix.get_xlim()) == ((17.5, -0.5), (-0.5, 13.5))
    assert len(matrix.lines[0].get_xdata()) == 89


def test_the_demo_names_each_ring_and_each_row():
    found = aid.audit(nx.les_miserables_graph(), relabelings=8)
    network, matrix = aid_plot.figure(found).axes
    names = {it.get_text(): tuple(it.xy) for it in network.texts}
    (rings,) = (line for line in network.lines if line.get_label() == "odd node")
    odd = found.top()["nodes"].columns()["element"]
    assert [names[node] for node in odd] == list(map(tuple, rings.get_xydata()))
    assert set(found.graph.nodes) <= {it.get_text() for it in matrix.findobj(Text)}


def test_the_layout_follows_paths_and_keeps_components_apart():
    graph = nx.disjoint_union_all([nx.grid_2d_graph(5, 5), nx.cycle_graph(6), nx.empty_graph(3)])
    places = np.array(list(aid_plot.layout(graph).values()))
    lengths = [np.hypot(*(places[a] - places[b])) for a, b in graph.edges]
    apart = np.hypot(*(places[:, None] - places).T)[np.triu_indices(len(places), 1)]
    assert max(lengths) < 1.3 * min(lengths) and apart.min() > 0.8 * min(lengths)
    assert np.hypot(*places.T).max() == pytest.approx(1)
    assert list(aid_plot.layout(nx.star_graph(9), most=1)) == [0]
