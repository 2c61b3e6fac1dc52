"""Measures how many cases a second the protocol of `diff` carries, against a trivial child."""

import shlex
import sys

from measure import Figure, arguments, binary, measure, report

# It gives up on every program, so `diff` goes through all of them, and then exits 1.
CHILD = """
import sys
for line in sys.stdin.buffer:
    id = line.split(b",", 2)[1]
    sys.stdout.buffer.write(b'{%s,"outcome":"unknown"}\\n' % id)
    sys.stdout.buffer.flush()
"""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=int, default=5)
    options = parser.parse_args()
    command = [binary(options), "diff", "objects", "--seed", 1, "--time", options.seconds, "--json"]
    child = shlex.join([sys.executable, "-c", CHILD])
    run = measure(*command, "--external", child, status_wanted=1)
    rate = run.output["unknown"] / run.wall_seconds
    report([Figure("answers a second", rate, at_least=20_000)], options)


if __name__ == "__main__":
    main()
