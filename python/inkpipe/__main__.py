# SPDX-License-Identifier: MIT
"""The `inkpipe` script and `python -m inkpipe`: both become the native command."""
import os
import signal
import sys

from ._native import COMMAND


def main() -> None:
    # Python ignores these, and the program that `run` starts would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execv(COMMAND, [str(COMMAND), *sys.argv[1:]])
    except OSError as error:
        sys.exit(f"inkpipe: cannot start {COMMAND}: {error.strerror}")


if __name__ == "__main__":
    main()
