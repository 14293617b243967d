"""The `pt-solve` command, also as `python -m pt_solve`."""

import os
import signal
import sys

from ._native import command

STANDARD_STREAMS = 3


def main() -> int:
    """Start the command as a Rust program would start, and return its exit code."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A closed stream would otherwise be the next file that is opened.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) < STANDARD_STREAMS:
        pass
    os.close(descriptor)
    return command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
