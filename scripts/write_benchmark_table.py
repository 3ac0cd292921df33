"""Score every estimator, and rewrite the tables of docs/benchmark.md."""

import argparse
import re
from pathlib import Path

import pandas as pd

import aid_benchmark
import aidcore as aid

PAGE = Path(__file__).parent.parent / "docs" / "benchmark.md"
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
            lines.append(
                [f"`{estimator}`", *(cell(it, best[it.task]) for _, it in rows.iterrows())]
            )
    lines.append(["Usual tool", *(f"{score:.2f}" for score in first.usual_score)])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def tables(scores: pd.DataFrame) -> dict[str, str]:
    """Each table of the page under the name in its marker."""
    stems = scores.task.str.partition(":")
    on_networks = stems[2] != ""
    on_automata = scores.task.isin(["foreign-rows", "flipped-cells", "row-order"])
    found = {
        "strings": markdown(scores[~on_networks & ~on_automata]),
        "automata": markdown(scores[on_automata]),
    }
    by_order = scores.assign(task=stems[2])[on_networks].groupby(stems[0], sort=False)
    return found | {stem.partition("-")[0]: markdown(rows) for stem, rows in by_order}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--scores", help="take them from this CSV file of `aid benchmark`")
    arguments = parser.parse_args()
    if arguments.scores:
        scores = pd.read_csv(arguments.scores)
    else:
        with aid.progress():
            scores = aid_benchmark.run(jobs=arguments.jobs).to_pandas()
    if (late := scores.reason.str.contains("budget", na=False)).any():
        raise SystemExit(f"{late.sum()} cells exceeded the budget. Run it on an idle computer.")
    made = tables(scores)
    page = GENERATED.sub(lambda it: f"{it[1]}\n{made[it[2]]}\n{it[3]}", PAGE.read_text("utf-8"))
    PAGE.write_text(page, "utf-8")


if __name__ == "__main__":
    main()
