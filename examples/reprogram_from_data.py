"""From noisy runs to an intervention: infer a model, search it, and check on the true model.

With --save FOLDER it only writes true.bnet and runs.csv, for the commands of docs/reprogramming.md.
"""

import argparse
import csv
from pathlib import Path

import numpy as np

import aidcore as aid
from aid_boolean import BooleanNetwork, reprogram

# An invented cell. It dies only if stress lasts while no survival signal keeps itself going.
CELL = """targets, factors
Stress, Stress | Damage & Growth
Damage, Stress & !Repair
Sensor, Damage | Sensor & Stress
Repair, Sensor & Survival
Survival, Growth | Survival & !Killer
Growth, Receptor & !Arrest
Receptor, Receptor | Survival
Arrest, Sensor & !Blocker
Blocker, Survival | Growth
Killer, Arrest & Damage
Caspase, Killer & !Blocker
Death, Caspase
"""
TARGET, AVOID = {"Death": 1}, ["Death", "Caspase"]
RUNS, STATES, MISREAD = 100, 8, 0.05


def noisy_runs(model, generator):
    for start in generator.integers(2, size=(RUNS, len(model.nodes))):
        cells = model.run(start, steps=STATES - 1).cells()
        yield cells ^ (generator.random(cells.shape) < MISREAD)


def save(folder, model, runs):
    folder.mkdir(parents=True, exist_ok=True)
    model.write(folder / "true.bnet")
    with open(folder / "runs.csv", "w", newline="") as stream:
        rows = ([number, *state] for number, run in enumerate(runs, 1) for state in run.tolist())
        csv.writer(stream).writerows([["run", *model.nodes], *rows])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="only write the two files")
    parser.add_argument("--quick", action="store_true", help="check only the best set")
    arguments = parser.parse_args()
    true = BooleanNetwork.parse(CELL)
    runs = list(noisy_runs(true, np.random.default_rng(0)))
    if arguments.save:
        save(arguments.save, true, runs)
        return
    labelled = [aid.SpaceTime(run, column_labels=true.nodes) for run in runs]
    inferred = aid.explain(labelled, mechanism="network").model
    found = reprogram(inferred, TARGET, avoid=AVOID, most=2).columns()
    print("The share of starts that end in death, with these nodes held:")
    print(f"{'':24}{'inferred':>10}{'true':>10}")
    rows = list(zip(found["hold"], found["share"], strict=True))[: 1 if arguments.quick else 5]
    for hold, share in [*rows, ("", reprogram(inferred, TARGET, most=0).baseline)]:
        really = reprogram(true, TARGET, given=hold, most=0).baseline
        print(f"{hold or 'none':24}{share:10.2f}{really:10.2f}")


if __name__ == "__main__":
    main()
