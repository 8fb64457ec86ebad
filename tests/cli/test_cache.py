# SPDX-License-Identifier: MIT
"""Whatever state the cache folder is in, the pictures stay the same."""
import os
import platform
import random
import re
import resource
import signal
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import BARE_GL, COMMAND, Case, execute, needs_program

PROGRAM = [sys.executable, "-B", BARE_GL, "egl"]  # which checks its own picture


def forbid_large_files():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))


class Cache(Case):
    def draw(self, *wrapper, tier="tier2", **options):
        """Returns how many functions came from the cache."""
        environment = {"MESA_SHADER_CACHE_DIR": str(self.folder), "INKPIPE_DEBUG": f"stats,{tier}"}
        process = execute(COMMAND, "run", *wrapper, *PROGRAM, env=environment, **options)
        self.assertIn("inkpipe", self.output_of(process))
        return sum(map(int, re.findall(r"functions from disk +(\d+)", process.stderr)))

    def files(self):
        return [path for path in self.folder.rglob("*") if path.is_file()]

    def test_second_run_is_warm(self):
        self.assertEqual(self.draw(), 0)
        self.assertGreater(self.draw(), 0)

    def test_only_compiled_code_is_kept(self):
        self.draw(tier="tier1")
        self.assertEqual(self.draw(tier=""), 0)
        self.draw()
        self.assertGreater(self.draw(tier=""), 0)

    @unittest.skipUnless(platform.machine() == "x86_64", "the CPU is not an x86-64")
    @needs_program("qemu-x86_64")
    def test_shared_by_cpus_of_one_level(self):
        self.assertEqual(self.draw("qemu-x86_64", "-cpu", "Haswell"), 0)
        self.assertGreater(self.draw("qemu-x86_64", "-cpu", "EPYC"), 0)
        self.assertEqual(self.draw("qemu-x86_64", "-cpu", "Nehalem"), 0)

    def test_read_only(self):
        as_a_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        self.addCleanup(execute, "chmod", "-R", "u+w", self.folder)
        self.folder.chmod(0o500)
        self.draw(*as_a_user)
        self.assertFalse(self.files())

        self.folder.chmod(0o700)
        self.draw()
        execute("chmod", "-R", "a-w", self.folder)
        self.draw(*as_a_user)

    def test_writes_fail_half_way(self):
        self.draw(preexec_fn=forbid_large_files)
        self.draw()
        self.assertGreater(self.draw(), 0)

    def test_corrupt(self):
        noise = random.Random(1)

        def flip_bytes(data):
            for _ in range(len(data) // 500):
                data[noise.randrange(len(data))] ^= 0x10
            return data

        self.draw()
        for spoil in (flip_bytes, lambda data: data[:len(data) // 2],
                      lambda data: noise.randbytes(len(data))):
            for path in self.files():
                path.write_bytes(spoil(bytearray(path.read_bytes())))
            self.draw()
            self.assertGreater(self.draw(), 0, "damaged files were not replaced")

    def test_a_program_is_stored_by_its_second_link(self):
        environment = {"MESA_SHADER_CACHE_DIR": str(self.folder), "MESA_GLSL": "cache_info"}
        with_shaders = COMMAND.parent / "tests/fuzz/gl-fuzz", "--count", "2"
        runs = [execute(COMMAND, "run", *with_shaders, env=environment).stderr for _ in range(3)]
        self.assertIn("marking shader", runs[0])
        self.assertIn("loading shader program", runs[2])
        self.assertNotIn("marking shader", runs[2])

    def test_another_build_is_ignored(self):
        self.draw()
        library = next(COMMAND.parent.glob("subprojects/mesa-*/src/**/libgallium-inkpipe.so"))
        data = bytearray(library.read_bytes())
        data[data.index(b"\3\0\0\0GNU\0") + 8] ^= 1  # the first byte of the build ID
        other = self.folder / library.name
        other.write_bytes(data)
        self.assertEqual(self.draw("env", f"LD_PRELOAD={other}"), 0)

    def test_shared_by_processes(self):
        with ThreadPoolExecutor(4) as pool:
            for run in [pool.submit(self.draw) for _ in range(4)]:
                run.result()
        self.assertGreater(self.draw(), 0)


if __name__ == "__main__":
    unittest.main()
