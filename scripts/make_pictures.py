"""Redraw the icon, the gallery and the tooth. Run it with the project's Python after changing an example."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import gearmesh
from gearmesh.design.resources import RESOURCES
from gearmesh.export.meshes.sector import sample_sector
from gearmesh.geometry.body import Body
from gearmesh.geometry.faces import pitch_faces
from gearmesh.geometry.pair import build_pair
from gearmesh.geometry.profile import outline
from gearmesh.meshing.solved import solve_contacts
from gearmesh.views import theme
from gearmesh.views.scene.picture import draw


def icon() -> str:
    """The end face of a real pinion."""
    tooth = build_pair(gearmesh.Design(pair={"teeth": (11, 40), "module": 1, "helix_angle": 15})).teeth[0]
    faces = pitch_faces(Body(tooth))
    x, y, _ = tooth.gear.pitch.point(*sample_sector(faces, 2, [3] * len(faces)).coordinates[:, 1, :-1])
    outline = np.outer(np.exp(2j * np.pi * np.arange(11) / 11), x + 1j * y).ravel() * 31 / tooth.greatest_tip_radius
    points = " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in outline)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-32 -32 64 64" width="256" height="256">\n'
        f'<polygon fill="{theme.WHEELS[0]}" points="{points}"/>\n'
        f'<circle r="11" fill="{theme.DARK.background}"/>\n</svg>\n'
    )


def tooth_picture() -> Figure:
    """The manual's picture of a Novikov tooth, with the name of each piece."""
    profile = build_pair(gearmesh.read_design("parallel")).pinion.profile
    figure = Figure((5.2, 3.2), dpi=110, layout="constrained")
    axes = figure.add_subplot(aspect="equal", xlim=(-2.7, 2.9))
    side = outline(profile)
    axes.fill(np.r_[-side[0], side[0, ::-1], 1.57, -1.57], np.r_[side[1], side[1, ::-1], -1.4, -1.4], "#f3d9ac")
    axes.plot([-2.6, 1.7], [0, 0], "-.", color="grey", linewidth=0.8)
    axes.text(-2.6, 0.05, "pitch line", color="grey")
    for piece in profile:
        x, y, _ = piece.at(piece.parameters(21))
        for way in (1, -1):
            axes.plot(way * x, y, color="#c2410c" if piece.works else "black", linewidth=2.5 if piece.works else 1)
    for name, piece in {piece.name: piece for piece in profile}.items():
        x, y, _ = piece.at((piece.start + piece.end) / 2)
        words = f"{name} arc" if piece.works else name
        axes.annotate(words, (x, y), (2.0, y + 0.15), arrowprops={"arrowstyle": "->"}, va="center")
    axes.annotate("", (-0.62, 0.17), (0.62, 0.17), arrowprops={"arrowstyle": "<->"})
    axes.text(0, 0.24, "waist", ha="center")
    axes.set_axis_off()
    return figure


if __name__ == "__main__":
    tooth_picture().savefig(Path(__file__).parents[1] / "docs" / "pictures" / "tooth.png")
    (RESOURCES / "icons" / "gearmesh.svg").write_text(icon())
    for name in gearmesh.examples():
        pixels = draw(solve_contacts(gearmesh.read_design(name)), None, ["overview"], None, (960, 720))[0]
        picture = Image.fromarray(pixels).resize((320, 240), Image.Resampling.LANCZOS)
        picture.quantize(96).save(RESOURCES / "gallery" / f"{name}.png", optimize=True)
