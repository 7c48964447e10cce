#!/usr/bin/env python3
"""Check jamsearch certificates in exact fractions.

Exit code: 0 if every claim is proved, 1 if one is not, 2 if a file is malformed or too large.

It needs only Python 3.10 and shares nothing with the Rust code. Beside sections 1 and 8, a reader
needs 2 and 3 for a counterexample, 4 for a ladder, bids or restocking, 2 and 5 for a policy's upper
bound, 6 for Debt's, and 7 for a random load. Sections 5 and 6 use the knapsack of section 4.
A counterexample is proved outright; for the others, see the theorems in jamsearch's manual.
"""

from __future__ import annotations

import argparse
import ast
import json
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from heapq import heappop, heappush
from itertools import accumulate, chain, combinations, pairwise
from operator import le, mul, truediv
from pathlib import Path
from typing import Any, NamedTuple

# Past these a check gives up, rather than take more than minutes or fill the memory.
LIMITS = {
    "tests": 5_000_000,  # That a policy makes in a counterexample.
    "states": 1_000_000,  # Of loads, or of plans.
    "steps": 50_000_000,  # On the graphs, trees or table of an upper bound, or on a random load.
    "sizes": 10,  # Of an upper bound, which has a graph or a tree for each set of them.
    "levels": 2000,  # Of a table, which has a limit for each pair of them.
    "copies": 100,  # Of a table.
    "digits": 1000,  # Of the common denominator of Debt's numbers, or of a random load's.
}
LONGEST_NUMBER = 5000  # Characters, as in jamsearch.
MOST_PRINTED = 64  # A longer list is shown by its ends.

Number = int | Fraction


class RejectedError(Exception):
    """The claim is false, or could not be proved."""


class TooLargeError(Exception):
    """The check would pass the limit named, so nothing is known."""


class Proved(NamedTuple):
    claim: str
    sizes: list[Fraction]
    rules: tuple[str, ...] = ()


# 1. Reading. Anything unknown is refused, so that no part of a file is silently ignored.


def need(condition: object, cause: str) -> None:
    if not condition:
        raise ValueError(cause)


def keep_within(limit: str, amount: int) -> None:
    if amount > LIMITS[limit]:
        raise TooLargeError(f"{LIMITS[limit]:,} {limit}")


class Budget:
    def __init__(self, limit: str) -> None:
        self.limit, self.spent = limit, 0

    def spend(self, amount: int = 1) -> None:
        self.spent += amount
        keep_within(self.limit, self.spent)


def fields(value: Any, required: str, optional: str = "") -> dict[str, Any]:
    need(isinstance(value, dict), f"expected an object with: {required}")
    for key in sorted(set(required.split()) ^ (set(value) - set(optional.split()))):
        need(False, f"the key {key!r} is {'unknown' if key in value else 'missing'}")
    return dict(value)


def items(value: Any) -> list[Any]:
    need(isinstance(value, list), f"expected a list, not {value!r:.40}")
    return list(value)


def number(text: Any, least: int | None = 0, whole: bool = False) -> Fraction:
    need(len(str(text)) <= LONGEST_NUMBER, f"a number has over {LONGEST_NUMBER:,} characters")
    part = r" *[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})? *"
    is_number = isinstance(text, str) and re.fullmatch(f"{part}(/{part})?", text)
    need(is_number, f"bad number {text!r:.40}")
    top, _, bottom = text.partition("/")
    need(Fraction(bottom or 1), f"{text} divides by 0")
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


def read_sizes(written: Any) -> list[Fraction]:
    return increasing([positive(size) for size in items(written)])


def price_list(written: Any, sizes: list[Fraction]) -> list[Fraction]:
    prices = [number(price, None) for price in items(written)]
    if len(prices) != len(sizes):
        raise RejectedError(f"{len(sizes)} sizes have {len(prices)} prices")
    for size, price in zip(sizes, prices, strict=True):
        if not 0 <= price <= size:
            raise RejectedError(f"the price {price} is not between 0 and its size {size}")
    return prices


def common_denominator(numbers: Iterable[Number]) -> int:
    """Whole numbers of a common unit are much quicker than fractions."""
    common = 1
    for denominator in {x.denominator for x in numbers}:
        common = math.lcm(common, denominator)
        keep_within("digits", int(math.log10(common)))
    return common


def listed(values: Sequence[Number]) -> str:
    if len(values) > MOST_PRINTED:
        return f"{listed(values[:3])}, ..., {listed(values[-3:])} ({len(values)} in all)"
    return ", ".join(map(str, values))


# 2. Policies. Each becomes a list of rules, with linear forms over the variables of its state.
# Time is measured in work, so size x takes x.

# CLOCK is the time in the block, and LEFT counts a stage's remaining repetitions. The number of
# pending packets of each size comes next, and then the registers.
CLOCK, LEFT, TOTAL_WORK, WORK, PENDING = range(5)
Terms = tuple[tuple[int, Number], ...]  # Variables in order, each with a weight other than 0.


def exact(value: Number) -> Number:
    """A whole number as an int, which is many times quicker than a Fraction."""
    return value.numerator if value.denominator == 1 else value


def summed(terms: Iterable[tuple[int, Number]]) -> Terms:
    weights: dict[int, Number] = {}
    for variable, weight in terms:
        weights[variable] = weights.get(variable, 0) + weight
    return tuple((variable, exact(w)) for variable, w in sorted(weights.items()) if w)


def negated(terms: Terms) -> Terms:
    return tuple((variable, -weight) for variable, weight in terms)


class Form(NamedTuple):
    terms: Terms = ()
    constant: Number = 0

    def plus(self, other: Form, factor: Number = 1) -> Form:
        terms = summed([*self.terms, *((v, factor * weight) for v, weight in other.terms)])
        return Form(terms, exact(self.constant + factor * other.constant))


def variable(index: int) -> Form:
    return Form(((index, 1),))


def constant(value: Number) -> Form:
    return Form((), exact(value))


class Condition(NamedTuple):
    """`form` is >, >= or == 0, or `divisor` divides it."""

    relation: str
    form: Form
    divisor: Form = Form()


class Option(NamedTuple):
    """A rule for one candidate. The first option whose conditions hold is taken."""

    action: int | str  # The index of the size to start, "wait" or "note".
    conditions: list[Condition]
    assignments: list[tuple[int, Form]]


def as_rule(pick: str, where: str = "", sets: str = "") -> dict[str, Any]:
    """A built-in rule as a file would give it."""
    parts = {"where": where, "set": sets}
    return {"pick": pick} | {key: text.split(";") for key, text in parts.items() if text}


OPENER = as_rule("largest", "smaller_pending < size")
FITS = as_rule("largest", "size <= phase_work")
SAME_BATCH = as_rule("smallest", "size == kind; work < until")
BUILT_IN: dict[str, dict[str, Any]] = {
    "pg": {"first": OPENER, "next": FITS},
    "pg-div": {
        "first": OPENER,
        "next": as_rule("largest", "size <= phase_work; size divides phase_work"),
    },
    "laf": {"first": as_rule("smallest"), "next": FITS},
    "spt": {"first": as_rule("smallest"), "next": as_rule("smallest")},
    "lpt": {"first": as_rule("largest"), "next": as_rule("largest")},
    "thrifty": {
        "first": as_rule("largest", "smaller_pending < max(1, speed * speed - 1) * size"),
        "next": as_rule("smallest"),
    },
    "batch": {
        "parameters": {"batch": "floor(speed * speed) * hi"},
        "registers": ["kind", "until"],
        "rules": [
            SAME_BATCH,
            as_rule("smallest", "pending(size) >= batch", "kind = size; until = work + batch"),
        ],
    },
    "sl-preamble": {
        "parameters": {"preamble": "floor(hi / lo) * lo"},
        "registers": ["mode", "until"],
        "rules": [
            as_rule("note", "mode == 0; pending(lo) >= preamble", "until = preamble"),
            as_rule("note", sets="mode = 1"),
            as_rule("smallest", "work < until"),
            as_rule("largest"),
        ],
    },
    "greedy": {
        "rules": [
            as_rule("wait", "hi divides total_work; all_pending < hi"),
            as_rule("largest", "size divides total_work; smaller_pending < size"),
        ]
    },
    "prudent": {
        "registers": ["kind", "until"],
        "rules": [
            SAME_BATCH,
            as_rule(
                "smallest",
                "work == 0; size < hi; pending(size) >= hi",
                "kind = size; until = above(size)",
            ),
            as_rule(
                "largest",
                "work < hi; size <= work; pending(size) >= hi - work",
                "kind = size; until = work + above(size)",
            ),
            as_rule("largest", "work > 0"),
            as_rule("largest", "size == hi"),
        ],
    },
}
PICKS = ("largest", "smallest")


class Reader:
    """Reads the expressions of a policy, in which `names` have these meanings."""

    def __init__(self, sizes: list[Fraction], names: dict[str, Form]) -> None:
        self.sizes, self.names = sizes, names

    def form(self, text: str) -> Form:
        """Python's parser sees only operators and brackets, as each word is put in quotes."""
        word = r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|\w+"
        need(re.fullmatch(r"[\w .,()*/+-]+", text), f"cannot read {text!r}")
        try:
            quoted = re.sub(word, r"('\g<0>')", text.strip().lower())
            return self.value(ast.parse(quoted, mode="eval").body)
        except (SyntaxError, ValueError, ZeroDivisionError) as error:
            cause = {SyntaxError: "bad syntax", ZeroDivisionError: "division by 0"}
            raise ValueError(f"in {text!r}: {cause.get(type(error), error)}") from None

    def value(self, node: ast.expr) -> Form:
        match node:
            case ast.Constant(str(word)) if word[0] in "0123456789.":
                return constant(number(word))
            case ast.Constant(str(name)):
                need(name in self.names, f"{name!r} has no meaning here")
                return self.names[name]
            case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, operand):
                return Form().plus(self.value(operand), 1 if isinstance(sign, ast.UAdd) else -1)
            case ast.BinOp(left, operator, right):
                a, b = self.value(left), self.value(right)
                match operator:
                    case ast.Add() | ast.Sub():
                        return a.plus(b, 1 if isinstance(operator, ast.Add) else -1)
                    case ast.Mult() if not (a.terms and b.terms):
                        return Form().plus(*((a, b.constant) if a.terms else (b, a.constant)))
                    case ast.Div() if not b.terms:
                        return Form().plus(a, Fraction(1) / b.constant)
            case ast.Call(ast.Constant(str(name)), arguments, []):
                forms = [self.value(argument) for argument in arguments]
                need(not any(form.terms for form in forms), f"{name} takes only constants")
                return self.call(name, [form.constant for form in forms])
        raise ValueError("it is not a linear expression")

    def call(self, name: str, arguments: list[Number]) -> Form:
        match name, arguments:
            case "floor" | "ceil", [x]:
                return constant(math.floor(x) if name == "floor" else math.ceil(x))
            case "min" | "max", [x, y]:
                return constant(min(x, y) if name == "min" else max(x, y))
            case "above", [x]:
                return constant(next((size for size in self.sizes if size > x), self.sizes[-1]))
            case "pending", [x]:
                return Form(summed((i, x) for i, y in enumerate(self.sizes, PENDING) if y == x))
        raise ValueError(f"there is no function {name!r} of {len(arguments)} arguments")

    def condition(self, text: str) -> Condition:
        parts = re.split(r"([<>]=?|==|\bdivides\b)", text)
        need(len(parts) == 3, f"{text!r} is not one comparison")
        left, relation, right = self.form(parts[0]), parts[1], self.form(parts[2])
        if relation == "divides":
            return Condition(relation, right, left)
        if relation[0] == "<":
            return Condition(relation.replace("<", ">"), right.plus(left, -1))
        return Condition(relation, left.plus(right, -1))


def texts(value: Any) -> list[str]:
    """One text or a list of them, in lower case and with single spaces."""
    found = [value] if isinstance(value, str) else items(value)
    need(all(isinstance(text, str) for text in found), f"expected text, not {value!r:.40}")
    return [" ".join(text.lower().split()) for text in found]


class Policy:
    """What a certificate's `policy` does at this speed, knowing these sizes."""

    def __init__(self, value: Any, speed: Fraction, sizes: list[Fraction]) -> None:
        built_in = isinstance(value, str)
        need(not built_in or value.lower() in BUILT_IN, f"{value!r:.40} is no built-in policy")
        policy = BUILT_IN[value.lower()] if built_in else value
        self.is_list = isinstance(policy, dict) and "rules" in policy
        if self.is_list:
            fields(policy, "rules", "format name parameters registers")
            listing = enumerate(items(policy["rules"]), 1)
            rules = {f"rule {i}": fields(rule, "pick", "where set") for i, rule in listing}
        else:
            fields(policy, "first next", "format name parameters")
            rules = {key: fields(policy[key], "pick", "where") for key in ("first", "next")}
        tag = policy.get("format", "jamsearch-policy/2")
        need(tag in ("jamsearch-policy/1", "jamsearch-policy/2"), f"unknown format {tag!r:.60}")
        parameters = policy.get("parameters", {})
        need(isinstance(parameters, dict), "`parameters` must be an object")
        registers = texts(policy.get("registers", [])) if self.is_list else ["phase base"]

        self.sizes = sizes
        self.registers = {name: PENDING + len(sizes) + i for i, name in enumerate(registers)}
        names = self.read_names(parameters, registers, speed)
        if self.is_list:
            self.options = [o for rule in rules.values() for o in self.read_rule(rule, names)]
        else:
            self.options = list(self.read_two_rules(rules["first"], rules["next"], names))

        # A file may give any name to any rules, so it is the rules that are printed.
        lines = [f"parameter {name!r}: {texts(text)[0]}" for name, text in parameters.items()]
        lines += [f"{key}: {rule_text(rule)}" for key, rule in rules.items()]
        self.name = value.lower() if built_in else "the policy below"
        self.printed = () if built_in else tuple(lines)

    def read_names(
        self, parameters: dict[str, Any], registers: list[str], speed: Fraction
    ) -> dict[str, Form]:
        names = {"speed": constant(speed)}
        if self.is_list:
            names |= {"lo": constant(self.sizes[0]), "hi": constant(self.sizes[-1])}
        forms = [Reader(self.sizes, names).form(text) for text in texts([*parameters.values()])]
        need(not any(form.terms for form in forms), "a parameter must be a constant")
        if self.is_list:
            names |= {"work": variable(WORK), "total_work": variable(TOTAL_WORK)}
            names["all_pending"] = self.pending_below(len(self.sizes))
        own = texts(list(parameters)) + registers
        taken = {"size", "smaller_pending", *(names if self.is_list else ["phase_work"])}
        need(len(set(own) - taken) == len(own), "a parameter's or register's name is taken")
        forms += map(variable, self.registers.values())
        return names | dict(zip(own, forms, strict=True))

    def pending_below(self, i: int) -> Form:
        return Form(summed(enumerate(self.sizes[:i], PENDING)))

    def read_two_rules(self, first: Any, then: Any, names: dict[str, Form]) -> Iterator[Option]:
        """A register holds the work at which the phase opened."""
        need(first["pick"] in PICKS and then["pick"] in PICKS, "`pick` is not largest or smallest")
        [base] = self.registers.values()
        phase_work = variable(WORK).plus(variable(base), -1)
        then = {**then, "where": ["phase_work > 0", *texts(then.get("where", []))]}
        yield from self.read_rule(then, names | {"phase_work": phase_work})
        yield Option("note", [], [(base, variable(WORK))])
        yield from self.read_rule(first, names | {"phase_work": Form()})

    def read_rule(self, rule: dict[str, Any], names: dict[str, Form]) -> Iterator[Option]:
        if rule["pick"] in ("wait", "note"):
            yield self.option(rule["pick"], [], rule, names)
            return
        need(rule["pick"] in PICKS, "`pick` must be largest, smallest, wait or note")
        for i in range(len(self.sizes))[:: -1 if rule["pick"] == "largest" else 1]:
            candidate = {"size": constant(self.sizes[i]), "smaller_pending": self.pending_below(i)}
            yield self.option(i, [Condition(">", variable(PENDING + i))], rule, names | candidate)

    def option(
        self, action: int | str, given: list[Condition], rule: Any, names: dict[str, Form]
    ) -> Option:
        reader, assignments = Reader(self.sizes, names), []
        for text in texts(rule.get("set", [])):
            name, _, expression = (part.strip() for part in text.partition("="))
            need(name in self.registers, f"{text!r} does not set a register")
            assignments.append((self.registers[name], reader.form(expression)))
        conditions = [reader.condition(text) for text in texts(rule.get("where", []))]
        # A remainder that is never looked at cannot break a pattern.
        conditions.sort(key=lambda condition: condition.relation == "divides")
        return Option(action, given + conditions, assignments)


def rule_text(rule: dict[str, Any]) -> str:
    parts = {key: ", ".join(texts(rule.get(key, []))) for key in ("where", "set")}
    return "; ".join([rule["pick"], *(f"{key} {text}" for key, text in parts.items() if text)])


# 3. Counterexamples. They are proved for unbounded n: counts are a*n + b, compared as they are for
# large n. A quotient of such a count is whole when n is a multiple of some number, so the result
# holds for infinitely many n.


class Count(NamedTuple):
    """slope * n + offset. The order of tuples is the order for large n."""

    slope: Number = 0
    offset: Number = 0

    def plus(self, other: Count, factor: Number = 1) -> Count:
        return Count(self.slope + other.slope * factor, self.offset + other.offset * factor)

    def shifted(self, amount: Number) -> Count:
        return Count(self.slope, self.offset + amount)


ZERO = Count()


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
    repeat = Count(int(number(slope, whole=True)), int(number(offset, whole=True)))
    return repeat, [Block(block) for block in blocks]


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
            stock[size] = held.plus(repeat.shifted(-1), first[size].offset - held.offset)
        send(blocks, stock)


def rate(terms: Terms, drift: list[Number]) -> Number:
    return sum(weight * drift[i] for i, weight in terms)


class Remainders(NamedTuple):
    """What a `divides` saw: the remainders lay between `low` and `high`, and all were 0 or none."""

    terms: Terms
    divisor: Number
    low: Number
    high: Number

    def repetitions(self, drift: list[Number]) -> int | None:
        """How often the state can move by `drift` with the same outcome. None for any number."""
        step = rate(self.terms, drift) % self.divisor
        if not step:
            return None
        if not self.low:
            return 0
        if self.low < self.high:  # The range moves up or down until an end reaches a multiple.
            up, down = (self.high - self.divisor) // step, -self.low // (self.divisor - step)
            return max(-up, -down) - 1
        stride, period = Fraction(step, self.divisor).as_integer_ratio()
        gap = Fraction(self.low, self.divisor) * period
        if gap.denominator > 1:
            return None
        return -gap.numerator * pow(stride, -1, period) % period - 1

    def repeated(self, times: Count, drift: list[Number]) -> Remainders:
        step = rate(self.terms, drift) % self.divisor
        if not step:
            return self
        high, low = self.high + times.offset * step, self.low - times.offset * (self.divisor - step)
        if not times.slope and high < self.divisor:
            return self._replace(high=high)
        if not times.slope and low > 0:
            return self._replace(low=low)
        return self._replace(low=0, high=self.divisor)


class Trace:
    """How far the state before some steps could move, with the steps still going the same way.

    All terms are over the variables as they were before the steps.
    """

    def __init__(self) -> None:
        # Each test that was made, strict or not, and the room that it had to spare.
        self.slack: dict[tuple[Terms, bool], Count] = {}
        self.remainders: set[Remainders] = set()
        # What a variable that was set now depends on. The others changed only by constants.
        self.origin: dict[int, Terms] = {}

    def traced(self, terms: Terms) -> Terms:
        if not self.origin or not any(i in self.origin for i, _ in terms):
            return terms
        return summed((j, w * v) for i, w in terms for j, v in self.origin.get(i, ((i, 1),)))

    def add(self, terms: Terms, strict: bool, slack: Count) -> None:
        if terms := self.traced(terms):
            self.slack[terms, strict] = min(slack, self.slack.get((terms, strict), slack))

    def pin(self, terms: Terms) -> None:
        self.add(terms, False, ZERO)
        self.add(negated(terms), False, ZERO)

    def then(self, later: Trace) -> Trace:
        both = Trace()
        both.slack, both.origin = dict(self.slack), self.origin
        for (terms, strict), slack in later.slack.items():
            both.add(terms, strict, slack)
        seen = {r._replace(terms=self.traced(r.terms)) for r in later.remainders}
        both.remainders = self.remainders | seen
        both.origin = self.origin | {i: self.traced(t) for i, t in later.origin.items()}
        return both

    def repetitions(self, drift: list[Number]) -> Count:
        """How often the steps, which moved the state by `drift`, do just the same again."""
        if any(rate(terms, drift) != drift[i] for i, terms in self.origin.items()):
            return ZERO
        bounds = []
        for (terms, strict), slack in self.slack.items():
            if (loss := -rate(terms, drift)) > 0:
                whole = -(-slack.offset // loss) - 1 if strict else slack.offset // loss
                bounds.append(Count(exact(Fraction(slack.slope, loss)), whole))
        for remainders in self.remainders:
            if (most := remainders.repetitions(drift)) is not None:
                bounds.append(Count(0, most))
        return min(bounds, default=ZERO)

    def repeated(self, times: Count, drift: list[Number]) -> Trace:
        """These steps and `times` repetitions. A test has least room in the first or the last."""
        later = Trace()
        for (terms, strict), slack in self.slack.items():
            gain = rate(terms, drift)
            later.add(terms, strict, slack.shifted(gain) if gain > 0 else slack.plus(times, gain))
        later.remainders = {seen.repeated(times, drift) for seen in self.remainders}
        # A move of the state must reach every repetition alike, so none may change it further.
        for i, terms in self.origin.items():
            later.pin(summed([*terms, (i, -1)]))
        return self.then(later)


class Machine:
    """Sends one packet at a time, except that `repeat` skips steps that would go the same way.

    That is sound because each step reads the state only through `holds` and `divides`, and changes
    it only by a constant or through `assign`. These three keep the trace.
    """

    def __init__(self, policy: Policy, speed: Fraction) -> None:
        self.policy, self.speed = policy, speed
        self.state = [ZERO] * (PENDING + len(policy.sizes) + len(policy.registers))
        self.trace, self.budget = Trace(), LIMITS["tests"]

    def value(self, form: Form) -> Count:
        self.budget -= 1
        if self.budget < 0:
            raise RejectedError("not proved: the policy did not settle into a pattern")
        slope: Number = 0
        offset = form.constant
        for i, weight in form.terms:
            slope += weight * self.state[i].slope
            offset += weight * self.state[i].offset
        return Count(slope, offset)

    def holds(self, form: Form, strict: bool = True) -> bool:
        """Whether the form is above 0, or at least 0."""
        value = self.value(form)
        if value > ZERO or (value == ZERO and not strict):
            self.trace.add(form.terms, strict, value)
            return True
        self.trace.add(negated(form.terms), not strict, ZERO.plus(value, -1))
        return False

    def is_zero(self, form: Form) -> bool:
        return not self.holds(form) and self.holds(form, strict=False)

    def divides(self, divisor: Form, form: Form) -> bool:
        if divisor.terms or divisor.constant <= 0:
            if self.is_zero(divisor):
                return self.is_zero(form)
            divisor = divisor if self.holds(divisor) else Form().plus(divisor, -1)
            if self.holds(divisor.plus(form, -1)) and self.holds(divisor.plus(form)):
                return self.is_zero(form)
            self.trace.pin(divisor.terms)
        a, b = self.value(divisor), self.value(form)
        if (
            a.slope
        ):  # The quotient tends to a limit, so it is whole for large n only if it is fixed.
            self.trace.pin(form.terms)
            return b.plus(a, -(b.slope // a.slope)) == ZERO
        rest = b.offset % a.offset
        self.trace.remainders.add(Remainders(self.trace.traced(form.terms), a.offset, rest, rest))
        return rest == 0

    def meets(self, condition: Condition) -> bool:
        relation, form, divisor = condition
        if relation == "divides":
            return self.divides(divisor, form)
        return self.is_zero(form) if relation == "==" else self.holds(form, relation == ">")

    def assign(self, i: int, form: Form) -> None:
        self.state[i] = self.value(form)
        self.trace.origin[i] = self.trace.traced(form.terms)
        # A register that doubles again and again would otherwise fill the memory.
        self.budget -= sum(part.numerator.bit_length() for part in self.state[i]) // 64

    def add(self, i: int, amount: Number) -> None:
        self.state[i] = self.state[i].shifted(amount)

    def repeat(self, step: Callable[[], bool]) -> None:
        """Run `step` until it returns False.

        The last few steps moved the state by some drift. While all their tests keep their
        outcomes, running them again moves it by the same drift. Each test is linear, so the
        number of such repetitions is a quotient, and they are taken at once.
        """
        outer, turn = self.trace, 0
        history: list[tuple[list[Count], Trace]] = []
        while True:
            before, self.trace, turn = list(self.state), Trace(), turn + 1
            goes_on = step()
            history.append((before, self.trace))
            if not goes_on:
                break
            trace, at = Trace(), len(history)
            for _ in range(min(turn & -turn, at)):  # Long cycles are tried too, but rarely.
                at -= 1
                before, trace = history[at][0], history[at][1].then(trace)
                self.budget -= len(trace.slack) + len(trace.remainders)
                if any(now.slope != old.slope for now, old in zip(self.state, before, strict=True)):
                    continue
                drift = [now.offset - before[i].offset for i, now in enumerate(self.state)]
                if (times := trace.repetitions(drift)) > ZERO:
                    self.state = [now.plus(times, drift[i]) for i, now in enumerate(self.state)]
                    trace = trace.repeated(times, drift)
                    history[at:] = [(before, trace)]
        for _, trace in history:
            outer = outer.then(trace)
        self.trace = outer

    def read_rules(self) -> int | None:
        for action, conditions, assignments in self.policy.options:
            if all(map(self.meets, conditions)):
                for register, form in assignments:
                    self.assign(register, form)
                if action != "note":
                    return action if isinstance(action, int) else None
        return None

    def packet(self, event: Number, fault: Number) -> bool:
        """Complete a packet that starts before the next event, a release or the fault."""
        if not self.holds(Form(((CLOCK, -1),), event)):
            return False
        i = self.read_rules()
        if i is None:
            self.assign(CLOCK, constant(event))  # Idle.
            return False
        size = exact(self.policy.sizes[i])
        if not self.holds(Form(((CLOCK, -1),), fault - size), strict=False):
            self.assign(CLOCK, constant(fault))  # Jammed.
            return False
        self.complete(i)
        return True

    def complete(self, i: int) -> None:
        self.add(PENDING + i, -1)
        for at in (CLOCK, WORK, TOTAL_WORK):
            self.add(at, exact(self.policy.sizes[i]))

    def fault(self) -> None:
        for i in (CLOCK, WORK, *self.policy.registers.values()):
            self.assign(i, Form())

    def round(self, blocks: list[Block]) -> bool:
        """Run one repetition of a stage."""
        if not self.holds(variable(LEFT)):
            return False
        for block in blocks:
            fault = exact(block.length * self.speed)
            for at, size, count in block.releases:
                if count:
                    self.repeat(partial(self.packet, exact(at * self.speed), fault))
                    self.add(PENDING + self.policy.sizes.index(size), exact(count))
            self.repeat(partial(self.packet, fault, fault))
            self.fault()
        self.add(LEFT, -1)
        return True


def check_counterexample(value: Any) -> Proved:
    version = int(value["format"][-1])
    claim = fields(value, "format policy speed ratio stages", "sizes" if version >= 3 else "")
    speed = number(claim["speed"], 1)
    claimed = None if claim["ratio"] == "inf" else number(claim["ratio"])
    stages = [read_stage(stage, cycles=version >= 2) for stage in items(claim["stages"])]
    every = [block for _, blocks in stages for block in blocks]
    named = {r[1] for b in every for r in b.releases} | {p[0] for b in every for p in b.sends}
    sizes = read_sizes(claim["sizes"]) if "sizes" in claim else increasing(sorted(named))
    need(named <= set(sizes), "`sizes` lacks a size that the stages name")
    policy = Policy(claim["policy"], speed, sizes)

    machine, stock, sent = Machine(policy, speed), dict.fromkeys(sizes, ZERO), ZERO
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
    done = machine.state[TOTAL_WORK].slope
    ratio = Fraction(sent.slope, done) if done else "inf"
    if done and (claimed is None or sent.slope < claimed * done):
        raise RejectedError(f"the ratio tends to {ratio}, not to {claim['ratio']}")
    proved = f"{policy.name} at speed {speed} has ratio at least {ratio}"
    return Proved(proved, sizes, policy.printed)


# 4. Bounds against every deterministic algorithm. Its plan is the sizes that it would send, in
# order, if no fault came. A packet that ends exactly at a fault is completed.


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
    sizes = read_sizes(claim["sizes"])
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
    packets: list[tuple[int, int]], room: Callable[[int], float]
) -> Iterator[tuple[int, int, Any]]:
    """Each sequence of packets (size, worth) that is worth more than all shorter ones, in order.

    One that is worth w may be extended to a length of room(w). That must not fall as w grows, so a
    sequence that is dropped has no extension that a kept one cannot match.
    Yields the length, the worth and the sequence, as (last index, the sequence before it).
    """
    queue: list[tuple[int, int, int, Any]] = [(0, 0, 0, None)]
    best, states = -1, 0
    while queue:
        length, loss, _, sequence = heappop(queue)
        if -loss <= best:
            continue
        best = -loss
        yield length, best, sequence
        limit = room(best)
        for i, (size, worth) in enumerate(packets):
            if worth > 0 and length + size <= limit:
                states += 1
                heappush(queue, (length + size, -best - worth, states, (i, sequence)))
        keep_within("states", states)


class Knapsack:
    """The best loads of packets (size, price), made as they are needed."""

    def __init__(self, packets: list[tuple[int, int]], states: Budget) -> None:
        self.longer, self.loads = best_sequences(packets, lambda _: math.inf), [(0, 0)]
        self.states = states

    def best_below(self, total: int) -> int:
        """The highest price of a load that is shorter than this, which must be above 0."""
        while self.loads[-1][0] < total and (load := next(self.longer, None)):
            self.loads.append(load[:2])
            self.states.spend()
        return self.loads[bisect_left(self.loads, (total, 0)) - 1][1]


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
    sizes = read_sizes([entry["size"] for entry in entries])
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


# 5. Upper bounds. Prices pay for a block if the adversary's packets are worth no more than the
# policy's, plus ratio - 1 times their size. A graph holds all that the policy can do while the
# sizes of some set are full: so many are pending that they cannot run out.

Prices = tuple[Fraction, ...]
Counts = tuple[int, ...]  # Of each size. One at its cap means "this or more".
Span = tuple[Number, bool, bool]  # A value, and whether the true one may be above it, and below it.
Memory = tuple[Span, ...]  # A span for each variable. The counts in it are all "0 or more".
Choice = tuple[int | None, Memory]  # The size that starts, or None to idle, and the memory after.
EXACTLY_0, AT_LEAST_0, ANYTHING = (0, False, False), (0, True, False), (0, True, True)


class Demand(NamedTuple):
    """At least one of the conditions has this outcome, in the memory that their rule sees."""

    outcome: bool
    conditions: list[Condition]
    memory: Memory


Demands = tuple[Demand, ...]


def span(form: Form, state: Sequence[Span]) -> Span:
    value, rises, falls = form.constant, False, False
    for i, weight in form.terms:
        known, above, below = state[i]
        value += weight * known
        rises = rises or (above if weight > 0 else below)
        falls = falls or (below if weight > 0 else above)
    return value, rises, falls


def forms_of(option: Option) -> Iterator[Form]:
    for _, form, divisor in option.conditions:
        yield from (form, divisor)
    yield from (form for _, form in option.assignments)


def without_unread_registers(options: list[Option]) -> list[Option]:
    """The same rules, less what they put in registers that can never reach a condition."""
    kept = [option._replace(assignments=[]) for option in options]
    while True:
        read = {i for option in kept for form in forms_of(option) for i, _ in form.terms}
        more = [o._replace(assignments=[a for a in o.assignments if a[0] in read]) for o in options]
        if more == kept:
            return kept
        kept = more


def less_the_work(options: list[Option], relative: set[int]) -> Iterator[Option]:
    """The same rules, if each of these registers holds its value less the work."""

    def moved(form: Form, by: int = 0) -> Form:
        return form.plus(variable(WORK), by + sum(w for i, w in form.terms if i in relative))

    for action, conditions, assignments in options:
        yield Option(
            action,
            [Condition(kind, moved(form), moved(divisor)) for kind, form, divisor in conditions],
            [(i, moved(form, -1 if i in relative else 0)) for i, form in assignments],
        )


class Choices:
    """What the policy may do, knowing counts only up to `caps`, and all else only up to `top`.

    Any caps and top are sound: a test that they leave undecided has both outcomes.
    """

    def __init__(self, policy: Policy, claim: dict[str, Any]) -> None:
        self.sizes = [exact(size) for size in policy.sizes]
        self.registers = list(policy.registers.values())
        # So `until = work + 8` stays exact, however long the block is.
        options = without_unread_registers(policy.options)
        assignments = [pair for option in options for pair in option.assignments]
        self.relative = {i for i, form in assignments if WORK in dict(form.terms)}
        self.options = list(less_the_work(options, self.relative))
        self.used = {i for o in self.options for form in forms_of(o) for i, _ in form.terms}
        self.conditions = [c for option in self.options for c in option.conditions]

        # These are sums of sizes. Past the top they keep their remainder, for `divides`.
        periodic = [WORK, TOTAL_WORK] if policy.is_list else self.registers
        scale = math.lcm(*(size.denominator for size in self.sizes))
        whole = [int(size * scale) for size in self.sizes]
        unit = Fraction(math.gcd(*whole), scale)
        has_divides = any(c.relation == "divides" for c in self.conditions)
        self.period = exact(Fraction(math.lcm(*whole), scale) if has_divides else unit)
        self.top, self.caps = self.read_cutoffs(claim, unit)
        self.tops = dict.fromkeys([WORK, *self.registers], self.top)
        self.periods: dict[int, Number] = dict.fromkeys(periodic, self.period)
        self.periods |= dict.fromkeys(range(PENDING, PENDING + len(self.sizes)), 1)  # Counts.
        if "registers" in claim:
            self.read_registers(items(claim["registers"]), self.registers if policy.is_list else [])

        self.spend = Budget("steps").spend
        self.undecided, self.least = cache(self.find_undecided), cache(self.find_least)
        self.memories = self.find_memories()

    def read_cutoffs(self, claim: dict[str, Any], unit: Fraction) -> tuple[Number, list[int]]:
        """By default they lie above the thresholds of two rules. Their register is -phase_work."""
        base = PENDING + len(self.sizes)
        backlogs = [{}, {PENDING: Fraction(2 * self.sizes[-1], self.sizes[0])}]
        top = (max([0, *(-root for root in self.roots(base, backlogs))]) // unit + 1) * unit
        if "top" in claim:
            top = math.ceil(positive(claim["top"]) / unit) * unit
        caps = [max([0, *self.roots(i, [{}, {base: -top}])]) // 1 + 1 for i in range(PENDING, base)]
        if "caps" in claim:
            caps = [int(number(cap, whole=True)) for cap in items(claim["caps"])]
        if len(caps) != len(self.sizes) or not all(caps):
            raise RejectedError("each size needs a cap of at least 1")
        return exact(top), caps

    def read_registers(self, entries: list[Any], registers: list[int]) -> None:
        """A register may have a top of its own, and a period past it."""
        if len(entries) != len(registers):
            raise RejectedError("`registers` needs one entry for each of the policy's registers")
        for i, entry in zip(registers, entries, strict=True):
            self.tops[i] = exact(positive(fields(entry, "top", "period")["top"]))
            if "period" in entry:
                self.periods[i] = exact(positive(entry["period"]))

    def roots(self, unknown: int, points: list[Any]) -> Iterator[Number]:
        """The values of a variable at which a comparison turns, with the others as given or 0."""
        for relation, (terms, offset), _ in self.conditions:
            if relation != "divides" and (weight := dict(terms).get(unknown)):
                for point in points:
                    yield -Fraction(offset + sum(w * point.get(i, 0) for i, w in terms), weight)

    def outcomes(self, condition: Condition, state: Sequence[Span]) -> tuple[bool, bool]:
        """Whether the condition may hold, and whether it must."""
        self.spend()
        relation, form, divisor = condition
        value, rises, falls = span(form, state)
        if relation == "divides":
            a, *loose = span(divisor, state)
            cut_off = [(i, w) for i, w in form.terms if any(state[i][1:])]
            if any(loose) or not all(
                i in self.periods and state[i] != ANYTHING and a and not w * self.periods[i] % a
                for i, w in cut_off
            ):
                return True, False
            holds = (value % a if a else value) == 0
            return holds, holds
        if relation == "==":
            reaches = value == 0 or (rises if value < 0 else falls)
            return reaches, value == 0 and not (rises or falls)
        holds = value > 0 if relation == ">" else value >= 0
        return holds or rises, holds and not falls

    def cut(self, i: int, value: Number, rises: bool, falls: bool) -> Span:
        """A span that holds this one, out of finitely many."""
        if i == TOTAL_WORK:
            return value % self.period, True, False
        top = self.tops[i]
        past = (max(value, -value) - top) % self.periods[i] if i in self.periods else 0
        if value >= top and not falls:
            return top + past, True, False
        if value <= -top and not rises:
            return -top - past, False, True
        return ANYTHING if rises or falls else (value, False, False)

    def fired(self, option: Option, memory: Memory) -> Memory:
        """The memory once the registers are set and the packet, if any, is complete."""
        state = list(memory)
        for i, form in option.assignments:
            if i in self.periods:  # Only a whole multiple of itself has a known remainder.
                known = all(j == i and weight.denominator == 1 for j, weight in form.terms)
            else:
                known = all(j == WORK or j in self.registers for j, _ in form.terms)
            state[i] = self.cut(i, *span(form, state)) if known else ANYTHING
        if isinstance(option.action, int):
            for i in ({WORK, TOTAL_WORK} & self.used) | self.relative:
                value, rises, falls = state[i]
                change = self.sizes[option.action] * (-1 if i in self.relative else 1)
                state[i] = self.cut(i, value + change, rises, falls)
        return tuple(state)

    def after_fault(self, memory: Memory) -> Memory:
        reset = {WORK, *self.registers}
        return tuple(EXACTLY_0 if i in reset else known for i, known in enumerate(memory))

    def find_undecided(self, memory: Memory, start: int) -> list[tuple[int, Any, Memory]]:
        """The options from `start` on that this memory allows: each one's position, the
        conditions that the memory alone does not settle, and the memory after it."""
        found = []
        for position, option in enumerate(self.options[start:], start):
            self.spend()
            tests = [(c, *self.outcomes(c, memory)) for c in option.conditions]
            if all(may for _, may, _ in tests):
                unsettled = [c for c, _, must in tests if not must]
                found.append((position, unsettled, self.fired(option, memory)))
        return found

    def readings(
        self, pending: Counts, memory: Memory, start: int = 0, demands: Demands = ()
    ) -> Iterator[tuple[Choice, Demands]]:
        """Each way in which a reading may end after any releases, and what that demands."""
        state = with_counts(memory, [(count, True, False) for count in pending])
        for position, conditions, after in self.undecided(memory, start):
            tests = [(c, *self.outcomes(c, state)) for c in conditions]
            if not all(may for _, may, _ in tests):
                continue
            unsettled = [c for c, _, must in tests if not must]
            fires = (*demands, *(Demand(True, [condition], memory) for condition in unsettled))
            action = self.options[position].action
            if action == "note":
                yield from self.readings(pending, after, position + 1, fires)
            else:
                yield (action if isinstance(action, int) else None, after), fires
            if not unsettled:
                return
            demands = (*demands, Demand(False, unsettled, memory))
        yield (None, memory), demands

    def find_memories(self) -> list[Memory]:
        """All that faults and readings can lead to."""
        nothing = (0,) * len(self.sizes)
        first = [EXACTLY_0] * PENDING + [AT_LEAST_0] * len(nothing)
        first[TOTAL_WORK] = AT_LEAST_0
        found: list[Memory] = [(*first, *[EXACTLY_0] * len(self.registers))]
        seen = set(found)
        for memory in found:
            later = [after for (_, after), _ in self.readings(nothing, memory)]
            for after in [self.after_fault(memory), *later]:
                if after not in seen:
                    seen.add(after)
                    found.append(after)
        return found

    def helpful(self, unmet: Demand, counts: Counts) -> set[int]:
        """The sizes of which more packets could meet a demand."""
        return {
            i - PENDING
            for relation, form, divisor in unmet.conditions
            for i, weight in form.terms + divisor.terms
            if 0 <= i - PENDING < len(counts) and counts[i - PENDING] < self.caps[i - PENDING]
            if relation in ("==", "divides") or (weight > 0) == unmet.outcome
        }

    def meeting(self, demands: Demands, pending: Counts) -> Iterator[Counts]:
        """Counts that meet the demands, among them all the least ones.

        While a demand is unmet, any larger counts that meet it have more of a helpful size.
        """
        waiting, seen = [pending], {pending}
        while waiting:
            counts = waiting.pop()
            spans = [(n, n == cap, False) for n, cap in zip(counts, self.caps, strict=True)]
            remedies = []
            for wanted in demands:
                state = with_counts(wanted.memory, spans)
                results = [self.outcomes(condition, state) for condition in wanted.conditions]
                if not any(may if wanted.outcome else not must for may, must in results):
                    remedies.append(self.helpful(wanted, counts))
                    if not remedies[-1]:
                        break
            if not remedies:
                yield counts
                continue
            more = {changed(counts, i, 1) for i in min(remedies, key=len)} - seen
            waiting += more
            seen |= more

    def find_least(self, pending: Counts, memory: Memory) -> dict[Choice, list[Counts]]:
        """Each choice, with the least counts that allow it after any releases."""
        found: dict[Choice, list[Counts]] = {}
        for choice, demands in self.readings(pending, memory):
            for counts in sorted(self.meeting(demands, pending)):
                least = found.setdefault(choice, [])
                if not any(all(map(le, less, counts)) for less in reversed(least)):
                    least.append(counts)
        return found


def with_counts(memory: Memory, counts: Sequence[Span]) -> Memory:
    return (*memory[:PENDING], *counts, *memory[PENDING + len(counts) :])


def changed(counts: Counts, i: int, amount: int) -> Counts:
    return (*counts[:i], counts[i] + amount, *counts[i + 1 :])


class Edge(NamedTuple):
    size: int  # Its index.
    completed: int  # The next node.
    jammed: int | None  # The node after a fault, if the graph remembers what is pending then.


class Graph:
    """A node is the least that is pending, and a memory. It has an edge for each choice."""

    def __init__(self, choices: Choices, full: frozenset[int], remembers: bool) -> None:
        self.nodes: list[tuple[Counts, Memory]] = []
        self.numbers: dict[tuple[Counts, Memory], int] = {}
        empty = tuple(cap if i in full else 0 for i, cap in enumerate(choices.caps))
        # A long block is cut into rounds, and these may begin with any memory.
        for memory in choices.memories:
            self.node(empty, memory)
        self.starts = {self.node(empty, choices.after_fault(m)) for m in choices.memories}
        self.edges: list[list[Edge]] = []
        self.idles = False
        for pending, memory in self.nodes:
            self.edges.append([])
            fresh = choices.after_fault(memory)
            for (i, after), least in choices.least(pending, memory).items():
                if i is None:
                    self.idles = True
                    return
                for counts in least:
                    completed = self.node(counts if i in full else changed(counts, i, -1), after)
                    jammed = self.node(counts, fresh) if remembers else None
                    self.edges[-1].append(Edge(i, completed, jammed))

    def node(self, counts: Counts, memory: Memory) -> int:
        position = self.numbers.setdefault((counts, memory), len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append((counts, memory))
        return position


def has_cycle(pointers: dict[int, int]) -> bool:
    walk_of: dict[int, int] = {}
    for start in pointers:
        node = start
        while node in pointers and node not in walk_of:
            walk_of[node], node = start, pointers[node]
        if walk_of.get(node) == start:
            return True
    return False


class Payment:
    """The tests of one list of prices, in whole units of work and of money."""

    def __init__(
        self, prices: Prices, sizes: list[Fraction], speed: Fraction, ratio: Fraction
    ) -> None:
        work_unit = Fraction(1, math.lcm(*(size.denominator for size in sizes)))
        # The most that the adversary can earn while the policy does a unit of work.
        pace = max(map(truediv, prices, sizes)) * work_unit / speed
        costs = [price + (ratio - 1) * size for price, size in zip(prices, sizes, strict=True)]
        money = math.lcm(*(x.denominator for x in [pace, *prices, *costs]))
        self.speed, self.pace = speed, int(pace * money)
        self.works = [int(size / work_unit) for size in sizes]
        self.costs = [int(cost * money) for cost in costs]
        packets = [(self.works[i], int(price * money)) for i, price in enumerate(prices)]
        self.knapsack = Knapsack(packets, Budget("states"))

    def best_load(self, work: int) -> int:
        """The most that the adversary earns in less time than the policy needs for this work."""
        return self.knapsack.best_below(math.ceil(work / self.speed))

    def margins(self, graph: Graph, spend: Callable[[int], None]) -> list[int] | None:
        """From each node, the least lead over the adversary's pace when a packet is jammed.

        None unless every cycle gains on that pace. This is Bellman and Ford's method. Each edge
        loses a further 1 / `fine`, so that a cycle that gains nothing is negative too.
        """
        fine = len(graph.edges) + 1
        tolls = [self.pace * work * fine for work in self.works]
        gains = [cost * fine - toll - 1 for cost, toll in zip(self.costs, tolls, strict=True)]
        least = [min(-tolls[edge.size] for edge in edges) for edges in graph.edges]
        pointers: dict[int, int] = {}
        while not has_cycle(pointers):
            spend(len(least))
            before = list(least)
            for node in reversed(range(len(least))):
                for i, after, _ in graph.edges[node]:
                    if gains[i] + least[after] < least[node]:
                        least[node], pointers[node] = gains[i] + least[after], after
            if least == before:
                return [-(-margin // fine) for margin in least]
        return None

    def defect(self, graph: Graph, spend: Callable[[int], None]) -> str | None:
        """A block that the prices do not pay for leaves a debt at the node after its fault.

        They pass if debts stop rising. In a graph that forgets at faults, any debt fails.
        """
        if graph.idles:
            return "the policy may idle"
        margins = self.margins(graph, spend)
        if margins is None:
            return "a cycle of packets does not gain on the adversary"
        debts, raised_by, risen = Counter[int | None](), dict[int, int](), graph.starts
        while risen:
            # For each work and node, the least that is paid on the way, and where that way began.
            paths = {0: {node: (-debts[node], node) for node in risen}}
            risen = set()
            while paths:
                work = min(paths)
                earned = [self.best_load(work + size) for size in self.works]
                for node, (paid, start) in paths.pop(work).items():
                    if paid - self.pace * work + margins[node] >= 0:
                        continue  # No block that begins so leaves a debt.
                    spend(len(graph.edges[node]))
                    for i, completed, jammed in graph.edges[node]:
                        if earned[i] - paid > debts[jammed]:
                            if jammed is None or jammed == start:
                                return "a block is not paid for"
                            debts[jammed], raised_by[jammed] = earned[i] - paid, start
                            risen.add(jammed)
                        longer = paths.setdefault(work + self.works[i], {})
                        path = (paid + self.costs[i], start)
                        longer[completed] = min(path, longer.get(completed, path))
            if has_cycle(raised_by):
                return "a cycle of blocks is not paid for"
        return None


def check_upper_bound(value: Any) -> Proved:
    """The list must hold the sizes themselves as prices. For each row and each set of full sizes,
    it must hold a row that is nowhere higher, is the same on that set, and passes for it."""
    optional = "caps top at_faults" + (" registers" if value["format"].endswith("/2") else "")
    claim = fields(value, "format policy speed ratio sizes prices", optional)
    speed, ratio = number(claim["speed"], 1), number(claim["ratio"])
    sizes = read_sizes(claim["sizes"])
    policy = Policy(claim["policy"], speed, sizes)
    at_faults = claim.get("at_faults", "forget")
    need(at_faults in ("forget", "remember"), "`at_faults` must be forget or remember")
    rows = sorted({tuple(price_list(row, sizes)) for row in items(claim["prices"])})
    if ratio < 1:
        raise RejectedError("the ratio must be at least 1")
    if tuple(sizes) not in rows:
        raise RejectedError("no row of prices equals the sizes")
    keep_within("sizes", len(sizes))

    choices = Choices(policy, claim)
    # Prices that pass for a set pass for a larger one, and prices of 0 pass for all.
    passed = {row: [] if any(row) else [frozenset[int]()] for row in rows}
    for mask in range(2 ** len(sizes)):
        full = frozenset(i for i in range(len(sizes)) if mask >> i & 1)
        graph = cache(partial(Graph, choices, full, at_faults == "remember"))
        alike = defaultdict(list)
        for row in rows:
            alike[tuple(row[i] for i in full)].append(row)
        for group in alike.values():
            passing = [row for row in group if any(subset <= full for subset in passed[row])]
            # Lower rows come first, so a row that none of them serves must pass itself.
            for row in group:
                choices.spend(1 + len(passing))
                if any(all(map(le, lower, row)) for lower in passing):
                    continue
                if defect := Payment(row, sizes, speed, ratio).defect(graph(), choices.spend):
                    named = listed([sizes[i] for i in sorted(full)])
                    raise RejectedError(f"prices ({listed(row)}), full sizes ({named}): {defect}")
                passed[row].append(full)
                passing.append(row)
    bound = f"{ratio} + e for every e > 0" if at_faults == "remember" else ratio
    proved = f"{policy.name} at speed {speed} has ratio at most {bound}, on these sizes only"
    return Proved(proved, sizes, policy.printed)


# 6. Upper bounds for Debt, and so for the best deterministic algorithm. Debt weighs rows of prices,
# and needs a plan whose weighted loss is never positive, whenever the fault comes. A row's loss is
# the price of the best load, less the plan's worth: its price plus ratio - 1 times its work.

DEBT = "Debt, knowing the sizes, at speed {} has ratio at most {} + e for every e > 0, on {}"


class Row:
    """One row of prices. `money` units make 1, and then all its tests are whole."""

    def __init__(
        self,
        prices: dict[int, Fraction],
        speed: Fraction,
        ratio: Fraction,
        money: int,
        states: Budget,
    ) -> None:
        self.speed = speed
        self.prices = {x: int(price * money) for x, price in prices.items()}
        self.worths = {x: int((price + (ratio - 1) * x) * money) for x, price in prices.items()}
        # The most that the adversary can earn while Debt does a unit of work.
        self.pace = int(max(price / x for x, price in prices.items()) / speed * money)
        self.knapsack = Knapsack(list(self.prices.items()), states)

    def follows(self, row: Row, full: Sequence[int]) -> bool:
        is_lower = all(map(le, self.prices.values(), row.prices.values()))
        return is_lower and all(self.prices[x] == row.prices[x] for x in full)

    def tests(self, plan: list[int]) -> Iterator[int]:
        """Bounds on the loss during each packet, and on its rise with each repeat of the last."""
        work = worth = 0
        for size in plan[:-1]:
            work += size
            end = -(-work * self.speed.denominator // self.speed.numerator)  # Rounded up.
            yield self.knapsack.best_below(end) - worth
            worth += self.worths[size]
        yield self.pace * (work + plan[-1]) - worth
        yield self.pace * plan[-1] - self.worths[plan[-1]]


def tree_defect(tree: Any, full: Sequence[int], rows: list[Row], steps: Budget) -> str | None:
    """A child is reached if its test fails. A leaf shows that its path's tests cannot all fail."""
    waiting: list[tuple[Any, list[tuple[int, ...]], str]] = [(tree, [], "tree")]
    while waiting:
        node, path, place = waiting.pop()
        if isinstance(node, list):
            multipliers = [number(text, None) for text in node]
            if len(multipliers) != len(path):
                return f"{place} has {len(multipliers)} multipliers for {len(path)} tests"
            if not any(multipliers) or min(multipliers) < 0:
                return f"{place} needs a multiplier above 0, and none below"
            steps.spend(len(path) * len(rows))
            unit = common_denominator(multipliers)
            whole = [x.numerator * (unit // x.denominator) for x in multipliers]
            if any(sum(map(mul, whole, entries)) > 0 for entries in zip(*path, strict=True)):
                return f"{place} combines its tests into a positive entry"
            continue
        node = fields(node, "plan next")
        plan, children = [exact(positive(x)) for x in items(node["plan"])], items(node["next"])
        if not plan or not set(plan) <= set(full):
            return f"{place} needs a plan of full sizes"
        if len(children) != len(plan) + 1:
            return f"{place} has {len(children)} children for {len(plan) + 1} tests"
        steps.spend(len(children) * len(rows))
        columns = [list(row.tests(list(map(int, plan)))) for row in rows]
        for i in reversed(range(len(children))):
            test = tuple(column[i] for column in columns)
            waiting.append((children[i], [*path, test], f"{place}.next[{i}]"))
    return None


def read_rows(written: Any, sizes: list[Fraction], speed: Fraction, ratio: Fraction) -> list[Row]:
    lists = [price_list(row, sizes) for row in items(written)]
    if sizes not in lists:
        raise RejectedError("no row of prices equals the sizes")
    paces = (max(map(truediv, row, sizes)) / speed for row in lists)
    money, states = common_denominator(chain([ratio], paces, *lists)), Budget("states")
    by_size = (dict(zip(map(int, sizes), row, strict=True)) for row in lists)
    return [Row(prices, speed, ratio, money, states) for prices in by_size]


def check_debt(value: Any) -> Proved:
    """Each nonempty set of full sizes has a case: a follower of each row, and a tree of plans."""
    claim = fields(value, "format speed ratio sizes prices cases")
    speed, ratio = number(claim["speed"], 1), number(claim["ratio"])
    sizes = read_sizes(claim["sizes"])
    keep_within("sizes", len(sizes))
    if ratio < 1:
        raise RejectedError("the ratio must be at least 1")
    if any(size.denominator > 1 for size in sizes):
        raise RejectedError("the sizes must be whole numbers")
    family, steps = read_rows(claim["prices"], sizes, speed, ratio), Budget("steps")
    cases = [fields(case, "full rows tree") for case in items(claim["cases"])]
    sets = [tuple(read_sizes(case["full"])) for case in cases]
    wanted = [s for count in range(len(sizes)) for s in combinations(sizes, count + 1)]
    if sorted(sets) != sorted(wanted):
        raise RejectedError("the cases must be the nonempty sets of sizes, each once")
    for case, written in zip(cases, sets, strict=True):
        full, name = list(map(int, written)), f"full sizes ({listed(written)})"
        positions = [int(number(position, whole=True)) for position in items(case["rows"])]
        if any(position >= len(family) for position in positions):
            raise RejectedError(f"{name}: there is no row {max(positions)}")
        rows = [family[position] for position in positions]
        steps.spend(len(family) * len(rows))
        for position, row in enumerate(family):
            if any(row.prices[x] for x in full) and not any(u.follows(row, full) for u in rows):
                raise RejectedError(f"{name}: row {position} has no follower")
        if defect := tree_defect(case["tree"], full, rows, steps):
            raise RejectedError(f"{name}: {defect}")
    return Proved(DEBT.format(speed, ratio, "these sizes only"), sizes)


class Table:
    """The sweep for the limits of a table, with the letters of its theorem. Levels count from 1.

    For level j put w = c[j] d[j] and p = d[j - 1]. For k >= j put g = d[k - 1] + r. Then each z
    from 1/2 to the limit e[k] needs some n <= copies and h >= k with
      (1) w + n z <= min(c[k], ..., c[h]) (p + n z g),
      (2) p + n z g <= d[h] e[h + 1], unless h is the last level,
      (3) w + i z <= s or d[h] (w + i z) <= s (p + (i - 1) z g), for each i from 2 to n.
    Numbers are whole: s, r, c, d, g and z are in units of 1/`one`, and w, p and e in its square.
    """

    def __init__(
        self, s: Fraction, r: Fraction, copies: int, d: list[Fraction], c: list[Fraction]
    ) -> None:
        self.one = one = common_denominator([Fraction(1, 10**6), s, r, *d, *c])
        self.s, self.r, self.copies = int(s * one), int(r * one), copies
        self.d, self.c = ([0, *(int(x * one) for x in column)] for column in (d, c))
        # Entry h - k of list k is -min(c[k], ..., c[h]), so each list is sorted.
        self.minima = [list(accumulate((-x for x in self.c[k:]), max)) for k in range(len(self.c))]
        self.steps = Budget("steps")

    def limits(self, j: int) -> list[int]:
        """Entry k is e[k], for each level k from j on. No limit is above s - w or the next."""
        w, p = self.c[j] * self.d[j], self.d[j - 1] * self.one
        e = [self.s * self.one - w] * (len(self.d) + 1)
        for k in range(len(self.d) - 1, j - 1, -1):
            e[k] = self.limit(k, w, p, e)
            if e[k] < self.one**2:
                raise RejectedError(f"level {j}: the limit for level {k} is below 1")
        return e

    def limit(self, k: int, w: int, p: int, e: list[int]) -> int:
        """Move z up from 1/2. Each move is over an interval on which one n and h serve.

        With n, h and an alternative for each i chosen, each condition is slope * z <= room. One
        that holds at z holds on up to room / slope, or for ever if its slope is not positive.
        """
        one, s, d, minima = self.one, self.s, self.d, self.minima[k]
        g, top, spare, last = d[k - 1] + self.r, e[k + 1], s * one - w, len(d) - 1
        stride, grain = one // 10**4, one // 10**6
        z, n = one // 2, 1
        while z * one < top and n <= self.copies:
            self.steps.spend(n)
            ahead = z + stride
            # (1) is to hold at z and ahead. Its quotient is monotone, so one of the two decides.
            at = n * (ahead if p * one > w * g else z)
            h = k - 1 + bisect_right(minima, -(w + at * one) * one // (p + at * g))
            early = max(1, min(n, spare // (ahead * one)))  # Any later i is late.
            for i in range(early + 1, n + 1):
                most = s * (p + (i - 1) * z * g) // (w + i * ahead * one)
                h = min(h, bisect_right(d, most) - 1)
            end = 0
            if h >= k:  # Then (1) and (3) hold at z. If (2) does not, the end is below z.
                c, end = -minima[h - k], s
                if (slope := n * (one * one - c * g)) > 0:
                    end = min(end, (c * p - w * one) // slope)
                if h < last:
                    end = min(end, (d[h] * e[h + 1] - p * one) // (n * g * one))
                if early > 1:
                    end = min(end, spare // (early * one))
                for i in range(early + 1, n + 1):
                    if (slope := d[h] * i * one - s * (i - 1) * g) > 0:
                        end = min(end, (s * p - d[h] * w) // slope)
                end -= end % grain
            if end >= ahead or end * one >= top:
                z, n = end, 1
            else:
                n += 1
        return min(z * one, top)


def check_debt_table(value: Any) -> Proved:
    claim = fields(value, "format speed ratio copies levels bounds")
    speed, ratio = number(claim["speed"], 1), number(claim["ratio"])
    copies = int(number(claim["copies"], whole=True))
    keep_within("copies", copies)
    keep_within("levels", len(items(claim["levels"])))
    levels, bounds = ([number(x, None) for x in items(claim[key])] for key in ("levels", "bounds"))
    if ratio <= 1:
        raise RejectedError("the ratio must be above 1")
    if levels[-1:] != [1] or any(low >= high for low, high in pairwise([Fraction(), *levels])):
        raise RejectedError("the levels must rise from above 0 to 1")
    if len(bounds) != len(levels) or min(bounds) <= 0:
        raise RejectedError("each level needs one bound, above 0")
    table = Table(speed, ratio - 1, copies, levels, bounds)
    for j in range(len(levels), 0, -1):
        table.limits(j)
    return Proved(DEBT.format(speed, ratio, "every finite set of sizes"), [])


# 7. Bounds against every randomised algorithm. Each block sends a random load and ends with it. A
# plan's value is the expected price of its packets that end by then.


def highest_value(packets: list[tuple[int, int]], ends: list[tuple[int, int]]) -> int:
    """Over all plans of packets (size, price). `ends` are the blocks as (most work, weight).

    Both are sorted. A state is a plan's work and value. Less work never hurts a later packet, so a
    state goes on only if it is worth more than all with less work.
    """
    works = [work for work, _ in ends]
    # A packet that ends at work w is completed with weight lasting[bisect_left(works, w)].
    lasting = list(accumulate(weight for _, weight in reversed(ends)))[::-1]
    queue, values, best, states, steps = [0], {0: 0}, -1, 0, Budget("steps")
    while queue:
        work = heappop(queue)
        value, states = values.pop(work), states + 1
        if value <= best:
            continue
        best = value
        for size, price in packets:
            if (end := work + size) > works[-1]:
                break
            later = value + price * lasting[bisect_left(works, end)]
            if end not in values:
                heappush(queue, end)
                values[end] = later
            elif later > values[end]:
                values[end] = later
        steps.spend(len(packets))
        keep_within("states", states + len(queue))
    return best


def read_load(written: Any, prices: dict[Fraction, Fraction]) -> tuple[Fraction, Fraction]:
    """Its total size and its price."""
    need(isinstance(written, dict), f"expected a load of sizes and counts, not {written!r:.40}")
    load = {positive(size): number(count, whole=True) for size, count in written.items()}
    need(len(load) == len(written), "a load has the same size twice")
    if not load or not all(load.values()) or not load.keys() <= prices.keys():
        raise RejectedError("a load needs listed sizes, each with a count above 0")
    total = sum((x * count for x, count in load.items()), Fraction())
    return total, sum((prices[x] * count for x, count in load.items()), Fraction())


def check_random(value: Any) -> Proved:
    """It holds if E[price of the load] - highest value >= (1 - 1/ratio) E[size of the load]."""
    claim = fields(value, "format speed ratio sizes blocks")
    speed, ratio = number(claim["speed"], 1), number(claim["ratio"])
    entries = [fields(entry, "size price") for entry in items(claim["sizes"])]
    entries.sort(key=lambda entry: positive(entry["size"]))
    sizes = read_sizes([entry["size"] for entry in entries])
    prices = dict(zip(sizes, price_list([e["price"] for e in entries], sizes), strict=True))
    blocks = [fields(block, "weight load") for block in items(claim["blocks"])]
    weights = [number(block["weight"], None) for block in blocks]
    if ratio <= 1:
        raise RejectedError("the ratio must be above 1")
    if not blocks or min(weights) <= 0:
        raise RejectedError("there must be a block, and each needs a weight above 0")
    per_work, per_price, per_weight = map(common_denominator, (sizes, prices.values(), weights))
    totals, costs = zip(*(read_load(block["load"], prices) for block in blocks), strict=True)

    # A size without a price only delays a plan.
    packets = [(int(x * per_work), int(price * per_price)) for x, price in prices.items() if price]
    works = [math.floor(speed * total * per_work) for total in totals]
    ends = sorted(zip(works, (int(weight * per_weight) for weight in weights), strict=True))
    most = Fraction(highest_value(packets, ends), per_price * per_weight)
    rho = (sum(map(mul, weights, costs)) - most) / sum(map(mul, weights, totals))
    if rho < 1 - 1 / ratio:
        raise RejectedError(f"it proves only the ratio {1 / (1 - rho) if rho > 0 else 1}")
    claimed = f"every randomised algorithm at speed {speed} has ratio at least {ratio}"
    return Proved(f"{claimed}, against an oblivious adversary", sizes)


# 8. The command.

CHECKS = {
    "jamsearch-counterexample/1": check_counterexample,
    "jamsearch-counterexample/2": check_counterexample,
    "jamsearch-counterexample/3": check_counterexample,
    "jamsearch-ladder/1": check_ladder,
    "jamsearch-bids/1": check_bids,
    "jamsearch-restock/1": check_restock,
    "jamsearch-upper-bound/1": check_upper_bound,
    "jamsearch-upper-bound/2": check_upper_bound,
    "jamsearch-debt/1": check_debt,
    "jamsearch-debt-all/1": check_debt_table,
    "jamsearch-random/1": check_random,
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
    if not proved.sizes:
        return proved.claim
    quotients = [large / small for small, large in pairwise(proved.sizes)]
    divisible = "divisible" if all(q.denominator == 1 for q in quotients) else "not divisible"
    separation = f"separation {min(quotients)}" if quotients else "any separation"
    sizes = f"sizes {listed(proved.sizes)}: {divisible}, {separation}"
    return "\n  ".join([proved.claim, sizes, *proved.rules])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--expect-rejection", action="store_true", help="exit 1 if any claim holds")
    parser.add_argument("--no-limits", action="store_true", help="take any time and memory")
    arguments, code = parser.parse_args(), 0
    if arguments.no_limits:
        LIMITS.update(dict.fromkeys(LIMITS, sys.maxsize))
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)  # By default Python refuses to print a very long ratio.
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
        except json.JSONDecodeError as error:
            print(f"error: {path}: not JSON: {error}", file=sys.stderr)
            code = 2
        except (OSError, ValueError, ArithmeticError, RecursionError, MemoryError) as error:
            print(f"error: {path}: {error}", file=sys.stderr)
            code = 2
    return code


if __name__ == "__main__":
    sys.exit(main())
