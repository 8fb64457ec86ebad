# SPDX-License-Identifier: MIT
"""What the driver offers: the version and the extensions of each API. They decide what skips."""
import re
from pathlib import Path

from .machine import wflinfo

HEADING = """\
# Each version and extension, and the APIs that have it. ci/piglit --record writes this.
"""
APIS = {
    "compat": ["--api", "gl"],
    "core": ["--api", "gl", "--version", "3.2", "--profile", "core"],
    "es1": ["--api", "gles1"],
    "es2": ["--api", "gles2"],
}

Offer = set[tuple[str, str]]  # a version or an extension, and an API


def query_offer(timeout: int) -> Offer:
    offer: Offer = set()
    for api, options in APIS.items():
        text = wflinfo("x11_egl", ["--verbose", *options], timeout).stdout
        versions = re.findall(r"^OpenGL version string: \D*(\d\.\d)", text, re.MULTILINE)
        offer |= {(name, api) for name in versions + re.findall(r"\bGL_\w+", text)}
    return offer


def read_offer(path: Path) -> Offer:
    rows = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    return {(row[0], api) for row in rows for api in row[1:]}


def lines(offer: Offer) -> list[str]:
    return [" ".join([name, *(api for api in APIS if (name, api) in offer)])
            for name in sorted({name for name, _ in offer})]


def write_offer(path: Path, offer: Offer) -> None:
    path.write_text(HEADING + "".join(f"{line}\n" for line in lines(offer)))


def changes(listed: Offer, found: Offer) -> list[str]:
    return ([f"lost {line}" for line in lines(listed - found)]
            + [f"gained {line}" for line in lines(found - listed)])
