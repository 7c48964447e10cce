"""Ctrl-C, time limits, progress, threads and forks."""

import contextlib
import io
import multiprocessing
import os
import re
import signal
import threading
from pathlib import Path

import pytest
from common import MANY_SPEEDS, PATIENCE_SECONDS, SMALL, wait_for_a_certificate

import jamsearch


def test_ctrl_c_from_another_thread_stops_a_sweep_and_keeps_its_points(folder: Path) -> None:
    def interrupt() -> None:
        wait_for_a_certificate(folder)
        os.kill(os.getpid(), signal.SIGINT)

    # That thread can run only while the call has released the GIL.
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        jamsearch.sweep(speeds=MANY_SPEEDS, out=folder)
    swept = raised.value.result
    assert swept.stop == "interrupted"
    assert 0 < swept.finished < swept.total
    assert jamsearch.search(**SMALL).stop == "converged"


def test_ctrl_c_leaves_a_call_that_cannot_stop() -> None:
    def interrupt() -> None:
        # This opens once the call has opened the other end, and then the call waits for text.
        with open("pipe", "w"):
            os.kill(os.getpid(), signal.SIGINT)
            has_returned.wait(PATIENCE_SECONDS)

    os.mkfifo("pipe")
    has_returned = threading.Event()
    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        jamsearch.check("pipe")
    has_returned.set()
    assert getattr(raised.value, "result", None) is None


def test_ctrl_c_just_as_the_answer_comes_keeps_it(monkeypatch: pytest.MonkeyPatch) -> None:
    def interrupt_once(*_: object) -> None:
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr(jamsearch.Found, "__init__", interrupt_once)
    with pytest.raises(KeyboardInterrupt) as raised:
        jamsearch.search(**SMALL)
    assert raised.value.result.stop == "converged"


def test_a_time_limit_returns_the_result_so_far() -> None:
    assert jamsearch.search(speed=3, time_limit=0).stop == "time-limit"
    swept = jamsearch.sweep(time_limit=0)
    assert (swept.stop, swept.points, swept.svg) == ("time-limit", [], None)


class Terminal(io.StringIO):
    """Presses Ctrl-C once it has shown a count."""

    def isatty(self) -> bool:
        return True

    def write(self, text: str) -> int:
        is_first_count = "done" in text and "done" not in self.getvalue()
        length = super().write(text)
        if is_first_count:
            raise KeyboardInterrupt
        return length


def test_progress_shows_on_a_terminal_and_is_cleared() -> None:
    with contextlib.redirect_stderr(Terminal()) as terminal, pytest.raises(KeyboardInterrupt):
        jamsearch.sweep(speeds=MANY_SPEEDS)
    assert re.search(r"jamsearch: \d+ s, \d+/9991 done", terminal.getvalue())
    assert re.search(r"\r +\r\Z", terminal.getvalue())


def test_progress_stays_out_of_a_log(capfd: pytest.CaptureFixture[str]) -> None:
    assert jamsearch.sweep(speeds=MANY_SPEEDS, time_limit=0.7).stop == "time-limit"
    assert capfd.readouterr() == ("", "")


def two_points(threads: int | None = None) -> jamsearch.Swept:
    return jamsearch.sweep(speeds=[1, 1.5], sizes="divisible", threads=threads)


def test_the_result_depends_on_neither_threads_nor_a_fork() -> None:
    swept = two_points()
    assert two_points(threads=1) == two_points(threads=3) == swept
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(two_points).get(PATIENCE_SECONDS) == swept
