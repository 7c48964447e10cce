"""Results: the JSON of a command with exact numbers, and how a notebook shows it."""

from __future__ import annotations

import html
import json
import keyword
import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from ._native import Answer

# The only float is math.inf.
Ratio: TypeAlias = Fraction | float

NUMBER = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
# These stay text where they look like a number, as for a policy named "2" or the formula "1".
TEXT_FIELDS = {"policy", "sizes", "class", "formula", "file", "upper_file"}
# These hold nothing but text.
VERBATIM_FIELDS = {"rules", "earlier"}


class Fields(dict[str, Any]):
    """A JSON object: a dict whose keys are also attributes. `from` and `class` get a final `_`."""

    def __getattr__(self, name: str) -> Any:
        stem = name.removesuffix("_")
        try:
            return self[stem if keyword.iskeyword(stem) else name]
        except KeyError:
            raise AttributeError(f"no field {name!r}; there are {', '.join(self)}") from None

    def __dir__(self) -> list[str]:
        fields = (f"{key}_" if keyword.iskeyword(key) else key for key in self)
        return [*super().__dir__(), *fields]


def exact(value: Any) -> Any:
    """A JSON value with its numbers as Fractions, and its objects as Fields."""
    if isinstance(value, list):
        return [exact(item) for item in value]
    if isinstance(value, dict):
        return Fields({key: exact_field(key, item) for key, item in value.items()})
    if value == "inf":
        return math.inf
    if isinstance(value, str) and (parts := NUMBER.fullmatch(value)):
        # Unlike int, Decimal reads any number of digits.
        return Fraction(int(Decimal(parts[1])), int(Decimal(parts[2] or 1)))
    return value


def exact_field(key: str, value: Any) -> Any:
    if key in VERBATIM_FIELDS or (key in TEXT_FIELDS and isinstance(value, str)):
        return value
    if key == "parameters":
        # A parameter may have any name, also that of a text field.
        return Fields({name: exact(number) for name, number in value.items()})
    return exact(value)


class Result(Fields):
    """What a call returns. It prints as the command's report."""

    text: str
    """The command's report."""
    json: dict[str, Any]
    """What the command prints with --json, whose numbers are strings."""
    holds: bool
    """False where the command exits with code 1."""
    svg: str | None
    """The timeline or the chart, if there is one."""
    tikz: str | None
    """The same picture as a LaTeX document."""
    latex: str | None
    """A counterexample's paragraph for a paper, as a LaTeX document."""

    def __init__(self, answer: Answer) -> None:
        self.text = answer["text"]
        self.json = json.loads(answer["json"])
        self.holds = answer["holds"]
        self.svg = answer["svg"]
        self.tikz = answer["tikz"]
        self.latex = answer["latex"]
        super().__init__(exact(self.json))

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        # The classes keep MathJax from typesetting a policy's name that has dollar signs.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            '<pre style="max-height: 16em; overflow: auto; white-space: pre-wrap">'
            f"{html.escape(repr(self))}</pre>"
            f'<div style="overflow-x: auto">{self.svg or ""}</div></div>'
        )

    def _repr_svg_(self) -> str | None:
        return self.svg


class Bounds(Fields):
    """What theorems prove. `upper` is None if there is no such theorem."""

    lower: Fraction
    upper: Fraction | None


class Point(Fields):
    """One policy, class of sizes and speed. These are its main fields."""

    policy: str
    parameters: dict[str, Fraction]
    sizes: str
    speed: Fraction
    ratio: Ratio
    """The lower bound that the certificate proves."""
    limit: Ratio
    """What that ratio tends to as the sizes grow in the same pattern."""
    upper: Fraction | None
    """None if no upper bound is proved, so that the true ratio may be higher."""
    as_limit: bool | None
    above_one: bool
    meets_upper: bool
    beats_paper: bool
    paper: Bounds
    known: Bounds
    file: str | None
    upper_file: str | None


class Found(Result, Point):
    """The result of `search`. In a notebook it shows the counterexample's timeline."""

    stop: str
    lower_certificate: dict[str, Any] | None
    """The contents of the lower bound's file, if a ratio above 1 was found."""
    upper_certificate: dict[str, Any] | None
    """The contents of the upper bound's file, if one was found."""

    def __init__(self, answer: Answer) -> None:
        super().__init__(answer)
        self.lower_certificate = json.loads(answer["lower_certificate"] or "null")
        self.upper_certificate = json.loads(answer["upper_certificate"] or "null")


class Proved(Found):
    """The result of `prove`."""

    lower: Ratio
    exact: bool
    best: Fields | None
    """For a policy: the best deterministic algorithm's bounds on the same sizes."""


class Swept(Result):
    """The result of `sweep`. In a notebook it shows the chart."""

    points: list[Point]
    """The rows for `pandas.DataFrame`."""
    pieces: list[Fields]
    """The formulas, which are fitted and not proved."""
    stop: str
    finished: int
    total: int
    reused: int


class Checked(Result):
    """The result of `check`. It is true if every certificate holds."""

    files: list[Fields]
    """Each certificate's verdict. A single one's fields are also the result's own."""


class Solved(Result):
    """The result of `optimum`: both bounds, which are equal once it is proved."""

    lower: Fraction
    upper: Fraction
    optimal: bool
    stop: str
    schedule: list[Fields] | None


class Simulated(Result):
    """The result of `simulate`. In a notebook it shows the run's timeline."""

    policy: str
    speed: Fraction
    completed: Fraction
    transmissions: list[Fields]
    """Only with `schedule=True`."""
    opt: Fields
    """Only with `opt=True`."""
    instance_ratio: Fields
    """Only with `opt=True`. It is not a competitive ratio."""
    debt: Fields
    """Only for Debt."""
