# SPDX-License-Identifier: MIT
"""`inkpipe gallery`: the pictures, and the care that it takes of the output file."""
import resource
import unittest

from PIL import Image, ImageStat

from harness import DRIVER, Case, inkpipe, needs_option

COLUMNS = 4
PANEL_WIDTH, PANEL_HEIGHT = 288, 192
LABEL_HEIGHT = 48


def crop(sheet, index, down=0, height=PANEL_HEIGHT):
    left, top = 24 + index % COLUMNS * 312, 80 + index // COLUMNS * 256 + down
    return sheet.crop((left, top, left + PANEL_WIDTH, top + height))


def lit_share(picture):
    return ImageStat.Stat(picture.convert("L").point(lambda level: int(level > 80))).mean[0]


class Gallery(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "out.png"

    def draw(self, *options, driver=DRIVER):
        self.output_of(inkpipe("gallery", "--driver", driver, *options, self.path))
        with Image.open(self.path) as sheet:
            return sheet.convert("RGB")

    def assert_distinct_and_labelled(self, sheet, count):
        for index in range(count):
            with self.subTest(panel=index):
                self.assertTrue(0.005 < lit_share(crop(sheet, index)) < 0.7)
                self.assertGreater(lit_share(crop(sheet, index, PANEL_HEIGHT, LABEL_HEIGHT)), 0.01)
        self.assertEqual(len({crop(sheet, index).tobytes() for index in range(count)}), count)

    def test_every_panel_is_drawn(self):
        self.assert_distinct_and_labelled(self.draw(), 17)
        self.assertEqual(list(self.folder.iterdir()), [self.path])

    @needs_option("peers")
    def test_every_compared_pair_differs(self):
        self.assert_distinct_and_labelled(self.draw("--compare"), 12)

    @needs_option("peers")
    def test_comparison_has_llvmpipe_on_the_right(self):
        ours, softpipes = self.draw("--compare"), self.draw("--compare", driver="softpipe")
        for index in range(1, 12, 2):
            self.assertEqual(crop(ours, index).tobytes(), crop(softpipes, index).tobytes())

    def test_link_and_permissions_are_kept(self):
        target = self.folder / "target.png"
        target.touch(0o600)
        self.path.symlink_to(target)
        self.draw()
        self.assertTrue(self.path.is_symlink())
        self.assertEqual(target.stat().st_mode & 0o777, 0o600)

    def test_failed_write_keeps_the_old_file(self):
        def limit_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        self.path.write_text("old")
        process = inkpipe("gallery", "--driver", DRIVER, self.path, preexec_fn=limit_file_size,
                          env={"MESA_SHADER_CACHE_DISABLE": "true", "INKPIPE_DEBUG": "nocache"})
        self.assert_refused(process, 1, "File too large")
        self.assertEqual(self.path.read_text(), "old")
        self.assertEqual(list(self.folder.iterdir()), [self.path])

    def test_unwritable_paths_are_explained(self):
        for path, message in [(self.folder / "none" / "a.png", "No such file"),
                              (self.folder, "Is a directory")]:
            self.assert_refused(inkpipe("gallery", "--driver", DRIVER, path), 1, message)


if __name__ == "__main__":
    unittest.main()
