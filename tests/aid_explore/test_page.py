"""The page in Chromium.

A server and a browser are slow to start, so there is one test, which takes a tour through them.
"""

import csv
import http.client
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import networkx as nx
import pytest

import aid_explore
import aid_plot
import aidcore as aid
from exploring import CHROMIUM, PATIENCE, Tab, chromium, serving

pytest.importorskip("bokeh", reason="needs the extra explore")
pytest.importorskip("playwright", reason="needs Playwright, of the extra dev")
psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH")

MARKUP = "<img src=x onerror=window.ran=1>$$x$$"
EDGES = f"from,to\nAnn,Bob\nBob,Cy\nCy,Ann\nCy,Di\nDi,Ed\nEd,Flo\nFlo,Di\nFlo,{MARKUP}\n"


def test_a_tour(tmp_path, with_third_party):
    (path := tmp_path / "friends.csv").write_text(EDGES)
    graph = aid.read(path, quiet=True)
    with (
        (tmp_path / "log").open("w") as log,
        serving(path, "--order", "given", env=with_third_party, stderr=log) as server,
        chromium() as browser,
    ):
        check_the_guard(server)
        tab = Tab(browser, server.address)
        click_and_undo(tab, graph)
        select_and_search(tab)
        choose_settings(tab)
        survive_failures(tab, tmp_path)
        download_and_repeat(tab, tmp_path)
        other = Tab(browser, server.address)
        open_other_inputs(other)
        tab.shows("#headline", "Step 2")
        tab.shows("#reading", "friends.csv")
        assert tab.errors == other.errors == []
        assert all(url.startswith((server.address, "blob:")) for url in tab.requests)
        open_from_python_in_a_narrow_window(browser)
        end_in_the_middle_of_work(tab, server)
    assert "Traceback" not in (tmp_path / "log").read_text()


def check_the_guard(server):
    address = urlsplit(server.address)
    script = f"{address.path}static/js/bokeh.min.js"

    def status(path, **headers):
        connection = http.client.HTTPConnection(address.hostname, address.port, timeout=PATIENCE)
        connection.request(
            "GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()}
        )
        return connection.getresponse().status

    listening = [it for it in psutil.Process(server.pid).net_connections() if it.status == "LISTEN"]
    assert [it.laddr.ip for it in listening] == ["127.0.0.1"]
    assert status(script) == status(script, Origin=f"http://{address.netloc}") == 200
    for path in ("/", "/ws", "/static/js/bokeh.min.js", f"/{'0' * 32}/", f"{address.path}metadata"):
        assert status(path) == 403
    for path in (address.path, f"{address.path}ws", script):
        assert status(path, Host=f"example.org:{address.port}") == 403
        assert status(path, Origin="http://example.org") == 403
        assert status(path, Origin="http://127.0.0.1:1") == 403
        assert status(path, Sec_Fetch_Site="cross-site") == 403


def click_and_undo(tab, graph):
    spectrum = aid.spectrum(graph)
    value = spectrum.values[graph.nodes.index("Cy")]
    tab.shows("#reading", "an undirected graph of 7 nodes and 8 edges")
    assert f"{value:.2f} bits" in tab.hover("Cy")
    tab.click("Cy")
    tab.shows("#headline", f"Step 1: C = {spectrum.baseline - value:.2f} bits, 6 nodes")
    tab.press("Undo")
    tab.shows("#headline", f"Start: C = {spectrum.baseline:.2f} bits, 7 nodes")
    for _ in range(2):
        tab.page.locator("#history").get_by_text("start").click()
        tab.shows("#headline", "Start")
        tab.press("Redo")
        tab.shows("#headline", "Step 1")
    tab.press("Undo")
    tab.shows("#headline", "Start")
    tab.click(MARKUP)
    tab.shows("#history", f"delete-node {MARKUP}")
    assert tab.page.evaluate("window.ran") is None


def select_and_search(tab):
    tab.page.locator("#table").get_by_text("Bob").click()
    tab.has_selected("marks", ["Bob"])
    tab.press("Click selects")
    tab.click("Ed")
    tab.has_selected_rows("table", ["Bob", "Ed"])
    assert len(tab.column("picked", "x")) == 2
    tab.page.locator("#table th", has_text="element").click()
    tab.shows("#table tbody tr:nth-child(2)", "Ann")
    tab.page.get_by_placeholder("Search by name").fill("flo")
    tab.shows("aside", "1 found of 6")
    assert tab.cells("table", "element") == ["Flo"]
    tab.page.get_by_placeholder("Search by name").fill("")
    tab.shows("aside", "6 elements")
    tab.press("Knock out selected")
    tab.shows("#history", "delete-node Bob; Ed")
    tab.press("Undo")
    tab.shows("#headline", "Step 1")
    tab.press("Click knocks out")


def choose_settings(tab):
    tab.choose("Perturbation", "delete-edge")
    tab.choose("Estimator", "ones")
    tab.shows("#headline", "C = 14.00 bits")
    tab.shows("#table", "Ann — Bob2.00")
    tab.shows("#history", "start16.00")
    tab.click("Cy — Di")
    tab.shows("#headline", "Step 2: C = 12.00 bits")
    tab.choose("Perturbation", "keep-before")
    tab.choose("Node order", "backwards")
    tab.choose("Compare side by side", "bdm")
    tab.press("Matrix")
    tab.page.get_by_label("Missing edges").check()
    tab.shows("#notes", "unlike the audit")
    tab.shows("#findings", "missing edge")
    tab.shows("#notes", "rank correlation")
    assert (
        tab.page.evaluate("Bokeh.documents[0].get_model_by_name('drawings').children.length") == 2
    )
    tab.page.get_by_label("Missing edges").uncheck()
    tab.press("Thin out")
    tab.shows("#history", "Thin out: delete-edge")
    tab.press("Undo")
    tab.shows("#headline", "Step 2")


def survive_failures(tab, folder):
    tab.upload("bad.gml", b"graph [ node [ id")
    tab.shows("#notices", "Error: bad.gml, line 1")
    with (huge := folder / "huge.txt").open("wb") as file:
        file.truncate(51 * 2**20)
    tab.page.set_input_files("#file", huge)
    tab.shows("#notices", "huge.txt: larger than the page's limit")
    tab.choose("Estimator", "faulty")
    tab.shows("#notices", "no luck")
    tab.choose("Estimator", "crashing")
    tab.shows("#notices", "crashed")
    tab.choose("Estimator", "endless")
    tab.press("Cancel")
    tab.shows("#notices", "Cancelled")
    tab.shows("#headline", "Step 2: C = 12.00 and")
    assert tab.page.get_by_label("Estimator").input_value() == "ones"
    assert len(tab.cells("history", "step")) == 4


def download_and_repeat(tab, folder):
    tab.choose("Perturbation", "delete-edge")
    tab.choose("Estimator", "bdm-sliding")
    graph = aid.read(tab.download("Object", folder), quiet=True)
    assert (graph.size, len(graph.edges()[0])) == (6, 6)
    tab.choose("Node order", "degree")
    rows = csv.DictReader(tab.download("Table", folder).read_text().splitlines())
    values = [float(row["value"]) for row in rows]
    assert sorted(values) == sorted(tab.cells("table", "bdm-sliding"))
    script = tab.download("Script", folder)
    printed = subprocess.check_output([sys.executable, script], text=True, timeout=PATIENCE)
    history, table, _ = (part.splitlines()[1:] for part in printed.split("\n\n"))
    shown = pytest.approx(tab.cells("history", "C bdm-sliding")[:3], rel=1e-12)
    assert [float(line.split("\t")[1]) for line in history] == shown
    assert [float(row["value"]) for row in csv.DictReader(table)] == values


def open_other_inputs(tab):
    tab.unfold("Correct how it was read")
    tab.choose("Edges (--directed)", "directed")
    tab.shows("#reading", "a directed graph")
    tab.unfold("Paste")
    tab.page.get_by_label("Text to read").fill("GATTACA")
    tab.press("Use this text")
    tab.click("C at position 5")
    tab.shows("#headline", "6 symbols")
    tab.unfold("Run an automaton")
    tab.press("Run the rule")
    tab.shows("#reading", "Rule 110")
    tab.click("row 9")
    tab.shows("#headline", "30 x 61")
    tab.page.locator("nav select").first.select_option("A matrix with a flaw")
    tab.click("row 5, column 9")
    tab.shows("#history", "flip row 5, column 9")
    tab.shows("#headline", "Step 1")


def open_from_python_in_a_narrow_window(browser):
    ring = nx.watts_strogatz_graph(24, 6, 0)
    ring.add_edge(3, 15)
    with aid_explore.explore(ring, "delete-edge", browser=False, block=False) as explorer:
        tab = Tab(browser, explorer.address, width=768)
        tab.shows("#notes", "bdm-code-sliding and the structural order, as the audit does")
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 768
        tab.page.get_by_label("Unexpected edges").check()
        tab.page.locator("#findings").get_by_text("3 — 15").click()
        tab.has_selected("marks", ["3 — 15"])
        assert sorted(tab.column("chosen_names", "text")) == ["15", "3"]
        assert set(tab.column("findings", "colour")) == {aid_plot.AUDIT_COLOURS["edges"]}
        assert tab.cells("findings", "bits") == list(aid.audit(ring).columns()["value"][:10])
        assert tab.errors == []
        tab.page.close()


def end_in_the_middle_of_work(tab, server):
    tab.choose("Estimator", "endless")
    tab.page.get_by_role("button", name="Cancel").wait_for()
    workers = psutil.Process(server.pid).children()
    server.send_signal(signal.SIGINT)
    assert server.wait(PATIENCE) == 0
    assert len(workers) == 2 and not any(worker.is_running() for worker in workers)
