"""An A3 sheet. Places are complex numbers, in mm on the paper; the DXF is scaled so that the part stands at 1:1."""

import cmath
from collections.abc import Iterable, Sequence
from functools import cache
from math import degrees
from pathlib import Path
from typing import Any, NamedTuple

import ezdxf.filemanagement
import numpy as np
from ezdxf.enums import TextEntityAlignment
from ezdxf.lldxf.const import BOUNDARY_PATH_OUTERMOST

from ..dxf import plain_text

SIZE = 420 + 297j
TEXT = 2.5  # the height of capitals
LINE = 4.3  # from one line of text to the next
ROW = 5.0
_STEPS = 1, 1.5, 2, 2.5, 3, 4, 5, 7.5  # finer than 1, 2 and 5, with which a view may fill a sixth of its room
SCALES = (
    *sorted((step * 10**power for power in range(2) for step in _STEPS), reverse=True),
    *[1 / (step * 10**power) for power in range(5) for step in _STEPS][1:],
)
CAP_HEIGHT = 0.729  # of the font's size
# The weight in hundredths of a mm, and the kind of line.
_LAYERS = {
    "frame": (70, "Continuous"),
    "outline": (50, "Continuous"),
    "thin": (25, "Continuous"),
    "centre": (25, "CHAIN"),
    "hatch": (18, "Continuous"),
    "pattern": (18, "Continuous"),
    "dimensions": (25, "Continuous"),
    "tables": (25, "Continuous"),
    "text": (25, "Continuous"),
}
_ALIGNED = {"left": "MIDDLE_LEFT", "center": "MIDDLE_CENTER", "right": "MIDDLE_RIGHT"}


class Label(NamedTuple):
    text: str
    at: complex  # halfway up its capitals
    height: float
    align: str
    angle: float = 0.0


@cache
def font_file() -> str:
    import matplotlib

    return str(Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf"))


@cache
def _advance(sign: str) -> float:
    """In font sizes. A sign that the font lacks comes from a wider one."""
    from matplotlib.font_manager import get_font

    font = get_font(font_file())
    font.set_size(100, 72)
    return float(font.load_char(ord(sign)).linearHoriAdvance / 65536 / 100) if font.get_char_index(ord(sign)) else 1.0


def width_of(text: str, height: float = TEXT) -> float:
    return sum(map(_advance, text)) * height / CAP_HEIGHT


def wrapped(text: str, width: float, height: float = TEXT) -> list[str]:
    lines = []
    while width_of(text, height) > width:
        fits = max(int(np.searchsorted(np.cumsum([width_of(sign, height) for sign in text]), width)), 1)
        end = space if (space := text.rfind(" ", 0, fits + 1)) > 0 else fits
        lines.append(text[:end])
        text = text[end:].lstrip()
    return [*lines, text] if text or not lines else lines


def scale_for(room: float) -> float:
    """The largest round one, where `room` is the scale that would just fit."""
    return next((each for each in SCALES if each <= room), SCALES[-1])


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


def figure(length: float, decimals: int = 3) -> str:
    return f"{round(length, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{length:.0f}"


class Paper:
    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.labels = list[Label]()
        self.document: Any = ezdxf.filemanagement.new("R2010", units=4)  # mm
        self._space = self.document.modelspace()
        self.document.linetypes.add("CHAIN", [each / scale for each in (9.5, 7, -1, 0.5, -1)])
        self.document.styles.add("gearmesh", font="DejaVuSans.ttf")
        for name, (weight, kind) in _LAYERS.items():
            self.document.layers.add(name, color=8 if name == "pattern" else 7, linetype=kind, lineweight=weight)
        style = {
            "dimtxt": TEXT,
            "dimasz": 3,
            "dimexo": 1,
            "dimexe": 1.5,
            "dimgap": 1,
            "dimtad": 1,
            "dimtih": 0,
            "dimtoh": 0,
        }
        style |= {
            "dimscale": 1 / scale,
            "dimdec": 3,
            "dimadec": 3,
            "dimzin": 8,
            "dimazin": 2,
            "dimdsep": ord("."),
            "dimtofl": 1,
        }
        self.document.dimstyles.add("gearmesh", dxfattribs=style | {"dimtxsty": "gearmesh", "dimlfac": 1})
        self.document.header["$LWDISPLAY"] = 1
        self.document.set_modelspace_vport(SIZE.imag / scale, self._xy(SIZE / 2))

    def _xy(self, at: complex) -> tuple[float, float]:
        return float(at.real / self.scale), float(at.imag / self.scale)

    def line(self, points: Iterable[complex], layer: str = "outline", closed: bool = False) -> None:
        self._space.add_lwpolyline(list(map(self._xy, points)), close=closed, dxfattribs={"layer": layer})

    def box(self, corner: complex, size: complex, layer: str = "tables") -> None:
        self.line([corner, corner + size.real, corner + size, corner + 1j * size.imag], layer, True)

    def circle(self, centre: complex, radius: float, layer: str = "outline") -> None:
        self._space.add_circle(self._xy(centre), radius / self.scale, dxfattribs={"layer": layer})

    def arc(self, centre: complex, radius: float, start: float, end: float, layer: str = "outline") -> None:
        self._space.add_arc(
            self._xy(centre), radius / self.scale, degrees(start), degrees(end), dxfattribs={"layer": layer}
        )

    def fill(
        self, outline: Iterable[complex], layer: str, hatched: bool = False, holes: Iterable[Iterable[complex]] = ()
    ) -> None:
        hatch = self._space.add_hatch(color=256, dxfattribs={"layer": layer})
        hatch.paths.add_polyline_path(list(map(self._xy, outline)))
        for hole in holes:
            hatch.paths.add_polyline_path(list(map(self._xy, hole)), flags=BOUNDARY_PATH_OUTERMOST)
        if hatched:
            hatch.set_pattern_fill("ANSI31", color=256, scale=0.7 / self.scale)

    def arrow(self, tip: complex, way: complex) -> None:
        back = -3 * way / abs(way)
        self.fill([tip, tip + back * (1 + 0.17j), tip + back * (1 - 0.17j)], "dimensions")

    def text(self, text: str, at: complex, height: float = TEXT, align: str = "left") -> None:
        attributes = {"layer": "text", "style": "gearmesh"}
        made = self._space.add_text(plain_text(text), height=height / self.scale, dxfattribs=attributes)
        made.set_placement(self._xy(at), align=TextEntityAlignment[_ALIGNED[align]])
        self.labels.append(Label(text, complex(at), height, align))

    def paragraph(self, text: str, at: complex, width: float, height: float = TEXT) -> complex:
        """Returns the place of the next line."""
        for line in wrapped(text, width, height):
            self.text(line, at, height)
            at -= 1j * LINE * height / TEXT
        return at

    def leader(self, text: str, tip: complex, knee: complex, way: int) -> None:
        """With its text on a shelf to the right (1) or the left (−1)."""
        self.line([tip, knee, knee + way * (width_of(text) + 1)], "dimensions")
        self.arrow(tip, tip - knee)
        self.text(text, knee + way * 0.5 + 2.3j, align="left" if way > 0 else "right")

    def datum(self, letter: str, foot: complex, way: complex, reach: float = 5) -> None:
        self.fill([foot + 1.5j * way, foot - 1.5j * way, foot + 2.4 * way], "dimensions")
        self.line([foot, foot + reach * way], "dimensions")
        self.box(foot + (reach + 2.75) * way - 2.75 - 2.75j, 5.5 + 5.5j, "dimensions")
        self.text(letter, foot + (reach + 2.75) * way, align="center")

    def _finish(self, dimension: Any, text: str, at: complex, angle: float) -> None:
        dimension.render()
        self.labels.append(Label(text, at, TEXT, "center", angle))

    def dimension(
        self,
        first: complex,
        second: complex,
        through: complex,
        way: complex,
        text: str = "<>",
        scale: float = 0.0,
        decimals: int = 3,
        aside: int = 1,
    ) -> None:
        """Along `way`, on a line through a point. `<>` is the length. A text too long for it stands `aside`."""
        way = way / abs(way) * (1 if -np.pi / 2 + 1e-6 < cmath.phase(way) <= np.pi / 2 + 1e-6 else -1)
        scale = scale or self.scale
        start, end = sorted(((each - through) / way).real for each in (first, second))
        words = text.replace("<>", figure((end - start) / scale, decimals))
        roomy = width_of(words) + 2 < end - start
        along = (start + end) / 2 + (not roomy) * aside * ((end - start + width_of(words)) / 2 + 5)
        at = through + way * (along + 1j * (1 + TEXT / 2))
        angle = degrees(cmath.phase(way))
        made = self._space.add_linear_dim(
            *map(self._xy, (through, first, second)),
            angle=angle,
            text=text.replace("Ø", "%%c"),
            dimstyle="gearmesh",
            override={"dimlfac": self.scale / scale, "dimdec": decimals, "dimtmove": 2},
            dxfattribs={"layer": "dimensions"},
        )
        made.user_location_override(self._xy(at))
        if not roomy:
            self.line(
                [through + way * each for each in (start if aside < 0 else end, along + aside * width_of(words) / 2)],
                "dimensions",
            )
        self._finish(made, words, at, angle)

    def angle(self, centre: complex, radius: float, start: float, end: float, text: str) -> None:
        """In radians. The text stands level, outside the arc."""
        words = text.replace("<>", f"{figure(degrees(end - start))}°")
        middle = cmath.rect(1, (start + end) / 2)
        at = centre + middle * (radius + 3) + middle.real * width_of(words) / 2
        made = self._space.add_angular_dim_cra(
            self._xy(centre), 1e-3 / self.scale, degrees(start), degrees(end), radius / self.scale,
            location=self._xy(at), text=text, text_rotation=0, dimstyle="gearmesh",
            override={"dimse1": 1, "dimse2": 1, "dimtad": 0, "dimtmove": 2}, dxfattribs={"layer": "dimensions"},
        )  # fmt: skip
        self._finish(made, words, at, 0.0)

    def table(self, rows: Sequence[Sequence[str]], corner: complex, widths: Sequence[float]) -> complex:
        """Down from its top left corner. A row of one cell is a heading. Returns its bottom left corner."""
        edges = np.cumsum([0, *widths])
        for row in rows:
            cells = [
                wrapped(cell, (width if len(row) > 1 else edges[-1]) - 2.4)
                for cell, width in zip(row, widths, strict=False)
            ]
            depth = ROW + LINE * (max(map(len, cells)) - 1)
            for lines, left, width in zip(cells, edges, widths if len(row) > 1 else edges[-1:], strict=False):
                self.box(corner + left, width - 1j * depth)
                for number, line in enumerate(filter(None, lines)):
                    self.text(line, corner + left + 1.2 - 1j * (ROW / 2 + LINE * number))
            corner -= 1j * depth
        return corner
