# SPDX-License-Identifier: MIT
"""Shows webgl.html in Chromium, saves the picture to the path given, and prints the renderer."""
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

OFFLINE = ("--disable-quic", "--no-first-run", "--disable-background-networking",
           "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND")
ON_SYSTEM_GL = ("--enable-gpu", "--ignore-gpu-blocklist", "--use-gl=angle", "--use-angle=gl-egl")
# Chromium does not start as root with its sandbox.
AS_ROOT = ("--no-sandbox",) if os.geteuid() == 0 else ()

with tempfile.TemporaryDirectory() as profile:
    log = subprocess.run(
        ["chromium", "--headless", *OFFLINE, *ON_SYSTEM_GL, *AS_ROOT, f"--user-data-dir={profile}",
         "--enable-logging=stderr", "--window-size=800,700", f"--screenshot={sys.argv[1]}",
         Path(__file__).resolve().with_name("webgl.html").as_uri()],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace").stdout

drawn = re.search(r"error 0, lost false, on .*?(\w+pipe .*)", log)
if not drawn:
    sys.exit(log)
print(drawn[1])
