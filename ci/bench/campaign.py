"""Measures whether a campaign's memory and folder stay flat over a long run."""

import subprocess
import tempfile
import time
from pathlib import Path

from measure import Figure, arguments, binary, fail, report


def resident_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) * 1024 / 1e6


def folder_megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*.json")) / 1e6


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=int, default=600)
    parser.add_argument("--dir", type=Path, help="keep the campaign in this folder")
    parser.add_argument("--rules", type=Path, help="a rule file, in place of the built-in calculi")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.dir or Path(scratch)
        command = [binary(options), "campaign", "--dir", folder, "--time", str(options.seconds + 2)]
        command += [options.rules] if options.rules else []
        memory, sizes = [], []
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
            for _ in range(100):
                time.sleep(options.seconds / 100)
                if child.poll() is not None:
                    fail(f"the campaign ended early, with status {child.returncode}")
                memory.append(resident_megabytes(child.pid))
                sizes.append(folder_megabytes(folder))
    growth = max(memory[75:]) / max(memory[25:50])
    figures = [
        Figure("resident memory, MB", max(memory)),
        Figure("memory in the last quarter over the second", growth, at_most=1.2),
        Figure("folder, MB", sizes[-1]),
        Figure("folder at the end over halfway", sizes[-1] / sizes[49], at_most=1.2),
        Figure("exit status", child.returncode, at_most=0),
    ]
    report(figures, options)


if __name__ == "__main__":
    main()
