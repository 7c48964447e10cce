"""Files, rules and the installed program, which several tests use."""

import subprocess
import sysconfig
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests/cases"
SMALL_INSTANCE = ROOT / "configs/instances/small.json"
EAGER_FILE = ROOT / "configs/policies/eager.toml"
EAGER = {
    "name": "eager",
    "parameters": {"c": 1.5},
    "first": {"pick": "largest", "where": ["smaller_pending < size"]},
    "next": {"pick": "largest", "where": ["size <= c * phase_work"]},
}
# Quick to search, and with a certificate of each side.
SMALL = {"speed": 1.5, "sizes": [1, 2]}
# Thousands of points, each of them quick.
MANY_SPEEDS = "1:2:0.0001001"

PROGRAM = Path(sysconfig.get_path("scripts")) / "jamsearch"
# Only a test that hangs takes this long.
PATIENCE_SECONDS = 120


def run(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE_SECONDS)


def wait_for_a_certificate(folder: Path) -> None:
    """Returns once the sweep into this folder has finished a point."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not any(folder.glob("certificates/*.json")):
        assert time.monotonic() < deadline
        time.sleep(0.02)
