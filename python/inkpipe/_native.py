# SPDX-License-Identifier: MIT
"""The command and the libraries that come with the package."""
import ctypes
import os
import re
import shlex
import subprocess
from pathlib import Path

FOLDER = (Path(__file__).parent / "native").resolve()
COMMAND = FOLDER / "inkpipe"
_GLVND = FOLDER / "glvnd"
_WITHOUT_X11 = _GLVND / "without-x11"

_MESA = re.compile(r"lib(EGL_mesa|GLX_mesa|OSMesa)\b.*|.*_dri\.so")
_FRONT = re.compile(r"lib(EGL|GL|GLX|OpenGL|GLESv1_CM|GLESv2)\.so.*")


class Error(RuntimeError):
    """inkpipe cannot be used; the message says why."""


def variables() -> dict[str, str]:
    """What `inkpipe run` would set, given os.environ."""
    try:
        process = subprocess.run([COMMAND, "env"], env=os.environ, capture_output=True)
    except OSError as error:
        raise Error(f"cannot start {COMMAND}: {error.strerror}") from error
    if process.returncode != 0:
        raise Error(os.fsdecode(process.stderr).strip())
    assignments = shlex.split(os.fsdecode(process.stdout))[1::2]  # export NAME='VALUE';
    return {name: value for name, _, value in (word[:-1].partition("=") for word in assignments)}


def loaded_gl_libraries() -> set[Path]:
    rows = os.fsdecode(Path("/proc/self/maps").read_bytes()).splitlines()
    paths = {Path(row.split(maxsplit=5)[-1]) for row in rows}
    return {path for path in paths if _MESA.fullmatch(path.name) or _FRONT.fullmatch(path.name)}


def is_another_mesa(library: Path) -> bool:
    return bool(_MESA.fullmatch(library.name)) and library.parent != FOLDER


def _libraries_to_preload(library_path: str) -> list[Path]:
    folders = [folder for folder in (FOLDER, _GLVND, _WITHOUT_X11)
               if str(folder) in library_path.split(":")]
    # The unversioned names need the others, which must not be looked up along the path.
    by_name = {library.name: library for pattern in ("lib*.so.*", "lib[A-Z]*.so")
               for folder in folders for library in folder.glob(pattern)}
    # libGLX_inkpipe loads Mesa's GLX by its path, and with it X11, when a program needs them.
    left_out = ("libGLX_mesa", "libGLX.") if _WITHOUT_X11 in folders else ("libGLX_mesa",)
    return [library for name, library in by_name.items() if not name.startswith(left_out)]


def preload(library_path: str) -> None:
    """The dynamic loader has read its path already, but it prefers a library that is loaded."""
    for library in _libraries_to_preload(library_path):
        try:
            ctypes.CDLL(str(library))
        except OSError as error:
            raise Error(f"the driver does not load: {error}. "
                        "`inkpipe info` names everything that is missing.") from error


def renderer() -> str:
    """GL_RENDERER, asked in another process."""
    process = subprocess.run([COMMAND, "info"], capture_output=True, text=True)
    if process.returncode != 0:
        raise Error(process.stderr.strip())
    return process.stdout.splitlines()[0].partition(":")[2].strip()
