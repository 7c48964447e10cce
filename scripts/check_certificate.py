#!/usr/bin/env python3
"""Check jamsearch certificates in exact fractions.

Usage: check_certificate.py [--expect-rejection] FILE...
Exit code: 0 if every claim is proved, 1 if one is not, 2 if a file is malformed.

It needs Python 3.10 and shares nothing with the Rust code. A counterexample is proved for
unbounded n: counts are a*n + b, compared as they are for large n. A quotient of such a count
is whole when n is a multiple of some number, so the result holds for infinitely many n.
"""

from __future__ import annotations

import argparse
import ast
import json
import math
import re
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from itertools import chain, pairwise
from pathlib import Path
from typing import Any, NamedTuple

MAX_TESTS = 5_000_000
MAX_STATES = 1_000_000  # Loads or plans that a restock check looks at: a few seconds' work.
OPENER, FITS = "smaller_pending < size", "size <= phase_work"
DIVIDES = "size divides phase_work"
BUILT_IN = {  # The rules `first` and `next`: what each picks, then its conditions.
    "pg": (["largest", OPENER], ["largest", FITS]),
    "pg-div": (["largest", OPENER], ["largest", FITS, DIVIDES]),
    "laf": (["smallest"], ["largest", FITS]),
    "spt": (["smallest"], ["smallest"]),
    "lpt": (["largest"], ["largest"]),
}


class RejectedError(Exception):
    """The claim is false, or could not be proved."""


class TooLargeError(Exception):
    """The check would pass the limit named, so nothing is known."""


class Proved(NamedTuple):
    claim: str
    sizes: list[Fraction]
    rules: tuple[str, ...] = ()


class Count(NamedTuple):
    """slope * n + offset. The order of tuples is the order for large n."""

    slope: Fraction = Fraction(0)
    offset: Fraction = Fraction(0)

    def plus(self, other: Count, factor: Fraction | int = 1) -> Count:
        return Count(self.slope + other.slope * factor, self.offset + other.offset * factor)

    def shifted(self, amount: Fraction) -> Count:
        return Count(self.slope, self.offset + amount)


ZERO, ONE = Count(), Count(offset=Fraction(1))


# Reading. Anything unknown is refused, so that no part of a file is silently ignored.


def need(condition: object, cause: str) -> None:
    if not condition:
        raise ValueError(cause)


def fields(value: Any, required: str, optional: str = "") -> dict[str, Any]:
    need(isinstance(value, dict), f"expected an object with: {required}")
    for key in sorted(set(required.split()) ^ (set(value) - set(optional.split()))):
        need(False, f"the key {key!r} is {'unknown' if key in value else 'missing'}")
    return dict(value)


def items(value: Any) -> list[Any]:
    need(isinstance(value, list), f"expected a list, not {value!r:.40}")
    return list(value)


def number(text: Any, least: int | None = 0, whole: bool = False) -> Fraction:
    part = r" *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})? *"
    need(isinstance(text, str) and re.fullmatch(f"{part}(/{part})?", text), f"bad number {text!r}")
    top, _, bottom = text.partition("/")
    value = Fraction(top) / Fraction(bottom or 1)
    need(least is None or value >= least, f"{text} is below {least}")
    need(value.denominator == 1 or not whole, f"{text} is not a whole number")
    return value


def positive(text: Any) -> Fraction:
    need(number(text) > 0, "a size or length must be above 0")
    return number(text)


def increasing(sizes: list[Fraction]) -> list[Fraction]:
    if not sizes:
        raise RejectedError("there are no sizes")
    for small, large in pairwise(sizes):
        if small >= large:
            raise RejectedError(f"the sizes do not increase: {large} comes after {small}")
    return sizes


def price_list(written: Any, sizes: list[Fraction]) -> list[Fraction]:
    prices = [number(price, None) for price in items(written)]
    if len(prices) != len(sizes):
        raise RejectedError(f"{len(sizes)} sizes have {len(prices)} prices")
    for size, price in zip(sizes, prices, strict=True):
        if not 0 <= price <= size:
            raise RejectedError(f"the price {price} is not between 0 and its size {size}")
    return prices


def listed(values: list[Fraction]) -> str:
    if len(values) > 40:
        return f"{listed(values[:3])}, ..., {listed(values[-3:])} ({len(values)} in all)"
    return ", ".join(map(str, values))


def linear(node: ast.expr, text: str, names: dict[str, list[Fraction]]) -> list[Fraction]:
    """The coefficients of size, smaller_pending, phase_work and 1 in an expression."""
    if isinstance(node, ast.Constant):
        return [Fraction(0)] * 3 + [number(ast.get_source_segment(text, node))]
    if isinstance(node, ast.Name) and node.id in names:
        return names[node.id]
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, (ast.UAdd, ast.USub)):
        sign = -1 if isinstance(node.op, ast.USub) else 1
        return [sign * c for c in linear(node.operand, text, names)]
    if isinstance(node, ast.BinOp):
        a, b = linear(node.left, text, names), linear(node.right, text, names)
        if isinstance(node.op, (ast.Add, ast.Sub)):
            return [a[i] + (b[i] if isinstance(node.op, ast.Add) else -b[i]) for i in range(4)]
        if isinstance(node.op, (ast.Mult, ast.Div)) and not any(b[:3]):
            return [c * b[3] if isinstance(node.op, ast.Mult) else c / b[3] for c in a]
        if isinstance(node.op, ast.Mult) and not any(a[:3]):
            return [c * a[3] for c in b]
    raise ValueError(f"{text!r} is not linear in size, smaller_pending and phase_work")


class Rule:
    """Each condition is a linear form that must be above 0 (strict) or at least 0."""

    def __init__(self, value: Any, parameters: dict[str, Any]) -> None:
        rule = fields(value, "pick", "where")
        need(rule["pick"] in ("largest", "smallest"), "`pick` must be largest or smallest")
        self.largest, self.divides = rule["pick"] == "largest", False
        self.conditions: list[tuple[list[Fraction], bool]] = []
        names = {k.lower(): [Fraction(0)] * 3 + [number(v, None)] for k, v in parameters.items()}
        for i, name in enumerate(["size", "smaller_pending", "phase_work"]):
            names[name] = [Fraction(i == j) for j in range(4)]
        need(len(names) == len(parameters) + 3, "a parameter's name is taken")
        for written in items(rule.get("where", [])):
            text = " ".join(str(written).lower().split())
            if text == DIVIDES:
                self.divides = True
                continue
            parts = re.fullmatch(r"([^<>#]+?) ?([<>])(=?) ?([^<>#]+)", text)
            if not parts:
                raise ValueError(f"{text!r} is not one comparison with <, <=, > or >=")
            low, high = (parts[1], parts[4]) if parts[2] == "<" else (parts[4], parts[1])
            a, b = (linear(ast.parse(t, mode="eval").body, t, names) for t in (low, high))
            self.conditions.append(([b[i] - a[i] for i in range(4)], not parts[3]))


class Block:
    def __init__(self, value: Any) -> None:
        block = fields(value, "length", "releases adversary")
        self.length = positive(block["length"])
        releases = [fields(r, "at size", "count") for r in items(block.get("releases", []))]
        sends = [fields(p, "size", "count") for p in items(block.get("adversary", []))]
        self.releases = sorted((number(r["at"]), *self.packets(r)) for r in releases)
        self.sends = [self.packets(p) for p in sends]
        need(all(at < self.length for at, _, _ in self.releases), "a release is after its block")

    @staticmethod
    def packets(entry: dict[str, Any]) -> tuple[Fraction, Fraction]:
        return positive(entry["size"]), number(entry.get("count", "1"), whole=True)


def read_stage(value: Any, cycles: bool) -> tuple[Count, list[Block]]:
    stage = fields(value, "repeat", "length releases adversary blocks")
    text = str(stage.pop("repeat")).lower().strip()
    parts = re.fullmatch(r"(?:([^n*]+)\*?)? *n *(?:\+(.+))?", text)
    slope, offset = (parts[1] or "1", parts[2] or "0") if parts else ("0", text)
    blocks = items(fields(stage, "blocks")["blocks"]) if cycles and "blocks" in stage else [stage]
    return Count(number(slope, whole=True), number(offset, whole=True)), [Block(b) for b in blocks]


# The adversary.


def send(blocks: list[Block], stock: dict[Fraction, Count]) -> None:
    """Send one repetition from this stock, each packet as early as it is released."""
    for block in blocks:
        now, to_come = Fraction(0), list(block.releases)
        for size, left in block.sends:
            while stock[size] < Count(offset=left):
                release = next((r for r in to_come if r[1] == size), None)
                if release is None or stock[size] < ZERO:
                    raise RejectedError(f"the adversary runs out of packets of size {size}")
                to_come.remove(release)
                now = max(now + size * stock[size].offset, release[0])
                left -= stock[size].offset
                stock[size] = Count(offset=release[2])
            now += size * left
            stock[size] = stock[size].shifted(-left)
        if now > block.length:
            raise RejectedError(f"the adversary ends at {now}, after the fault at {block.length}")
        for _, size, count in to_come:
            stock[size] = stock[size].shifted(count)


def send_stage(repeat: Count, blocks: list[Block], stock: dict[Fraction, Count]) -> None:
    """A packet is late only for lack of stock of its own size. Each repetition changes that stock
    by the same amount, so if the first and the last fit, all do."""
    if repeat > ZERO:
        first = dict(stock)
        send(blocks, first)
        for size, held in stock.items():
            stock[size] = held.plus(repeat.plus(ONE, -1), first[size].offset - held.offset)
        send(blocks, stock)


# The policy. Its state is a vector. Time is measured in work, so size x takes x.

CLOCK, WORK, DONE, LEFT, PENDING = range(5)  # Size i is at PENDING + 2i, smaller_pending after it.
Terms = tuple[tuple[int, Fraction | int], ...]


class Tests:
    """The tests that some steps made on the state, with the room that each had to spare."""

    def __init__(self) -> None:
        self.slack: dict[tuple[Terms, bool], Count] = {}
        self.remainders: set[tuple[Fraction, Fraction | None]] = set()  # Of WORK, by a size.

    def add(self, terms: Terms, strict: bool, slack: Count) -> None:
        self.slack[terms, strict] = min(slack, self.slack.get((terms, strict), slack))

    def include(self, other: Tests) -> None:
        for (terms, strict), slack in other.slack.items():
            self.add(terms, strict, slack)
        self.remainders |= other.remainders

    def repetitions(self, drift: list[Fraction]) -> Count:
        """How often the state can move by `drift` before any test has another outcome."""
        bounds = []
        for (terms, strict), slack in self.slack.items():
            loss = -sum(weight * drift[i] for i, weight in terms)
            if loss > 0:
                whole = -(-slack.offset // loss) - 1 if strict else slack.offset // loss
                bounds.append(Count(slack.slope / loss, Fraction(whole)))
        for size, remainder in self.remainders:
            step, period = (drift[WORK] / size).as_integer_ratio()
            if period > 1 and not remainder:  # It divided, or the steps had many remainders.
                return ZERO
            if period > 1 and remainder and (gap := remainder / size * period).denominator == 1:
                first_multiple = -gap * pow(step, -1, period) % period
                bounds.append(Count(offset=first_multiple - 1))
        return min(bounds, default=ZERO)


class Machine:
    """Sends one packet at a time, except that `repeat` skips steps that would go the same way."""

    def __init__(self, first: Rule, then: Rule, sizes: list[Fraction], speed: Fraction) -> None:
        self.first, self.next, self.sizes, self.speed = first, then, sizes, speed
        self.state = [ZERO] * (PENDING + 2 * len(sizes))
        self.tests, self.budget = Tests(), MAX_TESTS

    def holds(self, terms: Terms, constant: Fraction | int = 0, strict: bool = True) -> bool:
        """Whether constant + terms is above 0, or at least 0. Every branch asks through here."""
        self.budget -= 1
        if self.budget < 0:
            raise RejectedError("not proved: the policy did not settle into a pattern")
        value = Count(offset=Fraction(constant))
        for i, weight in terms:
            value = value.plus(self.state[i], weight)
        if value > ZERO or (value == ZERO and not strict):
            self.tests.add(terms, strict, value)
            return True
        self.tests.add(tuple((i, -w) for i, w in terms), not strict, ZERO.plus(value, -1))
        return False

    def repeat(self, step: Callable[[], bool]) -> None:
        """Run `step` until it returns False.

        The last few steps moved the state by some drift. While all their tests keep their
        outcomes, running them again moves it by the same drift. Each test is linear, so the
        number of such repetitions is a quotient, and they are taken at once.
        """
        outer, turn = self.tests, 0
        history: list[tuple[list[Count], Tests]] = []
        while True:
            self.tests, turn = Tests(), turn + 1
            history.append((list(self.state), self.tests))
            if not step():
                break
            tests, at = Tests(), len(history)
            for _ in range(min(turn & -turn, at)):  # Long cycles are tried too, but rarely.
                at -= 1
                tests.include(history[at][1])
                self.budget -= len(tests.slack)
                moved = [now.plus(history[at][0][i], -1) for i, now in enumerate(self.state)]
                if any(change.slope for change in moved):
                    break
                if self.skip(tests, [change.offset for change in moved]):
                    del history[at + 1 :]
                    history[at][1].include(tests)
        for _, tests in history:
            outer.include(tests)
        self.tests = outer

    def skip(self, tests: Tests, drift: list[Fraction]) -> bool:
        """Take the repetitions, and extend the tests to them for the enclosing `repeat`."""
        times = tests.repetitions(drift)
        if times <= ZERO:
            return False
        self.state = [value.plus(times, drift[i]) for i, value in enumerate(self.state)]
        for (terms, strict), slack in list(tests.slack.items()):
            tests.add(terms, strict, slack.plus(times, sum(w * drift[i] for i, w in terms)))
        tests.remainders = {(x, None if drift[WORK] % x else r) for x, r in tests.remainders}
        return True

    def change_pending(self, i: int, count: Fraction | int) -> None:
        self.state[PENDING + 2 * i] = self.state[PENDING + 2 * i].plus(ONE, count)
        for j in range(PENDING + 2 * i + 3, len(self.state), 2):
            self.state[j] = self.state[j].shifted(count * self.sizes[i])

    def allows(self, rule: Rule, i: int) -> bool:
        size, at = self.sizes[i], PENDING + 2 * i
        if not self.holds(((at, 1),)):
            return False
        for (a, b, c, d), strict in rule.conditions:
            if not self.holds(((at + 1, b), (WORK, c)), a * size + d, strict):
                return False
        if rule.divides:
            self.tests.remainders.add((size, self.state[WORK].offset % size))
        return not (rule.divides and self.state[WORK].offset % size)

    def packet(self, event: Fraction, fault: Fraction) -> bool:
        """Complete a packet that starts before the next event, a release or the fault."""
        if not self.holds(((CLOCK, -1),), event):
            return False
        rule = self.next if self.holds(((WORK, 1),)) else self.first
        order = range(len(self.sizes))[:: -1 if rule.largest else 1]
        i = next((i for i in order if self.allows(rule, i)), None)
        if i is None:
            return False
        if not self.holds(((CLOCK, -1),), fault - self.sizes[i], strict=False):
            self.state[CLOCK] = Count(offset=fault)  # Jammed.
            return False
        self.change_pending(i, -1)
        for at in (CLOCK, WORK, DONE):
            self.state[at] = self.state[at].shifted(self.sizes[i])
        return True

    def phase(self, event: Fraction, fault: Fraction) -> bool:
        """Finish a phase before the next event. One that began earlier is never repeated:
        its drift takes WORK to 0, so its first test of WORK would have another outcome."""
        self.repeat(partial(self.packet, event, fault))
        if not self.holds(((CLOCK, -1),), event):
            return False
        if not self.holds(((WORK, 1),)):
            self.state[CLOCK] = Count(offset=event)  # Idle.
            return False
        self.state[WORK] = ZERO
        return True

    def round(self, blocks: list[Block]) -> bool:
        """Run one repetition of a stage. It starts and ends with CLOCK and WORK at 0."""
        if not self.holds(((LEFT, 1),)):
            return False
        for block in blocks:
            fault = block.length * self.speed
            for at, size, count in block.releases:
                self.repeat(partial(self.phase, at * self.speed, fault))
                self.change_pending(self.sizes.index(size), count)
            self.repeat(partial(self.phase, fault, fault))
            self.state[CLOCK] = self.state[WORK] = ZERO
        self.state[LEFT] = self.state[LEFT].plus(ONE, -1)
        return True


def check_counterexample(value: Any) -> Proved:
    claim = fields(value, "format policy speed ratio stages")
    cycles = claim["format"] != "jamsearch-counterexample/1"
    policy, speed = claim["policy"], number(claim["speed"], 1)
    if isinstance(policy, str):
        need(policy.lower() in BUILT_IN, f"unknown policy {policy!r}")
        rules = [{"pick": rule[0], "where": rule[1:]} for rule in BUILT_IN[policy.lower()]]
        policy = {"first": rules[0], "next": rules[1]}
    policy = fields(policy, "first next", "name parameters")
    parameters = policy.get("parameters", {})
    need(isinstance(parameters, dict), "`parameters` must be an object")
    first, then = Rule(policy["first"], parameters), Rule(policy["next"], parameters)
    claimed = None if claim["ratio"] == "inf" else number(claim["ratio"])
    stages = [read_stage(stage, cycles) for stage in items(claim["stages"])]
    every = [block for _, blocks in stages for block in blocks]
    sizes = sorted(
        {r[1] for b in every for r in b.releases} | {p[0] for b in every for p in b.sends}
    )

    machine, stock, sent = Machine(first, then, sizes, speed), dict.fromkeys(sizes, ZERO), ZERO
    for position, (repeat, blocks) in enumerate(stages, 1):
        try:
            send_stage(repeat, blocks, stock)
            machine.state[LEFT] = repeat
            machine.repeat(partial(machine.round, blocks))
        except RejectedError as error:
            raise RejectedError(f"stage {position}: {error}") from None
        sent = sent.plus(repeat, sum(size * count for b in blocks for size, count in b.sends))
    if not sent.slope:
        raise RejectedError("the adversary's total does not grow with n")
    done = machine.state[DONE].slope
    if done and (claimed is None or sent.slope / done < claimed):
        raise RejectedError(f"the ratio tends to {sent.slope / done}, not to {claim['ratio']}")
    ratio, given = sent.slope / done if done else "inf", claim["policy"]
    name, printed = (given.lower(), ()) if isinstance(given, str) else ("the policy below", given)
    lines = tuple(f"{k}: {json.dumps(given[k])}" for k in printed if k != "name")
    return Proved(f"{name} at speed {speed} has ratio at least {ratio}", sizes, lines)


# Bounds against every deterministic algorithm. Its plan is the sizes that it would send, in order,
# if no fault came. A packet that ends exactly at a fault is completed.


def check_ladder(value: Any) -> Proved:
    ladder = fields(value, "format speed rungs")
    speed = number(ladder["speed"], 1)
    rungs = [[positive(size) for size in items(rung)] for rung in items(ladder["rungs"])]
    sizes = increasing([size for rung in rungs for size in rung])
    if not all(rungs) or len(rungs[-1]) != 1:
        raise RejectedError("every rung needs a size, and the last exactly one")
    below = Fraction(0)  # The sum of the largest size of each lower rung.
    for i, rung in enumerate(rungs):
        # The last rung's condition is that of a step to its own size.
        following = rungs[min(i + 1, len(rungs) - 1)][0]
        for j, size in enumerate(rung):
            if below + (rung[j - 1] if j else 0) + following <= speed * size:
                raise RejectedError(f"rung {i + 1}: the condition fails at size {size}")
        below += rung[-1]
    claim = f"no deterministic algorithm at speed {speed} is 1-competitive"
    return Proved(f"{claim}, even if all packets are released at time 0", sizes)


def check_bids(value: Any) -> Proved:
    """A plan survives if, for every size x, it completes x or more within work speed * x.

    So only its records matter: the packets larger than all before. The least work at which a size
    can be a record grows with the size, so the best record before it is the first that allows it.
    """
    claim = fields(value, "format speed sizes")
    speed = number(claim["speed"], 1)
    sizes = increasing([positive(size) for size in items(claim["sizes"])])
    proved = Proved(f"no deterministic algorithm at speed {speed} is 1-competitive", sizes)
    # Record i is size i - 1, and 0 is the empty plan. So sizes[i] is the least size above record i.
    work, before, last = [Fraction(0)], [0], 0
    for size in sizes:
        while work[last] + size > speed * sizes[last]:
            last += 1
            if last == len(work):
                return proved
        work.append(work[last] + size)
        before.append(last)
    plan, record = [], len(sizes)
    while record:
        plan.append(sizes[record - 1])
        record = before[record]
    raise RejectedError(f"a plan survives: {listed(plan[::-1])}")


def best_sequences(
    packets: list[tuple[int, int]], room: Callable[[int], int]
) -> Iterator[tuple[int, int, Any]]:
    """Each sequence of packets (size, worth) that is worth more than all shorter ones, in order.

    One that is worth w may be extended to a length of room(w). That must not fall as w grows, so a
    sequence that is dropped has no extension that a kept one cannot match.
    Yields the length, the worth and the sequence, as (last index, the sequence before it).
    """
    queue: list[tuple[int, int, int, Any]] = [(0, 0, 0, None)]
    best, states = -1, 0
    while queue:
        length, negated, _, sequence = heappop(queue)
        if -negated <= best:
            continue
        best = -negated
        yield length, best, sequence
        limit = room(best)
        for i, (size, worth) in enumerate(packets):
            if worth > 0 and length + size <= limit:
                states += 1
                heappush(queue, (length + size, -best - worth, states, (i, sequence)))
        if states > MAX_STATES:
            raise TooLargeError(f"{MAX_STATES:,} states")


def unrolled(sequence: Any, sizes: list[Fraction]) -> list[Fraction]:
    packets = []
    while sequence:
        i, sequence = sequence
        packets.append(sizes[i])
    return packets[::-1]


def check_restock(value: Any) -> Proved:
    """A load answers a plan if its value covers the price of what the plan completes meanwhile.

    The beginning of a plan, of price A, is answered by the shortest load of value at least A unless
    it completes one more packet in time. A beginning for which there is no such load survives.
    """
    claim = fields(value, "format speed ratio longest sizes")
    speed, ratio = number(claim["speed"], 1), number(claim["ratio"])
    entries = [fields(entry, "size price") for entry in items(claim["sizes"])]
    sizes = increasing([positive(entry["size"]) for entry in entries])
    prices = price_list([entry["price"] for entry in entries], sizes)
    if ratio <= 1:
        raise RejectedError("the ratio must be above 1")
    values = [price - (1 - 1 / ratio) * x for x, price in zip(sizes, prices, strict=True)]
    # Whole numbers of a common unit are much quicker than fractions.
    per_unit = math.lcm(*(x.denominator for x in sizes + prices + values))
    lengths = [int(x * per_unit) for x in sizes]
    longest = int(number(claim["longest"]) * per_unit)
    valued = [(x, int(v * per_unit)) for x, v in zip(lengths, values, strict=True)]
    priced = [(x, int(p * per_unit)) for x, p in zip(lengths, prices, strict=True)]

    # A load is not empty, so even the price 0 takes one packet.
    single = [(x, 0) for x, worth in valued if worth >= 0 and x <= longest][:1]
    longer = (load[:2] for load in best_sequences(valued, lambda _: longest) if load[0])
    loads = chain(single, longer)
    load = next(loads, None)

    def deadline(price: int) -> int:
        """0 if there is none. Plans come in order of price, so loads are made as needed."""
        nonlocal load
        while load and load[1] < price:
            load = next(loads, None)
        return math.floor(speed * load[0]) if load else 0

    for _, price, plan in best_sequences(priced, deadline):
        if not deadline(price):
            begins = f"begins {listed(unrolled(plan, sizes))}" if plan else "sends nothing"
            raise RejectedError(f"a plan survives: it {begins}")
    claimed = f"every deterministic algorithm at speed {speed} has ratio at least {ratio}"
    return Proved(claimed, sizes)


# The command.

CHECKS = {
    "jamsearch-counterexample/1": check_counterexample,
    "jamsearch-counterexample/2": check_counterexample,
    "jamsearch-ladder/1": check_ladder,
    "jamsearch-bids/1": check_bids,
    "jamsearch-restock/1": check_restock,
}


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def check(data: bytes) -> Proved:
    value = json.loads(data, parse_int=str, parse_float=str, object_pairs_hook=without_repeats)
    kind = value.get("format") if isinstance(value, dict) else None
    need(str(kind) in CHECKS, f"unknown format {kind!r:.60}; known are {', '.join(CHECKS)}")
    return CHECKS[str(kind)](value)


def report(proved: Proved) -> str:
    quotients = [large / small for small, large in pairwise(proved.sizes)]
    divisible = "divisible" if all(q.denominator == 1 for q in quotients) else "not divisible"
    separation = f"separation {min(quotients)}" if quotients else "any separation"
    sizes = f"sizes {listed(proved.sizes)}: {divisible}, {separation}"
    return "\n  ".join([proved.claim, sizes, *proved.rules])


def main() -> int:
    parser = argparse.ArgumentParser(description="Check jamsearch certificates.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--expect-rejection", action="store_true", help="exit 1 if any claim holds")
    parser.add_argument("--no-limits", action="store_true", help="take any time and memory")
    arguments, code = parser.parse_args(), 0
    if arguments.no_limits:
        global MAX_TESTS, MAX_STATES
        MAX_TESTS = MAX_STATES = sys.maxsize
    for path in arguments.files:
        try:
            print(f"{path}: holds: {report(check(path.read_bytes()))}")
            code = max(code, int(arguments.expect_rejection))
        except RejectedError as error:
            print(f"{path}: REJECTED: {error}")
            code = max(code, int(not arguments.expect_rejection))
        except TooLargeError as limit:
            print(f"error: {path}: past the limit of {limit}; try --no-limits", file=sys.stderr)
            code = 2
        except (OSError, ValueError, ArithmeticError, SyntaxError, RecursionError) as error:
            print(f"error: {path}: {error}", file=sys.stderr)
            code = 2
    return code


if __name__ == "__main__":
    sys.exit(main())
