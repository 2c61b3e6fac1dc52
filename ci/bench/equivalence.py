"""Measures how long search takes to find each inequivalence that a paper states."""

from statistics import median

from measure import Figure, arguments, binary, measure, report

SEEDS = range(1, 11)
TARGET_SECONDS = 2

PAIR = (
    "[fst = ς(s) {}, snd = ς(s) {}, swap = ς(s) let x = s.fst in let y = s.snd in"
    " (s.fst ⇐ ς(t) y).snd ⇐ ς(t) x]"
)
LOOP = "[l = ς(s) s.l].l"
TOGGLE = (
    "λf:((unit → unit) → unit) → unit. let x = ref 0 in f (λg:unit → unit. x := 1; g (); x := 0); "
)
TWO_FUNCTIONS = "λf:int → int. λg:int → int → int. "

# A name, the calculus, the two terms, and the kind of context.
PAIRS = [
    (
        "objects 4.3, swap",
        "objects",
        PAIR.format("[]", LOOP) + ".swap",
        PAIR.format(LOOP, "[]"),
        "core",
    ),
    ("objects 4.6, unused clone", "objects", "let y = clone(z) in []", "[]", "functions"),
    (
        "objects 5.1, method order",
        "objects",
        "[l = ς(s) [], m = ς(s) s.m]",
        "[m = ς(s) s.m, l = ς(s) []]",
        "offsets",
    ),
    ("multi 2.3", "multi1", "↑", "λx:ℕ. ↑", "mixed"),
    (
        "multi 6.1, state",
        "multi-effects",
        TWO_FUNCTIONS + "g (f 1) (f 1)",
        TWO_FUNCTIONS + "let y = f 1 in g y y",
        "state",
    ),
    ("multi 6.2, exceptions", "multi-effects", TOGGLE + "!x", TOGGLE + "0", "exceptions"),
    ("multi 6.3, threads", "multi-effects", "λx:ref. x := 1; !x", "λx:ref. x := 1; 1", "threads"),
]


def main() -> None:
    options = arguments(__doc__).parse_args()
    semoracle = binary(options)
    figures = []
    for name, calculus, left, right, kind in PAIRS:
        command = [semoracle, "equiv", calculus, left, right, "--contexts", kind, "--json"]
        runs = [measure(*command, "--seed", seed, status_wanted=1) for seed in SEEDS]
        seconds = median(run.wall_seconds for run in runs)
        figures.append(Figure(f"{name}, seconds", seconds, at_most=TARGET_SECONDS))
    report(figures, options)


if __name__ == "__main__":
    main()
