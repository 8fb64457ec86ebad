#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Compresses a wheel, which meson-python 0.12 does not, and tags it for any Python 3: its libraries
are no extension modules. The new file replaces the old.
"""
import argparse
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED

from wheel.wheelfile import WheelFile


def for_any_python(text: str) -> str:
    return re.sub(r"cp\d+-cp\d+-", "py3-none-", text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    old_path: Path = parser.parse_args().wheel
    new_path = old_path.with_name(for_any_python(old_path.name))
    if new_path == old_path:
        parser.error(f"{old_path} is not tagged for one version of CPython")

    with WheelFile(old_path) as old, WheelFile(new_path, "w") as new:
        for member in old.infolist():
            content = old.read(member)
            if member.filename.endswith(".dist-info/WHEEL"):
                content = for_any_python(content.decode()).encode()
            if member.filename != old.record_path and not member.is_dir():
                new.writestr(member, content, ZIP_DEFLATED)
    old_path.unlink()


if __name__ == "__main__":
    main()
