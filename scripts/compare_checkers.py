#!/usr/bin/env python3
"""Test the referee's checker against `jamsearch check` on seeded random counterexamples.

Usage: compare_checkers.py PROGRAM [CASES]

Both must reject the same cases and find the same ratio in the others. The cases have policies
given by rules, cycles of blocks, and runs of packets, phases and blocks too long to step through.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

import check_certificate

FIRST = ["smaller_pending < size", "2 * smaller_pending <= 3 * (size + 1)", "size > 1"]
NEXT = [
    "size <= phase_work",
    "size divides phase_work",
    "3/4 * phase_work >= size",
    "size - 2 < phase_work * c",
    "smaller_pending < 5 * size",
]


def random_policy(draw: random.Random) -> Any:
    if draw.random() < 0.5:
        return draw.choice(["pg", "pg", "pg-div", "laf", "spt", "lpt"])
    rules = {
        name: {
            "pick": draw.choice(["largest", "largest", "smallest"]),
            "where": draw.sample(conditions, draw.randint(0, 2)),
        }
        for name, conditions in [("first", FIRST), ("next", NEXT)]
    }
    return {"name": "variant", "parameters": {"c": "1.5"}, **rules}


def random_block(draw: random.Random, sizes: list[int], scale: int) -> dict[str, Any]:
    def packets() -> dict[str, int]:
        size = draw.choice(sizes)
        return {"size": size, "count": draw.randint(1, 3) * (scale if size == 1 else 1)}

    sent = [packets() for _ in range(draw.randint(0, 2))]
    length = sum(p["size"] * p["count"] for p in sent) + draw.choice([0, 0, 1, scale]) or 1
    releases = [{"at": "0", **p} for p in sent if draw.random() < 0.8]
    for _ in range(draw.randint(0, 2)):
        releases.append({"at": str(Fraction(length * draw.randrange(6), 6)), **packets()})
    return {"length": length, "releases": releases, "adversary": sent}


def random_claim(draw: random.Random) -> dict[str, Any]:
    scale = draw.choice([1, 1, 6, 10**6])
    sizes = [1] + [draw.randint(2, 9) * scale for _ in range(draw.randint(1, 3))]
    stages = [
        {
            "repeat": draw.choice(["1", "7", "n", "n", "2n+3", "1000n"]),
            "blocks": [random_block(draw, sizes, scale) for _ in range(draw.choice([1, 1, 2]))],
        }
        for _ in range(draw.randint(1, 4))
    ]
    return {
        "format": "jamsearch-counterexample/2",
        "policy": random_policy(draw),
        "speed": draw.choice(["1", "3/2", "2", "5/2", "3.9"]),
        "ratio": "0",
        "stages": stages,
    }


def by_script(text: str) -> str:
    try:
        return check_certificate.check(text.encode()).split()[-1]
    except check_certificate.RejectedError as error:
        return "unsettled" if "did not settle" in str(error) else "rejected"


def by_program(program: str, path: Path) -> str:
    ran = subprocess.run([program, "check", "--json", path], capture_output=True, check=False)
    [verdict] = json.loads(ran.stdout)["files"]
    unsettled = "did not settle" in verdict.get("reason", "")
    return str(verdict.get("ratio", "unsettled" if unsettled else "rejected"))


def main() -> int:
    program, cases = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 200
    check_certificate.MAX_TESTS //= 50
    outcomes: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "claim.json")
        for seed in range(cases):
            text = json.dumps(random_claim(random.Random(seed)))
            path.write_text(text)
            ours, theirs = by_script(text), by_program(program, path)
            if "unsettled" in (ours, theirs):
                outcomes["unsettled"] += 1
            elif ours != theirs:
                print(f"seed {seed}: the script finds {ours} and the program {theirs} for {text}")
                return 1
            else:
                outcomes["rejected" if ours == "rejected" else "same ratio"] += 1
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(outcomes.items())))
    return int(outcomes["same ratio"] < cases / 3 or outcomes["unsettled"] > cases / 20)


if __name__ == "__main__":
    sys.exit(main())
