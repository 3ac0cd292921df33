"""From a click in the explorer to the new values on the screen."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import bokeh
import networkx as nx

import aidcore as aid
from harness import Row, within

sys.path.append(str(Path(__file__).parent.parent / "support"))
from exploring import CHROMIUM, Tab, chromium, serving

CLICKS = 7
LIMIT = 0.3

# The clock stops at the frame after the drawing is painted with the step's values.
_START_CLOCK = """(step) => {
    const model = (name) => Bokeh.documents[0].get_model_by_name(name)
    const drawing = Bokeh.index.find_one(model("drawings").children[0])
    const headline = document.getElementById("figures")
    let clicked = (window.seconds = null)
    addEventListener("pointerup", (event) => (clicked = event.timeStamp), {capture: true})
    const painted = () => {
        if (!headline.textContent.startsWith(`Step ${step}:`)) return
        drawing.repainted.disconnect(painted)
        requestAnimationFrame(() => (window.seconds = (performance.now() - clicked) / 1000))
    }
    drawing.repainted.connect(painted)
}"""


def click_times(browser, graph, *options):
    """Knock out the node that is drawn last, and so on top, again and again."""
    with tempfile.TemporaryDirectory() as folder:
        aid.write(aid.Graph(graph), path := Path(folder, "graph.graphml"))
        with serving(path, *options, stderr=subprocess.DEVNULL) as server:
            tab = Tab(browser, server.address)
            for step in range(1, CLICKS + 1):
                tab.page.evaluate(_START_CLOCK, step)
                tab.click(tab.column("marks", "name")[-1])
                yield tab.page.wait_for_function("window.seconds", polling=500).json_value()
            tab.page.close()


def measure():
    if not CHROMIUM:
        yield Row("Explorer, click to new values", "needs Chromium", "300 ms", False)
        return
    with chromium() as browser:
        for nodes, order in ((100, "structural"), (2000, "given")):
            graph = nx.barabasi_albert_graph(nodes, 3, seed=0)
            seconds = statistics.median(click_times(browser, graph, "--order", order))
            size = f"{nodes:,} nodes and {graph.number_of_edges():,} edges"
            setting = f"{size}, order `{order}`, Bokeh {bokeh.__version__}"
            yield within(f"Explorer, click to new values: {setting}", seconds, LIMIT)
