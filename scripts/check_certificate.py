#!/usr/bin/env python3
"""Check jamsearch counterexamples and ladders in exact fractions.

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
import re
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

MAX_TESTS = 5_000_000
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


def check_counterexample(value: Any, cycles: bool) -> str:
    claim = fields(value, "format policy speed ratio stages")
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
    return f"at speed {speed} the ratio tends to {sent.slope / done if done else 'inf'}"


def check_ladder(value: Any) -> str:
    ladder = fields(value, "format speed rungs")
    speed = number(ladder["speed"], 1)
    rungs = [[positive(size) for size in items(rung)] for rung in items(ladder["rungs"])]
    sizes = [size for rung in rungs for size in rung]
    if not rungs or not all(rungs) or len(rungs[-1]) != 1:
        raise RejectedError("every rung needs a size, and the last exactly one")
    if sizes != sorted(set(sizes)):
        raise RejectedError("the sizes do not increase")
    below = Fraction(0)  # The sum of the largest size of each lower rung.
    for i, rung in enumerate(rungs):
        # The last rung's condition is that of a step to its own size.
        following = rungs[min(i + 1, len(rungs) - 1)][0]
        for j, size in enumerate(rung):
            if below + (rung[j - 1] if j else 0) + following <= speed * size:
                raise RejectedError(f"rung {i + 1}: the condition fails at size {size}")
        below += rung[-1]
    return f"a ladder of {len(sizes)} sizes is valid at speed {speed}"


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    need(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def check(data: bytes) -> str:
    value = json.loads(data, parse_int=str, parse_float=str, object_pairs_hook=without_repeats)
    kind = value.get("format") if isinstance(value, dict) else None
    if kind == "jamsearch-ladder/1":
        return check_ladder(value)
    known = kind in ("jamsearch-counterexample/1", "jamsearch-counterexample/2")
    need(known, f"unknown format {kind!r}")
    return check_counterexample(value, cycles=kind != "jamsearch-counterexample/1")


def main() -> int:
    parser = argparse.ArgumentParser(description="Check jamsearch counterexamples and ladders.")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--expect-rejection", action="store_true", help="exit 1 if any claim holds")
    arguments, code = parser.parse_args(), 0
    for path in arguments.files:
        try:
            print(f"{path}: holds: {check(path.read_bytes())}")
            code = max(code, int(arguments.expect_rejection))
        except RejectedError as error:
            print(f"{path}: REJECTED: {error}")
            code = max(code, int(not arguments.expect_rejection))
        except (OSError, ValueError, ArithmeticError, SyntaxError, RecursionError) as error:
            print(f"error: {path}: {error}", file=sys.stderr)
            code = 2
    return code


if __name__ == "__main__":
    sys.exit(main())
