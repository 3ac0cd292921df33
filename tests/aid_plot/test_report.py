import html
import itertools
import json
import re
import shlex
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest
from scipy.stats import spearmanr

import aid_plot
import aidcore as aid
from aid_plot.baselines import baselines
from exploring import CHROMIUM, chromium

MARKUP = ["</script><script>document.title='run'</script>", "<img src=x>", "{{ 7 * 7 }}", "<!--"]

# Uses the page as a reader would, and leaves what it saw in the document.
DRIVER = """<script>
const cells = (column) => [...document.querySelectorAll(`#elements td:nth-child(${column})`)]
  .map((cell) => cell.textContent);
const click = (name) => [...document.querySelectorAll("button")]
  .find((button) => button.textContent === name).click();
const seen = { ranked: cells(1) };
click("Next"); seen.second = cells(1);
click("value"); seen.rising = cells(2);
click("element"); seen.byName = cells(1);
const box = document.getElementById("search");
box.value = QUERY; box.dispatchEvent(new Event("input")); seen.found = cells(1);
window.onload = () => {
  seen.title = document.title;
  seen.images = [...document.images].map((image) => image.naturalWidth);
  seen.nodes = document.querySelectorAll("*").length;
  document.body.textContent = JSON.stringify(seen);
};
</script>"""


@pytest.fixture
def browse(tmp_path):
    browser = next(filter(None, map(shutil.which, ("chromium", "google-chrome"))), None)
    if browser is None:
        pytest.skip("needs Chromium to open the report")

    def drive(path, query):
        driven = tmp_path / "driven.html"
        driven.write_text(path.read_text() + DRIVER.replace("QUERY", json.dumps(query)))
        flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
        words = [browser, *flags, f"--user-data-dir={tmp_path / 'profile'}", driven.as_uri()]
        document = subprocess.run(words, capture_output=True, text=True, timeout=120).stdout
        return json.loads(html.unescape(re.search("<body>(.*)</body>", document, re.DOTALL)[1]))

    return drive


def table_of(page):
    data = re.search('type="application/json">(.*?)</script>', page)[1]
    return {column["name"]: column["cells"] for column in json.loads(data)["columns"]}


def test_labels_are_text_and_the_table_works(browse, tmp_path):
    graph = nx.relabel_nodes(nx.path_graph(60), dict(enumerate(MARKUP)))
    aid_plot.report(graph, tmp_path / "page.html", title=MARKUP[0], relabelings=4, seed=3)
    seen = browse(tmp_path / "page.html", "<")
    s = aid.spectrum(graph, relabelings=4, seed=3)
    assert seen["ranked"] + seen["second"] == [str(s.elements[at]) for at in s.ranking()[:50]]
    assert list(map(float, seen["rising"])) == pytest.approx(np.sort(s.values)[:25], abs=0.006)
    assert seen["byName"][4:] == [str(number) for number in range(4, 25)]
    assert set(seen["found"]) == set(MARKUP) - {"{{ 7 * 7 }}"}
    assert seen["title"] == f"{MARKUP[0]}: aidcore report"
    assert len(seen["images"]) == 6
    assert min(seen["images"]) > 500


def test_the_page_fits_a_narrow_window(tmp_path):
    pytest.importorskip("playwright", reason="needs Playwright, of the extra dev")
    if not CHROMIUM:
        pytest.skip("needs Chromium to open the report")
    aid_plot.report(nx.florentine_families_graph(), tmp_path / "page.html")
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 768, "height": 1024})
        page.goto((tmp_path / "page.html").as_uri())

        def measured(selector, code):
            return page.locator(selector).evaluate_all(f"(all) => all.map((it) => {code})")

        assert not any(measured("html, .wide", "it.scrollWidth > it.clientWidth"))
        assert max(measured("#elements td", "it.clientHeight")) < 35  # no name is broken
        assert min(measured("img", "it.clientWidth")) > 500


def test_twenty_thousand_nodes_stay_light(browse, tmp_path):
    generator = np.random.default_rng(0)
    graph = aid.Graph.from_edges(20_000, *generator.integers(20_000, size=(2, 40_000)))
    aid_plot.report(graph, tmp_path / "page.html", relabelings=2)
    assert (tmp_path / "page.html").stat().st_size < 4e6
    seen = browse(tmp_path / "page.html", "19999")
    assert seen["found"] == ["19999"]
    assert seen["nodes"] < 1000


def test_the_page_needs_nothing_else_and_its_command_repeats_it(run, tmp_path, monkeypatch):
    nx.write_edgelist(nx.path_graph(9), tmp_path / "my net.txt", data=False)
    options = ["--directed", "--no-header", "--columns", "2,1", "-e", "bdm:block=2", "--seed", "5"]
    result = run("report", tmp_path / "my net.txt", *options, "-o", tmp_path / "page.html")
    assert result.exit_code == 0, result.stderr
    page = (tmp_path / "page.html").read_text()
    assert not re.search(r'(src|href)="(?!data:)|url\(|@import', page)
    assert str(tmp_path) not in page
    assert f"aidcore {aid.__version__}" in page
    assert all(f"<td>{name}</td>" in page for name in aid.estimators())
    monkeypatch.chdir(tmp_path)
    command = html.unescape(re.search('id="command">(.*?)</pre>', page)[1])
    assert run(*shlex.split(command)[1:]).stdout == page


@pytest.mark.parametrize("x", ["GATTACA", np.eye(5, dtype=int)[:4], nx.empty_graph(0)])
def test_other_objects(x, tmp_path):
    aid_plot.report(x, tmp_path / "page.html")
    values = table_of((tmp_path / "page.html").read_text())["value"]
    assert values == pytest.approx(aid.spectrum(x).signature(), abs=1e-4)


def test_baselines_are_compared_with_the_values_on_the_page(tmp_path):
    graph = nx.karate_club_graph()
    aid_plot.report(graph, tmp_path / "page.html", relabelings=8)
    row = re.search("<td>entropy</td>(.*?)</tr>", (tmp_path / "page.html").read_text(), re.DOTALL)
    entropy = aid.spectrum(graph, estimator="entropy").values
    shown, given = aid.spectrum(graph, relabelings=8).values, aid.spectrum(graph).values
    expected = [f"{spearmanr(entropy.round(6), each).statistic:.2f}" for each in (shown, given)]
    assert re.findall(r'"number">(.*?)<', row[1])[1:] == expected


def text_of(page, identifier):
    inside = re.search(f'id="{identifier}">(.*?)</p', page, re.DOTALL)[1]
    return " ".join(html.unescape(re.sub("<.*?>", "", inside)).split())


@pytest.fixture
def undrawn(monkeypatch):
    """Figures take most of a report's time."""
    monkeypatch.setattr("aid_plot.reports._figures", lambda s: {})
    monkeypatch.setattr("aid_plot.reports._encoded", lambda made: "")


def test_a_network_is_valued_as_in_its_audit_unless_asked_otherwise(run, tmp_path, undrawn):
    nx.write_edgelist(nx.barbell_graph(4, 1), path := tmp_path / "net.txt", data=False)
    page = run("report", path).stdout
    expected = aid.spectrum(aid.read(path, quiet=True), order="structural")
    assert table_of(page)["value"] == pytest.approx(expected.signature(), abs=1e-4)
    assert "bdm-code-sliding and the structural node order, as the audit" in text_of(
        page, "settings"
    )
    other = text_of(run("report", path, "--order", "given").stdout, "settings")
    assert "bdm-sliding and the random node order. The audit uses bdm-code-sliding" in other


def test_other_data_show_their_mechanism(run, tmp_path, undrawn):
    def mechanism(x):
        aid_plot.report(x, tmp_path / "page.html")
        return text_of((tmp_path / "page.html").read_text(), "mechanism")

    assert mechanism([n.bit_count() % 2 for n in range(64)]) == "x[n] = x[n // 2] ^ (n % 2)"
    generator = np.random.default_rng(0)
    assert "No rule was found" in mechanism(generator.integers(2, size=40))
    evolution = aid.Rule(110).run(generator.integers(2, size=20), 12)
    assert mechanism(evolution) == " ".join(str(aid.explain(evolution)).split())

    lines = ["run,time,A,B,C"]
    for number in range(12):
        a, b, c = generator.integers(2, size=3)
        for time in range(5):
            lines.append(f"{number},{time},{a},{b},{c}")
            a, b, c = 1 - c, a, b
    (path := tmp_path / "runs.csv").write_text("\n".join(lines))
    for flags in ([], ["--group", "run"]):
        page = run("report", path, *flags).stdout
        assert text_of(page, "mechanism") == "A = !C B = A C = B"


def test_a_slow_estimator_gives_a_baseline_but_no_spectrum(monkeypatch):
    monkeypatch.setattr("time.process_time", itertools.count().__next__)  # a second for a value
    found = {it.estimator: it for it in baselines(aid.spectrum("0110" * 5), None)}
    assert found["mechanism"].bits > 0 and found["mechanism"].values is None
    assert len(found["bdm"].values) == 20
