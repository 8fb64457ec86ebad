# SPDX-License-Identifier: MIT
"""The parts of ci/piglit."""


class Refusal(Exception):
    """The run cannot start or go on. The message is for the user."""
