#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Gathers stripped copies of the command and the libraries in one folder that can be moved."""
import argparse
import shutil
import subprocess
import sys
from pathlib import Path

GLVND_LIBRARIES = ("libGLdispatch.so.0", "libEGL.so.1", "libOpenGL.so.0", "libGLX.so.0",
                   "libGL.so.1", "libGLESv1_CM.so.1", "libGLESv2.so.2")


class Stage:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.patchelf: str = arguments.patchelf
        self.strip: str = arguments.strip
        self.empty_library: Path = arguments.empty_library

    def edit(self, path: Path, *options: str) -> str:
        return subprocess.check_output([self.patchelf, *options, path], text=True).strip()

    def copy_program(self, source: Path, target: Path) -> None:
        subprocess.run([self.strip, "--strip-unneeded", "-o", target, source], check=True)
        target.chmod(0o755)

    def add_glvnd(self, source: Path, folder: Path) -> None:
        without_x11 = folder / "without-x11"
        without_x11.mkdir(parents=True)
        for name in GLVND_LIBRARIES:
            self.copy_library(source / name, folder / name)
            self.add_unversioned_name(folder / name)
        # libGL needs libX11, and many EGL programs load it only for its GL functions.
        for name in ("libGL.so.1", "libGL.so"):
            self.add_alias(without_x11 / name, "libOpenGL.so.0")
            self.edit(without_x11 / name, "--force-rpath", "--set-rpath", "$ORIGIN/..")

    def copy_library(self, source: Path, target: Path) -> None:
        self.copy_program(source, target)
        # A RUNPATH would yield to LD_LIBRARY_PATH. It would also hide the program's RPATH, and so
        # bring the system's libstdc++ into a conda Python whose modules need their own.
        self.edit(target, "--force-rpath", "--set-rpath", "$ORIGIN")

    def add_alias(self, alias: Path, library_name: str) -> None:
        self.copy_library(self.empty_library, alias)
        self.edit(alias, "--set-soname", alias.name)
        self.edit(alias, "--add-needed", library_name)

    def add_unversioned_name(self, library: Path) -> None:
        """Python's GL bindings try libNAME.so first, and must not find the system's."""
        self.add_alias(library.with_suffix(""), library.name)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("libraries", type=Path, nargs="+", help="each is named by its soname")
    parser.add_argument("--patchelf", required=True)
    parser.add_argument("--strip", required=True)
    parser.add_argument("--empty-library", type=Path, required=True)
    parser.add_argument("--program", type=Path, action="append", default=[])
    parser.add_argument("--glvnd", type=Path, help="the folder to copy glvnd's libraries from")
    parser.add_argument("--notices", type=Path, help="a folder of further licenses")
    for option in ("--module", "--file", "--alias", "--notice", "--system-notice"):
        parser.add_argument(option, nargs=2, action="append", default=[], metavar=("NAME", "PATH"))
    return parser.parse_args()


def copy_notices(arguments: argparse.Namespace, folder: Path) -> None:
    folder.mkdir()
    if arguments.notices:
        shutil.copytree(arguments.notices, folder, dirs_exist_ok=True)
    for name, path in arguments.notice + arguments.system_notice:
        if [name, path] in arguments.system_notice and not Path(path).exists():
            print(f"{path} is missing: add {name}'s license before you pass this package on",
                  file=sys.stderr)
        else:
            shutil.copyfile(path, folder / f"{name}.txt")


def main() -> None:
    arguments = parse_arguments()
    stage, folder = Stage(arguments), arguments.folder
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()

    for program in arguments.program:
        stage.copy_program(program, folder / program.name)
    for name, path in arguments.module:
        stage.copy_library(Path(path), folder / name)
    for library in arguments.libraries:
        stage.copy_library(library, folder / stage.edit(library, "--print-soname"))
    for osmesa in list(folder.glob("libOSMesa.so.*")):
        stage.add_unversioned_name(osmesa)
    for name, library_name in arguments.alias:
        stage.add_alias(folder / name, library_name)
    for name, path in arguments.file:
        shutil.copyfile(path, folder / name)

    if arguments.glvnd:
        stage.add_glvnd(arguments.glvnd, folder / "glvnd")
        # This also replaces any path that the compiler has added.
        stage.edit(folder / "inkpipe-gl", "--set-rpath", "$ORIGIN/glvnd")
        stage.edit(folder / "inkpipe", "--remove-rpath")

    copy_notices(arguments, folder / "licenses")


if __name__ == "__main__":
    main()
