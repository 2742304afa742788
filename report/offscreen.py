"""A render window without a display. It is VTK's own, because pyvista's plotter takes half a second to load."""

from typing import Any

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (registers the window)
from PIL import Image
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow


class OffScreen:
    """Multisampling makes the edges `smooth`, and takes three times as long in software."""

    def __init__(self, size: tuple[int, int], smooth: bool = True) -> None:
        self.window: Any = vtkRenderWindow()
        self.window.SetOffScreenRendering(True)
        self.window.SetMultiSamples(8 if smooth else 0)
        self.window.SetSwapBuffers(smooth)  # which resolves the samples, and is otherwise a needless copy
        self.window.SetSize(size)
        self.renderer: Any = vtkRenderer()
        self.window.AddRenderer(self.renderer)

    def capture(self) -> Image.Image:
        """What the renderer shows."""
        (width, height), pixels = self.window.GetSize(), vtkUnsignedCharArray()
        self.window.Render()
        self.window.GetPixelData(0, 0, width - 1, height - 1, self.window.GetSwapBuffers(), pixels, 0)
        return Image.frombuffer("RGB", (width, height), vtk_to_numpy(pixels), "raw", "RGB", 0, -1)
