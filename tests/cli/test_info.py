# SPDX-License-Identifier: MIT
"""`inkpipe info`: what it prints, and how it fails."""
import shutil
import unittest

from harness import COMMAND, DRIVER, Case, execute, inkpipe, needs_option


class Info(Case):
    def fields(self, process):
        lines = (line.split(":", 1) for line in self.output_of(process).splitlines())
        return {label: value.strip() for label, value in lines}

    def test_renderer_versions_and_limits(self):
        fields = self.fields(inkpipe("info", "--driver", DRIVER))
        self.assertRegex(fields["Renderer"], f"^{DRIVER} ")
        self.assertGreaterEqual(float(fields["OpenGL compatibility"][:3]), 2.1)
        self.assertIn("ES-CM 1.1", fields["OpenGL ES 1"])
        self.assertRegex(fields["OpenGL ES 2 and later"], "^OpenGL ES [23]")
        for kind in ("Aliased points", "Smooth points", "Aliased lines", "Smooth lines"):
            self.assertGreaterEqual(float(fields[kind].split(",")[0].split(" to ")[1]), 1024)

    def test_options_in_force(self):
        fields = self.fields(inkpipe("info", env={
            "INKPIPE_LANES": "4", "INKPIPE_THREADS": "3", "INKPIPE_POINT_DISTANCE": "z",
            "INKPIPE_DEBUG": "nocache"}))
        self.assertIn("4 lanes", fields["Renderer"])
        shown = [fields[label] for label in ("Lanes", "Threads", "Point distance", "Debug flags")]
        self.assertEqual(shown, ["4", "3", "z", "nocache"])

    def test_bad_option_is_named_once(self):
        process = inkpipe("info", env={"INKPIPE_LANES": "5"})
        self.assertIn(self.fields(process)["Lanes"], ("4", "8", "16"))
        self.assertEqual(process.stderr.count("INKPIPE_LANES"), 1)

    @needs_option("peers")
    def test_peer_has_none_of_our_options(self):
        fields = self.fields(inkpipe("info", "--driver", "llvmpipe"))
        self.assertRegex(fields["Renderer"], "^llvmpipe ")
        self.assertNotIn("Lanes", fields)

    def test_broken_library_is_explained(self):
        home = shutil.copytree(COMMAND.parent / "packaging/inkpipe", self.folder / "copy")
        (home / "libEGL_mesa.so.0").write_text("truncated")
        process = execute(home / "inkpipe", "info", env={"XDG_CACHE_HOME": str(self.folder)})
        self.assert_refused(process, 1, f"does not load: {home}/libEGL_mesa.so.0")
        self.assertIn("ci/build", process.stderr)


if __name__ == "__main__":
    unittest.main()
