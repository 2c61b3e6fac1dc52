"""Seeds and runs the fuzz targets with cargo-fuzz, on the stable toolchain."""

import argparse
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

Json = Any

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent

# The longest input of each target, in bytes.
LONGEST = {"claims": 600, "parsers": 600, "rules": 8000}


def ask(semoracle: str, *words: str) -> Json:
    run = subprocess.run([semoracle, *words, "--json"], check=True, capture_output=True)
    return json.loads(run.stdout)


def rule_files() -> list[bytes]:
    """The project's own, each also cut short at a few declarations, as small inputs run quickly."""
    paths = [
        path for folder in ["examples", "oracle"] for path in (PROJECT / folder).rglob("*.sem")
    ]
    files = [path.read_bytes().split(b"\n\n") for path in sorted(paths)]
    texts = {b"\n\n".join(parts[: len(parts) * n // 4]) for parts in files for n in range(1, 5)}
    return sorted(text for text in texts if len(text) <= LONGEST["rules"])


def seeds(semoracle: str, target: str, only_objects: bool) -> list[bytes]:
    if target == "rules":
        return rule_files()
    calculi = [entry["id"] for entry in ask(semoracle, "list", "calculi")["calculi"]]
    calculi = ["objects"] if only_objects else calculi
    if target == "claims":
        return [bytes([n, claim, *range(60)]) for n in range(len(calculi)) for claim in range(120)]
    texts = [
        f"{calculus}\n{entry['program']}"
        for calculus in calculi
        for entry in ask(semoracle, "generate", calculus, "--seed", "1")["programs"]
    ]
    texts += [f"{text}\n~\n{text.partition(chr(10))[2]}" for text in texts[::5]]
    # A witness under a mutant is a small text that its claim can read.
    for entry in ask(semoracle, "mutants", *calculi, "--seed", "1")["mutants"]:
        texts.append(f"{entry['by']}\n{entry['counterexample']['text']}")
    return [text.encode() for text in texts]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(LONGEST))
    parser.add_argument("--binary", default="semoracle", help="the semoracle that makes the seeds")
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--runs", type=int, default=-1, help="stop after this many inputs")
    parser.add_argument("--seed", type=int, default=0, help="0 draws a new one")
    parser.add_argument("--only-objects", action="store_true", help="quicker to build")
    parser.add_argument("--dev", action="store_true", help="quicker to build, slower to run")
    options = parser.parse_args()
    build = ["--no-default-features", "--features", "objects"] if options.only_objects else []
    build += ["--dev"] if options.dev else []
    for target in options.targets:
        corpus = HERE / "corpus" / target
        if not corpus.exists():
            inputs = seeds(options.binary, target, options.only_objects)
            corpus.mkdir(parents=True)
            for number, data in enumerate(inputs):
                (corpus / f"seed-{number}").write_bytes(data)
        # Sanitizers need a nightly compiler, and there is no unsafe code for them to watch.
        command = ["cargo", "fuzz", "run", "--fuzz-dir", str(HERE), "--sanitizer", "none"]
        command += ["--codegen-units", "16", *build, target, "--"]
        command += [f"-max_total_time={options.seconds}", f"-runs={options.runs}"]
        command += [f"-seed={options.seed}", f"-max_len={LONGEST[target]}"]
        command += ["-timeout=60", "-verbosity=0"]
        if subprocess.run([*command, "-print_final_stats=1"], check=False).returncode != 0:
            sys.exit(1)


if __name__ == "__main__":
    main()
