"""Run the examples on a page of the manual, and check the output that the page shows.

The blocks run from top to bottom, in one session and in an empty folder:

- A `python` block must run without an error.
- A `pycon` block is a doctest. `...` in its output stands for any text.
- In a `console` block, a command runs if the page shows its output or if it has `--save`. One
  that reads a file which the page has not made cannot run, and is named on standard error.
  `cat FILE` makes the file, from the lines shown.
"""

import argparse
import contextlib
import doctest
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from types import ModuleType

from typer.testing import CliRunner

from aidcore.cli.main import build_app

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(python|pycon|console)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FILE_NAME = re.compile(r"[\w*/.-]+\.[a-z]\w*")
WRITING_FLAGS = {"--checkpoint", "--output", "-o", "--plot", "--save", "--table"}


def run_command(line: str, shown: str) -> None:
    """Print what a command writes, if the page shows that."""
    program, *words = shlex.split(line, comments=True)
    if program == "cat" and not Path(words[0]).exists():
        Path(words[0]).write_text(shown, encoding="utf-8")
    if program == "python":
        program, words[0] = sys.executable, str(ROOT / words[0])
    read = [word for flag, word in pairwise(["", *words]) if flag not in WRITING_FLAGS]
    if missing := [it for it in read if FILE_NAME.fullmatch(it) and not Path(it).exists()]:
        if shown:
            print(f"Not checked, for lack of {missing[0]}: {line}", file=sys.stderr)
        print(shown, end="")
        return
    if program == "aid":
        done = CliRunner().invoke(build_app(), words, catch_exceptions=False)
        status = done.exit_code
    else:
        done = subprocess.run([program, *words], capture_output=True, text=True)
        status = done.returncode
    if status:
        raise RuntimeError(done.stderr)
    if shown:
        # A page may leave out the notices, or show them above the result.
        notices = [it for it in done.stderr.splitlines() if it in shown.splitlines()]
        print(*notices, done.stdout, sep="\n", end="")


def examples(text: str) -> Iterator[doctest.Example]:
    """A page's blocks as doctests, each with the number of the line on which it ends."""
    for block in BLOCK.finditer(text):
        (language, body), start = block.groups(), text.count("\n", 0, block.start(2))
        if language == "python":
            yield doctest.Example(f"exec({body!r})", "...", lineno=start)
        elif language == "pycon":
            for example in doctest.DocTestParser().get_examples(body):
                example.lineno += start + example.source.count("\n") - 1
                yield example
        else:
            for command in COMMAND.finditer(body):
                line, shown = command.groups()
                if shown or "--save" in line:
                    lineno = start + body.count("\n", 0, command.start())
                    yield doctest.Example(f"run_command({line!r}, {shown!r})", shown, lineno=lineno)


class Updater(doctest.DocTestRunner):
    """Collects the real output where it differs, and reports only errors."""

    def __init__(self, **options: int) -> None:
        super().__init__(**options)
        self.corrections: list[tuple[doctest.Example, str]] = []

    def report_failure(self, out, test, example, got):
        if not example.source.startswith("run_command"):
            got = re.sub(r"^\n", "<BLANKLINE>\n", got, flags=re.MULTILINE)
        self.corrections.append((example, got))

    def corrected(self, text: str) -> str:
        lines = text.splitlines(keepends=True)
        for example, got in reversed(self.corrections):
            start = example.lineno + 1
            lines[start : start + example.want.count("\n")] = [got]
        return "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("page", type=Path)
    parser.add_argument(
        "--update", action="store_true", help="put the real output and figures into the manual"
    )
    arguments = parser.parse_args()
    page = arguments.page.resolve()
    text = page.read_text(encoding="utf-8")
    test = doctest.DocTest([*examples(text)], {}, page.name, str(page), 0, None)
    # The page is the main module, as a reader's session is, so that its classes can be pickled.
    session = sys.modules["__main__"] = ModuleType("__main__")
    test.globs = vars(session)
    test.globs["run_command"] = run_command
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    runner = (Updater if arguments.update else doctest.DocTestRunner)(optionflags=flags)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        failures = runner.run(test).failed
        if isinstance(runner, Updater):
            page.write_text(runner.corrected(text), encoding="utf-8")
            failures -= len(runner.corrections)
            for figure in map(Path, re.findall(r"!\[[^\]]*\]\(([^)]*)\)", text)):
                if Path(figure.name).exists():
                    shutil.copyfile(figure.name, page.parent / figure)
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
