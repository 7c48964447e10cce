"""Waiting for a job: its progress, and Ctrl-C."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ._native import Error

if TYPE_CHECKING:
    from ._native import Answer, Job

T = TypeVar("T")

# A call that ends sooner shows nothing.
QUIET_SECONDS = 0.4
# How long Python's thread goes without looking for a signal.
WAIT_MILLISECONDS = 100


def finish(job: Job, make_result: Callable[[Answer], T]) -> T:
    """Waits for the job's result.

    Ctrl-C stops the job, and its KeyboardInterrupt gets the best checked result as `result`. A job
    that cannot stop, or meets a second Ctrl-C, is left to end on its own.
    """
    line = ProgressLine()
    try:
        return make_result(wait(job, line))
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["result"] = None
        if job.stop():
            try:
                vars(interrupt)["result"] = make_result(wait(job, line))
            except Error as error:
                # A stopped run of Debt has no result, and a file may fail to be written.
                raise interrupt from error
        raise
    finally:
        job.stop()
        line.clear()


def wait(job: Job, line: ProgressLine) -> Answer:
    while (answer := job.wait(WAIT_MILLISECONDS)) is None:
        line.update(job.progress())
    return answer


class ProgressLine:
    """One line that is rewritten: in a notebook's cell, or on standard error at a terminal."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.shown = ""
        # IPython's handle on the line, once a notebook shows it.
        self.handle: Any = None

    def update(self, progress: tuple[int, int, str] | None) -> None:
        seconds = time.monotonic() - self.start
        # Calls on several threads would overwrite each other's line.
        if seconds < QUIET_SECONDS or threading.current_thread() is not threading.main_thread():
            return
        text = f"jamsearch: {seconds:.0f} s"
        if progress is not None:
            done, total, ratio = progress
            text += f", {done}/{total} done, ratio {ratio}"
        self.show(text)

    def clear(self) -> None:
        self.show("")

    def show(self, text: str) -> None:
        if text == self.shown:
            return
        width = len(self.shown)
        self.shown = text
        if is_in_notebook():
            output = {"text/plain": text}
            if self.handle is None:
                display = sys.modules["IPython.display"].display
                self.handle = display(output, raw=True, display_id=True)
            else:
                self.handle.update(output, raw=True)
        elif sys.stderr is not None and sys.stderr.isatty():
            print(f"\r{text.ljust(width)}\r", end="", file=sys.stderr, flush=True)


def is_in_notebook() -> bool:
    """Whether an IPython kernel runs this code. If so, it has imported IPython already."""
    if "IPython.display" not in sys.modules:
        return False
    return hasattr(sys.modules["IPython"].get_ipython(), "kernel")
