"""The module's functions. Each writes its keywords as a request, and waits for the result."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping

from . import _arguments as write
from . import _native
from ._arguments import Input, Number, Path, Sizes, Values
from ._results import Checked, Found, Proved, Simulated, Solved, Swept
from ._waiting import finish


def search(
    *,
    speed: Number | None = None,
    policy: Input | None = None,
    parameter: Mapping[str, Number] | str | None = None,
    sizes: Sizes = "any",
    out: Path | None = None,
    upper_out: Path | None = None,
    from_: Input | None = None,
    simplest: Number | None = None,
    effort: str = "normal",
    time_limit: Number | None = None,
    threads: int | None = None,
) -> Found:
    """Finds a policy's worst ratio at one speed. That is a lower bound; see `upper` for the other.

    Args:
        speed: At least 1. Only with `from_` may it be left out.
        policy: A built-in name, "every", "randomised", a file, or a dict of rules. PG by default.
        parameter: Other values for the policy's parameters, such as {"c": 1.5}.
        sizes: "any", "divisible", "separated:ALPHA", or a list such as [1, 4, 10].
        out: Where to write the lower bound's certificate.
        upper_out: Where to write the upper bound's, if one is found.
        from_: A counterexample to start from. Its policy and speed become the defaults.
        simplest: Asks for the simplest counterexample within this distance of the best ratio.
        effort: "normal", or "high" for a wider search.
        time_limit: Seconds after which to return the best checked result so far.
        threads: All cores by default. The result does not depend on it.
    """
    request = {
        "speed": write.optional_number("speed", speed),
        "sizes": write.size_class(sizes),
        "out": write.optional_path("out", out),
        "upper_out": write.optional_path("upper_out", upper_out),
        "from": None if from_ is None else write.source("from_", from_),
        "simplest": write.optional_number("simplest", simplest),
        "effort": effort,
    }
    choice = write.policy_choice(policy, parameter)
    return finish(_native.search(request, choice, write.resources(time_limit, threads)), Found)


def prove(
    *,
    speed: Number,
    policy: Input = "pg",
    parameter: Mapping[str, Number] | str | None = None,
    sizes: Sizes = "any",
    out: Path | None = None,
    lower_out: Path | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
) -> Proved:
    """Bounds a ratio from both sides: a policy's on a list of sizes, or the best algorithm's.

    `out` takes the upper bound's certificate, and `lower_out` the lower one's. The other keywords
    are those of `search`.
    """
    request = {
        "speed": write.number("speed", speed),
        "sizes": write.size_class(sizes),
        "out": write.optional_path("out", out),
        "lower_out": write.optional_path("lower_out", lower_out),
    }
    choice = write.policy_choice(policy, parameter)
    return finish(_native.prove(request, choice, write.resources(time_limit, threads)), Proved)


def sweep(
    config: Path | None = None,
    *,
    policy: Input | Iterable[Input] | None = None,
    parameter: Mapping[str, Values] | str | Iterable[str] | None = None,
    sizes: Sizes | Iterable[Sizes] | None = None,
    speeds: Values | None = None,
    out: Path | None = None,
    shard: str | None = None,
    no_formulas: bool = False,
    effort: str | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
) -> Swept:
    """Searches every combination of policies, parameters, classes of sizes and speeds.

    Args:
        config: A sweep's TOML file, which the keywords override. PG at 1, 1.1, …, 4 by default.
        policy: One policy as for `search`, or a list of them.
        parameter: Values of the policies' parameters, such as {"c": [1, 1.5, 2]}.
        sizes: One class as for `search`, or a list of them.
        speeds: A list, or a text such as "1:4:0.5" for FROM:TO:STEP.
        out: The folder for the certificates, the summary and the charts. A sweep resumes from it.
        shard: "I/N" searches only the I-th of N shares, into `out`.
        no_formulas: Fits no formulas, and so searches only the listed speeds.

    The other keywords are those of `search`.
    """
    policies = None if policy is None else write.one_or_many("policy", policy)
    request = {
        "config": write.optional_path("config", config),
        "policy": policies and [write.policy_source(policy) for policy in policies],
        "parameter": None if parameter is None else write.parameters(parameter),
        "sizes": None if sizes is None else write.size_classes(sizes),
        "speeds": None if speeds is None else write.values("speeds", speeds),
        "out": write.optional_path("out", out),
        "shard": shard,
        "no_formulas": bool(no_formulas),
        "effort": effort,
    }
    return finish(_native.sweep(request, write.resources(time_limit, threads)), Swept)


def check(certificate: Input | Found, *more: Input | Found) -> Checked:
    """Checks certificates of any kind exactly. One that is rejected gives a result that is false.

    Each is a file, a dict, or a result of `search` or `prove`, which stands for its certificates.
    """
    inputs = [one for given in (certificate, *more) for one in certificates_in(given)]
    jobs = (_native.check(write.source("certificate", one)) for one in inputs)
    answers = [finish(job, lambda answer: answer) for job in jobs]
    files = [json.loads(answer["json"]) for answer in answers]
    holds = all(answer["holds"] for answer in answers)
    # The first one gives the pictures.
    together = answers[0].copy()
    together["text"] = "".join(answer["text"] for answer in answers)
    together["json"] = json.dumps({"holds": holds, "files": files})
    together["holds"] = holds
    checked = Checked(together)
    if len(files) == 1:
        checked.update(checked.files[0])
    return checked


def certificates_in(given: Input | Found) -> list[Input]:
    if not isinstance(given, Found):
        return [given]
    sides = [given.lower_certificate, given.upper_certificate]
    if not any(sides):
        raise _native.Error("this search has found no certificate, so there is nothing to check")
    return [side for side in sides if side is not None]


def simulate(
    instance: Input,
    *,
    speed: Number | None = None,
    policy: Input | None = None,
    parameter: Mapping[str, Number] | str | None = None,
    epsilon: Number | None = None,
    n: Number | None = None,
    schedule: bool = False,
    opt: bool = False,
    time_limit: Number | None = 10,
) -> Simulated:
    """Runs a policy, or Debt, on one instance.

    Args:
        instance: A JSON or CSV file, or a dict.
        speed: At least 1. Only with `n`, or for Debt, may it be left out.
        policy: One policy as for `search`, or a certificate for Debt. PG by default.
        parameter: As for `search`.
        epsilon: For Debt, which has OPT ≤ (ratio + 2ε)·ALG + A. It is 0.1 by default.
        n: Reads a counterexample in place of an instance, at this n. Its policy and speed become
            the defaults.
        schedule: Lists the packets that are sent.
        opt: Compares with the offline optimum at speed 1.
        time_limit: As for `optimum`.
    """
    request = {
        "instance": write.source("instance", instance),
        "speed": write.optional_number("speed", speed),
        "epsilon": write.optional_number("epsilon", epsilon),
        "n": write.optional_number("n", n),
        "schedule": bool(schedule),
        "opt": bool(opt),
    }
    choice = write.policy_choice(policy, parameter)
    return finish(_native.simulate(request, choice, write.resources(time_limit, None)), Simulated)


def optimum(instance: Input, *, time_limit: Number | None = 10) -> Solved:
    """Finds the most that any schedule at speed 1 completes on one instance.

    Args:
        instance: A JSON or CSV file, or a dict.
        time_limit: Seconds after which the result is an interval, or None for no limit.
    """
    job = _native.optimum(write.source("instance", instance), write.resources(time_limit, None))
    return finish(job, Solved)
