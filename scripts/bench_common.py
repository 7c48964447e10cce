"""What the benchmark scripts share: running the program, and reporting on targets."""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MEMORY_CAP = 10**9


@dataclass(frozen=True)
class Run:
    """One finished run of the program."""

    code: int
    stdout: str
    stderr: str
    wall: float
    cpu: float
    megabytes: float

    def report(self) -> dict[str, Any]:
        """The JSON report of a run that must have succeeded."""
        if self.code != 0:
            sys.exit(f"jamsearch ended with code {self.code}: {self.stderr}")
        report: dict[str, Any] = json.loads(self.stdout)
        return report


def parser(description: str | None) -> argparse.ArgumentParser:
    """A command line that takes the program's path."""
    result = argparse.ArgumentParser(description=description)
    result.add_argument(
        "--program",
        type=Path,
        default=ROOT / "target/release/jamsearch",
        help="the program to measure (default: the release build)",
    )
    return result


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def run(program: Path, *arguments: object) -> Run:
    """Runs the program with `--json` in 1 GB of address space."""
    if not program.is_file():
        sys.exit(f"{program} is missing; run `cargo build --release`")
    command = [str(program), "--json", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=err, preexec_fn=cap_memory)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        cpu = usage.ru_utime + usage.ru_stime
        megabytes = usage.ru_maxrss * 1024 / 1e6
        return Run(child.returncode, out.read(), err.read(), wall, cpu, megabytes)


def verdict(target: str, met: bool) -> bool:
    """Prints whether a target is met."""
    print(f"{'met' if met else 'MISSED'}: {target}\n", flush=True)
    return met
