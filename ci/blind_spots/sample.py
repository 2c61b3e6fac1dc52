"""Runs cargo-mutants on a random sample of changes to all of the machines' code.

That is each calculus's syntax, parser, printer, typing and machines, and the kernel that they
share. The only tests are `semoracle replay` and `semoracle check`. A change to one paper is built
with that paper alone, which is quicker.
"""

import argparse
import json
import random
import re
import resource
import subprocess
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

KERNEL = "kernel"

# Each paper under the name of its feature, and the kernel, with their folders in machines/.
PARTS = {
    "objects": ["src/objects"],
    "marks": ["src/marks", "src/sec"],
    "rebind": ["src/rebind", "src/marsh", "src/marsh_io", "src/update", "src/modules"],
    "multi": ["src/multi", "src/multi_effects"],
    "proxy": ["src/proxy"],
    KERNEL: ["kernel/src"],
}

# A changed rule can allocate without end. That must stop its test, and not the machine.
ADDRESS_SPACE = 8 << 30


def cargo_mutants(part: str) -> list[str]:
    package = "semoracle-kernel" if part == KERNEL else "semoracle-machines"
    return ["cargo", "mutants", "--package", package]


def changes(part: str) -> list[str]:
    """Planted bugs are left out, as a correct run never reaches them."""
    files = [word for folder in PARTS[part] for word in ("--file", f"machines/{folder}/**/*.rs")]
    planted = ["--exclude", "**/mutants.rs", "--exclude", "**/mutants/*.rs"]
    command = [*cargo_mutants(part), "--list", *files, *planted]
    listed = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True)
    return listed.stdout.splitlines()


def touching(chosen: list[str]) -> str:
    """A diff of the chosen lines, because `--re` alone lets every "delete field" change through."""
    lines: dict[str, set[int]] = {}
    for file, line, _ in (name.split(":", 2) for name in chosen):
        lines.setdefault(file, set()).add(int(line))
    diff = ""
    for file, numbers in lines.items():
        text = (ROOT / file).read_text().splitlines()
        diff += f"--- a/{file}\n+++ b/{file}\n"
        diff += "".join(f"@@ -{n},1 +{n},1 @@\n-\n+{text[n - 1]}\n" for n in sorted(numbers))
    return diff


def run(part: str, chosen: list[str], out: Path, in_place: bool) -> dict[str, str]:
    names = [word for name in chosen for word in ("--re", f"^{re.escape(name)}$")]
    feature = "default" if part == KERNEL else part
    cargo = ["--no-default-features", f"--features=semoracle/{feature}", "--test=check_alone"]
    command = [*cargo_mutants(part), *names, "--test-package", "semoracle", "--baseline", "skip"]
    command += ["--timeout", "240", "--output", str(out / part), "--no-shuffle"]
    command += [f"--cargo-arg={word}" for word in cargo] + (["--in-place"] if in_place else [])
    # Were this to fail, every change would seem caught. cargo-mutants' own baseline builds more.
    subprocess.run(["cargo", "test", "--package", "semoracle", *cargo], cwd=ROOT, check=True)
    (out / part).mkdir(parents=True, exist_ok=True)
    diff = out / part / "chosen.diff"
    diff.write_text(touching(chosen))
    subprocess.run([*command, "--in-diff", str(diff)], cwd=ROOT, check=False)
    results = out / part / "mutants.out"
    return {
        name: verdict
        for verdict in ("caught", "timeout", "missed", "unviable")
        for name in (results / f"{verdict}.txt").read_text().splitlines()
        if name in chosen
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, default=120, help="about half will not compile")
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "blind-spots")
    parser.add_argument("--in-place", action="store_true", help="edit this tree, not a copy")
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    every = [(part, name) for part in PARTS for name in changes(part)]
    sample = random.Random(options.seed).sample(every, options.count)
    verdicts: dict[str, str] = {}
    for part in PARTS:
        if chosen := [name for of, name in sample if of == part]:
            verdicts |= run(part, chosen, options.out, options.in_place)
    missed = [name for name, verdict in verdicts.items() if verdict == "missed"]
    report = {"possible": len(every), **Counter(verdicts.values()), "survivors": missed}
    print(json.dumps(report, indent=2))


if __name__ == "__main__":
    main()
