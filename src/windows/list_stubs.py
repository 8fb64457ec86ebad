#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Prints a C file with a stub for each function that the libraries export."""
import argparse
import subprocess
from pathlib import Path


def exported_functions(nm: str, library: Path) -> list[str]:
    listing = subprocess.check_output([nm, "--dynamic", "--defined-only", library], text=True)
    symbols = (row.split() for row in listing.splitlines())
    return [name.partition("@")[0] for _, kind, name in symbols
            if kind == "T" and not name.startswith("_")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("nm")
    parser.add_argument("libraries", type=Path, nargs="*", help="each is named by its soname")
    parser.add_argument("--prefix", default="", help="take only the functions that start so")
    parser.add_argument("--through", help="look them up in this library and its dependencies")
    arguments = parser.parse_intermixed_args()

    owners: dict[str, str] = {}
    for library in arguments.libraries:
        for name in exported_functions(arguments.nm, library):
            if name.startswith(arguments.prefix):
                owners.setdefault(name, arguments.through or library.name)

    print('#include "windows/ink_stub.h"')
    for name, soname in owners.items():
        print(f'INK_STUB("{soname}", "{name}");')


if __name__ == "__main__":
    main()
