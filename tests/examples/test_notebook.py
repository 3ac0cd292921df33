"""The example notebook, in a fresh kernel."""

from pathlib import Path

import pytest

nbformat = pytest.importorskip("nbformat", reason="needs the extra dev")
nbclient = pytest.importorskip("nbclient", reason="needs the extra dev")
pytest.importorskip("bokeh", reason="needs the extra explore")

NOTEBOOK = Path(__file__).parents[2] / "examples" / "tour.ipynb"


def test_each_plot_shows_once_and_the_explorer_starts(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(
        notebook, timeout=300, resources={"metadata": {"path": tmp_path}}
    ).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    images = [sum("image/png" in it.get("data", {}) for it in cell.outputs) for cell in cells]
    assert images == [int(".plot(" in cell.source) for cell in cells]
    assert sum(images) == 5
    assert "http://127.0.0.1:" in cells[-2].outputs[0].text
