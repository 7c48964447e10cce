"""Random certificates for testing the checkers. Each depends only on the generator's seed.

Numbers are small and whole where they can be, so that ties, such as a packet that ends exactly at a
fault, are common.
"""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, product
from random import Random
from typing import Any

Claim = dict[str, Any]

FIRST = ["smaller_pending < size", "2 * smaller_pending <= 3 * (size + 1)", "size > 1"]
NEXT = [
    "size <= phase_work",
    "size divides phase_work",
    "3/4 * phase_work >= size",
    "size - 2 < phase_work * c",
    "smaller_pending < 5 * size",
]


ANYWHERE = [
    "work == 0",
    "work < until",
    "work < until",
    "work >= until + hi",
    "mode == 0",
    "mode >= 1",
    "mode < 3",
    "all_pending >= hi",
    "pending(lo) >= floor(hi / lo) * lo",
    "pending(hi) > 0",
    "hi divides total_work",
    "2 divides mode",
    "until divides work",
    "total_work > 5 * hi",
]
OF_CANDIDATE = [
    "size == kind",
    "size == kind",
    "size <= work",
    "size < hi",
    "size divides work - until",
    "size divides total_work",
    "smaller_pending < size",
    "pending(size) >= ceil(speed) * hi - work",
    "size > max(lo, c)",
]
SETS = [
    "mode = 1",
    "mode = mode + 1",
    "mode = 1 - mode",
    "until = work",
    "until = work + hi",
    "until = work / 2",
    "kind = until",
]
SETS_OF_CANDIDATE = ["kind = size", "until = work + above(size)"]
SETS_FROM_BACKLOG = ["until = work + pending(lo)", "until = all_pending / 2"]


def two_rules(draw: Random) -> Any:
    if draw.random() < 0.5:
        return draw.choice(["pg", "pg", "pg-div", "laf", "spt", "lpt", "thrifty"])
    rules = {
        name: {
            "pick": draw.choice(["largest", "largest", "smallest"]),
            "where": draw.sample(conditions, draw.randint(0, 2)),
        }
        for name, conditions in [("first", FIRST), ("next", NEXT)]
    }
    return {"name": "variant", "parameters": {"c": "1.5"}, **rules}


def rule_list(draw: Random, from_backlog: bool = True) -> Any:
    if draw.random() < 0.25:
        return draw.choice(["batch", "sl-preamble", "greedy", "prudent"])
    rules: list[dict[str, Any]] = []
    for _ in range(draw.randint(1, 4)):
        pick = draw.choice(["largest", "largest", "smallest", "smallest", "note", "note", "wait"])
        sends = pick in ("largest", "smallest")
        where = draw.sample(ANYWHERE + OF_CANDIDATE * sends, draw.randint(pick == "wait", 2))
        possible = SETS + SETS_OF_CANDIDATE * sends + SETS_FROM_BACKLOG * from_backlog
        sets = draw.sample(possible, draw.randint(pick == "note", 2))
        rules.append({"pick": pick, "where": where, "set": sets})
    if draw.random() < 0.8:
        rules.append({"pick": draw.choice(["largest", "smallest"])})
    return {
        "format": "jamsearch-policy/2",
        "name": "list",
        "parameters": {"c": "min(speed, 2)"},
        "registers": ["mode", "until", "kind"],
        "rules": rules,
    }


def block(draw: Random, sizes: list[int], scale: int) -> dict[str, Any]:
    def packets() -> dict[str, int]:
        size = draw.choice(sizes)
        return {
            "size": size,
            "count": draw.choice([0, 1, 1, 1, 2, 2, 3, 3]) * (scale if size == 1 else 1),
        }

    sent = [packets() for _ in range(draw.randint(0, 2))]
    length = sum(p["size"] * p["count"] for p in sent) + draw.choice([0, 0, 1, scale]) or 1
    releases = [{"at": "0", **p} for p in sent if draw.random() < 0.8]
    for _ in range(draw.randint(0, 2)):
        releases.append({"at": str(Fraction(length * draw.randrange(6), 6)), **packets()})
    return {"length": length, "releases": releases, "adversary": sent}


def counterexample(draw: Random, policy: Any, scale: int) -> Claim:
    """A run of the smallest size is about `scale` packets long."""
    sizes = [1] + [draw.randint(2, 9) * scale for _ in range(draw.randint(1, 3))]
    stages = [
        {
            "repeat": draw.choice(["1", "7", "n", "n", "2n+3", "1000n"]),
            "blocks": [block(draw, sizes, scale) for _ in range(draw.choice([1, 1, 2]))],
        }
        for _ in range(draw.randint(1, 4))
    ]
    return {
        "format": "jamsearch-counterexample/2",
        "policy": policy,
        "speed": draw.choice(["1", "3/2", "2", "5/2", "3.9"]),
        "ratio": "0",
        "stages": stages,
    }


def against_two_rules(draw: Random) -> Claim:
    return counterexample(draw, two_rules(draw), draw.choice([1, 1, 6, 10**6]))


def against_a_list(draw: Random) -> Claim:
    # jamsearch finds no pattern in a register that is set from a growing backlog.
    policy = rule_list(draw, from_backlog=False)
    claim = counterexample(draw, policy, draw.choice([1, 1, 1, 6, 6, 10**6]))
    if draw.random() < 0.2:
        blocks = [block for stage in claim["stages"] for block in stage["blocks"]]
        named = {p["size"] for block in blocks for p in block["releases"] + block["adversary"]}
        claim |= {"format": "jamsearch-counterexample/3", "sizes": sorted(named | {4})}
    return claim


def bids(draw: Random) -> Claim:
    sizes = sorted(draw.sample(range(1, 20), draw.randint(1, 6)))
    return {
        "format": "jamsearch-bids/1",
        "speed": str(Fraction(draw.randint(6, 15), 6)),
        "sizes": [str(Fraction(size, 3)) for size in sizes],
    }


def restock(draw: Random) -> Claim:
    """As in good certificates, a price's share of its size rises with the size."""
    sizes = sorted(draw.sample(range(2, 9), draw.randint(1, 3)))
    shares = sorted(Fraction(draw.choice([0, 2, 2, 3, 3, 4, 6]), 6) for _ in sizes)
    shares[-1] = draw.choice([shares[-1], Fraction(1), Fraction(1)])
    return {
        "format": "jamsearch-restock/1",
        "speed": draw.choice(["1", "1", "1", "5/4", "3/2", "7/4"]),
        "ratio": draw.choice(["11/10", "6/5", "4/3", "3/2", "2"]),
        "longest": str(sizes[-1] + Fraction(draw.choice([-1, 0, 0, 1, 10, 15]), 5)),
        "sizes": [
            {"size": str(size), "price": str(size * share)}
            for size, share in zip(sizes, shares, strict=True)
        ],
    }


def random_load(draw: Random) -> Claim:
    """Each size alone is a load, and small ones are the likelier, as in good certificates."""
    unit = Fraction(draw.choice([2, 2, 1]), 2)
    sizes = [unit * size for size in sorted(draw.sample(range(2, 9), draw.randint(1, 3)))]
    shares = sorted(Fraction(draw.choice([0, 2, 3, 3, 4, 6]), 6) for _ in sizes)
    shares[-1] = Fraction(1)
    loads = [{size: 1} for size in sizes]
    if draw.random() < 0.5:
        loads.append({sizes[0]: draw.randint(1, 2), draw.choice(sizes): draw.randint(1, 2)})
    entries = [{"size": str(x), "price": str(x * f)} for x, f in zip(sizes, shares, strict=True)]
    return {
        "format": "jamsearch-random/1",
        "speed": draw.choice(["1", "1", "1", "1", "8/7", "5/4", "3/2"]),
        "ratio": draw.choice(["101/100", "21/20", "8/7", "4/3"]),
        "sizes": draw.sample(entries, len(entries)),
        "blocks": [
            {
                "weight": str(draw.randint(2, 4) / sum(x * n for x, n in load.items()) ** 2),
                "load": {str(size): str(count) for size, count in load.items()},
            }
            for load in loads
        ],
    }


def debt_tree(draw: Random, full: tuple[int, ...], depth: int) -> Any:
    """Most leaves say only that their last test cannot fail."""
    if depth and (depth == 3 or draw.random() < 0.8):
        return [draw.choice(["0"] * 8 + ["1", "1/3"]) for _ in range(depth - 1)] + ["1"]
    plan = [draw.choice(full) for _ in range(draw.randint(2, 4))]
    plan[0] = full[0]  # Any other start fails its first test.
    children = [debt_tree(draw, full, depth + 1) for _ in range(len(plan) + 1)]
    return {"plan": [str(size) for size in plan], "next": children}


def debt(draw: Random) -> Claim:
    """The rows are thresholds. Now and then a case has a row too many, or lacks a follower."""
    sizes = sorted(draw.sample(range(1, 10), draw.randint(1, 3)))
    cases = []
    for full in (s for count in range(len(sizes)) for s in combinations(sizes, count + 1)):
        rows = [i for i, size in enumerate(sizes) if (size in full) != (draw.random() < 0.03)]
        tree = debt_tree(draw, full, 0)
        cases.append({"full": [str(size) for size in full], "rows": rows, "tree": tree})
    return {
        "format": "jamsearch-debt/1",
        "speed": draw.choice(["1", "4/3", "3/2", "2", "2.3", "3"]),
        "ratio": str(Fraction(draw.randint(6, 24), 6)),
        "sizes": [str(size) for size in sizes],
        "prices": [[str(size if size >= least else 0) for size in sizes] for least in sizes],
        "cases": cases,
    }


def debt_table(draw: Random) -> Claim:
    """Levels rise geometrically and bounds fall, roughly, as in good tables."""
    speed, count = Fraction(draw.randint(8, 16), 4), draw.randint(1, 8)
    levels = [Fraction(draw.randint(20, 22), 20) * Fraction(2, 3) ** i for i in range(count, 0, -1)]
    levels = [level / levels[-1] for level in levels]
    most = Fraction(draw.randint(4, 16), 4)
    bounds = [min(most, (speed - 1) / d) * Fraction(draw.randint(7, 10), 10) for d in levels]
    return {
        "format": "jamsearch-debt-all/1",
        "speed": str(speed),
        "ratio": str(Fraction(draw.randint(7, 24), 6)),
        "copies": str(draw.randint(1, 5)),
        "levels": [str(level) for level in levels],
        "bounds": [str(bound) for bound in bounds],
    }


def at_the_border(claim: Claim, holds: Callable[[Claim], bool]) -> list[Claim]:
    """The claim with two ratios that differ by 1/5040 and, if any do, get different verdicts."""

    def with_ratio(parts: int) -> Claim:
        return claim | {"ratio": str(1 + Fraction(parts, 5040))}

    low, high = 1, 2**16
    at_low = holds(with_ratio(low))
    while high - low > 1:
        middle = (low + high) // 2
        if holds(with_ratio(middle)) == at_low:
            low = middle
        else:
            high = middle
    return [with_ratio(low), with_ratio(high)]


def any_policy(draw: Random) -> Any:
    return draw.choice([two_rules, rule_list])(draw)


def upper_bound(draw: Random) -> Claim:
    """Each size has one of a few prices, in every combination, so the list is often closed."""
    unit = Fraction(draw.choice([3, 3, 6, 1]), 3)
    sizes = [unit * size for size in sorted(draw.sample(range(1, 7), draw.randint(1, 3)))]
    claim = {
        "format": "jamsearch-upper-bound/1",
        "policy": any_policy(draw),
        "speed": draw.choice(["1", "3/2", "2", "5/2", "3", "3.9"]),
        "ratio": str(Fraction(draw.randint(6, 16), 6)),
        "sizes": [str(size) for size in sizes],
        "prices": [list(row) for row in product(*(["0", str(size)] for size in sizes))],
    }
    return with_a_graph(draw, claim)


def with_a_graph(draw: Random, claim: Claim) -> Claim:
    claim = claim | {
        "caps": [str(draw.randint(1, 6)) for _ in claim["sizes"]],
        "top": str(Fraction(claim["sizes"][-1]) * draw.randint(1, 8) / 4),
        "at_faults": draw.choice(["forget", "remember"]),
    }
    registers = claim["policy"].get("registers") if isinstance(claim["policy"], dict) else None
    if registers and draw.random() < 0.5:
        periods: list[Claim] = [{}, {}, {"period": "2"}, {"period": "6"}]
        own = [{"top": str(draw.randint(1, 4)), **draw.choice(periods)} for _ in registers]
        claim |= {"format": "jamsearch-upper-bound/2", "registers": own}
    return claim


def question(draw: Random) -> tuple[Any, str, list[int]]:
    """A policy, a speed and sizes for `prove`."""
    speed = draw.choice(["1", "3/2", "2", "2.3", "3"])
    return any_policy(draw), speed, sorted(draw.sample(range(1, 8), draw.randint(2, 3)))


def as_toml(policy: dict[str, Any]) -> str:
    def inline(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {inline(part)}" for key, part in value.items()) + "}"
        return f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else f'"{value}"'

    return "".join(f"{key} = {inline(value)}\n" for key, value in policy.items())


def perturbed(draw: Random, bound: Claim) -> Claim:
    """An upper bound with one small change. One that was tight seldom survives it."""
    rows = [list(row) for row in bound["prices"]]
    factor = draw.choice([Fraction(999_999, 10**6), Fraction(9, 10), Fraction(101, 100)])
    match draw.choice(["ratio", "speed", "price", "row", "graph"]):
        case "price":
            row, i = draw.choice(rows), draw.randrange(len(bound["sizes"]))
            row[i] = str(Fraction(row[i]) * factor)
        case "row":
            rows.remove(draw.choice(rows))
        case "graph":
            return with_a_graph(draw, bound)
        case key:
            return bound | {key: str(max(Fraction(1), Fraction(bound[key]) * factor))}
    return bound | {"prices": rows}
