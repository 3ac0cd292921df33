"""The Turing-machine enumerator. scripts/check_five_states.py times five states."""

from aid_ctm.machines import enumerate_machines
from harness import median_time, within


def measure():
    seconds = median_time(lambda: enumerate_machines(4, jobs=1).columns())
    yield within("CTM of all 4-state machines, one core", seconds, 1)
