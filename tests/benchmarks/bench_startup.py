"""How long the command takes to start."""

import os
import subprocess
import sys

from harness import median_time, within


def measure():
    command = [sys.executable, "-m", "aidcore", "--help"]
    # An installed package has its bytecode cached.
    cached = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    seconds = median_time(
        lambda: subprocess.run(command, env=cached, capture_output=True, check=True), 10
    )
    yield within("`aid --help`", seconds, 0.3)
