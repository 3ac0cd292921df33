"""Run the benchmarks, or those of the topics named on the command line, as a Markdown table."""

import importlib
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parent.parent / "support"))
    known = sorted(
        path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*")
    )
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"No benchmark is named {', '.join(unknown)}. Choose from {', '.join(known)}.")
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for topic in sys.argv[1:] or known:
        for row in importlib.import_module(f"bench_{topic}").measure():
            verdict = "yes" if row.met else "**no**"
            print(f"| {row.work} | {row.measured} | {row.target} | {verdict} |", flush=True)
