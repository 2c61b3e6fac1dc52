"""Finds the 18 bugs of the Redex benchmark's stlc and stlc-sub with both tools, side by side."""

import json
import sys
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

from measure import ROOT, Figure, arguments, binary, measure, report, require

Json = Any

DRIVER = ROOT / "ci" / "redex" / "benchmark.rkt"
SIZES = json.loads((ROOT / "examples" / "redex-benchmark" / "sizes.json").read_text())
SEEDS = range(1, 11)
STRATEGIES = ["random", "enumerate", "guided"]


def ours(tool: Path, *flags: str, seeds: range = SEEDS) -> dict[str, list[Json]]:
    """For each bug, its result on each seed. One thread, so seconds are CPU seconds."""
    runs = [measure(tool, "mutants", "--json", "--jobs", 1, "--seed", n, *flags) for n in seeds]
    found = [entry for run in runs for entry in run.output["mutants"]]
    return {bug: [entry for entry in found if entry["id"] == bug] for bug in SIZES}


def redex(bug: str, *flags: object) -> Json:
    model, number = bug.split("/")
    racket = require("racket", "racket")
    return measure(racket, DRIVER, "--model", model, "--bug", number, *flags).output


def redex_best(bug: str, cap: float) -> float | None:
    """The time of Redex's best generator. Each gets no longer than the best before it took."""
    best = None
    for generator in ("typed", "adhoc", "ordered"):
        cell = redex(bug, "--generator", generator, "--cap", min(cap, best or cap))
        if cell["outcome"] == "found":
            # Its clock counts whole milliseconds.
            best = min(best or cap, max(cell["cpu_seconds"], 0.001))
    return best


def seconds(results: list[Json]) -> float:
    return mean(float(result["seconds"]) for result in results)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--cap", type=float, default=20, help="seconds for each Redex generator")
    parser.add_argument("--strategies", action="store_true", help="time each strategy alone too")
    parser.add_argument("--bugs", type=int, default=18, help="give Redex only the first so many")
    options = parser.parse_args()
    require("racket", "racket")
    tool = binary(options, "redex-benchmark")
    found = ours(tool)
    table = sys.stderr if options.json else sys.stdout
    print("bug         Redex, ms  ours, ms  times  nodes  counterexample", file=table)
    ratios, confirmed = [], 0
    for bug, results in list(found.items())[: options.bugs]:
        theirs, witness = redex_best(bug, options.cap), results[0]["counterexample"]["text"]
        confirmed += redex(bug, "--judge", witness)["fails"]
        ratios += [theirs / seconds(results)] if theirs else []
        cells = (f"{1000 * theirs:.0f}", f"{ratios[-1]:.0f}") if theirs else ("not found", "")
        nodes = max(result["size"] for result in results)
        row = f"{bug:10} {cells[0]:>10} {1000 * seconds(results):9.3f} {cells[1]:>6} {nodes:6}"
        print(f"{row}  {witness}", file=table, flush=True)
    print(file=table)
    every = [result for results in found.values() for result in results]
    oversized = sum(result["size"] > SIZES[result["id"]] for result in every)
    figures = [
        Figure("bugs found on every seed", len(every) / len(SEEDS), at_least=18),
        Figure("bugs that Redex finds", len(ratios)),
        Figure("counterexamples that Redex's own models confirm", confirmed, options.bugs),
        Figure("slowest search, ms", 1000 * max(r["seconds"] for r in every), at_most=1000),
        Figure("times Redex, geometric mean", geometric_mean(ratios or [1]), at_least=100),
        Figure("counterexamples larger than Redex's smallest", oversized, at_most=0),
    ]
    for strategy in ["mixed", *STRATEGIES] if options.strategies else []:
        # Enumeration does not reach stlc/4, which has nine nodes, and it ignores the seed.
        bugs = [bug for bug in SIZES if bug != "stlc/4"]
        flags = ["--strategy", strategy, "--cases", "10000000", *bugs]
        alone = ours(tool, *flags, seeds=range(1) if strategy == "enumerate" else SEEDS)
        typical = geometric_mean(seconds(alone[bug]) for bug in bugs)
        figures.append(Figure(f"{strategy}, geometric mean in ms", 1000 * typical))
    report(figures, options)


if __name__ == "__main__":
    main()
