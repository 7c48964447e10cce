#!/usr/bin/env python3
"""Times whole commands that search or prove, and the default sweep on one and two threads."""

import statistics
import tempfile
from fractions import Fraction
from pathlib import Path

from bench_common import ROOT, Run, parser, run, verdict

ONE_THREAD = "sweep --threads 1"
TWO_THREADS = "sweep --threads 2"
NEAR_FOUR = "search --speed 3.99"
NO_FORMULAS = "sweep --threads 2 --no-formulas"
EVERY_SWEEP = "sweep --policy every"
EVERY_NEAR_FOUR = "search --policy every --speed 3.99"
FOUR_SIZES = [
    "prove --speed 2.5 --sizes 1,4,11,13",
    "prove --speed 1.5 --sizes 7,11,12,13 --policy pg-div",
    "prove --speed 3.5 --sizes 1,7,9,10 --policy laf",
]
SIX_SIZES = [
    "prove --speed 2.5 --sizes 3,7,16,31,36,40",
    "prove --speed 2.5 --sizes 1,2,3,5,8,40",
]
VARIANTS = [
    "search --speed 2.5 --policy configs/policies/strict.toml",
    "search --speed 4.5 --policy configs/policies/eager.toml",
    "search --speed 4.5 --policy laf",
]
COMMANDS = [
    ONE_THREAD,
    TWO_THREADS,
    NO_FORMULAS,
    "search --speed 2.5",
    NEAR_FOUR,
    "threshold --policy pg",
    *VARIANTS,
    *FOUR_SIZES,
    *SIX_SIZES,
    EVERY_SWEEP,
    EVERY_NEAR_FOUR,
]


def afresh(program: Path, command: str) -> Run:
    """Runs a command into an empty folder, so that nothing is resumed."""
    with tempfile.TemporaryDirectory() as folder:
        words = [ROOT / word if word.startswith("configs/") else word for word in command.split()]
        return run(program, *words, "--out", Path(folder) / "out")


def outcome(result: Run) -> str:
    report = result.report()
    if "points" in report:
        return f"{len(report['points'])} points"
    if "threshold" in report:
        return f"speed {float(Fraction(report['threshold']))}"
    if "exact" in report:
        return f"from {report['lower']} to {report['upper']}"
    return f"limit {report['limit']}"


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
        print(f"{command:58}{wall[command]:6.2f} s {memory:5.0f} MB  {found}")
    gain = wall[ONE_THREAD] / wall[TWO_THREADS]
    print(f"two threads are {gain:.2f} times as fast as one\n")
    met = [
        verdict("the default sweep takes under 5 s", wall[TWO_THREADS] < 5),
        verdict("its points alone take under 3 s", wall[NO_FORMULAS] < 3),
        verdict("a variant takes under 10 s a speed", max(wall[c] for c in VARIANTS) < 10),
        verdict("four sizes are proved in under 1 s", max(wall[c] for c in FOUR_SIZES) < 1),
        verdict("six sizes are proved in under 10 s", max(wall[c] for c in SIX_SIZES) < 10),
        verdict("two threads are at least 1.7 times as fast as one", gain >= 1.7),
        verdict("speed 3.99 takes under 30 s", wall[NEAR_FOUR] < 30),
        verdict("the sweep for every algorithm takes under 30 s", wall[EVERY_SWEEP] < 30),
        verdict("its speed 3.99 takes under 5 s", wall[EVERY_NEAR_FOUR] < 5),
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
