"""What the benchmarks share: running a command, measuring it, and reporting against targets."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Measured:
    """The JSON that a command printed, and what the command used."""

    output: Any
    cpu_seconds: float
    wall_seconds: float


@dataclass(frozen=True)
class Figure:
    """One row of a report. A figure with neither bound has no target."""

    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None

    def is_met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )

    def target(self) -> str:
        if self.at_least is not None:
            return f">= {self.at_least:g}"
        return "" if self.at_most is None else f"<= {self.at_most:g}"


def fail(message: str) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(2)


def require(tool: str, package: str) -> str:
    return shutil.which(tool) or fail(f"{tool} is not on PATH; Debian's package is {package}")


def measure(*command: object) -> Measured:
    """Runs a command that prints JSON and must succeed."""
    words = [str(word) for word in command]
    before, started = os.times(), time.perf_counter()
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    wall, after = time.perf_counter() - started, os.times()
    if done.returncode != 0:
        fail(f"{' '.join(words)} exited with {done.returncode}\n{done.stdout[-2000:]}{done.stderr}")
    cpu = after.children_user + after.children_system
    cpu -= before.children_user + before.children_system
    return Measured(json.loads(done.stdout), cpu, wall)


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--binary", type=Path, help="use this semoracle instead of building one")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument("--report-only", action="store_true", help="exit 0 on a missed target")
    return parser


def binary(options: argparse.Namespace) -> Path:
    if options.binary is not None:
        return Path(options.binary)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "semoracle"


def report(figures: list[Figure], options: argparse.Namespace) -> NoReturn:
    if options.json:
        rows = [asdict(figure) | {"met": figure.is_met()} for figure in figures]
        print(json.dumps({"format": 1, "figures": rows}, indent=2))
    else:
        width = max(len(figure.name) for figure in figures)
        for figure in figures:
            verdict = ("ok" if figure.is_met() else "MISSED") if figure.target() else ""
            row = f"{figure.name:{width}} {figure.value:12,.2f}  {figure.target():8} {verdict}"
            print(row.rstrip())
    sys.exit(0 if options.report_only or all(figure.is_met() for figure in figures) else 1)
