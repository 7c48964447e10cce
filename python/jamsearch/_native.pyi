"""The types of the extension module, whose source is in crates/python."""

from collections.abc import Mapping
from typing import TypeAlias, TypedDict, final, type_check_only

__all__ = [
    "VERSION",
    "Error",
    "Job",
    "check",
    "identify_program",
    "optimum",
    "prove",
    "run_program",
    "search",
    "simulate",
    "sweep",
]

_Request: TypeAlias = Mapping[str, object]
_Input: TypeAlias = str | tuple[str, str]

VERSION: str

class Error(ValueError): ...

@type_check_only
class Answer(TypedDict):
    text: str
    json: str
    holds: bool
    svg: str | None
    tikz: str | None
    latex: str | None
    lower_certificate: str | None
    upper_certificate: str | None

@final
class Job:
    def wait(self, milliseconds: int) -> Answer | None: ...
    def stop(self) -> bool: ...
    def progress(self) -> tuple[int, int, str] | None: ...

def search(request: _Request, policy: _Request, resources: _Request) -> Job: ...
def prove(request: _Request, policy: _Request, resources: _Request) -> Job: ...
def sweep(request: _Request, resources: _Request) -> Job: ...
def check(input: _Input) -> Job: ...
def simulate(request: _Request, policy: _Request, resources: _Request) -> Job: ...
def optimum(instance: _Input, resources: _Request) -> Job: ...
def run_program(arguments: list[str]) -> int: ...
def identify_program(file: str) -> None: ...
