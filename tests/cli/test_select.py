# SPDX-License-Identifier: MIT
"""A program gets this build whatever its search path finds first, or fails and is told why."""
import json
import os
import shutil
import sys
import unittest
from pathlib import Path

from harness import (BARE_GL, COMMAND, DRIVER, WAYS_IN, XVFB_RUN, Case, built_with, execute,
                     needs_option, needs_program)

STAGED = COMMAND.parent / "packaging/inkpipe"
VENDOR_FILES = "__EGL_VENDOR_LIBRARY_FILENAMES"
WITH_GLX = built_with("x11") and bool(shutil.which("xvfb-run"))
LOADED_BY_GLVND = ["egl"] + ["glx"] * WITH_GLX
EVERY_WAY = WAYS_IN + ["glx"] * WITH_GLX

# Another Mesa's libraries, which end the process as soon as they are loaded.
STOPS_ON_LOAD = "void _exit(int); __attribute__((constructor)) void stop(void) { _exit(99); }"

RENDER = """
import sys, bare_gl, resized_window
if sys.argv[1] == "glx":
    resized_window.main("glx")
else:
    print(bare_gl.render(sys.argv[1]))
"""

COUNT_DEVICES = """
import ctypes
egl, count = ctypes.CDLL("libEGL.so.1"), ctypes.c_int()
egl.eglGetProcAddress.restype = ctypes.c_void_p
query = ctypes.CFUNCTYPE(ctypes.c_int)(egl.eglGetProcAddress(b"eglQueryDevicesEXT"))
assert query(0, None, ctypes.byref(count))
print(count.value)
"""


def stops_on_call(names):
    return "void _exit(int);" + "".join(f"void {name}(void) {{ _exit(99); }}" for name in names)


class Selection(Case):
    command = COMMAND

    def run_under(self, *argv, driver=DRIVER, env=None):
        environment = {"XDG_CACHE_HOME": str(self.folder / "cache"), "PYTHONHOME": sys.base_prefix,
                       "PYTHONPATH": str(BARE_GL.parent), "PYTHONDONTWRITEBYTECODE": "1"}
        return execute(self.command, "run", "--driver", driver, *argv,
                       env=environment | (env or {}))

    def render(self, way, *wrapper, python=sys.executable, first="", **options):
        server = list(XVFB_RUN) if way == "glx" else []
        return self.run_under(*server, *wrapper, python, "-c", first + RENDER, way, **options)

    def assert_renders(self, ways, *wrapper, **options):
        for way in ways:
            with self.subTest(way):
                process = self.render(way, *wrapper, **options)
                self.assertRegex(self.output_of(process), f"^{options.get('driver', DRIVER)} ")
                self.assertEqual(process.stderr, "")

    def library(self, name, source, *flags):
        path = self.folder / "other/lib" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        self.output_of(execute("cc", "-shared", "-fPIC", f"-Wl,-soname,{name}", *flags, "-o", path,
                               "-xc", "-", input=source))
        return path

    def python_with_another_mesa(self):
        """Like conda's, it has an RPATH."""
        for name in ("libEGL_mesa.so.0", "libGLX_mesa.so.0", "libOSMesa.so.8",
                     "libgallium-25.0.7.so"):
            self.library(name, STOPS_ON_LOAD)
        python = self.folder / "other/bin/python"
        python.parent.mkdir()
        shutil.copy(sys.executable, python)
        self.output_of(execute("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/../lib",
                               python))
        return python

    def install_in(self, name):
        self.home = shutil.copytree(STAGED, self.folder / name)
        self.command = self.home / "inkpipe"


class BuildTree(Selection):
    def test_rpath_with_another_mesa(self):
        self.assert_renders(EVERY_WAY, "timeout", "100", python=self.python_with_another_mesa())

    def test_glvnd_needs_no_redirect(self):
        self.assert_renders(LOADED_BY_GLVND, python=self.python_with_another_mesa(),
                            env={"INKPIPE_REDIRECT": "never"})

    @needs_option("peers")
    def test_rpath_with_another_mesa_and_a_peer(self):
        self.assert_renders(["egl"], python=self.python_with_another_mesa(), driver="llvmpipe")

    def test_library_path_dropped(self):
        self.assert_renders(["egl"], "env", "-u", "LD_LIBRARY_PATH")

    def test_another_mesa_put_first_on_the_library_path(self):
        self.python_with_another_mesa()
        script = 'LD_LIBRARY_PATH=$0:$LD_LIBRARY_PATH exec "$@"'
        self.assert_renders(LOADED_BY_GLVND, "sh", "-c", script, self.folder / "other/lib")

    def test_another_mesa_is_loaded_already(self):
        gbm = self.output_of(execute("nm", "-Dj", "--defined-only", STAGED / "libgbm.so.1")).split()
        libraries = [
            self.library("libgallium-25.0.7.so", stops_on_call(["driCreateNewScreen3"]),
                         "-Wl,--default-symver"),
            self.library("libgbm.so.1", stops_on_call(gbm)),
            self.library("libEGL_mesa.so.0", stops_on_call(["__egl_Main"])),
            self.library("libGLX_mesa.so.0", stops_on_call(["__glx_Main"])),
            self.library("libglapi.so.0", stops_on_call(["_glapi_get_proc_address"])),
        ]
        first = "".join(f"import ctypes; ctypes.CDLL({str(path)!r}, ctypes.RTLD_GLOBAL)\n"
                        for path in libraries)
        self.assert_renders(EVERY_WAY, first=first)

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_glx_without_the_library_path_takes_no_other_driver(self):
        process = self.render("glx", "env", "-u", "LD_LIBRARY_PATH")
        self.assertNotEqual(process.returncode, 0)
        self.assertEqual(process.stdout, "")

    def test_driver_variable_dropped(self):
        self.assert_renders(WAYS_IN, "env", "-u", "GALLIUM_DRIVER")

    def test_redirect_needs_no_search_path(self):
        self.assert_renders(EVERY_WAY, "env", "-u", "LD_LIBRARY_PATH",
                            python=self.python_with_another_mesa(),
                            env={"INKPIPE_REDIRECT": "always"})


class Installed(BuildTree):
    def setUp(self):
        super().setUp()
        self.install_in('it\'s "moved" \\ \t é')

    def test_names_of_the_first_release(self):
        self.assert_renders(LOADED_BY_GLVND, "env", f"{VENDOR_FILES}={self.home}/50_mesa.json",
                            "__GLX_VENDOR_LIBRARY_NAME=mesa")
        self.output_of(self.run_under(sys.executable, "-c", (
            "import ctypes, sys; ctypes.CDLL(sys.argv[1]).driCreateNewScreen3"),
            self.home / "libgallium-25.0.7.so"))

    def test_the_programs_rpath_serves_the_driver_too(self):
        """conda's modules need conda's libstdc++, which the driver may be the first to load."""
        self.library("libruntime.so.1", "")
        self.output_of(execute("patchelf", "--add-needed", "libruntime.so.1",
                               self.home / "libgallium-inkpipe.so"))
        self.assert_renders(["egl"], python=self.python_with_another_mesa())

    def assert_told_why(self, process, reason):
        self.assert_refused(process, 1, "failed")
        self.assertEqual(process.stderr.count("inkpipe: the driver does not load"), 1)
        self.assertRegex(process.stderr, f"does not load: .*{reason}")

    def test_egl_says_why_it_does_not_load(self):
        self.output_of(execute("patchelf", "--add-needed", "libabsent.so.1",
                               self.home / "libgallium-inkpipe.so"))
        self.assert_told_why(self.render("egl"), "libabsent.so.1")

    @needs_option("x11")
    @needs_program("xvfb-run")
    def test_glx_says_why_and_takes_no_other_vendor(self):
        (self.home / "libGLX_mesa.so.0").unlink()
        # Without these two, the system's Mesa would render if it were asked.
        process = self.render("glx", "env", "-u", "GALLIUM_DRIVER", "-u", "LIBGL_DRIVERS_PATH")
        self.assert_told_why(process, "libGLX_mesa.so.0")


@needs_option("osmesa")
class Redirect(Selection):
    def setUp(self):
        super().setUp()
        self.python = self.python_with_another_mesa()
        (self.folder / "other/conda-meta").mkdir()
        self.activated = {"PATH": f"{self.python.parent}:{os.environ['PATH']}"}

    def is_on(self, **options):
        return "LD_AUDIT=" in self.output_of(self.run_under("env", **options))

    def test_conda_script(self):
        script = self.python.with_name("script")
        script.write_text(f'#!/bin/sh\nexec "{self.python}" "$@"')
        script.chmod(0o755)
        self.assert_renders(["osmesa"], python=script)

    def test_activated_conda_environment(self):
        self.assert_renders(["osmesa"], "sh", "-c", 'exec python "$@"', env=self.activated)

    def test_programs_inside_a_word_or_a_script(self):
        self.assert_renders(["osmesa"], "sh", "-c", f'exec "{self.python}" "$@"')
        script = self.folder / "launcher"
        script.write_text(f'PYTHON={self.python}\nshift\nexec $PYTHON "$@"')
        self.assert_renders(["osmesa"], "sh", script)

    def test_program_that_misses_it_is_told(self):
        self.library("libOSMesa.so.8", """
            char *getenv(const char *);
            void *OSMesaCreateContext(void) {
                if (*getenv("GALLIUM_DRIVER") == 'i') __builtin_trap();
                return 0;
            }""")
        never = self.activated | {"INKPIPE_REDIRECT": "never"}
        self.assert_refused(self.render("osmesa", python=self.python, env=never), 1,
                            "/libOSMesa.so.8, which has no driver named inkpipe")
        self.assert_renders(["osmesa"], env=never)

    def test_library_named_by_its_path(self):
        first = f"import ctypes; ctypes.CDLL('{self.folder}/other/lib/libOSMesa.so.8')"
        self.assert_renders(["osmesa"], python=self.python, first=first)

    def test_linked_program(self):
        source = "void *OSMesaGetCurrentContext(void); int main() { OSMesaGetCurrentContext(); }"
        program = self.folder / "linked"
        self.output_of(execute(
            "cc", "-o", program, "-xc", "-", "-xnone", STAGED / "libOSMesa.so.8",
            "-Wl,--disable-new-dtags,-rpath,/nowhere:${ORIGIN}/other/lib", input=source))
        self.assertEqual(self.run_under(program, env={"INKPIPE_REDIRECT": "never"}).returncode, 99)
        self.output_of(self.run_under(program))
        self.output_of(self.run_under("linked", env={"PATH": str(self.folder)}))

    def test_words_that_are_no_programs(self):
        start = self.python.read_bytes()[:4096]
        words = [self.folder / str(length) for length in (0, 20, 100, 4096)]
        for word in words:
            word.write_bytes(start[:int(word.name)])
            word.chmod(0o755)
        os.mkfifo(self.folder / "pipe", 0o755)
        process = self.run_under("sh", "-c", "env", *words, self.folder / "pipe", "/", "",
                                 env={"PATH": "/usr/bin:/bin"})
        self.assertNotIn("LD_AUDIT", self.output_of(process))

    def test_large_thread_local_storage(self):
        library = self.library("liballocator.so", "__thread char cache[3000];"
                               "char *get(void) { return cache; }", "-ftls-model=initial-exec")
        self.output_of(self.run_under("env", f"LD_PRELOAD={library}", "true", env=self.activated))

    def test_is_off_unless_needed(self):
        self.assertFalse(self.is_on(env={"PATH": "/usr/bin:/bin"}))
        self.assertFalse(self.is_on(env=self.activated | {"INKPIPE_REDIRECT": "never"}))
        self.assertTrue(self.is_on(env=self.activated))

    def test_nested_calls_add_nothing(self):
        once, twice = (self.output_of(self.run_under(*nested, "env", env=self.activated))
                       for nested in ([], [COMMAND, "run"]))
        self.assertEqual(once, twice)

    def test_unknown_value(self):
        self.assert_refused(self.run_under("true", env={"INKPIPE_REDIRECT": "yes"}), 1,
                            "it takes auto, always or never")


class VendorFile(Selection):
    def files(self, **variables):
        listed = self.output_of(self.run_under("printenv", VENDOR_FILES, env=variables))
        return [Path(name) for name in listed.rstrip("\n").split(":")]

    def test_damaged_file_is_written_again(self):
        path = self.files()[0]
        path.write_text(path.read_text() + "}")
        self.assertEqual(self.files()[0], path)
        self.assertEqual(json.loads(path.read_text())["ICD"]["library_path"],
                         str(COMMAND.with_name("libEGL_inkpipe.so.0")))

    def test_each_install_has_its_own_and_is_not_written_to(self):
        of_the_build = self.files()[0]
        self.install_in("installed")
        self.assertNotEqual(self.files()[0], of_the_build)
        self.assertEqual(sorted(os.listdir(self.home)), sorted(os.listdir(STAGED)))

    def test_without_a_cache_folder(self):
        variables = {"XDG_CACHE_HOME": "/dev/null/cache", "TMPDIR": str(self.folder),
                     "MESA_SHADER_CACHE_DISABLE": "true"}
        self.assertIn(self.folder, self.files(**variables)[0].parents)
        self.assert_renders(["egl"], "env", "-u", "LD_LIBRARY_PATH", env=variables)

    def test_folder_that_others_can_write_is_not_used(self):
        shared = self.folder / f"inkpipe-{os.geteuid()}"
        shared.mkdir()
        shared.chmod(0o777)
        variables = {"XDG_CACHE_HOME": "/dev/null/cache", "TMPDIR": str(self.folder),
                     "MESA_SHADER_CACHE_DISABLE": "true"}
        self.assertEqual([path.parent for path in self.files(**variables)], [COMMAND.parent])
        self.assert_renders(["egl"], python=self.python_with_another_mesa(),
                            env=variables | {"INKPIPE_REDIRECT": "never"})

    def test_cache_is_deleted_meanwhile(self):
        self.assert_renders(["egl"], "sh", "-c", 'rm -r "$XDG_CACHE_HOME"; exec "$@"', "sh")

    def test_vendor_is_loaded_once(self):
        counts = [self.output_of(self.run_under(*wrapper, sys.executable, "-c", COUNT_DEVICES))
                  for wrapper in ([], ["env", f"{VENDOR_FILES}={self.files()[0]}"])]
        self.assertEqual(counts[0], counts[1])


if __name__ == "__main__":
    unittest.main()
