# SPDX-License-Identifier: MIT
"""ci/mesa, in a project whose Mesa is three small files."""
import hashlib
import io
import os
import shutil
import subprocess
import tarfile
import tempfile
import time
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "ci/mesa"
RELEASE = {"meson.build": "project('mesa')\n", "a.c": "a\n", "b.c": "b\n"}
IDENTITY = {f"GIT_{role}_{key}": value for role in ("AUTHOR", "COMMITTER")
            for key, value in (("NAME", "Test"), ("EMAIL", "test@example.org"))}


class Project:
    def __init__(self, folder, version="1", files=RELEASE):
        self.folder = folder
        self.patches = folder / "subprojects/packagefiles"
        self.wrap = folder / "subprojects/mesa.wrap"
        for name in ("ci", "subprojects/packagefiles", "subprojects/packagecache"):
            (folder / name).mkdir(parents=True)
        shutil.copy(SCRIPT, folder / "ci")
        (folder / "meson.build").write_text("project('test')\n")
        self.release(version, files)

    def release(self, version, files):
        name = f"mesa-{version}"
        self.tree = self.folder / "subprojects" / name
        tarball = self.folder / f"subprojects/packagecache/{name}.tar"
        with tarfile.open(tarball, "w") as archive:
            for path, text in files.items():
                member = tarfile.TarInfo(f"{name}/{path}")
                member.size = len(text)
                archive.addfile(member, io.BytesIO(text.encode()))
        self.wrap.write_text(
            f"[wrap-file]\ndirectory = {name}\nsource_url = file://{tarball}\n"
            f"source_filename = {tarball.name}\n"
            f"source_hash = {hashlib.sha256(tarball.read_bytes()).hexdigest()}\n")
        self.mesa("list")

    def run(self, *command, status=0):
        process = subprocess.run(command, cwd=self.folder, env={**os.environ, **IDENTITY},
                                 text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert process.returncode == status, process.stdout
        return process.stdout

    def mesa(self, *arguments, status=0):
        return self.run("ci/mesa", *arguments, status=status)

    def git(self, *arguments):
        return self.run("git", "-C", self.tree, *arguments)

    def commit(self, name, text, subject):
        (self.tree / name).write_text(text)
        self.git("add", name)
        self.git("commit", "--message", f"{subject}\n\nThe reason.")

    def read(self, name):
        return (self.tree / name).read_text()

    def names(self):
        return sorted(str(path.relative_to(self.patches)) for path in self.patches.glob("*/*"))

    def pull(self, other):
        shutil.copytree(other.patches, self.patches, dirs_exist_ok=True)
        self.mesa("list")


class Patches(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.ours, self.theirs = (Project(Path(folder.name) / name) for name in ("ours", "theirs"))
        self.theirs.mesa("am")
        self.theirs.commit("a.c", "a1\n", "mesa: change a")
        self.theirs.mesa("export")
        self.ours.pull(self.theirs)

    def pull_change_of_b(self):
        self.theirs.commit("b.c", "b1\n", "glx: change b")
        self.theirs.mesa("export")
        self.ours.pull(self.theirs)

    def unpack_with_meson(self):
        self.ours.run("meson", "subprojects", "download", "mesa")

    def test_meson_applies_the_patches_by_itself(self):
        self.pull_change_of_b()
        self.assertEqual(self.ours.names(), ["gl/0001-mesa-change-a.patch",
                                             "window-systems/0002-glx-change-b.patch"])
        self.unpack_with_meson()
        self.assertEqual((self.ours.read("a.c"), self.ours.read("b.c")), ("a1\n", "b1\n"))

    def test_only_files_that_differ_are_written(self):
        for prepare in (self.unpack_with_meson, lambda: self.ours.mesa("sync")):
            self.setUp()
            prepare()
            written = (self.ours.tree / "a.c").stat().st_mtime_ns
            self.pull_change_of_b()
            self.ours.mesa("sync")
            self.assertEqual(self.ours.read("b.c"), "b1\n")
            self.assertEqual((self.ours.tree / "a.c").stat().st_mtime_ns, written)
            self.assertEqual(self.ours.git("log", "--format=%s", "tarball.."),
                             "glx: change b\nmesa: change a\n")

    def test_edits_stop_a_change_of_patches(self):
        self.ours.mesa("sync")
        (self.ours.tree / "a.c").write_text("mine\n")
        self.ours.mesa("sync")
        self.pull_change_of_b()
        self.assertRegex(self.ours.mesa("sync", status=1), r"(?s)a\.c.*ci/mesa export.*stash")
        self.ours.git("commit", "--all", "--message", "util: mine")
        self.assertIn("ci/mesa export", self.ours.mesa("sync", status=1))
        self.assertEqual(self.ours.read("a.c"), "mine\n")

        self.assertEqual(self.ours.mesa("export", "--number", "70"),
                         "Wrote util/0070-util-mine.patch\n")
        self.assertEqual((self.ours.read("a.c"), self.ours.read("b.c")), ("mine\n", "b1\n"))
        self.ours.mesa("export", "--renumber")
        self.assertEqual(self.ours.names()[1], "util/0003-util-mine.patch")

    def test_edits_in_a_tree_that_meson_unpacked(self):
        self.unpack_with_meson()
        (self.ours.tree / "a.c").write_text("mine\n")
        os.utime(self.ours.tree / "a.c", (time.time() + 600,) * 2)
        self.assertIn("a.c", self.ours.mesa("sync", status=1))
        self.assertIn("-a1\n+mine\n", self.ours.git("diff"))

    def test_commits_that_equal_the_new_patches(self):
        self.ours.mesa("sync")
        self.ours.commit("b.c", "b1\n", "glx: the same")
        self.pull_change_of_b()
        self.ours.mesa("sync")
        self.assertEqual(self.ours.git("log", "-1", "--format=%s"), "glx: change b\n")

    def test_changing_and_dropping_a_patch(self):
        self.ours.mesa("sync")
        (self.ours.tree / "a.c").write_text("a2\n")
        self.ours.git("commit", "--all", "--amend", "--no-edit")
        self.assertEqual(self.ours.mesa("export"), "Wrote gl/0001-mesa-change-a.patch\n")
        self.assertEqual(self.ours.read("a.c"), "a2\n")
        self.ours.git("reset", "--hard", "tarball")
        self.ours.commit("b.c", "b2\n", "nir: other")
        self.ours.mesa("export")
        self.assertEqual(self.ours.names(), ["compiler/0001-nir-other.patch"])

    def test_list_that_is_out_of_date(self):
        self.ours.wrap.write_text(self.ours.wrap.read_text() + "<<<<<<< HEAD\n")
        self.assertIn("ci/mesa list", self.ours.mesa("sync", status=1))

    def test_moving_to_a_release_that_conflicts(self):
        self.ours.release("2", {**RELEASE, "a.c": "new\n"})
        self.assertIn("am --continue", self.ours.mesa("am", status=1))
        self.assertIn("finish", self.ours.mesa("export", status=1))
        (self.ours.tree / "a.c").write_text("new1\n")
        self.ours.git("add", "a.c")
        self.ours.git("am", "--continue")
        self.ours.mesa("export")
        self.assertIn("-new\n+new1\n", (self.ours.patches / self.ours.names()[0]).read_text())

    def test_patch_that_does_not_apply(self):
        self.ours.mesa("sync")
        self.ours.commit("b.c", "mine\n", "util: mine")
        self.ours.mesa("export", "--number", "70")
        self.pull_change_of_b()
        self.assertRegex(self.ours.mesa("sync", status=1), r"(?s)util: mine.*ci/mesa am")
        self.assertEqual(self.ours.read("b.c"), "mine\n")


if __name__ == "__main__":
    unittest.main()
