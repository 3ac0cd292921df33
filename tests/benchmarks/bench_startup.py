"""How long the command takes to start."""

import os
import subprocess
import sys
from functools import partial

from harness import at_most, compared, within


def python(*arguments):
    # An installed package has its bytecode cached.
    cached = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, *arguments]
    return partial(subprocess.run, command, env=cached, capture_output=True, check=True)


def measure():
    found = compared(python("-m", "aidcore", "--help"), python("-c", "import numpy, typer"), 11)
    yield within("`aid --help`", found.ours, 0.3)
    yield at_most("`aid --help`, beside the import of NumPy and typer", found, 1.5, "times as long")
