"""A sheet on a Matplotlib page of its true size. ezdxf draws its lines, and its texts can be searched."""

import io
from typing import TYPE_CHECKING, Any

from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.recorder import Recorder

from ...design.inches import MM_PER_INCH
from ..fonts import Fonts, fonts_for_text
from ..plotting import standard_style
from .paper import CAP_HEIGHT, SIZE, Paper

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_POINTS = 72 / MM_PER_INCH  # in a mm
_FLATTENING = 0.01  # mm


def fonts_for(paper: Paper) -> Fonts:
    return fonts_for_text("".join(label.text for label in paper.labels))


def _draw_lines(paper: Paper, axes: Any) -> None:
    """Gathered into two collections, which is many times faster than an artist for each."""
    from matplotlib.collections import LineCollection, PolyCollection

    settings = config.Configuration(
        text_policy=config.TextPolicy.IGNORE,
        background_policy=config.BackgroundPolicy.WHITE,
        max_flattening_distance=_FLATTENING / paper.scale,
        min_dash_length=0.1 / paper.scale,
        min_hatch_line_distance=1e-4 / paper.scale,
    )
    Frontend(RenderContext(paper.document), recorder := Recorder(), settings).draw_layout(paper.document.modelspace())
    lines, widths, areas, colours = list[Any](), list[float](), list[Any](), list[str]()
    for record, style in recorder.player().recordings():
        if hasattr(record, "lines"):
            own = list(record.lines.np_vertices().reshape(-1, 2, 2))
            filled = False
        elif hasattr(record, "points"):
            own = [record.points.np_vertices()]
            filled = len(own[0]) > 2
        else:
            filled = hasattr(record, "paths")
            paths = (part for path in (record.paths if filled else [record.path]) for part in path.sub_paths())
            own = [[(point.x, point.y) for point in path.flattening(_FLATTENING / paper.scale)] for path in paths]
        if filled:
            areas = areas + own
            colours = colours + [style.color] * len(own)
        else:
            own = [each for each in own if len(each) > 1]
            lines = lines + own
            widths = widths + [style.lineweight * _POINTS] * len(own)
    axes.add_collection(PolyCollection(areas, facecolors=colours, linewidths=0))
    axes.add_collection(LineCollection(lines, colors="black", linewidths=widths, capstyle="round", joinstyle="round"))


def page_of(paper: Paper) -> "Figure":
    from matplotlib.figure import Figure

    page = Figure((SIZE.real / MM_PER_INCH, SIZE.imag / MM_PER_INCH))
    axes = page.add_axes((0, 0, 1, 1), xlim=(0, SIZE.real / paper.scale), ylim=(0, SIZE.imag / paper.scale))
    axes.set_axis_off()
    _draw_lines(paper, axes)
    families = fonts_for(paper).families
    for text, at, height, align, angle in paper.labels:
        base = (at - 1j * height / 2 * 1j ** (angle / 90)) / paper.scale
        how = {"ha": align, "va": "baseline", "rotation": angle, "rotation_mode": "anchor", "parse_math": False}
        axes.text(base.real, base.imag, text, size=height / CAP_HEIGHT * _POINTS, family=families, **how)  # type: ignore[arg-type]
    return page


def printed(paper: Paper, format: str, dpi: int = 110) -> bytes:
    """As PDF, SVG or PNG."""
    if format == "dxf":
        paper.document.write(text := io.StringIO())
        return text.getvalue().encode(paper.document.output_encoding, "dxfreplace")
    # A further font may have outlines that only Type 3 can hold.
    style: Any = {"pdf.fonttype": 3 if fonts_for(paper).further else 42, "text.hinting": "none"}
    with standard_style(style):
        page_of(paper).savefig(stream := io.BytesIO(), format=format, dpi=dpi)
    return stream.getvalue()
