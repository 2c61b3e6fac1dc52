"""Measures the rule file for `objects` against PLT Redex, in one run."""

from pathlib import Path

from measure import ROOT, Figure, arguments, binary, measure, report, require

RULES = ROOT / "examples" / "rules" / "objects.sem"
CLAIM = "objects-rules/theorem-1"
ROUNDS = 3


def check(semoracle: Path) -> list[object]:
    return [semoracle, "check", "--rules", RULES, CLAIM, "--seed", 1, "--json", "--jobs", 1]


def against_redex(semoracle: Path, seconds: int) -> list[Figure]:
    """The two take turns, because a shared machine's speed drifts."""
    racket = require("racket", "racket")
    model = ROOT / "ci" / "redex" / "objects.rkt"
    ours, theirs = [], []
    for seed in range(1, ROUNDS + 1):
        ours.append(measure(*check(semoracle), "--time", seconds))
        theirs.append(measure(racket, model, "--seconds", seconds, "--seed", seed).output)
    claims = [run.output["claims"][0] for run in ours]
    nontrivial = sum(claim["nontrivial"] for claim in claims)
    cases = sum(claim["cases"] for claim in claims)
    rate = nontrivial / sum(run.cpu_seconds for run in ours)
    long_cases = sum(run["cases"] * run["share_with_3_or_more_steps"] for run in theirs)
    redex_rate = long_cases / sum(run["cpu_seconds"] for run in theirs)
    return [
        Figure("nontrivial cases per CPU second", rate),
        Figure("the same for Redex", redex_rate),
        Figure("times Redex", rate / max(redex_rate, 1), at_least=100),
        Figure("mean nodes", claims[0]["mean_size"], at_least=20),
        Figure("the same for Redex", theirs[0]["mean_size"]),
        Figure("percent nontrivial", 100 * nontrivial / cases),
    ]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=int, default=10, help="how long each turn is")
    options = parser.parse_args()
    if options.seconds < 1:
        parser.error("--seconds must be 1 or more")
    # Before the build, so that a missing tool costs no wait.
    require("racket", "racket")
    report(against_redex(binary(options), options.seconds), options)


if __name__ == "__main__":
    main()
