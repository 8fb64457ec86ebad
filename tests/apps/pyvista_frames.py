# SPDX-License-Identifier: MIT
"""A coloured terrain with contour lines in PyVista, turned a little and read back each frame."""
import re

import numpy
import pyvista

from frame_clock import report

x, y = numpy.meshgrid(*[numpy.linspace(-6, 6, 250)] * 2)
terrain = pyvista.StructuredGrid(x, y, numpy.sin(x) * numpy.cos(1.3 * y) + x / 5).elevation()
plotter = pyvista.Plotter(off_screen=True, window_size=(1280, 720))
plotter.add_mesh(terrain, smooth_shading=True)
plotter.add_mesh(terrain.contour(15), color="black", line_width=2)
plotter.show(auto_close=False)


def draw(frame):
    plotter.camera.azimuth = 3 * frame
    plotter.render()
    plotter.screenshot(return_img=True)


report(re.search(r"renderer string: +(.*)", plotter.render_window.ReportCapabilities())[1], draw)
plotter.close()
