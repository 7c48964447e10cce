#!/usr/bin/env python3
"""Measures `jamsearch opt` on a million equal blocks, and on 10,000 different ones."""

import json
import math
import random
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from bench_common import parser, run, verdict

Instance = dict[str, object]
Sizes = Callable[[random.Random], float]

BLOCKS = 10_000
# A name, how a size is drawn, the range of block lengths, and the most packets in a release.
SHAPES: list[tuple[str, Sizes, tuple[int, int], int]] = [
    ("5 sizes", lambda r: r.choice([7, 11, 18, 29, 47]), (10, 100), 4),
    ("5 fractional sizes", lambda r: r.choice([1.37, 2.9, 3.141, 5, 8.25]), (2, 12), 3),
    ("sizes 20 to 100", lambda r: r.randint(20, 100), (50, 250), 4),
    ("sizes 1 to 1000", lambda r: r.randint(1, 1000), (1, 2000), 3),
    ("all sizes differ", lambda r: round(r.uniform(10, 100), 4), (10, 110), 1),
    ("long blocks", lambda r: 100 + 37 * r.randrange(20), (1000, 20_000), 45),
]


def equal_blocks(seed: int) -> Instance:
    """Five sizes, whose total is near that of a million equal blocks."""
    rng = random.Random(seed)
    length = rng.choice([30, 100, 150, 1000, 10_007])
    sizes = rng.sample(range(length // 10, 2 * length // 3), 5)
    load = rng.uniform(0.9, 1.5)
    releases = [
        {
            "time": 0,
            "size": size,
            "count": int(10**6 * length * load * rng.uniform(0.1, 0.3) / size),
        }
        for size in sizes
    ]
    faults = [{"from": length, "every": length, "count": 10**6}]
    return {"releases": releases, "faults": faults}


def different_blocks(size: Sizes, lengths: tuple[int, int], most: int, load: float) -> Instance:
    """Blocks of random lengths, and as many releases at random times."""
    rng = random.Random(1)
    faults, now = [], 0.0
    for _ in range(BLOCKS):
        now = round(now + rng.uniform(*lengths), 3)
        faults.append(now)
    sizes = [size(rng) for _ in range(BLOCKS)]
    weights = [rng.randint(1, most) for _ in sizes]
    factor = load * now / sum(s * w for s, w in zip(sizes, weights, strict=True))
    releases = [
        {
            "time": round(rng.uniform(0, now), 3),
            "size": s,
            "count": math.floor(w * factor + rng.random()),
        }
        for s, w in zip(sizes, weights, strict=True)
    ]
    return {"releases": releases, "faults": faults}


def bench_equal(program: Path, file: Path) -> bool:
    proved, slowest, count = 0, 0.0, 100
    for seed in range(count):
        file.write_text(json.dumps(equal_blocks(seed)))
        ran = run(program, "opt", file, "--time-limit", 2)
        proved += ran.report()["optimal"]
        slowest = max(slowest, ran.wall)
    print(f"{proved} of {count} proved optimal, the slowest in {slowest:.2f} s")
    target = "5 sizes and a million equal blocks in under 2 s"
    return verdict(target, proved == count and slowest < 2)


def bench_different(program: Path, file: Path) -> bool:
    met = True
    print(f"{'shape':20}{'load':>6}{'gap':>9}{'wall s':>8}{'CPU s':>8}")
    for name, size, lengths, most in SHAPES:
        for load in [0.7, 1.0, 1.5]:
            file.write_text(json.dumps(different_blocks(size, lengths, most, load)))
            ran = run(program, "opt", file, "--time-limit", 9)
            report = ran.report()
            gap = float(Fraction(report["upper"]) / Fraction(report["lower"]) - 1)
            row = f"{name:20}{load:6}{gap:9.3%}{ran.wall:8.1f}{ran.cpu:8.1f}"
            print(row, flush=True)
            met &= gap <= 0.01 and ran.wall < 10
    return verdict("10,000 different blocks and releases within 1% in 10 s", met)


def main() -> int:
    program = parser(__doc__).parse_args().program
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "instance.json"
        met = [bench_equal(program, file), bench_different(program, file)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
