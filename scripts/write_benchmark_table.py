"""Score every estimator, and rewrite the tables of docs/benchmark.md."""

import argparse
import math
import re
from pathlib import Path

import pandas as pd

import aid_benchmark
import aidcore as aid

PAGE = Path(__file__).parent.parent / "docs" / "benchmark.md"
SLOW = "mechanism"
GENERATED = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def cell(row: pd.Series, best: float) -> str:
    if pd.isna(row.score):
        return ""
    text = f"{row.score:.2f}"
    text = f"**{text}**" if text == f"{best:.2f}" else text
    return f"{text} ±{max(row.high - row.score, row.score - row.low) * 100:.0f}"


def markdown(scores: pd.DataFrame) -> str:
    """A column for each task, and a row for each estimator that has a score."""
    by_task = scores.groupby("task", sort=False)
    best, first = by_task.score.max(), by_task.first()
    lines = [["", *(f"`{task}`" for task in best.index)], ["---"] * (len(best) + 1)]
    for estimator, rows in scores.groupby("estimator", sort=False):
        if rows.score.notna().any():
            cells = {it.task: cell(it, best[it.task]) for _, it in rows.iterrows()}
            lines.append([f"`{estimator}`", *(cells.get(task, "") for task in best.index)])
    lines.append(["Usual tool", *(f"{score:.2f}" for score in first.usual_score)])
    return joined(lines)


def joined(lines: list[list[str]]) -> str:
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def tables(scores: pd.DataFrame) -> dict[str, str]:
    """Each table of the page under the name in its marker."""
    parts = scores.task.str.partition(":")
    stems, orders = parts[0], parts[2]
    on_automata = scores.task.isin(["foreign-rows", "flipped-cells", "row-order"])
    best = scores[orders != ""].groupby([orders, stems], sort=False).score.max().unstack(sort=False)
    lines = [["Order", *(f"`{task}`" for task in best)], ["---"] * (best.shape[1] + 1)]
    lines += [[f"`{order}`", *(f"{it:.2f}" for it in row)] for order, row in best.iterrows()]
    return {
        "strings": markdown(scores[(orders == "") & ~on_automata]),
        "automata": markdown(scores[on_automata]),
        "networks": markdown(scores.assign(task=stems)[orders == "structural"]),
        "orders": joined(lines).replace("nan", ""),
    }


def measured(jobs: int) -> pd.DataFrame:
    """Every score, without a time limit. The slow estimator is spared the largest tasks."""
    quick = [name for name in aid.estimators() if name != SLOW]
    plain = [name for name in aid_benchmark.tasks() if ":" not in name and name != "row-order"]
    with aid.progress():
        runs = [
            aid_benchmark.run(quick, budget=math.inf, jobs=jobs),
            aid_benchmark.run(SLOW, tasks=plain, budget=math.inf, jobs=jobs),
        ]
    return pd.concat([each.to_pandas() for each in runs], ignore_index=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--scores", help="take them from this CSV file of `aid benchmark`")
    arguments = parser.parse_args()
    scores = pd.read_csv(arguments.scores) if arguments.scores else measured(arguments.jobs)
    if scores.reason.astype(str).str.contains("budget").any():
        raise SystemExit("Some cells exceeded the budget. Score them with --budget inf.")
    made = tables(scores)
    page = GENERATED.sub(lambda it: f"{it[1]}\n{made[it[2]]}\n{it[3]}", PAGE.read_text("utf-8"))
    PAGE.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
