# SPDX-License-Identifier: MIT
"""For pvbatch: an isosurface and a wireframe of a data set that the ranks divide between them.

It saves the picture, and prints the renderer, the ranks and the fewest cells that one of them has.
"""
import sys

from paraview import servermanager, simple

# Otherwise each rank moves its vertices to the middle of its own part, which rounds them.
UNSHIFTED = {"CoordinateShiftScaleMethod": "Disable"}

wavelet = simple.Wavelet(WholeExtent=[-30, 30] * 3)
view = simple.CreateRenderView(ViewSize=[600, 400], OrientationAxesVisibility=0, UseFXAA=0)
surface = simple.Contour(wavelet, ContourBy="RTData", Isosurfaces=[180], ComputeNormals=0)
simple.Show(surface, view, ColorArrayName=["POINTS", ""], DiffuseColor=[1, 0.6, 0.2], **UNSHIFTED)
simple.Show(simple.Slice(wavelet), view, ColorArrayName=["POINTS", ""], Representation="Wireframe",
            **UNSHIFTED)
view.CameraPosition, view.CameraViewUp = [130, 70, 50], [0, 0, 1]
simple.SaveScreenshot(sys.argv[1], view)

ranks = servermanager.ActiveConnection.GetNumberOfDataPartitions()
cells = min(surface.GetRankDataInformation(rank).GetNumberOfCells() for rank in range(ranks))
print(simple.GetOpenGLInformation().GetRenderer(), ranks, cells, sep="\n")
