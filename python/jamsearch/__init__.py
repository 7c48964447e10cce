"""Find and prove bounds for online packet scheduling under jamming.

    >>> import jamsearch
    >>> jamsearch.search(speed=3).limit
    Fraction(13, 9)

Each function does what the command of its name does. Keywords are named after the flags, and a
result's attributes after the JSON fields. A call leaves no file unless it is asked to.
"""

from . import _native
from ._calls import check, optimum, prove, search, simulate, sweep
from ._native import Error
from ._results import (
    Bounds,
    Checked,
    Fields,
    Found,
    Point,
    Proved,
    Result,
    Simulated,
    Solved,
    Swept,
)

__all__ = [
    "Bounds",
    "Checked",
    "Error",
    "Fields",
    "Found",
    "Point",
    "Proved",
    "Result",
    "Simulated",
    "Solved",
    "Swept",
    "check",
    "opt",
    "optimum",
    "prove",
    "search",
    "simulate",
    "sweep",
]
__version__ = _native.VERSION

# The command's name.
opt = optimum

# This cannot wait for the first sweep: by then pip may have replaced the file under a notebook.
_native.identify_program(_native.__file__)
