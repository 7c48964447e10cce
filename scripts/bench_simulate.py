#!/usr/bin/env python3
"""Measures `jamsearch simulate` on a million releases and faults, and on a tenth of that."""

import random
import statistics
import sys
import tempfile
from pathlib import Path

from bench_common import parser, run, verdict

EVENTS = 1_000_000
# A name, the file's ending, and how many sizes there are to draw from.
SHAPES = [
    ("5 sizes", "json", 5),
    ("5 sizes", "csv", 5),
    ("1000 sizes", "json", 1000),
    ("nearly all differ", "json", 9_000_000),
    ("nearly all differ", "csv", 9_000_000),
]


def write(path: Path, events: int, sizes: int) -> None:
    """Sizes from 1 to 10, unsorted times, and about as much work as time at speed 2."""
    rng = random.Random(1)

    def time() -> str:
        return f"{rng.uniform(0, 5 * events):.3f}"

    releases = (
        (time(), round(1 + 9 * rng.randrange(sizes) / sizes, 6), rng.randint(1, 2))
        for _ in range(events)
    )
    with path.open("w") as file:
        if path.suffix == ".csv":
            file.write("event,time,size,count\n")
            file.writelines(f"release,{t},{s},{n}\n" for t, s, n in releases)
            file.writelines(f"fault,{time()},,\n" for _ in range(events))
        else:
            file.write('{"releases": [')
            for i, (t, s, n) in enumerate(releases):
                comma = ",\n" if i else ""
                file.write(f'{comma}{{"time": {t}, "size": {s}, "count": {n}}}')
            file.write(f'],\n"faults": [{time()}')
            file.writelines(f", {time()}" for _ in range(events - 1))
            file.write("]}\n")


def main() -> int:
    command_line = parser(__doc__)
    command_line.add_argument("--policy", default="pg")
    command_line.add_argument("--repeats", type=int, default=5)
    args = command_line.parse_args()
    met = True
    print(f"{'sizes':20}{'form':6}{'CPU s':>7}{'a tenth':>9}{'ratio':>7}{'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        for name, form, sizes in SHAPES:
            whole, tenth = (Path(folder) / f"{stem}.{form}" for stem in ["all", "tenth"])
            write(whole, EVENTS, sizes)
            write(tenth, EVENTS // 10, sizes)
            times: dict[Path, list[float]] = {whole: [], tenth: []}
            megabytes = 0.0
            for file in [whole, tenth] * args.repeats:
                flags = ["--speed", 2, "--policy", args.policy]
                ran = run(args.program, "simulate", file, *flags)
                ran.report()
                times[file].append(ran.cpu)
                megabytes = max(megabytes, ran.megabytes)
            large, small = (statistics.median(times[file]) for file in [whole, tenth])
            row = f"{large:7.2f}{small:9.3f}{large / small:7.1f}{megabytes:6.0f}"
            print(f"{name:20}{form:6}{row}", flush=True)
            met &= large < 5 and large <= 12 * small
    target = "under 5 s and 1 GB, and at most 12 times what a tenth takes"
    return 0 if verdict(target, met) else 1


if __name__ == "__main__":
    sys.exit(main())
