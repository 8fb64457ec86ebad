# SPDX-License-Identifier: MIT
"""Sets up what the tests run on: X servers and the driver's environment."""
import contextlib
import os
import re
import resource
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from . import Refusal


def check_tools(inkpipe: Path) -> None:
    # Without wflinfo, piglit would skip nearly every shader test and not say so.
    for tool in ("Xvfb", "wflinfo"):
        if not shutil.which(tool):
            raise Refusal(f"{tool} is not installed; run ci/setup test")
    if not inkpipe.is_file():
        raise Refusal(f"{inkpipe} is missing; run ci/build")


@contextlib.contextmanager
def x_server(log: Path) -> Iterator[str]:
    """Yields the display. The server uses the system's Mesa, so no driver bug can end it."""
    ours = ("LD_LIBRARY_PATH", "LIBGL_DRIVERS_PATH", "GALLIUM_DRIVER", "GBM_BACKENDS_PATH",
            "__EGL_VENDOR_LIBRARY_FILENAMES")
    environment = {name: value for name, value in os.environ.items() if name not in ours}
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp",
               "-noreset"]
    with log.open("w") as errors, subprocess.Popen(
        command, env=environment, stdout=subprocess.PIPE, stderr=errors, text=True,
        start_new_session=True,
    ) as server:
        try:
            number = server.stdout.readline().strip() if server.stdout else ""
            if not number:
                raise Refusal(f"Xvfb did not start; see {log}")
            yield f":{number}"
        finally:
            server.terminate()


def driver_environment(inkpipe: Path, driver: str) -> dict[str, str]:
    printed = subprocess.run([str(inkpipe), "run", "--driver", driver, "env", "-0"],
                             capture_output=True)
    if printed.returncode:
        raise Refusal(os.fsdecode(printed.stderr).strip())
    pairs = (entry.partition("=") for entry in os.fsdecode(printed.stdout).split("\0") if entry)
    return {name: value for name, _, value in pairs}


def enter(environment: dict[str, str], display: str) -> None:
    """Sets up this process, from which the tests inherit."""
    os.environ.update(environment, DISPLAY=display)
    os.environ.pop("WAYLAND_DISPLAY", None)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def wflinfo(platform: str, options: list[str], timeout: int) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["wflinfo", "--platform", platform, *options], capture_output=True,
                          text=True, timeout=timeout)


def check_renderer(driver: str, timeout: int) -> str:
    """Returns GL_RENDERER, which must name `driver` on both of the platforms that tests use."""
    for platform in ("glx", "x11_egl"):
        printed = wflinfo(platform, ["--api", "gl"], timeout)
        renderer = re.search(r"^OpenGL renderer string: (.*)", printed.stdout, re.MULTILINE)
        if not renderer:
            raise Refusal(f"{driver} gives no context on {platform} (wflinfo's status is"
                          f" {printed.returncode}); try inkpipe info\n{printed.stderr.strip()}")
        if not renderer[1].startswith(driver):
            raise Refusal(f"asked for {driver}, but the renderer on {platform} is {renderer[1]}")
        name = renderer[1]
    return name
