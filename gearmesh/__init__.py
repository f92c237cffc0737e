"""Design gear pairs, see how they mesh, and export them. The names here are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .design.errors import DesignError
    from .design.file import examples, read_design, write_design
    from .design.model import Design
    from .export.wheels import export_wheels
    from .studies.analysis import Analysis, analyze
    from .studies.calculators import calculate
    from .studies.loaded import LoadedAnalysis, analyze_loaded
    from .studies.requirements import propose
    from .views.picture import render

__all__ = [
    "Analysis",
    "Design",
    "DesignError",
    "LoadedAnalysis",
    "analyze",
    "analyze_loaded",
    "calculate",
    "examples",
    "export_wheels",
    "propose",
    "read_design",
    "render",
    "write_design",
]

# Each name is imported when first used, so that `gearmesh --help` does not wait for numpy.
_HOMES = {
    "design.errors": ("DesignError",),
    "design.file": ("examples", "read_design", "write_design"),
    "design.model": ("Design",),
    "export.wheels": ("export_wheels",),
    "studies.analysis": ("Analysis", "analyze"),
    "studies.calculators": ("calculate",),
    "studies.loaded": ("LoadedAnalysis", "analyze_loaded"),
    "studies.requirements": ("propose",),
    "views.picture": ("render",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
