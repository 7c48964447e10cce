#!/usr/bin/env python3
"""Measures `jamsearch check` on each kind of certificate, at a usual size and at ten times that.

The larger files of the last five kinds are the smaller ones with entries added that keep the claim
true. So they show what a longer file costs, and not what a harder claim does.
"""

import json
import sys
import tempfile
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

from bench_common import ROOT, parser, run, verdict

Certificate = dict[str, Any]

TIMES = 10
MOST_GROWTH = 15
# Below this many seconds, a time is mostly noise.
RESOLUTION = 0.002


def read(path: str) -> Certificate:
    certificate: Certificate = json.loads((ROOT / path).read_text())
    return certificate


def refined(numbers: list[str], parts: int) -> list[str]:
    """Increasing numbers, with each gap between them cut into equal parts."""
    gaps = pairwise(map(Fraction, numbers))
    return numbers[:1] + [
        str(a + (b - a) * i / parts) for a, b in gaps for i in range(1, parts + 1)
    ]


def with_worse_sizes(priced: list[dict[str, str]], times: int) -> list[dict[str, str]]:
    """Each size, followed by slightly larger ones of the same price."""
    return [
        {"size": str(Fraction(entry["size"]) + Fraction(i, times)), "price": entry["price"]}
        for entry in priced
        for i in range(times)
    ]


def upper_bound(times: int) -> Certificate:
    """409 or 4,081 rows of prices. A multiple below 1 of prices that pass passes too."""
    certificate = read("tests/cases/upper/valid-pg.json")
    rows = [row for row in certificate["prices"] if any(map(Fraction, row))]
    shares = 51 * times
    certificate["prices"] = [["0"] * 4] + [
        [str(Fraction(price) * share / shares) for price in row]
        for share in range(1, shares + 1)
        for row in rows
    ]
    return certificate


def counterexample(times: int) -> Certificate:
    """500 or 5,000 stages. Each sends a new size, while `lpt` is jammed on a larger one."""

    def stage(size: int) -> Certificate:
        releases = [{"at": 0, "size": size}, {"at": 0, "size": 10_000}]
        return {"repeat": "n", "length": size, "releases": releases, "adversary": [{"size": size}]}

    return {
        "format": "jamsearch-counterexample/1",
        "policy": "lpt",
        "speed": "1",
        "ratio": "inf",
        "stages": [stage(size) for size in range(1, 500 * times + 1)],
    }


def ladder(times: int) -> Certificate:
    certificate = read("results/ladders/ladder-3.38.json")
    return certificate | {"rungs": [refined(rung, times) for rung in certificate["rungs"]]}


def bids(times: int) -> Certificate:
    """1,000 or 10,000 sizes from 2 to 3."""
    sizes = refined(["2", "3"], 1000 * times - 1)
    return {"format": "jamsearch-bids/1", "speed": "6/5", "sizes": sizes}


def restock(times: int) -> Certificate:
    certificate = read("results/every/certificates/every-any-3.3.json")
    return certificate | {"sizes": with_worse_sizes(certificate["sizes"], times)}


def random_load(times: int) -> Certificate:
    certificate = read("tests/cases/random/valid-speed-2.json")
    sizes = with_worse_sizes(certificate["sizes"], times)
    return certificate | {"sizes": sizes, "blocks": certificate["blocks"] * times}


def debt(times: int) -> Certificate:
    """Each row of prices is repeated, in every case that has it."""
    certificate = read("tests/cases/debt/valid-list-knapsack.json")
    rows = len(certificate["prices"])
    for case in certificate["cases"]:
        case["rows"] = [row + copy * rows for copy in range(times) for row in case["rows"]]
    return certificate | {"prices": certificate["prices"] * times}


def debt_all(times: int) -> Certificate:
    """Each level is cut into parts with the same bound."""
    certificate = read("tests/cases/debt/valid-all-small.json")
    levels = refined(["0", *certificate["levels"]], times)[1:]
    bounds = [bound for bound in certificate["bounds"] for _ in range(times)]
    return certificate | {"levels": levels, "bounds": bounds}


KINDS: dict[str, Callable[[int], Certificate]] = {
    "upper-bound": upper_bound,
    "counterexample": counterexample,
    "bids": bids,
    "ladder": ladder,
    "restock": restock,
    "random": random_load,
    "debt": debt,
    "debt-all": debt_all,
}


def least_cpu(program: Path, file: Path, repeats: int) -> float:
    """The least CPU time of some checks, each of which must accept the file."""
    runs = [run(program, "check", file) for _ in range(repeats)]
    if runs[0].code != 0:
        sys.exit(f"{file.name} was not accepted: {runs[0].stdout}{runs[0].stderr}")
    return min(ran.cpu for ran in runs)


def main() -> int:
    command_line = parser(__doc__)
    command_line.add_argument("--kind", action="append", choices=KINDS, help="default: all")
    command_line.add_argument("--repeats", type=int, default=5)
    args = command_line.parse_args()
    tiny = ROOT / "tests/cases/every/valid-bids-two-sizes.json"
    start_up = least_cpu(args.program, tiny, args.repeats)
    print(f"CPU time, less {1000 * start_up:.1f} ms for starting the program")
    print(f"{'kind':16}{'kB':>7}{'ms':>9}{'larger kB':>11}{'ms':>9}{'growth':>8}")
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for kind in args.kind or KINDS:
            row, seconds = f"{kind:16}", []
            for times, width in [(1, 7), (TIMES, 11)]:
                file = Path(folder) / f"{kind}-{times}.json"
                file.write_text(json.dumps(KINDS[kind](times)))
                seconds.append(max(least_cpu(args.program, file, args.repeats) - start_up, 0))
                row += f"{file.stat().st_size / 1000:{width}.0f}{1000 * seconds[-1]:9.1f}"
            growth = seconds[1] / max(seconds[0], RESOLUTION)
            print(f"{row}{growth:8.1f}", flush=True)
            met &= growth < MOST_GROWTH
    target = f"ten times the input takes under {MOST_GROWTH} times the time"
    return 0 if verdict(target, met) else 1


if __name__ == "__main__":
    sys.exit(main())
