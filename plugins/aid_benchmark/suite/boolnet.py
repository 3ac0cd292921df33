"""The peer for inferring Boolean networks: BoolNet, an R package that need not be installed.

Müssel, Hopfensitz and Kestler (2010), BoolNet: an R package for generation, reconstruction and
analysis of Boolean networks, Bioinformatics 26, 1378-1380.
"""

import shutil
import subprocess
from functools import cache
from itertools import product

from aid_boolean import BooleanNetwork
from aidcore import MissingExtraError
from aidcore.extend import Array

# It prints a line for each gene: the first solution's truth table, and then its inputs from 1.
_SCRIPT = """
numbers <- scan(file("stdin"), quiet = TRUE)
cells <- array(numbers[-(1:4)], numbers[2:4])
runs <- lapply(seq_len(dim(cells)[3]), function(run) cells[, , run])
found <- BoolNet::reconstructNetwork(runs, method = "bestfit", maxK = numbers[1])
show <- function(it) cat(paste(pmax(it$func, 0), collapse = ""), it$input, "\\n")
for (gene in found$interactions) show(gene[[1]])
"""


@cache
def is_installed() -> bool:
    if shutil.which("Rscript") is None:
        return False
    return not subprocess.run(["Rscript", "-e", "library(BoolNet)"], capture_output=True).returncode


def best_fit(runs: Array, most_inputs: int) -> BooleanNetwork:
    """The network that BoolNet fits to runs by times by variables. Open entries become 0."""
    if not is_installed():
        raise MissingExtraError("This needs R with the package BoolNet (Debian: r-cran-boolnet).")
    numbers = [most_inputs, *runs.shape[::-1], *runs.ravel().tolist()]
    printed = subprocess.run(
        ["Rscript", "-e", _SCRIPT.strip().replace("\n", ";")],
        input=" ".join(map(str, numbers)),
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    rules = (_formula(*line.split()) for line in printed.splitlines())
    return BooleanNetwork.parse("\n".join(f"x{at}, {rule}" for at, rule in enumerate(rules)))


def _formula(table: str, *inputs: str) -> str:
    """A truth table, whose first input is the highest digit, as an OR of ANDs."""
    if len(set(table)) == 1:
        return table[0]
    cases = product(*((f"!x{int(each) - 1}", f"x{int(each) - 1}") for each in inputs))
    return " | ".join(
        f"({' & '.join(it)})" for it, on in zip(cases, table, strict=True) if on == "1"
    )
