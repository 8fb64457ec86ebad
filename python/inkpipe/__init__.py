# SPDX-License-Identifier: MIT
"""Selects inkpipe, an OpenGL driver for the CPU, for this process or for its children."""
import os

from . import _native
from ._native import Error

__all__ = ["Error", "activate", "environ"]


def environ() -> dict[str, str]:
    """Returns a copy of os.environ that selects inkpipe, for subprocess's `env`."""
    return {**os.environ, **_native.variables()}


def activate() -> None:
    """Selects inkpipe for this process and its children. Calling it again does nothing.

    Raises Error, and leaves os.environ alone, if OpenGL is already loaded or the driver cannot be.
    """
    variables = _native.variables()
    in_the_way = _native.loaded_gl_libraries()
    if variables.items() <= os.environ.items():
        in_the_way = set(filter(_native.is_another_mesa, in_the_way))
    if in_the_way:
        raise Error(f"it is too late to select inkpipe: {min(in_the_way)} is already loaded. "
                    "Call inkpipe.activate() before importing anything that uses OpenGL, "
                    "or start the program with `inkpipe run`.")
    _native.preload(variables["LD_LIBRARY_PATH"])
    os.environ.update(variables)
