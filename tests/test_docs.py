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
RUN_PAGE = ROOT / "scripts" / "run_page.py"
# What any programmer knows, and names that only look like abbreviations.
KNOWN_CAPITALS = re.compile(
    "AND|OR|NOT|XOR|ARM|ASCII|CPU|DNA|GB|MB|NA|SHA|URL|US|UTF"
    "|CSV|TSV|HTML|JSON|XML|EPS|JPEG|PDF|PNG|SVG|TIFF|WAV"
    "|AEON|BNS|CANA|DEFLATE|GCC|GNU|MATLAB|MIT|MNE|README"
)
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


def has_examples(page):
    shown = re.search(r"^(?!\$ ).", "".join(blocks(page, "console")), re.MULTILINE)
    return shown or blocks(page, "python") or blocks(page, "pycon")


@pytest.mark.parametrize("page", [page for page in PAGES if has_examples(page)], ids=name)
def test_examples_run_and_their_output_is_real(page, tmp_path):
    run_python(tmp_path, RUN_PAGE, page)


def test_wrong_output_is_caught_and_can_be_updated(tmp_path):
    true = (
        "```pycon\n>>> 1 + 1\n2\n```\n"
        "```console\n$ cat x.txt\n0101\n$ aid spectrum x.txt -e entropy -f csv --top 1\n{}```\n"
    )
    page = tmp_path / "page.md"
    page.write_text(true.format("wrong\n").replace("\n2\n", "\n3\n"))
    done = subprocess.run([sys.executable, RUN_PAGE, page], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stdout.count("Failed example") == 2
    run_python(tmp_path, RUN_PAGE, page, "--update")
    assert page.read_text().startswith(true.partition("{}")[0] + "element,value,")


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


def unexplained_abbreviations(text):
    """Those whose first use in a sentence or table is neither spelled out nor a glossary link."""
    prose = re.sub(
        r"^```.*?^```|`[^`]*`|^#+ [^\n]*|\(LICENSE\)", "", text, flags=re.DOTALL | re.MULTILINE
    )
    first_uses = {}
    for use in re.finditer(r"(?<![\w/#.])[A-Z]{2,}\d*(?=s?\b)", prose):
        first_uses.setdefault(use[0], use)

    def explained(use):
        before, after = prose[: use.start()], prose[use.end() :]
        return (
            re.search(r"[\w)]\s\([\[*]*$", before)  # Block Decomposition Method (BDM)
            or re.match(r"s?\**\s\([A-Za-z-]+\s", after)  # BDM (the Block Decomposition Method)
            or re.match(r"[^\[\]]*\]\((docs/)?glossary\.md", after)
        )

    return [
        it for it, use in first_uses.items() if not (KNOWN_CAPITALS.fullmatch(it) or explained(use))
    ]


def test_finds_unexplained_abbreviations():
    text = "BDM, `CTW`, a graph (MAR) and [MILS](glossary.md#mils), as CSV. A method (BDM). AUCs."
    assert unexplained_abbreviations(text) == ["BDM", "AUC"]


@pytest.mark.parametrize("page", [page for page in PAGES if page.stem != "glossary"], ids=name)
def test_abbreviations_are_explained(page):
    assert not unexplained_abbreviations(page.read_text())


def test_every_public_module_is_in_the_reference():
    pages = "".join(page.read_text() for page in (ROOT / "docs" / "reference").glob("*.md"))
    exporting = {it.__name__ for it in surface.public_modules() if getattr(it, "__all__", ())}
    assert exporting <= set(re.findall(r"automodule:: (\S+)", pages))


def test_the_tutorial_builds_the_example_plugin():
    finished = (ROOT / "examples" / "aid-runs" / "aid_runs.py").read_text()
    steps = blocks(ROOT / "docs" / "plugins.md", "python")[1:3]
    assert all(step in finished for step in steps)


def run_on_another_file(tutorial, example, path, folder):
    """Run a tutorial with the reader's file in place of its own. Only an error fails."""
    text = (ROOT / "docs" / tutorial).read_text()
    assert f'aid.read("{example}"' in text
    (folder / tutorial).write_text(text.replace(f'aid.read("{example}"', f'aid.read("{path}"'))
    run_python(folder, RUN_PAGE, tutorial, "--update")
    assert (folder / tutorial).read_text().replace(str(path), example) != text


def test_the_network_tutorial_runs_on_another_network(shared, tmp_path):
    path = shared / "networks" / "s208_st.txt"
    run_on_another_file("tutorial-network.md", "novel.graphml", path, tmp_path)


def test_the_signal_tutorial_runs_on_other_recordings(shared, tmp_path):
    path = shared / "dream4" / "size100_1_timeseries.tsv"
    own = (
        "```python\n"
        f"table = pd.read_table({str(path)!r}).iloc[:, :4]\n"
        "epochs = table.to_numpy().reshape(10, 21, 4).transpose(0, 2, 1)\n"
        "channels, closed = list(table), np.arange(10) < 5\n"
        "```\n"
    )
    before, place, after = (ROOT / "docs" / "tutorial-signals.md").read_text().partition("For your")
    (page := tmp_path / "page.md").write_text(before + own + place + after)
    run_python(tmp_path, RUN_PAGE, page, "--update")
    assert "(10, 4)" in page.read_text()


def test_the_estimator_tutorial_runs_on_another_sequence(tmp_path):
    (tmp_path / "gene.fasta").write_text(">gene\nGATTACACATTAGGCTTAACGT\n")
    run_on_another_file("tutorial-estimators.md", "sequence.txt", tmp_path / "gene.fasta", tmp_path)
