#!/usr/bin/env python3
"""Compares `jamsearch opt` with HiGHS and CP-SAT (`pip install highspy ortools`), on Linux.

Every solver gets one thread and the same CPU time, so other jobs hardly change the outcome.
With --baseline it compares two builds of jamsearch instead, and needs no peer.
"""

import argparse
import hashlib
import json
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from pathlib import Path

from bench_common import ROOT, cap_memory, parser, verdict

Instance = dict[str, object]
# A solver and a model of peer_solvers.py.
Peer = tuple[str, str]


@dataclass(frozen=True)
class Interval:
    """What one solver found, and in how much CPU time."""

    lower: int
    upper: int
    cpu: float

    @property
    def width(self) -> int:
        return self.upper - self.lower

    def __str__(self) -> str:
        ends = f"{self.lower} to {self.upper}" if self.width else str(self.lower)
        return f"{ends:>17}{self.cpu:7.2f} s"


def equal_blocks(sizes: list[int], length: int) -> Instance:
    """Every packet at time 0, and just enough blocks for their total."""
    faults = {"from": length, "every": length, "count": math.ceil(sum(sizes) / length)}
    return {"releases": [{"time": 0, "size": size} for size in sizes], "faults": [faults]}


def different_blocks(
    rng: random.Random, blocks: int, lengths: tuple[int, int], sizes: list[int], most: int
) -> Instance:
    """As many releases as blocks, at random times, whose total is about the horizon."""
    faults = list(accumulate(rng.randint(*lengths) for _ in range(blocks)))
    drawn = [(rng.choice(sizes), rng.randint(1, most)) for _ in faults]
    factor = faults[-1] / sum(size * count for size, count in drawn)
    releases = [
        {
            "time": rng.randrange(faults[-1]),
            "size": size,
            "count": max(1, math.floor(count * factor + rng.random())),
        }
        for size, count in drawn
    ]
    return {"releases": releases, "faults": faults}


ARC_FLOW = [("HiGHS", "arc-flow")]
COMPACT = [("HiGHS", "compact"), ("CP-SAT", "compact")]
# How each shape is drawn, and its peers. Only with five sizes are the loads few enough to list.
SHAPES: dict[str, tuple[Callable[[random.Random], Instance], list[Peer]]] = {
    "uniform-500": (lambda r: equal_blocks(r.choices(range(1, 101), k=500), 100), ARC_FLOW),
    "narrow-120": (lambda r: equal_blocks(r.choices(range(150, 201), k=120), 1000), ARC_FLOW),
    "mixed-50": (lambda r: different_blocks(r, 50, (50, 250), [*range(20, 101)], 4), COMPACT),
    "five-sizes-200": (
        lambda r: different_blocks(r, 200, (10, 100), [7, 11, 18, 29, 47], 4),
        [*COMPACT, ("HiGHS", "loads")],
    ),
    "one-a-block-200": (
        lambda r: different_blocks(r, 200, (100, 1100), [*range(100, 1001)], 1),
        COMPACT,
    ),
}


def or_library(folder: Path) -> Iterator[tuple[str, Instance]]:
    """Falkenauer's instances, shuffled, and in tenths where their sizes have a decimal place."""
    for path in sorted(folder.glob("binpack*.txt")) or sys.exit(f"no binpack*.txt in {folder}"):
        words = iter(path.read_text().split())
        for _ in range(int(next(words))):
            name, capacity, items, _best = (next(words) for _ in range(4))
            sizes = [Fraction(next(words)) for _ in range(int(items))]
            random.Random(1).shuffle(sizes)
            scale = math.lcm(*(size.denominator for size in sizes))
            length = int(Fraction(capacity) * scale)
            yield name, equal_blocks([int(size * scale) for size in sizes], length)


def cases(args: argparse.Namespace) -> Iterator[tuple[str, str, Instance, list[Peer]]]:
    """Each instance with its family, its name and its peers."""
    for shape in args.shapes:
        draw, peers = SHAPES[shape]
        kept = ROOT / f"tests/cases/optimum/{shape}.json"
        yield shape, "kept", json.loads(kept.read_text()), peers
        for seed in range(1, args.fresh + 1):
            yield shape, f"seed {seed}", draw(random.Random(f"{shape} {seed}")), peers
    if args.or_library:
        for name, instance in or_library(args.or_library):
            yield "OR-Library", name, instance, ARC_FLOW


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def ours(program: Path, file: Path, seconds: float) -> Interval:
    """Runs `opt`, and presses Ctrl-C once it has had its CPU time."""
    command = [str(program), "--json", "opt", str(file), "--time-limit", "86400"]
    with tempfile.TemporaryFile("w+") as out:
        child = subprocess.Popen(command, stdout=out, preexec_fn=cap_memory)
        pressed = False
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            if not pressed and cpu_seconds(child.pid) >= seconds:
                os.kill(child.pid, signal.SIGINT)
                pressed = True
            time.sleep(0.01)
        _, status, usage = ended
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            sys.exit(f"jamsearch ended with code {child.returncode}")
        out.seek(0)
        report = json.load(out)
    return Interval(int(report["lower"]), int(report["upper"]), usage.ru_utime + usage.ru_stime)


def theirs(peer: Peer, file: Path, seconds: float, cache: Path) -> Interval:
    """Runs a peer, unless the cache has its answer."""
    key = hashlib.sha256(f"{peer} {seconds} {file.read_text()}".encode()).hexdigest()
    kept = cache / f"{key}.json"
    if not kept.exists():
        script = Path(__file__).with_name("peer_solvers.py")
        command = [sys.executable, str(script), *peer, str(file), str(seconds)]
        kept.write_bytes(subprocess.check_output(command))
    return Interval(**json.loads(kept.read_text()))


def keeps_up(pairs: list[tuple[Interval, Interval]]) -> bool:
    """Whether the program proves as many as the baseline, in at most 1.2 times its CPU time."""
    lead = sum((not own.width) - (not other.width) for own, other in pairs)
    slowdown = sum(own.cpu for own, _ in pairs) / sum(other.cpu for _, other in pairs)
    print(f"it proves {lead:+} instances, in {slowdown:.2f} times the CPU time")
    met = lead >= 0 and slowdown <= 1.2
    return verdict("as many proofs as the baseline, in at most 1.2 times its time", met)


def main() -> int:
    command_line = parser(__doc__)
    add = command_line.add_argument
    add("--shapes", nargs="*", choices=SHAPES, default=list(SHAPES))
    add("--fresh", type=int, default=7, help="instances to draw of each shape")
    add("--or-library", type=Path, metavar="FOLDER", help="also the binpack*.txt files there")
    add("--seconds", type=float, default=10.0, help="of CPU time, for each run")
    add("--cache", type=Path, metavar="FOLDER", help="keep and reuse the peers' answers there")
    add("--baseline", type=Path, metavar="PROGRAM", help="compare with this, not with the peers")
    args = command_line.parse_args()
    results: dict[str, list[tuple[Interval, Interval]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        file, cache = Path(folder) / "instance.json", args.cache or Path(folder)
        cache.mkdir(parents=True, exist_ok=True)
        for family, name, instance, peers in cases(args):
            file.write_text(json.dumps(instance))
            own = ours(args.program, file, args.seconds)
            if args.baseline:
                others = {("baseline", "opt"): ours(args.baseline, file, args.seconds)}
            else:
                others = {peer: theirs(peer, file, args.seconds, cache) for peer in peers}
            for peer, other in others.items():
                if other.lower > own.upper or other.upper < own.lower:
                    sys.exit(f"{family}, {name}: {peer} has {other}, against {own}")
            peer, best = min(others.items(), key=lambda entry: (entry[1].width, entry[1].cpu))
            print(f"{family:16}{name:8}{own}  |{best}  {', '.join(peer)}", flush=True)
            results.setdefault(family, []).append((own, best))
    rival = "the baseline" if args.baseline else "the best peer on each"
    print(f"\nproved, widest interval and CPU time in all: jamsearch | {rival}")
    for family, pairs in results.items():
        sides = [
            f"{sum(not run.width for run in runs):3} of {len(runs):<3}"
            f"{max(run.width for run in runs):6}{sum(run.cpu for run in runs):8.2f} s"
            for runs in zip(*pairs, strict=True)
        ]
        print(f"{family:16}{'  |'.join(sides)}")
    if args.baseline:
        return 0 if keeps_up([pair for pairs in results.values() for pair in pairs]) else 1
    met = all(own.width <= best.width for pairs in results.values() for own, best in pairs)
    return 0 if verdict("every interval is as narrow as the best peer's", met) else 1


if __name__ == "__main__":
    sys.exit(main())
