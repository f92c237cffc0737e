"""A tool path on its wheel, with the stock that it leaves, as PyVista data."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvista as pv

from ...export.cutting.plan import Operation, Plan
from ...geometry.vectors import Array, turned, unit
from .. import theme
from .legend import add_legend, style_legend
from .shapes import edges, halves_joined, solid
from .surfaces import joined, polylines, sheets

_PAINTED = np.arange(-3, 4)  # the spaces that show their stock, counted from the one with the finishing passes
_ROUGHED = 2  # the space with the roughing passes
_MOST_PASSES = 24  # that are drawn of a space; more would hide the flanks
_LIFT = 0.025  # modules that the colour floats over the solid's chords
_STOCK_COLOURS = "YlGnBu"  # pale where nothing is left
_SEEN = 2.6  # pitches, from the middle of the view to its top


def _stock(plan: Plan) -> pv.PolyData:
    """With the field `left`, in µm."""
    gear = plan.pair.gears[plan.index]
    parts = []
    for face in plan.left:
        points = turned((face.points + _LIFT * gear.module * face.normals)[:, None], _pitches(plan)[:, None, None])
        part = sheets(plan.pair.mirror[:, :, None, None] * points)
        part.point_data["left"] = np.tile(1000 * face.left.ravel(), points.shape[1])
        parts.append(part)
    return halves_joined([joined(parts)] * (1 + plan.pair.is_herringbone))


def _pitches(plan: Plan) -> Array:
    gear = plan.pair.gears[plan.index]
    return np.asarray(gear.angular_pitch * np.unique(_PAINTED % gear.teeth))


def _passes(plan: Plan, operation: Operation, space: int) -> pv.PolyData:
    """The lines of the ball's centre."""
    centres = turned(plan.space(operation)[:3], space * plan.pair.gears[plan.index].angular_pitch)
    shown = np.unique(np.linspace(0, centres.shape[1] - 1, _MOST_PASSES).round().astype(int))
    return polylines([centres[:, number] for number in shown])


@dataclass(frozen=True)
class Cutting:
    wheel: pv.PolyData
    edges: pv.PolyData
    stock: pv.PolyData
    roughing: pv.PolyData
    finishing: pv.PolyData
    tool: pv.PolyData
    centre: Array  # of the ball, in the middle of a pass
    toward: Array  # from there to the eye
    across: Array  # the way round the wheel
    half_height: float  # mm
    scallop: float  # µm

    @classmethod
    def of(cls, plan: Plan) -> "Cutting":
        rough, finish = plan.operations
        body = finish.cutter.solid.body
        poses = plan.space(finish)
        pose = poses[:, finish.passes.poses.shape[1] // 2, poses.shape[2] // 2]
        centre = pose[:3]
        axis = finish.cutter.machine.tool_axis(pose[3:])[:, 0]
        length = finish.stick_out
        neck = pv.Cylinder(
            center=centre + length / 2 * axis, direction=axis, radius=finish.cutter.radius, height=length
        )
        across = unit(np.cross([0, 0, 1], centre))
        gear = body.tooth.gear
        return cls(
            solid(plan.pair, body),
            edges(plan.pair, body),
            _stock(plan),
            _passes(plan, rough, _ROUGHED),
            _passes(plan, finish, 0),
            joined([pv.Sphere(radius=finish.cutter.radius, center=centre), neck]),
            centre,
            unit(axis + 0.25 * np.cross(across, axis) + 0.2 * across),
            across,
            max(_SEEN * np.pi * gear.module, 0.4 * gear.face_width),
            1000 * plan.settings["scallop"],
        )

    def show(self, plotter: Any, colours: theme.Theme, metal: str) -> None:
        """In place of whatever the plotter had."""
        plotter.clear_actors()
        plotter.set_background(colours.background)
        lit = {"ambient": 0.35, "diffuse": 0.6, "specular": 0.3, "render": False}
        plotter.add_mesh(self.wheel, color=metal, **lit)
        plotter.add_mesh(self.tool, color=theme.STEEL, **lit)
        plotter.add_mesh(self.edges, color=theme.EDGES, render=False)
        plotter.add_mesh(self.roughing, color=theme.INTERFERENCE, line_width=2, render=False)
        plotter.add_mesh(self.finishing, color=theme.ACTION, render=False)
        most = max(float(self.stock["left"].max()), self.scallop)
        stock = plotter.add_mesh(
            self.stock, cmap=_STOCK_COLOURS, clim=(0, most), lighting=False, show_scalar_bar=False, render=False
        )
        style_legend(add_legend(plotter, stock.mapper), plotter, stock.mapper.lookup_table, "Stock left, µm", colours)
        plotter.renderer.enable_parallel_projection()
        plotter.camera_position = [self.centre + self.wheel.length * self.toward, self.centre, self.across]
        plotter.camera.parallel_scale = self.half_height
        plotter.reset_camera_clipping_range()
