#!/usr/bin/env python3
"""Compares `jamsearch opt` with HiGHS on OR-Library bin-packing instances.

HiGHS (`pip install highspy`) gets the model that `--write-lp` writes, and one thread.
"""

import importlib
import json
import math
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from bench_common import parser, run, verdict


def instances(path: Path, seed: int) -> Iterator[tuple[str, dict[str, object]]]:
    """Each item is a packet at time 0, and there are just enough blocks for their total."""
    words = iter(path.read_text().split())
    for _ in range(int(next(words))):
        name, capacity, items, _best = (next(words) for _ in range(4))
        sizes = [next(words) for _ in range(int(items))]
        random.Random(seed).shuffle(sizes)
        blocks = math.ceil(sum(map(Fraction, sizes)) / Fraction(capacity))
        releases = [{"time": 0, "size": size} for size in sizes]
        faults = [{"from": capacity, "every": capacity, "count": blocks}]
        yield name, {"releases": releases, "faults": faults}


def highs(model: Path, seconds: float) -> tuple[bool, float, float, float]:
    """Whether HiGHS proves an optimum, its best value, its bound, and its CPU time."""
    # Imported by name, since its type annotations are incomplete.
    highspy = importlib.import_module("highspy")
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}
    for option, value in {**options, "time_limit": seconds}.items():
        solver.setOptionValue(option, value)
    if solver.readModel(str(model)) != highspy.HighsStatus.kOk:
        sys.exit(f"HiGHS cannot read {model}")
    start = time.process_time()
    solver.run()
    cpu = time.process_time() - start
    proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    info = solver.getInfo()
    return proved, info.objective_function_value, info.mip_dual_bound, cpu


def main() -> int:
    command_line = parser(__doc__)
    command_line.add_argument("data", type=Path, help="a folder of binpack*.txt files")
    command_line.add_argument("--seconds", type=float, default=10.0, help="for each")
    command_line.add_argument("--seed", type=int, default=1, help="of the shuffle")
    args = command_line.parse_args()
    files = sorted(args.data.glob("binpack*.txt")) or sys.exit("no binpack*.txt there")
    cases = [case for file in files for case in instances(file, args.seed)]
    solved, rival_solved, total, rival_total, slowest = 0, 0, 0.0, 0.0, 0.0
    print(f"{'instance':10}{'optimum':>9}{'CPU s':>8}{'HiGHS':>9}{'CPU s':>8}")
    with tempfile.TemporaryDirectory() as folder:
        file, model = Path(folder) / "instance.json", Path(folder) / "model.lp"
        for name, instance in cases:
            file.write_text(json.dumps(instance))
            flags = ["--time-limit", args.seconds, "--write-lp", model]
            ran = run(args.program, "opt", file, *flags)
            report = ran.report()
            scale = int(report["lp"]["scale"])
            lower, upper = (float(Fraction(report[end])) for end in ["lower", "upper"])
            proved, value, bound, cpu = highs(model, args.seconds)
            value, bound = value / scale, bound / scale
            if value > upper + 1e-4 or bound < lower - 1e-4:
                sys.exit(f"{name}: HiGHS has {value} to {bound}, not {lower} to {upper}")
            ours, theirs = (" " if ok else "?" for ok in [report["optimal"], proved])
            row = f"{lower:8.1f}{ours}{ran.cpu:8.2f}{value:8.1f}{theirs}{cpu:8.2f}"
            print(f"{name:10}{row}", flush=True)
            solved += report["optimal"]
            rival_solved += proved
            total, rival_total = total + ran.cpu, rival_total + cpu
            slowest = max(slowest, ran.wall)
    print("? marks a value that is not proved optimal")
    print(f"jamsearch: {solved} of {len(cases)} in {total:.1f} s of CPU time")
    print(f"HiGHS: {rival_solved} of {len(cases)} in {rival_total:.1f} s of CPU time")
    at_least = "at least " if rival_solved < solved else ""
    print(f"time ratio, HiGHS to jamsearch: {at_least}{rival_total / total:.0f}")
    target = f"each proved optimal in under 10 s (the slowest took {slowest:.2f} s)"
    return 0 if verdict(target, solved == len(cases) and slowest < 10) else 1


if __name__ == "__main__":
    sys.exit(main())
