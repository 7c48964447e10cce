#!/usr/bin/env python3
"""Times whole search commands, and the default sweep on one and two threads."""

import statistics
import tempfile
from fractions import Fraction
from pathlib import Path

from bench_common import Run, parser, run, verdict

ONE_THREAD = "sweep --threads 1"
TWO_THREADS = "sweep --threads 2"
NEAR_FOUR = "search --speed 3.99"
COMMANDS = [
    ONE_THREAD,
    TWO_THREADS,
    "search --speed 2.5",
    "search --speed 3.5",
    "search --speed 3.9",
    NEAR_FOUR,
    "threshold --policy pg",
    "threshold --policy pg --sizes divisible",
    "threshold --policy pg-div --sizes divisible",
]


def afresh(program: Path, command: str) -> Run:
    """Runs a command into an empty folder, so that nothing is resumed."""
    with tempfile.TemporaryDirectory() as folder:
        return run(program, *command.split(), "--out", Path(folder) / "out")


def outcome(result: Run) -> str:
    report = result.report()
    if "points" in report:
        return f"{len(report['points'])} points"
    if "threshold" in report:
        return f"speed {float(Fraction(report['threshold']))}"
    return f"ratio {float(Fraction(report['ratio'])):.7f}"


def main() -> int:
    command_line = parser(__doc__)
    command_line.add_argument("--runs", type=int, default=5, help="runs of each command")
    options = command_line.parse_args()
    # The commands take turns, so that a busy spell on the machine slows them all alike.
    rounds = [{c: afresh(options.program, c) for c in COMMANDS} for _ in range(options.runs)]
    wall = {c: statistics.median(results[c].wall for results in rounds) for c in COMMANDS}
    for command in COMMANDS:
        memory = max(results[command].megabytes for results in rounds)
        found = outcome(rounds[0][command])
        print(f"{command:45}{wall[command]:6.2f} s {memory:5.0f} MB  {found}")
    gain = wall[ONE_THREAD] / wall[TWO_THREADS]
    print(f"two threads are {gain:.2f} times as fast as one\n")
    met = [
        verdict("the default sweep takes at most 3 s", wall[TWO_THREADS] <= 3),
        verdict("two threads are at least 1.7 times as fast as one", gain >= 1.7),
        verdict("speed 3.99 takes under 30 s", wall[NEAR_FOUR] < 30),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
