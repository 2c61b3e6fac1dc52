"""Gives every command wide, deep and shared programs of every calculus, small and ten times larger.

Each run has 4 GB of address space. It must end with a documented status, and the larger may cost
only so much more than the smaller.
"""

import os
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import Figure, arguments, binary, measure, report
from shapes import SHAPES

ADDRESS_SPACE = 4_000_000 * 1024
CPU_SECONDS = 30

# The most bytes that Linux lets one argument have.
LONGEST_ARGUMENT = 128 * 1024 - 1

# Ten times the size may cost this many times as much. Less than a floor is mostly starting up.
GROWTH = 30
FLOOR_SECONDS = 0.1
FLOOR_MEGABYTES = 40

# A child that gives up on every program.
IGNORANT = """read -r request; echo '{"id": 1, "outcome": "unknown"}'"""


@dataclass(frozen=True)
class Cost:
    is_clean: bool
    seconds: float
    megabytes: float


def limit() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def cost(command: list[str]) -> Cost:
    with tempfile.TemporaryFile() as errors:
        child = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=errors, preexec_fn=limit
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        is_clean = child.returncode in range(4) and b"panicked" not in errors.read()
    return Cost(is_clean, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def commands(calculus: str, claim: str | None, text: str, file: Path) -> dict[str, list[str]]:
    """By name. A command that takes its program as an argument gets only those that fit."""
    file.write_text(text)
    run = ["run", calculus, str(file)]
    every = {"run": run, "run --trace": [*run, "--trace"], "run --dot": [*run, "--dot"]}
    if calculus == "sec":
        every["run --space"] = [*run, "--space"]
    if calculus == "marks":
        every["step"] = ["step", str(file)]
    if len(text.encode()) <= LONGEST_ARGUMENT:
        every["equiv"] = ["equiv", calculus, "--time", "0.1s", "--jobs", "1", "--", text, text]
        every["diff"] = ["diff", calculus, "--external", IGNORANT, "-e", text]
        if claim is not None:
            every["replay"] = ["replay", "--claim", claim, "-e", text]
    return every


def agreement_claim(semoracle: Path, calculus: str) -> str | None:
    results = measure(semoracle, "check", calculus, "--cases", 0, "--json", status_wanted=1)
    ids: list[str] = [claim["id"] for claim in results.output["claims"]]
    return next((id for id in ids if "-agree" in id), None)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("calculi", nargs="*", default=list(SHAPES))
    parser.add_argument("--size", type=int, default=2_000, help="nodes of the smaller program")
    options = parser.parse_args()
    semoracle = binary(options)
    table = sys.stderr if options.json else sys.stdout
    pairs: list[tuple[Cost, Cost]] = []
    unclean = too_steep = 0
    with tempfile.TemporaryDirectory() as folder:
        for calculus in options.calculi:
            claim = agreement_claim(semoracle, calculus)
            for shape, program in SHAPES[calculus].items():
                small, large = (
                    commands(calculus, claim, program(size), Path(folder) / str(size))
                    for size in (options.size, 10 * options.size)
                )
                for name in small:
                    before = cost([str(semoracle), *small[name]])
                    after = cost([str(semoracle), *large[name]]) if name in large else before
                    pairs.append((before, after))
                    is_clean = before.is_clean and after.is_clean
                    is_steep = after.seconds > GROWTH * max(
                        before.seconds, FLOOR_SECONDS
                    ) or after.megabytes > GROWTH * max(before.megabytes, FLOOR_MEGABYTES)
                    unclean += not is_clean
                    too_steep += is_steep
                    if is_steep or not is_clean:
                        print(f"{calculus} {shape}, {name}: {before}, then {after}", file=table)
    figures = [
        Figure("commands, shapes and calculi", len(pairs)),
        Figure("that abort, or pass a limit of the system", unclean, at_most=0),
        Figure(
            f"that cost over {GROWTH} times as much at ten times the size", too_steep, at_most=0
        ),
        Figure("slowest run, CPU seconds", max(after.seconds for _, after in pairs)),
        Figure("largest run, MB", max(after.megabytes for _, after in pairs)),
    ]
    report(figures, options)


if __name__ == "__main__":
    main()
