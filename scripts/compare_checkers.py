#!/usr/bin/env python3
"""Test the referee's checker against `jamsearch check` on seeded random certificates.

Both must reject the same ones and find the same ratio in the others. A run also fails if too few
hold or too many are left undecided, since it would then show little.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from random import Random

import check_certificate
import random_claims
from random_claims import Claim

REJECTED, UNDECIDED = "rejected", "undecided"
DRAWN = {
    "two-rules": random_claims.against_two_rules,
    "rule-list": random_claims.against_a_list,
    "restock": random_claims.restock,
    "bids": random_claims.bids,
    "upper-bound": random_claims.upper_bound,
}
# These are taken in pairs, with the ratios between which the script's verdict changes.
AT_THE_BORDER = {
    "debt": random_claims.debt,
    "debt-all": random_claims.debt_table,
    "random": random_claims.random_load,
}
KINDS = [*DRAWN, *AT_THE_BORDER, "proved"]
CASES_PER_PROOF = 6  # A proof takes much longer than a check.


def by_script(path: Path) -> str:
    try:
        claim = check_certificate.check(path.read_bytes()).claim
    except check_certificate.RejectedError as error:
        return UNDECIDED if "did not settle" in str(error) else REJECTED
    except check_certificate.TooLargeError:
        return UNDECIDED
    return ratio[1] if (ratio := re.search(r"has ratio at \w+ ([^ ,]+)", claim)) else "1"


def holds(claim: Claim) -> bool:
    try:
        check_certificate.check(json.dumps(claim).encode())
    except check_certificate.RejectedError:
        return False
    return True


def by_program(program: str, path: Path) -> str:
    ran = subprocess.run([program, "check", "--json", path], capture_output=True, text=True)
    if ran.returncode == 2 and "limit" in ran.stderr:
        return UNDECIDED
    if ran.returncode not in (0, 1):
        return f"an error ({ran.stderr.strip()})"
    [verdict] = json.loads(ran.stdout)["files"]
    if verdict["holds"]:
        return str(verdict["ratio"])
    return UNDECIDED if "did not settle" in verdict["reason"] else REJECTED


def agree(program: str, kind: str, claims: Iterable[Claim], path: Path) -> bool:
    outcomes: Counter[str] = Counter()
    for claim in claims:
        path.write_text(json.dumps(claim))
        ours, theirs = by_script(path), by_program(program, path)
        if UNDECIDED in (ours, theirs):
            outcomes[UNDECIDED] += 1
        elif ours != theirs:
            print(f"the script finds {ours} and the program {theirs} for {path.read_text()}")
            return False
        else:
            outcomes[REJECTED if ours == REJECTED else "hold"] += 1
    print(f"{kind}:", ", ".join(f"{n} {outcome}" for outcome, n in sorted(outcomes.items())))
    informative = 5 * outcomes["hold"] > outcomes.total() >= 20 * outcomes[UNDECIDED]
    if not informative:
        print("too few hold, or too many are undecided")
    return informative


def proved_bounds(program: str, seeds: range, path: Path) -> Iterator[Claim]:
    """Upper bounds that `prove` finds, each followed by some that differ from it a little."""
    # A few drawn lists of rules have graphs that take the script minutes. Each counts as undecided.
    check_certificate.LIMITS["steps"] //= 50
    for seed in seeds[::CASES_PER_PROOF]:
        draw = Random(seed)
        policy, speed, sizes = random_claims.question(draw)
        if not isinstance(policy, str):
            path.with_suffix(".toml").write_text(random_claims.as_toml(policy))
            policy = path.with_suffix(".toml")
        path.unlink(missing_ok=True)
        question = ["--policy", policy, "--speed", speed, "--sizes", ",".join(map(str, sizes))]
        ran = subprocess.run(
            [program, "prove", *question, "--out", path], capture_output=True, text=True
        )
        if ran.returncode not in (0, 1):
            sys.exit(f"prove fails on {question}: {ran.stderr}")
        if path.exists():
            bound = json.loads(path.read_text())
            if (ours := by_script(path)) not in (bound["ratio"], UNDECIDED):
                sys.exit(f"the script finds {ours} for what prove wrote: {json.dumps(bound)}")
            yield bound
            if ours != UNDECIDED:
                for _ in range(CASES_PER_PROOF - 1):
                    yield random_claims.perturbed(draw, bound)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of jamsearch")
    parser.add_argument("cases", nargs="?", type=int, default=200, help="of each kind")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kind", choices=KINDS, action="append", help="by default, all")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.cases)
    # A random counterexample that has not settled by then seldom does.
    check_certificate.LIMITS["tests"] //= 50
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "claim.json")
        for kind in arguments.kind or KINDS:
            if kind in DRAWN:
                claims: Iterable[Claim] = (DRAWN[kind](Random(seed)) for seed in seeds)
            elif kind in AT_THE_BORDER:
                drawn = (AT_THE_BORDER[kind](Random(seed)) for seed in seeds[::2])
                claims = (c for claim in drawn for c in random_claims.at_the_border(claim, holds))
            else:
                claims = proved_bounds(arguments.program, seeds, path)
            if not agree(arguments.program, kind, claims, path):
                return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
