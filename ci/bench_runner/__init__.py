# SPDX-License-Identifier: MIT
"""The parts of ci/bench."""

OURS = "inkpipe"
RIVAL = "llvmpipe"
