"""The `jamsearch` program."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the program, and returns its exit code."""
    # Python has changed what two signals do. Its handler for Ctrl-C would run only after the end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.run_program(["jamsearch", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
