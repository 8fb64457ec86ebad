# SPDX-License-Identifier: MIT
"""Ranks of MPI and workers of Dask, on this machine. ci/cluster installs them and runs this."""
import os
import re
import sys
import unittest
from pathlib import Path

from PIL import Image, ImageChops, ImageStat

from harness import COMMAND, DRIVER, XVFB_RUN, Case, execute, inkpipe

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "examples"
PARAVIEW = Path(os.environ["INK_TEST_PARAVIEW"])
MPIRUN = ("mpirun", "--oversubscribe", "--mca", "btl", "self,vader",
          *["--allow-run-as-root"] * (os.geteuid() == 0))

ON_EACH_WORKER = """
import hashlib, subprocess, sys
from distributed import Client
from dask_frames import render

with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
    for worker in client.scheduler_info()["workers"]:
        for frames in client.gather([client.map(render, (0, 7, 23), workers=worker, pure=False)]):
            print("frames:", *(hashlib.sha256(frame).hexdigest() for frame in frames))
    print(*client.run(subprocess.getoutput, sys.argv[1] + " info").values(), sep="\\n")
"""


def threads(text):
    return [int(count) for count in re.findall(r"(?im)^threads: *(\d+)", text)]


class Mpi(Case):
    def test_ranks_divide_the_cpus(self):
        alone, = threads(self.output_of(inkpipe("info")))
        for ranks in (1, 2, 3):
            command = *MPIRUN, "--bind-to", "none", "-n", ranks, COMMAND, "info"
            text = self.output_of(execute(*command))
            self.assertEqual(threads(text), [max(alone // ranks, 1)] * ranks)

    def pvbatch(self, ranks):
        path = COMMAND.parent / f"paraview-{ranks}.png"
        process = inkpipe("run", *XVFB_RUN, *MPIRUN, "-n", ranks, COMMAND, "run",
                          "pvbatch", HERE / "paraview_scene.py", path,
                          env={"PYTHONPATH": str(PARAVIEW / "usr/lib/python3/dist-packages")})
        renderer, partitions, fewest_cells = self.output_of(process).splitlines()[-3:]
        self.assertRegex(renderer, f"^{DRIVER} ")
        self.assertEqual(int(partitions), ranks)
        self.assertGreater(int(fewest_cells), 1000)
        return Image.open(path).convert("RGB")

    def test_paraview_gives_the_picture_of_one_process(self):
        one, two = self.pvbatch(1), self.pvbatch(2)
        self.assertGreater(max(ImageStat.Stat(one).stddev), 10, "the picture is nearly blank")
        self.assertIsNone(ImageChops.difference(one, two).getbbox())


class Dask(Case):
    def python(self, *arguments):
        return self.output_of(inkpipe("run", sys.executable, "-B", *arguments, cwd=self.folder,
                                      env={"PYTHONPATH": str(EXAMPLES)}))

    def test_each_worker_draws_the_same_frames_on_one_thread(self):
        text = self.python("-c", ON_EACH_WORKER, COMMAND)
        first, second = (row.split() for row in re.findall(r"frames: (.*)", text))
        self.assertEqual(first, second)
        self.assertEqual(len(set(first)), 3)
        self.assertEqual(threads(text), [1, 1])

    def test_example_gives_the_frames_of_one_process(self):
        self.python(EXAMPLES / "dask_frames.py", "frames")
        self.python("-c", "import dask_frames; open('alone', 'wb').write(dask_frames.render(23))")
        paths = sorted(self.folder.glob("frames/*.png"))
        self.assertEqual(len(paths), 24)
        last = Image.open(paths[-1]).tobytes("raw", "RGB", 0, -1)
        self.assertEqual(last, (self.folder / "alone").read_bytes())


if __name__ == "__main__":
    unittest.main()
