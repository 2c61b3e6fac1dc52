"""What the benchmarks share: running a command, measuring it, and reporting against targets."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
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


def measure(*command: object, status_wanted: int = 0) -> Measured:
    """Runs a command that prints JSON and must exit with that status."""
    words = [str(word) for word in command]
    # Files, because a full pipe would block the child while we wait for it.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.perf_counter()
        child = subprocess.Popen(words, stdout=out, stderr=err)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if child.returncode != status_wanted:
            printed = (out.read()[-2000:] + err.read()).decode(errors="replace")
            fail(f"{' '.join(words)} exited with {child.returncode}\n{printed}")
        return Measured(json.load(out), usage.ru_utime + usage.ru_stime, wall)


def peak_megabytes(*command: object) -> float:
    """Asks GNU time, because wait4 reports Python's own peak for any smaller child."""
    with tempfile.NamedTemporaryFile("r") as record:
        measure(require("time", "time"), "--format=%M", f"--output={record.name}", *command)
        return int(record.read()) * 1024 / 1e6


def cores() -> int:
    return len(os.sched_getaffinity(0))


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--binary", metavar="PATH", help="use this binary instead of building one")
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    parser.add_argument("--report-only", action="store_true", help="exit 0 on a missed target")
    return parser


def binary(options: argparse.Namespace, package: str = "semoracle") -> Path:
    if options.binary is not None:
        return Path(shutil.which(options.binary) or fail(f"cannot run {options.binary}")).resolve()
    build = ["cargo", "build", "--release", "--package", package]
    if subprocess.run(build, cwd=ROOT, check=False).returncode != 0:
        fail("the release build failed")
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / package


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
