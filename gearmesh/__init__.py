"""Design gear pairs, see how they mesh, and export them. The names here are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .analysis.loaded import LoadedAnalysis, analyze_loaded
    from .analysis.measurement import measure
    from .analysis.rating import rate
    from .analysis.unloaded import Analysis, analyze
    from .calculators import calculate
    from .design.errors import DesignError
    from .design.file import examples, read_design, write_design
    from .design.model import Design
    from .export.cutting.files import toolpath
    from .export.drawing.sheets import drawing
    from .export.wheels import export_wheels
    from .studies.comparison import compare
    from .studies.correlation import correlate
    from .studies.finishing.study import finish
    from .studies.mounting import mount
    from .studies.sizing.requirements import propose
    from .studies.sizing.study import size
    from .studies.sweeps import sweep
    from .studies.synthesis.study import synthesize
    from .studies.tolerances import tolerance
    from .views.report import report
    from .views.scene.picture import render

__all__ = [
    "Analysis",
    "Design",
    "DesignError",
    "LoadedAnalysis",
    "analyze",
    "analyze_loaded",
    "calculate",
    "compare",
    "correlate",
    "drawing",
    "examples",
    "export_wheels",
    "finish",
    "measure",
    "mount",
    "propose",
    "rate",
    "read_design",
    "render",
    "report",
    "size",
    "sweep",
    "synthesize",
    "tolerance",
    "toolpath",
    "write_design",
]

# Each name is imported when first used, so that `gearmesh --help` does not wait for numpy.
_HOMES = {
    "design.errors": ("DesignError",),
    "design.file": ("examples", "read_design", "write_design"),
    "design.model": ("Design",),
    "export.drawing.sheets": ("drawing",),
    "export.wheels": ("export_wheels",),
    "analysis.unloaded": ("Analysis", "analyze"),
    "analysis.measurement": ("measure",),
    "export.cutting.files": ("toolpath",),
    "analysis.rating": ("rate",),
    "calculators": ("calculate",),
    "analysis.loaded": ("LoadedAnalysis", "analyze_loaded"),
    "studies.sizing.requirements": ("propose",),
    "studies.sizing.study": ("size",),
    "studies.finishing.study": ("finish",),
    "studies.mounting": ("mount",),
    "studies.comparison": ("compare",),
    "studies.correlation": ("correlate",),
    "studies.sweeps": ("sweep",),
    "studies.synthesis.study": ("synthesize",),
    "studies.tolerances": ("tolerance",),
    "views.report": ("report",),
    "views.scene.picture": ("render",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
