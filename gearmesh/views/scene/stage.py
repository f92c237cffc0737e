"""The turning pair in a PyVista plotter, on screen or off. Wheels move by their actors' matrices."""

from dataclasses import dataclass
from textwrap import fill
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane

from ...analysis.curves import LOADED_MAPS
from ...analysis.instant import Touch, touches
from ...geometry.pair import Pair
from ...geometry.rollers import roller_pose
from ...geometry.vectors import Array
from ...meshing.indicators import INDICATORS
from .. import theme
from . import camera
from .glass import Porthole
from .legend import add_legend, style_legend
from .shapes import Shapes, line_of_action
from .surfaces import joined, polylines
from .touching import touching_now

LAYERS = {
    "instant_patch": "Instantaneous patch",
    "total_patch": "Total patch",
    "line_of_action": "Line of action",
    "projection": "Its XOZ projection",
    "normal": "Contact normal",
    "velocities": "Velocities",
    "interference": "Interference",
    "edges": "Edges",
    "shafts": "Shafts",
    "bearings": "Bearings",
    "bending": "Bending of the shafts, enlarged",
    "axes": "Axes",
    "pitch": "Pitch hyperboloids",
    "axoids": "Axoids",
    "rollers": "Rollers",
}
GLASS = 0.4  # the opacity of a wheel through which the mesh is seen
COLOURINGS = LOADED_MAPS | INDICATORS
_CAPTION_WIDTH = 30  # letters
_IN_FRONT = -60_000  # depth-buffer steps that lift an actor over everything else
_PROUD = {"interference": -4, "edges": -4, "instant_patch": -8}  # and over their own flank
_ON_A_SHAFT = ("wheels", "total_patch", "painting", "interference", "pitch", "axoids", "shafts", "bearings", "edges")
# Its red marks stay within the mesh, since they may be all that shows a bad contact on its mate.
_HIDDEN_WITH_A_WHEEL = ("wheels", "total_patch", "painting", "cut", "shafts", "bearings", "edges")
_OF_METAL = ("wheels", "shafts", "bearings")
# Colours that carry a value are not lit, so that they match their legend.
_LIT = (*_OF_METAL, "bending", "pitch", "axoids", "rollers", "normal", "velocities")
_OPACITIES = {"bending": 0.45, "pitch": 0.35, "axoids": 0.3, "rollers": 0.6}
_AT_THE_CONTACT = ("instant_patch", "line_of_action", "normal", "velocities")


@dataclass(frozen=True)
class Look:
    layers: frozenset[str] = frozenset(
        ("instant_patch", "total_patch", "line_of_action", "interference", "axes", "shafts", "bearings", "edges")
    )
    opacity: tuple[float, float] = (1.0, GLASS)  # 0 hides a wheel
    indicator: str = "peak_pressure"
    see_through: bool = False  # the contact is drawn over whatever stands before it
    section: bool = False
    follow: bool = False
    colours: theme.Theme = theme.LIGHT

    @property
    def under_load(self) -> bool:
        return self.indicator in LOADED_MAPS


class Scene:
    def __init__(self, plotter: Any, pane: int = 0) -> None:
        """The first pane of a plotter has the legend."""
        self.plotter = plotter
        self.renderer = plotter.renderers[pane]
        self._has_legend = not pane
        self.shapes: Shapes | None = None
        self.look = Look()
        self.angle = 0.0
        self.pitches_passed = 0  # lets the wheels run on while the watched tooth starts over
        self.touches: list[Touch] = []
        self.actors: dict[tuple[str, int], Any] = {}
        self._plane = vtkPlane()
        self._porthole = Porthole(self.renderer)
        self._legend: Any = None
        self._caption = pv.Text("", prop=pv.TextProperty(font_size=13))
        self._caption.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        self._caption.SetPosition(0.02, 0.98)
        self._caption.GetTextProperty().SetVerticalJustificationToTop()
        self._caption.GetTextProperty().SetBackgroundOpacity(0.75)
        self.renderer.AddActor(self._caption)
        # One light and no multisampling: software GL is several times faster so.
        self.renderer.remove_all_lights()
        self.renderer.add_light(pv.Light(position=(0.35, 0.6, 1), light_type="camera light"))
        self.renderer.enable_parallel_projection()

    def show(self, shapes: Shapes, angle: float) -> None:
        first = self.shapes is None
        self.shapes = shapes
        self.angle = angle
        solved = shapes.solved
        self._porthole.fit(solved.pair)
        for layer, parts in shapes.layers.items():
            for body, part in enumerate(parts):
                self._put(layer, body, part)
        lines = line_of_action(solved)
        self._put("line_of_action", 0, polylines(lines))
        self._put("projection", 0, polylines([line * np.array([[1], [0], [1]]) for line in lines]))
        for body, wheel in enumerate(shapes.layers["wheels"]):
            low, high = min(wheel.bounds[4], 0), max(wheel.bounds[5], 0)
            spare = 0.2 * (high - low) + 0.15 * wheel.bounds[1]
            self._put("axes", body, pv.Line((0, 0, low - spare), (0, 0, high + spare)))
        self.restyle(self.look)
        if first:
            self.view("overview")

    def view(self, name: str) -> None:
        if self.shapes:
            camera.aim(self.renderer, self.shapes, name, self._focus(), self._has_legend)

    def _focus(self) -> Array:
        assert self.shapes
        return self.touches[0].point if self.touches else camera.mesh_centre(self.shapes.solved.pair)

    def _put(self, layer: str, index: int, data: pv.PolyData) -> None:
        """Actors are kept and given new data: making one compiles shaders, which is slow."""
        if (layer, index) not in self.actors:
            actor = self.actors[layer, index] = pv.Actor(mapper=pv.DataSetMapper())
            actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
            if layer == "wheels":
                self._porthole.open_in(actor)
            self.renderer.AddActor(actor)
            self._style(layer, index)
        self.actors[layer, index].mapper.SetInputData(data)

    def restyle(self, look: Look) -> None:
        self.look = look
        self.renderer.set_background(look.colours.background)
        if self.shapes:
            for body, (sheet, texture) in enumerate(self.shapes.paintings.get(look.indicator, [])):
                self._put("painting", body, sheet)
                self.actors["painting", body].texture = texture
            for layer, index in self.actors:
                self._style(layer, index)
            if self._has_legend:
                self._show_legend()
                self._show_caption()
            self.turn_to(self.angle)

    def _style(self, layer: str, index: int) -> None:
        look = self.look
        actor = self.actors[layer, index]
        prop, mapper = actor.prop, actor.mapper
        shown = layer in look.layers or layer == "wheels" or (layer in ("cut", "mark") and look.section)
        if layer in ("total_patch", "painting"):
            painting = bool(self.shapes and look.indicator in self.shapes.paintings)
            shown = "total_patch" in look.layers and (painting if layer == "painting" else not look.under_load)
        # A wheel of glass has no patches of its own, which would hang in the air before its mate's.
        is_glass = look.opacity[index] < look.opacity[1 - index] and layer in ("total_patch", "painting", "edges")
        actor.visibility = shown and not is_glass and not (layer in _HIDDEN_WITH_A_WHEEL and look.opacity[index] == 0)
        prop.color = {
            "instant_patch": theme.INSTANT,
            "mark": theme.INSTANT,
            "line_of_action": theme.ACTION,
            "projection": theme.ACTION,
            "edges": theme.EDGES,
            "interference": theme.INTERFERENCE,
            "painting": "white",
            "shafts": theme.STEEL,
            "bearings": theme.BEARING,
            "bending": theme.INSTANT,
            "normal": look.colours.text,
            "axes": look.colours.faint,
            "axoids": theme.SERIES[3 + 2 * index],
            "rollers": theme.SERIES[2 * index],
        }.get(layer, theme.WHEELS[index])
        prop.lighting = layer in _LIT
        prop.interpolation = "gouraud"
        # A patch seen edge-on would vanish without its outline.
        prop.show_edges = layer == "instant_patch"
        prop.edge_color = theme.INSTANT
        prop.ambient, prop.diffuse = (0.42, 0.62) if prop.lighting else (0.0, 0.8 if layer == "cut" else 1.0)
        prop.specular = 0.35 * (layer in _OF_METAL)
        prop.specular_power = 24
        of_its_wheel = 1.0 if look.section else look.opacity[index]
        prop.opacity = of_its_wheel if layer in _OF_METAL else _OPACITIES.get(layer, 1.0)
        prop.line_width = {"axes": 1.5, "edges": 1}.get(layer, 3)
        prop.point_size = 5
        closed = layer == "rollers" or (layer == "wheels" and self.shapes and self.shapes.solved.bodies)
        prop.culling = "back" if closed else "none"

        offset = _IN_FRONT if look.see_through and layer in _AT_THE_CONTACT else _PROUD.get(layer, 0)
        mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(0, offset)
        mapper.SetRelativeCoincidentTopologyLineOffsetParameters(0, offset)
        mapper.SetRelativeCoincidentTopologyPointOffsetParameter(offset)
        mapper.RemoveAllClippingPlanes()
        if look.section and layer in (*_ON_A_SHAFT, "rollers"):
            mapper.AddClippingPlane(self._plane)
        if layer == "interference" and look.opacity[index] == 0 and self.shapes:
            mapper.AddClippingPlane(_behind_the_mesh(self.shapes.solved.pair, index))
        mapper.SetScalarVisibility(layer == "total_patch")
        if layer == "total_patch" and self.shapes:
            mapper.SetScalarModeToUsePointFieldData()
            mapper.SelectColorArray(look.indicator)
            mapper.SetLookupTable(
                pv.LookupTable(theme.COLOUR_MAP, scalar_range=self.shapes.colour_range(look.indicator))
            )
            mapper.SetUseLookupTableScalarRange(True)

    def _show_caption(self) -> None:
        assert self.shapes
        solved = self.shapes.solved
        words = []
        if "bending" in self.look.layers and self.shapes.enlargement:
            words.append(f"The shafts' bending is drawn {self.shapes.enlargement:g} times as large")
        if solved.edge_contact and solved.clearance:
            words.append(f"An edge carries, in red: {solved.clearance.carrying_edge.words}")
        self._caption.SetInput("\n".join(fill(each, _CAPTION_WIDTH) for each in words))
        self._caption.GetTextProperty().SetBackgroundColor(*pv.Color(self.look.colours.background).float_rgb)
        camera.letter(self._caption.GetTextProperty(), self.look.colours.text)

    def _show_legend(self) -> None:
        assert self.shapes
        mapper = self.actors["total_patch", 0].mapper
        if self._legend is None:
            self._legend = add_legend(self.plotter, mapper)
        title = COLOURINGS[self.look.indicator].title
        style_legend(self._legend, self.plotter, mapper.GetLookupTable(), title, self.look.colours)
        coloured = self.shapes.loaded if self.look.under_load else self.shapes.solved.paths
        self._legend.SetVisibility("total_patch" in self.look.layers and bool(coloured))

    def turn_to(self, angle: float) -> None:
        """The tooth that is watched at α1, and the wheel at its solved angle."""
        if not self.shapes:
            return
        solved = self.shapes.solved
        self.angle = angle
        pair = solved.pair
        spun = angle + self.pitches_passed * solved.driving.pitch
        angles = spun, solved.wheel_angle(spun)
        poses = [pair.pose(body, angles[body]) for body in (0, 1)]
        for (layer, body), actor in self.actors.items():
            if layer in (*_ON_A_SHAFT, "axes"):
                actor.user_matrix = poses[body]
            elif layer == "bending":  # it stands still while the shaft turns
                actor.user_matrix = pair.pose(body, 0.0)
            elif layer == "rollers" and actor.visibility and pair.toothing.has_rollers:
                actor.user_matrix = roller_pose(pair, body, angles[body])
        self.touches = touches(solved, angle)
        self._mark_contacts([touch for touch in self.touches if touch.carries])
        if self.look.section:
            self._cut(poses)
        if self.look.follow:
            camera.recentre(self.renderer, self._focus())
        self.renderer.ResetCameraClippingRange()

    def _mark_contacts(self, carrying: list[Touch]) -> None:
        assert self.shapes
        pair = self.shapes.solved.pair
        layers = self.look.layers
        if "instant_patch" in layers:
            self._put("instant_patch", 0, touching_now(self.shapes, self.angle, self.look.under_load))
        length = 5 * pair.module
        if "normal" in layers:
            self._put(
                "normal",
                0,
                joined([_arrow(touch.point, length * touch.normal, length) for touch in carrying]),
            )
        if "velocities" in layers:
            fastest = max((np.linalg.norm(v) for touch in carrying for v in touch.velocities), default=1.0)
            for body in (0, 1):
                arrows = [
                    _arrow(touch.point, 1.6 * length * touch.velocities[body] / fastest, length) for touch in carrying
                ]
                self._put("velocities", body, joined(arrows))

    def _cut(self, poses: list[Array]) -> None:
        """Square to the tooth, through the contact."""
        assert self.shapes
        origin = self._focus()
        normal = camera.along_tooth(self.shapes.solved.pair, self._focus())
        self._plane.SetOrigin(*origin)
        self._plane.SetNormal(*-normal)
        module = self.shapes.solved.pair.module
        ring = pv.Disc(
            center=origin + 0.02 * module * normal, inner=0.1 * module, outer=0.18 * module, normal=normal, c_res=24
        )
        self._put("mark", 0, ring if self.touches else pv.PolyData())
        for body, (wheel, pose) in enumerate(zip(self.shapes.layers["wheels"], poses, strict=True)):
            outline = wheel.slice(normal=pose[:3, :3].T @ normal, origin=pose[:3, :3].T @ (origin - pose[:3, 3]))
            filled = outline.n_points and self.shapes.solved.bodies
            self._put("cut", body, outline.clean().triangulate_contours(display_errors=False) if filled else outline)
            self.actors["cut", body].user_matrix = pose


def _behind_the_mesh(pair: Pair, body: int) -> vtkPlane:
    """It cuts off all of a wheel but the teeth that are in its mate."""
    pose = pair.pose(body, 0.0)
    centre = camera.mesh_centre(pair)
    axis = pose[:3, 2]
    reach = centre - pose[:3, 3]
    outward = reach - (reach @ axis) * axis
    outward /= np.linalg.norm(outward)
    plane = vtkPlane()
    plane.SetOrigin(*(centre - 1.5 * pair.module * outward))
    plane.SetNormal(*outward)
    return plane


def _arrow(start: Array, reach: Array, thickness: float) -> pv.PolyData:
    length = max(float(np.linalg.norm(reach)), 1e-9)
    share = thickness / length
    return pv.Arrow(
        start=start,
        direction=reach,
        tip_length=min(0.2 * share, 1),
        tip_radius=0.055 * share,
        shaft_radius=0.018 * share,
        scale=length,
        tip_resolution=8,
        shaft_resolution=6,
    )
