"""Measures speed against PLT Redex, scaling over threads, and memory, all in one run."""

from pathlib import Path

from measure import (
    ROOT,
    Figure,
    Measured,
    arguments,
    binary,
    cores,
    measure,
    peak_megabytes,
    report,
    require,
)

HEADLINE = "objects/theorem-1"

# The least case rate of a calculus's agreement claim, as a share of the headline claim's.
RATE_TARGETS = {"marks": 0.2, "sec": 0.2}


def check(semoracle: Path, claim: str, *flags: object) -> Measured:
    run = measure(semoracle, "check", claim, "--seed", 1, "--json", *flags)
    return Measured(run.output["claims"][0], run.cpu_seconds, run.wall_seconds)


def against_redex(ours: Measured, seconds: int) -> list[Figure]:
    model = ROOT / "ci" / "redex" / "objects.rkt"
    redex = measure(require("racket", "racket"), model, "--seconds", seconds, "--seed", 1).output
    theirs = redex["cases_per_second"] * redex["share_with_3_or_more_steps"]
    rate = ours.output["nontrivial"] / ours.cpu_seconds
    share = ours.output["nontrivial"] / ours.output["cases"]
    return [
        Figure("nontrivial cases per CPU second", rate),
        Figure("the same for Redex", theirs),
        Figure("times Redex", rate / max(theirs, 1), at_least=700),
        Figure("mean nodes", ours.output["mean_size"], at_least=20),
        Figure("percent nontrivial", 100 * share, at_least=70),
    ]


def scaling(semoracle: Path, cases: int) -> Figure:
    """The best of three interleaved runs each, because noise only ever slows a run."""
    if cores() < 2:
        return Figure("cores (too few to compare two threads with one)", cores())
    rounds = [
        [check(semoracle, HEADLINE, "--cases", cases, "--jobs", n).wall_seconds for n in (1, 2)]
        for _ in range(3)
    ]
    one, two = (min(times) for times in zip(*rounds, strict=True))
    return Figure("two threads over one", one / two, at_least=1.8)


def memory(semoracle: Path, cases: int) -> list[Figure]:
    command = [semoracle, "check", HEADLINE, "--seed", 1, "--json", "--jobs", 2, "--cases"]
    short, long = (peak_megabytes(*command, cases // 20 * times) for times in (1, 20))
    return [
        Figure("peak memory, MB", long, at_most=100),
        Figure("peak memory at 20 times the cases over 1", long / short, at_most=1.1),
    ]


def case_rate(semoracle: Path, claim: str, seconds: float) -> float:
    run = check(semoracle, claim, "--time", seconds, "--jobs", 1)
    return float(run.output["cases"] / run.cpu_seconds)


def other_calculi(semoracle: Path, seconds: float) -> list[Figure]:
    """The headline claim runs again beside each, because a shared machine's speed drifts."""
    claims = measure(semoracle, "list", "claims", "--json").output["claims"]
    figures = []
    for claim in (claim["id"] for claim in claims):
        calculus, _, name = claim.partition("/")
        if name != "machines-agree" or HEADLINE.startswith(f"{calculus}/"):
            continue
        ratio = case_rate(semoracle, claim, seconds) / case_rate(semoracle, HEADLINE, seconds)
        target = RATE_TARGETS.get(calculus)
        figures.append(Figure(f"{claim}, share of that case rate", ratio, at_least=target))
    return figures


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=int, default=10, help="how long each tool searches")
    options = parser.parse_args()
    if options.seconds < 1:
        parser.error("--seconds must be 1 or more")
    # Before the build, so that a missing tool costs no wait.
    require("racket", "racket")
    require("time", "time")
    semoracle = binary(options)
    headline = check(semoracle, HEADLINE, "--time", options.seconds, "--jobs", 1)
    cases = headline.output["cases"]
    figures = against_redex(headline, options.seconds)
    figures += [scaling(semoracle, cases // 4), *memory(semoracle, cases)]
    report(figures + other_calculi(semoracle, options.seconds / 5), options)


if __name__ == "__main__":
    main()
