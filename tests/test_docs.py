"""The code in the manual and the examples runs, and what the manual names exists."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import surface
from aidcore.registry.plugins import registry

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NEED_DATA = {
    "ecoli_study.py": ["ecoli/network_tf_gene_v10.7.txt", "ecoli/ecocyc.gaf.gz"],
    "cell_landscape.py": ["celltypes"],
}


def name(path):
    return path.name


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def run_python(folder, *arguments):
    done = subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=name)
def test_code_runs(page, tmp_path):
    (tmp_path / "page.py").write_text("\n".join(blocks(page, "python")))
    run_python(tmp_path, "page.py")


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")], ids=name)
def test_output_is_real(page, tmp_path):
    (tmp_path / "page.txt").write_text("\n".join(blocks(page, "pycon")), encoding="utf-8")
    run_python(tmp_path, "-m", "doctest", "-o", "NORMALIZE_WHITESPACE", "page.txt")


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=name)
def test_example_runs(script, tmp_path, request):
    paths = [request.getfixturevalue("shared") / it for it in NEED_DATA.get(script.name, [])]
    assert run_python(tmp_path, script, *paths, "--quick").strip()


def test_commands_use_real_flags(run):
    lines = [
        line for page in PAGES for text in blocks(page, "console") for line in text.split("\n")
    ]
    calls = [
        match for line in lines if (match := re.search(r"(?:^\$ |\| )aid ([a-z]+)([^|#]*)", line))
    ]
    assert {call[1] for call in calls} == set(registry().named("command"))
    for call in calls:
        known = re.findall(r"(?<![\w-])--?[a-z][\w-]*", run(call[1], "--help").stdout)
        assert set(re.findall(r" (--?[a-z][\w-]*)", call[2])) <= set(known), call[0]


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings
            ]


def test_every_public_module_is_in_the_reference():
    pages = "".join(page.read_text() for page in (ROOT / "docs" / "reference").glob("*.md"))
    exporting = {it.__name__ for it in surface.public_modules() if getattr(it, "__all__", ())}
    assert exporting <= set(re.findall(r"automodule:: (\S+)", pages))


def test_the_tutorial_builds_the_example_plugin():
    finished = (ROOT / "examples" / "aid-runs" / "aid_runs.py").read_text()
    steps = blocks(ROOT / "docs" / "plugins.md", "python")[1:3]
    assert all(step in finished for step in steps)
