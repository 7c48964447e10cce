"""Python's values, written as the flags and files have them. The program's readers judge them."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from typing import Any, TypeAlias

from ._native import Error

Number: TypeAlias = int | float | Fraction | Decimal | str
Path: TypeAlias = str | os.PathLike[str]
# A file, or a dict with a file's contents. For a policy it may also be a built-in name.
Input: TypeAlias = Path | Mapping[str, Any]
# A class such as "divisible", or a list of sizes.
Sizes: TypeAlias = str | Iterable[Number]
# A number, a text such as "1:4:0.5", or several of either.
Values: TypeAlias = Number | Iterable[Number]

# These are past the program's own limits, and only keep a mistake from taking for ever.
MAX_BITS = 100_000
MAX_ITEMS = 2_000_000
MAX_NESTING = 100


def number(keyword: str, value: object) -> str:
    """A number as text. A float gives its shortest decimal, so 0.1 is 1/10."""
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise TypeError(f"{keyword}: expected a number, not {type(value).__name__}")
    if not isinstance(value, numbers.Rational):
        return str(value)
    parts = [int(value.numerator), int(value.denominator)]
    if any(part.bit_length() > MAX_BITS for part in parts):
        raise Error(f"{keyword}: the number has too many digits")
    # Unlike int, Decimal writes any number of digits.
    numerator, denominator = (str(Decimal(part)) for part in parts)
    return numerator if denominator == "1" else f"{numerator}/{denominator}"


def optional_number(keyword: str, value: object) -> str | None:
    return None if value is None else number(keyword, value)


def one_or_many(keyword: str, value: object) -> list[Any]:
    """The items of a list, an array or the like, or else the value alone."""
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return [value]
    items = listed(keyword, value)
    if not items:
        raise Error(f"{keyword}: the list is empty")
    return items


def listed(keyword: str, value: Iterable[Any]) -> list[Any]:
    items = list(islice(value, MAX_ITEMS + 1))
    if len(items) > MAX_ITEMS:
        raise Error(f"{keyword}: the list is too long")
    return items


def values(keyword: str, value: Values) -> list[str]:
    return [number(keyword, item) for item in one_or_many(keyword, value)]


def size_class(sizes: Sizes) -> str:
    return ",".join(values("sizes", sizes))


def size_classes(sizes: Sizes | Iterable[Sizes]) -> list[str]:
    """A sweep's classes. [1, 4, 10] is one, and ["any", [1, 4, 10]] are two."""
    items = one_or_many("sizes", sizes)
    if any(is_class(item) for item in items):
        return [size_class(item) for item in items]
    return [size_class(items)]


def is_class(item: object) -> bool:
    """Whether it is a class such as "any", "1,4" or [1, 4], and not one size such as 4 or "5/2"."""
    if isinstance(item, str):
        return "," in item or item.strip()[:1].isalpha()
    return isinstance(item, Iterable)


def parameters(parameter: Mapping[str, Values] | str | Iterable[str]) -> list[str]:
    """Each parameter as NAME=VALUES."""
    if not isinstance(parameter, Mapping):
        return one_or_many("parameter", parameter)
    return [f"{name}={','.join(values('parameter', value))}" for name, value in parameter.items()]


def path(keyword: str, value: object) -> str:
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{keyword}: expected a path, not {type(value).__name__}")
    return os.fsdecode(value)


def optional_path(keyword: str, value: Path | None) -> str | None:
    return None if value is None else path(keyword, value)


def source(keyword: str, value: Input) -> str | tuple[str, str]:
    """A path, or a name for messages and the dict as JSON."""
    if isinstance(value, Mapping):
        return keyword, json.dumps(as_json(keyword, value, MAX_NESTING))
    if not isinstance(value, str | os.PathLike):
        raise TypeError(f"{keyword}: expected a path or a dict, not {type(value).__name__}")
    return path(keyword, value)


def as_json(keyword: str, value: object, depth_left: int) -> object:
    """The value with its numbers as texts, which every reader takes."""
    if depth_left == 0:
        raise Error(f"{keyword}: the dict is nested too deeply, or holds itself")
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): as_json(keyword, item, depth_left - 1) for key, item in value.items()}
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [as_json(keyword, item, depth_left - 1) for item in listed(keyword, value)]
    return number(keyword, value)


def policy_source(policy: Input) -> str | tuple[str, str]:
    """As `source`. The text "pg" is the built-in policy, but Path("pg") is a file."""
    if isinstance(policy, os.PathLike) and not os.path.dirname(policy):
        return os.path.join(os.curdir, policy)
    return source("policy", policy)


def policy_choice(
    policy: Input | None, parameter: Mapping[str, Number] | str | None
) -> dict[str, object]:
    return {
        "policy": None if policy is None else policy_source(policy),
        "parameter": [] if parameter is None else parameters(parameter),
    }


def resources(time_limit: Number | None, threads: int | None) -> dict[str, object]:
    return {
        "time_limit": optional_number("time_limit", time_limit),
        "threads": optional_number("threads", threads),
    }
