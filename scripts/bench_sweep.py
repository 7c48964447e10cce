#!/usr/bin/env python3
"""Times whole commands that search or prove, beside a released program if one is given."""

import statistics
import tempfile
from fractions import Fraction
from pathlib import Path

from bench_common import ROOT, Run, parser, run, verdict

ONE_THREAD = "sweep --threads 1"
TWO_THREADS = "sweep --threads 2"
NEAR_FOUR = "search --speed 3.99"
NO_FORMULAS = "sweep --threads 2 --no-formulas"
THRESHOLD = "threshold --policy pg"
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
# No theorem gives this search an upper bound to stop at, though its ratio is PG's.
WITHOUT_BOUND = "search --speed 2.5 --policy configs/policies/bold-start.toml"
LISTS_OF_RULES = [
    "search --speed 3.5 --policy tests/cases/misses/heavy.toml",
    "search --speed 2.5 --policy tests/cases/misses/doubling.toml",
    "search --speed 2.3 --policy batch",
]
COMMANDS = [
    ONE_THREAD,
    TWO_THREADS,
    NO_FORMULAS,
    "search --speed 2.5",
    NEAR_FOUR,
    THRESHOLD,
    WITHOUT_BOUND,
    "sweep --policy tests/cases/misses/pglist.toml",
    *VARIANTS,
    *LISTS_OF_RULES,
    *FOUR_SIZES,
    *SIX_SIZES,
    EVERY_SWEEP,
    EVERY_NEAR_FOUR,
]


def afresh(program: Path, command: str) -> Run:
    """Runs a command into an empty folder, so that nothing is resumed."""
    with tempfile.TemporaryDirectory() as folder:
        words = [ROOT / word if word.endswith(".toml") else word for word in command.split()]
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
    command_line.add_argument("--released", type=Path, help="an earlier program, to show beside it")
    options = command_line.parse_args()
    programs = [options.program, *([options.released] if options.released else [])]
    runs: dict[tuple[Path, str], list[Run]] = {(p, c): [] for c in COMMANDS for p in programs}
    # The commands take turns, so that a busy spell on the machine slows them all alike.
    for _ in range(options.runs):
        for (program, command), results in runs.items():
            results.append(afresh(program, command))
    walls = {key: statistics.median(r.wall for r in results) for key, results in runs.items()}
    for (program, command), results in runs.items():
        label = command if program == options.program else "    released"
        memory = max(result.megabytes for result in results)
        print(f"{label:64}{walls[program, command]:6.2f} s {memory:5.0f} MB  {outcome(results[0])}")
    wall = {command: walls[options.program, command] for command in COMMANDS}
    gain = wall[ONE_THREAD] / wall[TWO_THREADS]
    print(f"two threads are {gain:.2f} times as fast as one\n")
    met = [
        verdict("the default sweep takes under 5 s", wall[TWO_THREADS] < 5),
        verdict("its points alone take under 3 s", wall[NO_FORMULAS] < 3),
        verdict("a variant takes under 10 s a speed", max(wall[c] for c in VARIANTS) < 10),
        verdict("so does a list of rules", max(wall[c] for c in LISTS_OF_RULES) < 10),
        verdict("four sizes are proved in under 1 s", max(wall[c] for c in FOUR_SIZES) < 1),
        verdict("six sizes are proved in under 10 s", max(wall[c] for c in SIX_SIZES) < 10),
        verdict("two threads are at least 1.8 times as fast as one", gain >= 1.8),
        verdict("speed 3.99 takes under 30 s", wall[NEAR_FOUR] < 30),
        verdict("the sweep for every algorithm takes under 30 s", wall[EVERY_SWEEP] < 30),
        verdict("its speed 3.99 takes under 5 s", wall[EVERY_NEAR_FOUR] < 5),
    ]
    if options.released:
        share = {c: wall[c] / walls[options.released, c] for c in (TWO_THREADS, THRESHOLD)}
        met.append(verdict("the default sweep takes half the time", share[TWO_THREADS] <= 1 / 2))
        met.append(verdict("PG's threshold takes a quarter of it", share[THRESHOLD] <= 1 / 4))
    return 0 if all(met) else 1


if __name__ == "__main__":
    raise SystemExit(main())
