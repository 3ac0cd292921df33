"""The studies of real networks, which need the folder that `make replication` takes."""

import os
import subprocess
import sys
from pathlib import Path

import aidcore as aid
from harness import median_time, within


def measure():
    data = Path(os.environ.get("DATA", "../shared/data"))
    if not data.is_dir():
        print(f"The biology benchmarks are left out: there is no folder {data}.", file=sys.stderr)
        return
    ecoli = aid.read(min(data.glob("ecoli/network_tf_gene*")), directed=True, quiet=True)
    seconds = median_time(lambda: aid.spectrum(ecoli, relabelings=200, jobs=2))
    yield within("200 numberings of the E. coli network, two cores", seconds, 5)
    words = ["landscape", data / "celltypes", "--directed", "--columns", "2,1"]
    command = [sys.executable, "-m", "aidcore", *words]
    seconds = median_time(lambda: subprocess.run(command, capture_output=True, check=True))
    yield within("`aid landscape` of 41 cell types, reading included", seconds, 10)
