"""A wheel of glass clears before the mesh, so that the colours on its mate's flanks keep their meaning."""

from typing import Any

import numpy as np

from ...geometry.pair import Pair
from ...geometry.vectors import Array
from .camera import mesh_centre

_LIGHTING = "//VTK::Light::Impl"
# `porthole` is the mesh's place across the view, and the radius within which the glass is clearest.
_CLEARING = f"""{_LIGHTING}
if (porthole.z > 0.0 && opacity < 1.0) {{
    float away = distance(vertexVC.xy, porthole.xy) / porthole.z;
    gl_FragData[0].a *= mix(0.1, 1.0, smoothstep(0.7, 1.5, away));
}}
"""


class Porthole:
    """It stays on the line of sight to the mesh, however the camera moves."""

    def __init__(self, renderer: Any) -> None:
        self._centre: Array = np.zeros(3)
        self._radius = 0.0  # mm
        self._uniforms: list[Any] = []
        renderer.AddObserver("StartEvent", self._follow_the_camera)

    def fit(self, pair: Pair) -> None:
        self._centre = mesh_centre(pair)
        self._radius = min(pair.layout.face_widths) / 2 + 2 * pair.module
        if pair.is_herringbone:
            self._radius += abs(self._centre[2])
            self._centre[2] = 0

    def open_in(self, wheel: Any) -> None:
        """`wheel` is its actor. While that is solid, nothing changes."""
        shaders = wheel.GetShaderProperty()
        shaders.AddFragmentShaderReplacement(_LIGHTING, True, _CLEARING, False)
        self._uniforms.append(shaders.GetFragmentCustomUniforms())
        self._uniforms[-1].SetUniform3f("porthole", (0.0, 0.0, 0.0))

    def _follow_the_camera(self, renderer: Any, _: str) -> None:
        to_the_view = renderer.GetActiveCamera().GetModelViewTransformMatrix()
        x, y = to_the_view.MultiplyPoint((*self._centre, 1))[:2]
        for uniforms in self._uniforms:
            uniforms.SetUniform3f("porthole", (x, y, self._radius))
