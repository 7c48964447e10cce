#!/usr/bin/env python3
"""Test the referee's checker by itself: against slow, obvious oracles, and on what it prints."""

import json
import math
import unittest
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import accumulate
from operator import le
from random import Random
from typing import Any
from unittest.mock import patch

import check_certificate
import random_claims
from check_certificate import PENDING, Choices, Count, Machine, Policy, RejectedError, TooLargeError
from random_claims import Claim

Plan = tuple[Fraction, ...]


def verdict(claim: Claim) -> str:
    try:
        proved = check_certificate.check(json.dumps(claim).encode())
    except RejectedError as error:
        return f"REJECTED: {error}"
    return f"holds: {check_certificate.report(proved)}"


def sequences(sizes: list[Fraction], room: Fraction) -> Iterator[Plan]:
    yield ()
    for size in sizes:
        if size <= room:
            yield from ((size, *rest) for rest in sequences(sizes, room - size))


def completed(plan: Plan, work: Fraction) -> list[Fraction]:
    return [size for size, end in zip(plan, accumulate(plan), strict=True) if end <= work]


def shown_plan(rejection: str) -> Plan:
    words = rejection.replace(",", "").split()
    return tuple(Fraction(word) for word in words if word[0].isdigit())


def escapes_bids(claim: Claim, plan: Plan) -> bool:
    speed = Fraction(claim["speed"])
    sizes = map(Fraction, claim["sizes"])
    return all(max(completed(plan, speed * x), default=0) >= x for x in sizes)


def survivors_of_restock(claim: Claim) -> Iterator[Plan]:
    speed, longest = Fraction(claim["speed"]), Fraction(claim["longest"])
    price = {Fraction(entry["size"]): Fraction(entry["price"]) for entry in claim["sizes"]}
    share = 1 - 1 / Fraction(claim["ratio"])
    loads = {
        (sum(load), sum(price[x] - share * x for x in load))
        for load in sequences(list(price), longest)
        if load
    }
    for plan in sequences(list(price), speed * longest):
        if all(v < sum(price[x] for x in completed(plan, speed * t)) for t, v in loads):
            yield plan


def rho_of_random_load(claim: Claim) -> Fraction:
    speed = Fraction(claim["speed"])
    price = {Fraction(entry["size"]): Fraction(entry["price"]) for entry in claim["sizes"]}
    blocks = [
        (Fraction(b["weight"]), [Fraction(x) for x, n in b["load"].items() for _ in range(int(n))])
        for b in claim["blocks"]
    ]
    lead = min(
        sum(w * price[x] for w, load in blocks for x in load)
        - sum(w * price[x] for w, load in blocks for x in completed(plan, speed * sum(load)))
        for plan in sequences(list(price), speed * max(sum(load) for _, load in blocks))
    )
    return Fraction(lead) / sum(w * sum(load) for w, load in blocks)


class AllPlans(unittest.TestCase):
    def test_bids_hold_if_no_plan_escapes(self) -> None:
        outcomes: Counter[bool] = Counter()
        for seed in range(1000):
            claim = random_claims.bids(Random(seed))
            sizes = [Fraction(size) for size in claim["sizes"]]
            room = Fraction(claim["speed"]) * sizes[-1]
            if room > 7 * sizes[0]:
                continue
            holds = not any(escapes_bids(claim, plan) for plan in sequences(sizes, room))
            said = verdict(claim)
            self.assertEqual(said.startswith("holds"), holds, claim)
            self.assertTrue(holds or escapes_bids(claim, shown_plan(said)), claim)
            outcomes[holds] += 1
        self.assertGreater(min(outcomes[True], outcomes[False]), 50)

    def test_restock_holds_if_every_plan_is_answered(self) -> None:
        outcomes: Counter[bool] = Counter()
        for seed in range(600):
            claim = random_claims.restock(Random(seed))
            survivors, said = set(survivors_of_restock(claim)), verdict(claim)
            self.assertEqual(said.startswith("holds"), not survivors, claim)
            self.assertTrue(not survivors or shown_plan(said) in survivors, claim)
            outcomes[not survivors] += 1
        self.assertGreater(min(outcomes[True], outcomes[False]), 50)

    def test_a_random_load_proves_the_ratio_of_its_best_plan_and_no_more(self) -> None:
        outcomes: Counter[bool] = Counter()
        for seed in range(150):
            claim = random_claims.random_load(Random(seed))
            rho = rho_of_random_load(claim)
            ratio = 1 / (1 - max(rho, Fraction(0)))
            if rho > 0:
                self.assertRegex(verdict(claim | {"ratio": str(ratio)}), "^holds", claim)
            said = verdict(claim | {"ratio": str(ratio + Fraction(1, 10**30))})
            self.assertEqual(said, f"REJECTED: it proves only the ratio {ratio}", claim)
            outcomes[rho > 0] += 1
        self.assertGreater(min(outcomes[True], outcomes[False]), 30)


def plans_in(tree: Any) -> Iterator[Plan]:
    if isinstance(tree, dict):
        yield tuple(map(Fraction, tree["plan"]))
        for child in tree["next"]:
            yield from plans_in(child)


def covers(claim: Claim, plan: Plan, weights: dict[int, int]) -> bool:
    """The weights are on rows of prices. Losses rise only at whole times, and 60 are tried."""
    speed, r = Fraction(claim["speed"]), Fraction(claim["ratio"]) - 1
    sizes, times = [int(size) for size in claim["sizes"]], range(60)
    plan += plan[-1:] * math.ceil(speed * len(times) / plan[-1])
    sent = [Counter(map(int, completed(plan, speed * time))) for time in times]
    losses = [Fraction(0)] * len(times)
    for row, weight in weights.items():
        price = dict(zip(sizes, map(int, claim["prices"][row]), strict=True))
        best: list[int] = []
        for time in times:
            best.append(max([0, *(price[x] + best[time - x] for x in sizes if x <= time)]))
            worth = sum(n * (price[x] + r * x) for x, n in sent[time].items())
            losses[time] += weight * (best[time] - worth)
    return max(losses) <= 0


def has_a_step(claim: Claim, j: int, k: int, z: Fraction, e: list[Fraction]) -> bool:
    """Conditions (1) to (3) as the theorem states them, for every n and h."""
    s, r = Fraction(claim["speed"]), Fraction(claim["ratio"]) - 1
    d, c = ([Fraction(x) for x in ["0", *claim[key]]] for key in ("levels", "bounds"))
    w, p, g = c[j] * d[j], d[j - 1], d[k - 1] + r
    return any(
        w + n * z <= min(c[k : h + 1]) * (p + n * z * g)
        and (h == len(d) - 1 or p + n * z * g <= d[h] * e[h + 1])
        and all(
            w + i * z <= s or d[h] * (w + i * z) <= s * (p + (i - 1) * z * g)
            for i in range(2, n + 1)
        )
        for n in range(1, int(claim["copies"]) + 1)
        for h in range(k, len(d))
    )


def holds(claim: Claim) -> bool:
    return verdict(claim).startswith("holds")


class Debt(unittest.TestCase):
    """Each certificate gets the least ratio that the checker accepts, where an error would show."""

    def test_a_tree_holds_a_covering_plan_for_any_weights(self) -> None:
        branching = 0
        for seed in range(40):
            draw = Random(seed)
            for claim in filter(
                holds, random_claims.at_the_border(random_claims.debt(draw), holds)
            ):
                for case in claim["cases"]:
                    plans = list(plans_in(case["tree"]))
                    weights = {row: draw.choice([0, 1, 2, 9]) for row in case["rows"]}
                    self.assertTrue(any(covers(claim, plan, weights) for plan in plans), claim)
                    branching += len(plans) > 1
        self.assertGreater(branching, 30)

    def test_a_table_has_a_step_up_to_each_limit(self) -> None:
        tables = 0
        for seed in range(60):
            draw = Random(seed)
            drawn = random_claims.debt_table(draw)
            for claim in filter(holds, random_claims.at_the_border(drawn, holds)):
                s, r = Fraction(claim["speed"]), Fraction(claim["ratio"]) - 1
                d, c = ([Fraction(x) for x in claim[key]] for key in ("levels", "bounds"))
                table = check_certificate.Table(s, r, int(claim["copies"]), d, c)
                for j in range(1, len(d) + 1):
                    e = [Fraction(limit, table.one**2) for limit in table.limits(j)]
                    for k in range(j, len(d) + 1):
                        self.assertTrue(1 <= e[k] <= e[k + 1] <= s - c[j - 1] * d[j - 1], claim)
                        inner = e[k] * Fraction(draw.randint(50, 99), 100)
                        for z in (Fraction(1, 2), inner, e[k]):
                            self.assertTrue(has_a_step(claim, j, k, z, e), (claim, j, k, z))
                tables += 1
        self.assertGreater(tables, 30)


class PacketByPacket(Machine):
    def repeat(self, step: Callable[[], bool]) -> None:
        while step():
            pass


def states_after_stages(machine: Machine, claim: Claim, repeat: int) -> Iterator[list[Count]]:
    for stage in claim["stages"]:
        _, blocks = check_certificate.read_stage(json.loads(json.dumps(stage), parse_int=str), True)
        machine.state[check_certificate.LEFT] = Count(0, repeat)
        machine.repeat(partial(machine.round, blocks))
        yield list(machine.state)


class Skipping(unittest.TestCase):
    CASES = 200

    def test_skipped_steps_lead_where_single_packets_do(self) -> None:
        tests_saved = 0
        for seed in range(self.CASES):
            draw = Random(seed)
            rules = random_claims.rule_list(draw) if seed % 4 else random_claims.two_rules(draw)
            claim = random_claims.counterexample(draw, rules, scale=draw.choice([1, 4]))
            speed = Fraction(claim["speed"])
            blocks = [block for stage in claim["stages"] for block in stage["blocks"]]
            sizes = {Fraction(r["size"]) for block in blocks for r in block["releases"]}
            policy = Policy(rules, speed, sorted(sizes | {Fraction(1)}))
            fast, slow = Machine(policy, speed), PacketByPacket(policy, speed)
            found, expected = (list(states_after_stages(m, claim, 25)) for m in (fast, slow))
            self.assertEqual(found, expected, claim)
            tests_saved += fast.budget - slow.budget
        self.assertGreater(tests_saved, 1000 * self.CASES)


class Abstraction(unittest.TestCase):
    def test_every_real_run_is_followed_whatever_the_cutoffs(self) -> None:
        for seed in range(120):
            draw = Random(seed)
            claim = random_claims.upper_bound(draw)
            speed, sizes = Fraction(claim["speed"]), [Fraction(x) for x in claim["sizes"]]
            policy = Policy(claim["policy"], speed, sizes)
            choices, machine = Choices(policy, claim), Machine(policy, speed)
            memories = {choices.memories[0]}
            for _ in range(60):
                machine.add(PENDING + draw.randrange(len(sizes)), draw.choice([0, 0, 1, 2, 5]))
                counts = [int(machine.state[PENDING + i].offset) for i in range(len(sizes))]
                capped = tuple(map(min, counts, choices.caps))
                fewer = tuple(draw.choice([0, n, n]) for n in capped)
                sent = machine.read_rules()
                memories = {
                    after
                    for memory in memories
                    for (size, after), least in choices.least(fewer, memory).items()
                    if size == sent and any(all(map(le, q, capped)) for q in least)
                }
                self.assertTrue(memories, claim)
                self.assertLessEqual(memories, set(choices.memories), claim)
                if sent is not None:
                    machine.complete(sent)
                if draw.random() < 0.1:
                    machine.fault()
                    memories = set(map(choices.after_fault, memories))

    def test_a_rule_after_a_note_sees_what_the_note_has_set(self) -> None:
        """With one packet pending this policy idles, though it would not with x = 0."""
        rules = [
            {"pick": "note", "set": "x = 2"},
            {"pick": "smallest", "where": "pending(size) > x"},
        ]
        policy = Policy({"registers": ["x"], "rules": rules}, Fraction(1), [Fraction(1)])
        choices = Choices(policy, {"caps": ["5"], "top": "9"})
        least = {size: n for (size, _), n in choices.least((1,), choices.memories[0]).items()}
        self.assertEqual(least, {0: [(3,)], None: [(1,)]})

    def test_half_of_a_register_past_its_top_has_no_known_remainder(self) -> None:
        """With top 4 and period 2, 6 is kept as 4, 6, 8 and so on. 4 / 2 is even, 6 / 2 not."""
        rules = [
            {"pick": "note", "set": ["x = 6", "x = x / 2"]},
            {"pick": "smallest", "where": "2 divides x"},
        ]
        policy = Policy({"registers": ["x"], "rules": rules}, Fraction(1), [Fraction(1)])
        choices = Choices(policy, {"caps": ["1"], "registers": [{"top": "4", "period": "2"}]})
        self.assertEqual({size for size, _ in choices.least((1,), choices.memories[0])}, {0, None})


class Limits(unittest.TestCase):
    def test_many_bids_are_checked(self) -> None:
        sizes = [10**12]
        while len(sizes) < 34_000:
            sizes.append(sizes[-1] * 100_225 // 100_000)
        claim = {"format": "jamsearch-bids/1", "speed": "3.99", "sizes": sizes}
        self.assertRegex(verdict(claim), r"^holds: .*\n.*\(34000 in all\): not divisible")
        self.assertRegex(verdict({**claim, "speed": "4"}), "a plan survives")

    def test_too_many_states_are_refused(self) -> None:
        claim = {
            "format": "jamsearch-restock/1",
            "speed": "2",
            "ratio": "2",
            "longest": "1e30",
            "sizes": [{"size": "1", "price": "1"}],
        }
        with self.assertRaisesRegex(TooLargeError, "^1,000,000 states$"):
            verdict(claim)

    def test_large_certificates_of_debt_are_refused_at_once(self) -> None:
        table, tree = random_claims.debt_table(Random(0)), random_claims.debt(Random(0))
        fine = [f"1/{10**300 + i}" for i in range(9, 0, -1)]
        for claim, limit in [
            (table | {"copies": "1e9"}, "100 copies"),
            (table | {"levels": ["1"] * 2001}, "2,000 levels"),
            (table | {"levels": [*fine, "1"], "bounds": ["1"] * 10}, "1,000 digits"),
            (tree | {"sizes": list(range(1, 12))}, "10 sizes"),
        ]:
            with self.assertRaisesRegex(TooLargeError, f"^{limit}$"):
                verdict(claim)

    def test_a_long_random_load_gets_no_verdict(self) -> None:
        claim = {
            "format": "jamsearch-random/1",
            "speed": "1",
            "ratio": "2",
            "sizes": [{"size": "1", "price": "1"}],
            "blocks": [{"weight": "1", "load": {"1": "1e30"}}],
        }
        with patch.dict(check_certificate.LIMITS, states=1000):
            with self.assertRaisesRegex(TooLargeError, "^1,000 states$"):
                verdict(claim)


class Reports(unittest.TestCase):
    BLOCKED: Claim = {
        "format": "jamsearch-counterexample/1",
        "policy": "lpt",
        "speed": "4",
        "ratio": "inf",
        "stages": [
            {"repeat": "1", "length": "1", "releases": [{"at": "0", "size": "5"}]},
            {
                "repeat": "n",
                "length": "1",
                "releases": [{"at": "0", "size": "1"}],
                "adversary": [{"size": "1"}],
            },
        ],
    }

    def test_rules_are_printed_and_never_take_a_built_in_name(self) -> None:
        self.assertIn("holds: lpt at speed 4 has ratio at least inf", verdict(self.BLOCKED))
        rule = {"pick": "largest", "where": ["size > c"]}
        policy = {"name": "PG", "parameters": {"c": "1/2"}, "first": rule, "next": rule}
        said = verdict({**self.BLOCKED, "policy": policy})
        self.assertNotIn("pg", said.lower())
        for part in ["holds", "largest", "size > c", "1/2"]:
            self.assertIn(part, said)

    def test_a_mistake_in_a_rule_is_named(self) -> None:
        for condition, cause in [
            ("sise > 1", "'sise' has no meaning"),
            ("phase_work * smaller_pending > 1", "not a linear expression"),
            ("1 2 < size", "no function '1'"),
            ("size / 0 > 1", "division by 0"),
            ("1 < size < 3", "not one comparison"),
            ("floor(phase_work) > 1", "only constants"),
        ]:
            policy = {"first": {"pick": "largest"}, "next": {"pick": "largest", "where": condition}}
            with self.assertRaisesRegex(ValueError, cause):
                verdict({**self.BLOCKED, "policy": policy})

    def test_the_class_of_sizes_is_stated(self) -> None:
        self.assertIn("sizes 1, 5: divisible, separation 5", verdict(self.BLOCKED))
        bids = {"format": "jamsearch-bids/1", "speed": "1", "sizes": ["1", "2", "3", "9"]}
        self.assertIn("sizes 1, 2, 3, 9: not divisible, separation 3/2", verdict(bids))


if __name__ == "__main__":
    unittest.main()
