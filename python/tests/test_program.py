"""The installed program and the files of the package."""

import ast
import json
import os
import re
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from common import CASES, MANY_SPEEDS, PATIENCE_SECONDS, PROGRAM, ROOT, run, wait_for_a_certificate

import jamsearch


def test_the_program_the_module_and_the_wheel_have_one_version() -> None:
    assert run("--version").stdout == f"jamsearch {jamsearch.__version__}\n"
    assert metadata.version("jamsearch") == jamsearch.__version__


def test_the_exit_codes_are_the_programs() -> None:
    assert run("check", CASES / "certificates/valid-ladder-three-sizes.json").returncode == 0
    assert run("check", CASES / "certificates/invalid-wrong-speed.json").returncode == 1
    assert run("check", os.fsdecode(b"not utf-8: \xff")).returncode == 2
    assert run("no-such-command").returncode == 2


@pytest.mark.parametrize(
    ("sent", "code"), [(signal.SIGINT, 0), (signal.SIGTERM, 143), (signal.SIGHUP, 129)]
)
def test_a_signal_ends_a_sweep_with_its_report(sent: int, code: int, folder: Path) -> None:
    command = [PROGRAM, "sweep", "--speeds", MANY_SPEEDS, "--out", folder, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
        wait_for_a_certificate(folder)
        program.send_signal(sent)
        report, errors = program.communicate(timeout=PATIENCE_SECONDS)
    assert (program.returncode, json.loads(report)["stop"], errors) == (code, "interrupted", b"")


def test_ctrl_c_ends_a_command_that_has_nothing_to_keep() -> None:
    os.mkfifo("pipe")
    with subprocess.Popen([PROGRAM, "check", "pipe"]) as program, open("pipe", "w"):
        program.send_signal(signal.SIGINT)
        assert program.wait(PATIENCE_SECONDS) == -signal.SIGINT


def test_the_wheel_is_abi3_typed_and_needs_no_other_package() -> None:
    wheel = metadata.distribution("jamsearch")
    assert "Tag: cp310-abi3-" in wheel.read_text("WHEEL")
    assert {"py.typed", "_native.pyi"} <= {file.name for file in wheel.files}
    assert not wheel.requires
    code = "import sys, jamsearch; sys.exit(bool({'pandas', 'numpy', 'IPython'} & {*sys.modules}))"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_stub_has_the_extension_modules_functions() -> None:
    stub = ast.parse(Path(jamsearch.__file__).with_name("_native.pyi").read_text())
    in_stub = {
        function.name: f"({', '.join(argument.arg for argument in function.args.args)})"
        for function in stub.body
        if isinstance(function, ast.FunctionDef)
    }
    members = vars(jamsearch._native).items()
    in_module = {name: one.__text_signature__ for name, one in members if type(one) is type(len)}
    assert in_stub == in_module


def test_the_manuals_example_runs() -> None:
    page = (ROOT / "docs/reference/python.md").read_text(encoding="utf-8")
    (example,) = re.findall("```python\n(.*?)```", page, flags=re.DOTALL)
    exec(example, {})
