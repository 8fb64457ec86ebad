# SPDX-License-Identifier: MIT
"""The parts of ci/bench."""

OURS = "inkpipe"
RIVAL = "llvmpipe"

# inkpipe under other conditions, for --scaling.
GROWTH = 10
ONE_THREAD = f"{OURS} with one thread"
GROWN = f"{OURS} with {GROWTH} times as much"
