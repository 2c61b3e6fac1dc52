"""Runs cargo-mutants on a random sample of changes to the machines' rules.

The only test is `semoracle check`. Each paper's calculi are built alone, which is quicker.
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

# The feature of each paper, and its folders.
PAPERS = {
    "objects": ["objects"],
    "marks": ["marks", "sec"],
    "rebind": ["rebind", "marsh", "marsh_io", "update", "modules"],
    "multi": ["multi", "multi_effects"],
    "proxy": ["proxy"],
}

# A changed rule can allocate without end. That must stop its test, and not the machine.
ADDRESS_SPACE = 8 << 30

MUTANTS = ["cargo", "mutants", "--package", "semoracle-machines"]


def rule_files(paper: str) -> list[str]:
    """The files that declare the rules of a machine or a translation."""
    folders = [ROOT / "machines" / "src" / folder for folder in PAPERS[paper]]
    files = sorted(file for folder in folders for file in folder.rglob("*.rs"))
    return [str(file.relative_to(ROOT)) for file in files if "trait Rules" in file.read_text()]


def changes(paper: str) -> list[str]:
    files = [word for file in rule_files(paper) for word in ("--file", file)]
    listed = subprocess.run(
        [*MUTANTS, "--list", *files], cwd=ROOT, check=True, capture_output=True, text=True
    )
    # A change to printing changes no behaviour that a claim is about.
    return [line for line in listed.stdout.splitlines() if "fmt" not in line]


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


def run(paper: str, chosen: list[str], out: Path, in_place: bool) -> dict[str, str]:
    names = [word for name in chosen for word in ("--re", f"^{re.escape(name)}$")]
    cargo = ["--no-default-features", f"--features=semoracle/{paper}", "--test=check_alone"]
    command = [*MUTANTS, *names, "--test-package", "semoracle", "--baseline", "skip"]
    command += ["--timeout", "180", "--output", str(out / paper), "--no-shuffle"]
    command += [f"--cargo-arg={word}" for word in cargo] + (["--in-place"] if in_place else [])
    # Were this to fail, every change would seem caught. cargo-mutants' own baseline builds more.
    subprocess.run(["cargo", "test", "--package", "semoracle", *cargo], cwd=ROOT, check=True)
    (out / paper).mkdir(parents=True, exist_ok=True)
    diff = out / paper / "chosen.diff"
    diff.write_text(touching(chosen))
    subprocess.run([*command, "--in-diff", str(diff)], cwd=ROOT, check=False)
    results = out / paper / "mutants.out"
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
    every = [(paper, name) for paper in PAPERS for name in changes(paper)]
    sample = random.Random(options.seed).sample(every, options.count)
    verdicts: dict[str, str] = {}
    for paper in PAPERS:
        if chosen := [name for of, name in sample if of == paper]:
            verdicts |= run(paper, chosen, options.out, options.in_place)
    missed = [name for name, verdict in verdicts.items() if verdict == "missed"]
    report = {"possible": len(every), **Counter(verdicts.values()), "survivors": missed}
    print(json.dumps(report, indent=2))


if __name__ == "__main__":
    main()
