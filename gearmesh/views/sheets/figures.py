"""Plots and maps as image files, drawn by Matplotlib with no display."""

import io
from collections.abc import Sequence
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np

from ...design.atomic import replacing
from ...design.findings import Finding
from ...export.fonts import fonts_for_text
from ...export.plotting import standard_style
from .. import theme
from .sheet import Map, Marking, Plot

_PANEL = (5.4, 3.7)  # inches
# Names that users typed are never read as mathematics.
_STYLE: Any = {"text.parse_math": False, "font.size": 9, "axes.formatter.useoffset": False}


def _plot(axes: Any, plot: Plot) -> None:
    marks = []
    for index, (name, (x, y)) in enumerate(plot.curves.items()):
        marks += axes.plot(x, y, color=theme.series(name, index), linewidth=1.6)
    for index, (name, (x, y)) in enumerate(plot.points.items(), len(plot.curves)):
        marks += axes.plot(x, y, "o", color=theme.series(name, index), markersize=7 if len(x) < 3 else 3)
    if len(marks) > 1:
        # Matplotlib leaves out a label that begins with an underscore.
        axes.legend(marks, [" " + name for name in (*plot.curves, *plot.points)], frameon=False, fontsize=8)
    low, high = axes.get_ylim()
    if high - low < 0.01 * abs(high):  # a constant must look constant
        axes.set_ylim(low - 0.005 * abs(high), high + 0.005 * abs(high))
    if plot.true_shape:
        axes.set_aspect("equal", "datalim")
    if plot.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_formatter("{x:g}")  # its own would write mathematics, which is not read here
        axes.xaxis.set_minor_formatter("")
    else:
        axes.locator_params("x", nbins=6)
    axes.grid(alpha=0.25)


def _map(axes: Any, drawn: Map) -> None:
    low, high = drawn.limits
    colours = theme.DIVERGING if drawn.names else theme.COLOUR_MAP
    image = axes.imshow(drawn.values, colours, vmin=low, vmax=high, extent=drawn.extent, origin="lower", aspect="auto")
    axes.figure.colorbar(image, ax=axes)
    if drawn.names:
        axes.set_xticks(drawn.x, drawn.names, rotation=40, ha="right")
        axes.set_yticks(drawn.y, drawn.names)
        for (row, column), value in np.ndenumerate(drawn.values):
            text = f"{value:.2f}" if np.isfinite(value) else "–"
            ink = "white" if abs(value) > 0.6 else "black"
            axes.text(drawn.x[column], drawn.y[row], text, ha="center", va="center", fontsize=7, color=ink)


def _marking(place: Any, drawn: Marking) -> None:
    """The light load above the full one."""
    from matplotlib.colors import to_rgba

    both = place.subgridspec(2, 1).subplots(sharex=True)
    for axes, (caption, pressures) in zip(both, drawn.loads, strict=True):
        for band in drawn.bands:
            axes.axhspan(band.low, band.high, color=theme.WHEELS[0], alpha=1 if band.works else 0.25, lw=0, zorder=-1)
            axes.axhline(band.high, color=theme.LIGHT.text, linewidth=0.5)
        compound = np.where(np.isfinite(pressures)[..., None], to_rgba(theme.COMPOUND), 0)
        axes.imshow(compound, extent=drawn.extent, origin="lower", aspect="auto", interpolation="nearest")
        named = [band for band in drawn.bands if band.works]
        axes.set_yticks([(band.low + band.high) / 2 for band in named], [band.name for band in named])
        axes.tick_params("y", length=0)
        axes.set_title(f"{drawn.title}. {caption}", fontsize=9)
    both[1].set_xlabel(drawn.x_label)


def _page(figures: Sequence[Plot | Map]) -> Any:
    from matplotlib.figure import Figure

    columns = min(len(figures), 2 + (len(figures) > 4) + (len(figures) > 12)) or 1
    rows = ceil(len(figures) / columns) or 1
    page = Figure((columns * _PANEL[0], rows * _PANEL[1]), dpi=130, layout="constrained")
    grid = page.add_gridspec(rows, columns)
    for number, drawn in enumerate(figures):
        if isinstance(drawn, Marking):
            _marking(grid[number], drawn)
            continue
        axes = page.add_subplot(grid[number], xlabel=drawn.x_label, ylabel=drawn.y_label)
        axes.set_title(drawn.title, fontsize=10)
        _map(axes, drawn) if isinstance(drawn, Map) else _plot(axes, drawn)
    return page


def _image(figures: Sequence[Plot | Map], kind: str) -> tuple[bytes, list[Finding]]:
    with standard_style(_STYLE):
        from matplotlib.text import Text

        page = _page(figures)
        labels = page.findobj(Text)
        fonts = fonts_for_text("".join(label.get_text() for label in labels))
        if fonts.further:
            for label in labels:
                label.set_fontfamily(fonts.families)
        page.savefig(stream := io.BytesIO(), format=kind)
    return stream.getvalue(), fonts.findings


def image_bytes(figures: Sequence[Plot | Map], kind: str = "png") -> bytes:
    return _image(figures, kind)[0]


def write_figures(figures: Sequence[Plot | Map], path: Path) -> list[Finding]:
    """In the format that the name ends in. Returns a warning if no font has the signs of a name."""
    content, findings = _image(figures, path.suffix.lower()[1:])
    with replacing([path]) as (draft,):
        draft.write_bytes(content)
    return findings
