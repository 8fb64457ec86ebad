# SPDX-License-Identifier: MIT
"""`meson install`: what it writes, and that the result renders wherever it is moved."""
import shutil
import sys
import unittest

from harness import BARE_GL, COMMAND, DRIVER, WAYS_IN, Case, execute, needs_program

SHOW_LIBRARIES = """
import re, sys, bare_gl
context = bare_gl.WAYS_IN[sys.argv[1]]()
print(bare_gl.draw_and_check(context.gl))
print(*{row.split(maxsplit=5)[-1] for row in open("/proc/self/maps")
        if re.search(r"(?i)/lib\\w*(mesa|gallium)", row)}, sep="", end="")
"""


class Install(Case):
    def setUp(self):
        super().setUp()
        self.output_of(execute("meson", "install", "-C", COMMAND.parent, "--no-rebuild",
                               "--destdir", self.folder / "staged"))
        prefix = next((self.folder / "staged").glob("**/bin/inkpipe")).parents[1]
        self.prefix = prefix.rename(self.folder / "moved elsewhere")
        self.command = self.prefix / "bin/inkpipe"
        self.private = self.command.resolve().parent

    def test_no_file_has_a_name_of_mesas(self):
        shared = [path.name for path in self.folder.rglob("*")
                  if not path.is_dir() and self.private not in path.parents]
        self.assertEqual(sorted(shared), ["ink_public.h", "inkpipe", "inkpipe.1", "inkpipe.pc"])

    def test_renders_with_its_own_libraries(self):
        for way in WAYS_IN:
            with self.subTest(way):
                renderer, *libraries = self.output_of(execute(
                    self.command, "run", sys.executable, "-B", "-c", SHOW_LIBRARIES, way,
                    cwd=BARE_GL.parent)).splitlines()
                self.assertRegex(renderer, f"^{DRIVER} ")
                self.assertTrue(libraries)
                for library in libraries:
                    self.assertTrue(library.startswith(str(self.private)), library)

    @needs_program("pkg-config")
    def test_header_compiles_with_pkg_configs_flags(self):
        flags = self.output_of(execute(
            "pkg-config", "--cflags", f"--define-variable=prefix={self.folder / 'prefix'}",
            "inkpipe", env={"PKG_CONFIG_PATH": str(next(self.prefix.rglob("pkgconfig")))}))
        (self.folder / "prefix").symlink_to(self.prefix)
        source = "#include <inkpipe/ink_public.h>\nvoid *entry = ink_create_screen;\n"
        self.output_of(execute("cc", *flags.split(), "-fsyntax-only", "-xc", "-", input=source))

    def test_info_names_every_missing_library(self):
        missing = ["libabsent.so.1", "libgone.so.2"]
        for name, user in zip(missing, ["inkpipe-gl", "libgallium-inkpipe.so"]):
            self.output_of(execute("patchelf", "--add-needed", name, self.private / user))
        process = execute(self.command, "info")
        for name in missing:
            self.assert_refused(process, 1, name)

    def test_copied_command_says_what_to_do(self):
        process = execute(shutil.copy(self.command, self.folder), "info")
        self.assert_refused(process, 1, "link to the command")


if __name__ == "__main__":
    unittest.main()
