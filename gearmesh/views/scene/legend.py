"""The bar that says what a scene's colours mean."""

from typing import Any

import numpy as np
import pyvista as pv

from .. import theme
from .camera import letter

_CORNER = 30, 8  # pixels, so that it keeps its size in any view
_SIZE = 250, 58


def add_legend(plotter: Any, mapper: Any) -> Any:
    sizes = {"title_font_size": 14, "label_font_size": 13}
    return plotter.add_scalar_bar(" ", mapper=mapper, n_labels=2, vertical=False, render=False, **sizes)


def style_legend(legend: Any, plotter: Any, table: Any, title: str, colours: theme.Theme) -> None:
    """`table` is VTK's table of the colours."""
    for corner, pixels in ((legend.GetPositionCoordinate(), _CORNER), (legend.GetPosition2Coordinate(), _SIZE)):
        corner.SetCoordinateSystemToViewport()
        corner.SetValue(*np.multiply(pixels, plotter.render_window.GetDPI() / 72))
    legend.SetLookupTable(table)
    legend.SetLabelFormat("{:.0f}" if table.GetRange()[1] >= 1000 else "{:.4g}")
    legend.SetTitle(title)
    legend.GetTitleTextProperty().SetLineOffset(-5)  # pixels, to clear the figures
    legend.SetDrawBackground(True)
    legend.GetBackgroundProperty().SetColor(*pv.Color(colours.background).float_rgb)
    legend.GetBackgroundProperty().SetOpacity(0.75)
    for text in (legend.GetTitleTextProperty(), legend.GetLabelTextProperty()):
        letter(text, colours.text)
