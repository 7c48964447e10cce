#!/usr/bin/env python3
"""Times the bounds for the best algorithm, with coins and without, the checks included."""

import tempfile
from fractions import Fraction
from pathlib import Path

from bench_common import parser, run, verdict

EVERY = "prove --policy every --speed"
RANDOMISED = "search --policy randomised --speed"
# What is timed, the seconds that it may take, and its commands.
TARGETS = [
    (
        "both sides on four sizes up to 20",
        1,
        [
            f"{EVERY} 1.5 --sizes 3,7,11,20",
            f"{EVERY} 2.1 --sizes 2,5,13,19",
            f"{EVERY} 1.3 --sizes 9,14,17,20",
        ],
    ),
    (
        "both sides on six sizes up to 20",
        10,
        [f"{EVERY} 1.2 --sizes 3,5,9,15,19,20", f"{EVERY} 1.9 --sizes 2,3,7,11,16,20"],
    ),
    ("both sides on all sizes", 10, [f"{EVERY} {speed}" for speed in (1.75, 2.5, 3, 3.9)]),
    (
        "coins on a list of up to six sizes",
        2,
        [f"{RANDOMISED} 1 --sizes 1,2,4,8,16,32", f"{RANDOMISED} 1.3 --sizes 3,7,11,20"],
    ),
    ("coins on all sizes", 20, [f"{RANDOMISED} {speed}" for speed in (1, 1.5, 2, 2.15, 3)]),
]


def timed(program: Path, command: str) -> float:
    """Runs a command, prints its line, and returns its seconds."""
    with tempfile.TemporaryDirectory() as folder:
        result = run(program, *command.split(), "--out", Path(folder) / "out.json")
    report = result.report()
    lower, upper = (float(Fraction(report[side])) for side in ("ratio", "upper"))
    sides = f"from {lower:.7f} to {upper:.7f}"
    print(f"{command:64}{result.wall:6.2f} s {result.megabytes:5.0f} MB  {sides}")
    return result.wall


def main() -> int:
    program = parser(__doc__).parse_args().program
    met = []
    for what, seconds, commands in TARGETS:
        slowest = max(timed(program, command) for command in commands)
        met.append(verdict(f"{what}: under {seconds} s", slowest < seconds))
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
