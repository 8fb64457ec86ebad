# SPDX-License-Identifier: MIT
"""One of VTK's ways to show a data set, at its default multisampling. It needs an X server."""
import re
import sys

from vtkmodules import vtkRenderingOpenGL2  # noqa: F401 (registers the render window)
from vtkmodules.vtkFiltersCore import vtkElevationFilter
from vtkmodules.vtkFiltersSources import vtkPointSource, vtkSuperquadricSource
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingCore import (vtkActor, vtkPolyDataMapper, vtkRenderer, vtkRenderWindow,
                                         vtkWindowToImageFilter)

FRAMES = 30


def cloud(count):
    source = vtkPointSource()
    source.SetNumberOfPoints(count)
    return source


def torus(resolution):
    source = vtkSuperquadricSource()
    source.ToroidalOn()
    source.SetThetaResolution(2 * resolution)
    source.SetPhiResolution(resolution)
    return source


WIREFRAME = 1
SCENES = {
    "cloud": (cloud(300_000), {}),
    "spheres": (cloud(3000), {"PointSize": 14, "RenderPointsAsSpheres": True}),
    "wireframe": (torus(48), {"Representation": WIREFRAME}),
    "wide-lines": (torus(16), {"Representation": WIREFRAME, "LineWidth": 4}),
    "edges": (torus(24), {"EdgeVisibility": True}),
    "translucency": (torus(48), {"Opacity": 0.5}),
}

name, path = sys.argv[1:]
source, properties = SCENES[name]
colors = vtkElevationFilter()
colors.SetInputConnection(source.GetOutputPort())
colors.SetLowPoint(-0.5, 0, 0)
colors.SetHighPoint(0.5, 0, 0)
actor = vtkActor()
actor.SetMapper(vtkPolyDataMapper())
actor.GetMapper().SetInputConnection(colors.GetOutputPort())
for key, value in properties.items():
    getattr(actor.GetProperty(), f"Set{key}")(value)

renderer = vtkRenderer()
renderer.AddActor(actor)
renderer.GetActiveCamera().Elevation(40)
renderer.ResetCamera()
renderer.GetActiveCamera().Zoom(1.5)
window = vtkRenderWindow()
window.SetSize(640, 480)
window.AddRenderer(renderer)
for _ in range(FRAMES):
    renderer.GetActiveCamera().Azimuth(1)
    window.Render()

picture = vtkWindowToImageFilter()
picture.SetInput(window)
writer = vtkPNGWriter()
writer.SetInputConnection(picture.GetOutputPort())
writer.SetFileName(path)
writer.Write()
print(re.search("renderer string: *(.*)", window.ReportCapabilities())[1])
