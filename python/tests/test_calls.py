"""Each function gives what its command gives."""

import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import pandas
import pytest
from common import CASES, EAGER, EAGER_FILE, SMALL, SMALL_INSTANCE, run

import jamsearch


def test_pg_has_ratio_13_over_9_at_speed_3(folder: Path) -> None:
    found = jamsearch.search(speed=3)
    assert type(found.ratio) is type(found.limit) is Fraction
    assert Fraction(4, 3) == found.paper.lower < found.ratio <= found.limit == Fraction(13, 9)
    assert (found.stop, found.file, found.beats_paper) == ("converged", None, True)
    assert jamsearch.check(found.lower_certificate).ratio == found.ratio
    assert not any(folder.iterdir())


def test_prove_gives_both_sides_with_their_certificates(folder: Path) -> None:
    both = jamsearch.prove(policy="laf", speed="2.3", sizes=[3, 4, 6, 9])
    assert 1 < both.lower <= both.upper
    assert both.exact == (both.lower == both.upper)
    assert [side.ratio for side in jamsearch.check(both).files] == [both.lower, both.upper]
    assert not any(folder.iterdir())


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("search --speed 3/2 --sizes 1,2 --out a --upper-out b", {"out": "a", "upper_out": "b"}),
        ("search --speed 3/2 --sizes 1,2 --out a --simplest 0.1", {"out": "a", "simplest": 0.1}),
        ("prove --speed 3/2 --sizes 1,2 --out a --lower-out b", {"out": "a", "lower_out": "b"}),
        ("search --speed 3/2 --sizes 1,2 --out a --policy laf", {"out": "a", "policy": "laf"}),
    ],
)
def test_a_search_reports_and_writes_what_the_program_does(
    command: str, keywords: dict[str, object], folder: Path
) -> None:
    result = getattr(jamsearch, command.split()[0])(**SMALL, **keywords)
    written = {file.name: file.read_text() for file in folder.iterdir()}
    assert "a" in written
    assert result.text == run(*command.split()).stdout
    assert result.json == json.loads(run(*command.split(), "--json").stdout)
    assert written == {file.name: file.read_text() for file in folder.iterdir()}


@pytest.mark.parametrize("policy", ["every", "randomised"])
def test_all_algorithms_lose_at_speed_1(policy: str) -> None:
    found = jamsearch.search(policy=policy, speed=1, sizes=[1, 2])
    assert (found.policy, found.above_one) == (policy, True)
    assert jamsearch.check(found)


def test_a_search_from_a_counterexample_takes_its_policy_and_speed() -> None:
    start = jamsearch.search(policy=EAGER, **SMALL)
    found = jamsearch.search(from_=start.lower_certificate, sizes=[1, 2])
    assert (found.policy, found.speed) == ("eager", Fraction(3, 2))
    assert found.ratio >= start.ratio > 1


def test_an_unbounded_ratio_is_infinite() -> None:
    assert jamsearch.search(policy="lpt", speed=1, sizes=[1, 2]).ratio == math.inf


def test_a_sweep_has_rows_for_pandas(folder: Path) -> None:
    swept = jamsearch.sweep(
        policy=["pg", EAGER], parameter={"c": [1, 2]}, speeds=[1, 1.5], sizes=[1, 2]
    )
    frame = pandas.DataFrame(swept.points)
    assert list(frame.columns) == list(swept.json["points"][0])
    assert list(frame["policy"].unique()) == ["pg", "eager c=1", "eager c=2"]
    assert list(frame["speed"]) == [1, Fraction(3, 2)] * 3
    assert list(frame["limit"]) == [point.limit for point in swept.points]
    assert frame["speed"].astype(float).sum() == 7.5
    assert swept.points[-1].parameters == {"c": 2}
    assert not any(folder.iterdir())


def test_a_sweep_reads_a_config_and_fits_formulas() -> None:
    Path("sweep.toml").write_text('policies = ["laf"]\nspeeds = [1.1, 1.2, 1.3, 1.4]\n')
    (piece,) = jamsearch.sweep("sweep.toml", policy="pg", sizes=[1]).pieces
    assert (piece.policy, piece.sizes, piece.formula) == ("pg", "1", "1")
    assert (piece.from_, piece.to) == (Fraction(11, 10), Fraction(14, 10))


def test_a_sweep_resumes_from_its_shards_and_the_program_from_it() -> None:
    keywords = {"speeds": "1,1.5", "sizes": "1,2", "out": "curve"}
    assert jamsearch.sweep(shard="1/2", **keywords).finished == 1
    swept = jamsearch.sweep(**keywords)
    assert (swept.reused, swept.finished) == (1, 2)
    assert swept.svg == Path("curve/chart.svg").read_text()
    assert swept.tikz == Path("curve/chart.tex").read_text()
    again = run("sweep", "--speeds", "1,1.5", "--sizes", "1,2", "--out", "curve", "--json")
    assert json.loads(again.stdout)["reused"] == 2


def test_a_sweeps_records_name_the_extension_module_and_not_python() -> None:
    jamsearch.sweep(speeds=1, sizes=[1], out="curve")
    (record,) = Path("curve/.progress").glob("*.record")
    # FNV-1a. Its lowest bit is the parity of the bytes' lowest bits, and so on upwards, so the last
    # byte can be worked out alone.
    last = 0x25
    for byte in Path(jamsearch._native.__file__).read_bytes():
        last = (last ^ byte) * 0xB3 & 0xFF
    assert json.loads(record.read_text())["question"]["program"].endswith(f"{last:02x}")


@pytest.mark.parametrize("kind", ["certificates", "debt", "random"])
def test_a_certificate_gets_the_same_verdict_as_a_file_and_as_a_dict(kind: str) -> None:
    files = [file for file in (CASES / kind).glob("*valid-*.json") if file.stat().st_size < 2000]
    assert len(files) > 1
    for file in files:
        checked = jamsearch.check(file)
        assert bool(checked) is checked.holds is file.name.startswith("valid")
        as_dict = jamsearch.check(json.loads(file.read_text(), parse_float=str))
        assert as_dict.files == [checked.files[0] | {"file": None}]


def test_check_reports_what_the_program_does() -> None:
    valid = CASES / "certificates/valid-pg-above-four-over-s.json"
    invalid = CASES / "certificates/invalid-ratio-overstated.json"
    assert jamsearch.check(valid).text == run("check", valid).stdout
    checked = jamsearch.check(valid, invalid)
    assert checked.json == json.loads(run("check", valid, invalid, "--json").stdout)
    assert not checked


def test_simulate_reports_what_the_program_does() -> None:
    simulated = jamsearch.simulate(
        SMALL_INSTANCE, speed=2, policy=EAGER, parameter={"c": 2}, schedule=True, opt=True
    )
    flags = ["--speed=2", f"--policy={EAGER_FILE}", "--parameter=c=2", "--schedule", "--opt"]
    printed = run("simulate", SMALL_INSTANCE, *flags, "--json", "--draw=run.svg").stdout
    assert simulated.json == json.loads(printed)
    assert simulated.svg == Path("run.svg").read_text()
    sent = [run.size * run.count for run in simulated.transmissions if not run.jammed]
    assert sum(sent) == simulated.completed > 0


def test_debt_runs_from_its_certificate() -> None:
    both = jamsearch.prove(policy="every", speed=1.5, sizes=[2, 5], out="debt.json")
    assert both.lower <= both.upper == jamsearch.check(both.upper_certificate).ratio
    releases = [{"time": 0, "size": size, "count": 50} for size in (2, 5)]
    instance = {"releases": releases, "faults": {"from": 4, "every": 4, "count": 30}}
    Path("instance.json").write_text(json.dumps(instance))
    for keywords, flags in [({}, []), ({"epsilon": 0.5}, ["--epsilon=0.5"])]:
        printed = run("simulate", "instance.json", "--policy=debt.json", "--json", *flags).stdout
        for policy in ["debt.json", both.upper_certificate]:
            simulated = jamsearch.simulate(instance, policy=policy, **keywords)
            assert simulated.json == json.loads(printed)
            assert simulated.policy == "Debt" and simulated.completed > 0


def test_a_counterexample_is_simulated_at_an_n() -> None:
    file = CASES / "certificates/valid-pg-above-four-over-s.json"
    printed = run("simulate", file, "--n=12", "--json").stdout
    assert jamsearch.simulate(file, n=12).json == json.loads(printed)


def test_the_optimum_fills_both_blocks() -> None:
    releases = [{"time": 0, "size": size} for size in (2, 3, 4, 5)]
    solved = jamsearch.optimum({"releases": releases, "faults": [7, 13]})
    assert (solved.lower, solved.upper, solved.optimal) == (12, 12, True)
    assert sum(run.size * run.count for run in solved.schedule) == 12


def test_a_result_survives_pickling() -> None:
    found = jamsearch.search(**SMALL)
    copy = pickle.loads(pickle.dumps(found))
    assert (copy, copy.svg, copy.paper.lower) == (found, found.svg, found.paper.lower)
