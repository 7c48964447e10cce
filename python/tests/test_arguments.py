"""What a keyword may be, and what bad input raises."""

import math
import shutil
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
from common import CASES, EAGER, EAGER_FILE, SMALL, SMALL_INSTANCE, run

import jamsearch

DEBT = CASES / "debt/valid-list-two-sizes.json"


@pytest.mark.parametrize(
    "speed",
    [2.3, "2.3", "23/10", Fraction(23, 10), Decimal("2.3"), numpy.float64(2.3), numpy.float32(2.3)],
)
def test_a_number_is_exact_in_any_form(speed: float) -> None:
    assert jamsearch.simulate(SMALL_INSTANCE, speed=speed).speed == Fraction(23, 10)


@pytest.mark.parametrize(
    ("size", "exactly"),
    [
        (1e-7, Fraction(1, 10**7)),
        (numpy.int64(3), 3),
        (Fraction(1, 3), Fraction(1, 3)),
        # Python's int refuses to read or write so many digits.
        pytest.param(10**4500 + 1, 10**4500 + 1, id="long"),
    ],
)
def test_a_number_in_a_dict_comes_back_exactly(size: float, exactly: Fraction) -> None:
    instance = {"releases": [{"time": 0, "size": size}], "horizon": size}
    assert jamsearch.simulate(instance, speed=1).completed == exactly


def test_a_policy_is_a_name_a_path_or_a_dict() -> None:
    shutil.copy(EAGER_FILE, "pg")
    policies = ["pg", Path("pg"), str(EAGER_FILE), EAGER]
    runs = [jamsearch.simulate(SMALL_INSTANCE, speed=2, policy=policy) for policy in policies]
    assert [run.policy for run in runs] == ["pg", "eager", "eager", "eager"]


@pytest.mark.parametrize("name", ["2", "inf"])
def test_a_name_that_looks_like_a_number_stays_text(name: str) -> None:
    rules = EAGER | {"name": name, "parameters": {"c": 1, "policy": 1}}
    found = jamsearch.search(policy=rules, parameter={"policy": 3}, **SMALL)
    assert found.parameters == {"policy": 3}
    checked = jamsearch.check(found.lower_certificate)
    assert checked.policy == checked.rules["name"] == name


@pytest.mark.parametrize(
    ("sizes", "classes"),
    [
        ([1, "2"], ["1,2"]),
        (range(1, 3), ["1,2"]),
        ([[1], [2]], ["1", "2"]),
        (["1,2", (1, 3)], ["1,2", "1,3"]),
        (["divisible", [1]], ["divisible", "1"]),
    ],
)
def test_a_sweep_tells_one_list_of_sizes_from_several(sizes: list[str], classes: list[str]) -> None:
    assert [point.sizes for point in jamsearch.sweep(sizes=sizes, speeds=1).points] == classes


def holds_itself() -> dict[str, object]:
    rules: dict[str, object] = {}
    rules["first"] = rules
    return rules


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jamsearch.search(), "give a speed"),
        (lambda: jamsearch.search(speed=0.5), "at least 1"),
        (lambda: jamsearch.search(speed=math.nan), "speed: "),
        (lambda: jamsearch.search(speed="1/0"), "speed: "),
        (lambda: jamsearch.search(speed=10**200), "digits"),
        (lambda: jamsearch.search(speed=1 << 10**7), "too many digits"),
        (lambda: jamsearch.search(speed=2, sizes=[]), "sizes: the list is empty"),
        (lambda: jamsearch.search(speed=2, sizes=[0, 1]), "sizes: a size must be above 0"),
        (lambda: jamsearch.search(speed=2, policy={"frist": {}}), "first"),
        (lambda: jamsearch.search(speed=2, policy=holds_itself()), "holds itself"),
        (lambda: jamsearch.search(speed=2, parameter={"c": 1}), "`c`"),
        (lambda: jamsearch.search(speed=2, effort="hihg"), "high"),
        (lambda: jamsearch.search(speed=2, time_limit=-1), "time_limit: .* negative"),
        (lambda: jamsearch.search(speed=2, threads=0), "threads: "),
        (lambda: jamsearch.search(speed=2, out="a.pdf"), "end its name in .json"),
        (lambda: jamsearch.prove(speed=2), "needs a list of sizes"),
        (lambda: jamsearch.sweep(speeds=range(1, 10**12)), "too long"),
        (lambda: jamsearch.sweep(speeds=range(1, 10**4 + 2)), "at most 10000 points"),
        (lambda: jamsearch.sweep(shard="1/2"), "needs a folder"),
        (lambda: jamsearch.check({}), "certificate"),
        (lambda: jamsearch.check(jamsearch.search(speed=1, sizes=[1]).json), "certificate"),
        (lambda: jamsearch.simulate(SMALL_INSTANCE, speed=2, policy="every"), "one policy"),
        (lambda: jamsearch.simulate(SMALL_INSTANCE, speed=2, epsilon=1), "this is a policy"),
        (lambda: jamsearch.simulate(SMALL_INSTANCE, policy=DEBT, epsilon=0), "above 0"),
        (lambda: jamsearch.optimum({"releases": [{"time": 0, "size": -1}]}), "instance:1:"),
    ],
)
def test_bad_input_raises(call: Callable[[], object], message: str, folder: Path) -> None:
    with pytest.raises(jamsearch.Error, match=message):
        call()
    assert not any(folder.iterdir())


@pytest.mark.parametrize("policy", ["pgg", "missing.toml", "broken.toml"])
def test_the_message_is_the_programs(policy: str) -> None:
    Path("broken.toml").write_text('[first]\npick = "larg"\n')
    with pytest.raises(ValueError) as raised:
        jamsearch.search(speed=2, policy=policy)
    assert f"error: {raised.value}\n" == run("search", "--speed=2", "--policy", policy).stderr


@pytest.mark.parametrize("keywords", [{"speed": True}, {"speed": [2]}, {"policy": 3}, {"out": 1}])
def test_a_wrong_type_names_its_keyword(keywords: dict[str, object]) -> None:
    with pytest.raises(TypeError, match=f"^{next(iter(keywords))}: expected"):
        jamsearch.search(**SMALL | keywords)


def test_an_output_never_replaces_an_input() -> None:
    shutil.copy(EAGER_FILE, "mine")
    with pytest.raises(jamsearch.Error, match="this is the input file"):
        jamsearch.search(policy=Path("mine"), out="mine", **SMALL)
    assert Path("mine").read_text() == EAGER_FILE.read_text()
