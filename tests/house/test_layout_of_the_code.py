"""The order of the folders, and what may reach into what."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import gearmesh

ROOT = Path(__file__).parents[2]
ORDER = [
    *(f"gearmesh.{name}" for name in ("design", "mechanics", "geometry", "making", "meshing", "drive", "elasticity")),
    *(f"gearmesh.{name}" for name in ("contact", "wear", "rating", "advice", "analysis")),
    *(f"gearmesh.{name}" for name in ("calculators", "studies", "export", "views", "cli", "__main__")),
    *(
        f"gearmesh_gui.{name}"
        for name in "qt style state widgets dialogs pages frame panels menus window application".split()  # noqa: SIM905
    ),
]
MOST_FILES = 20
MODULES = {
    ".".join((package, *path.relative_to(ROOT / folder).with_suffix("").parts)).removesuffix(".__init__"): path
    for package, folder in (("gearmesh", "gearmesh"), ("gearmesh_gui", "gui"))
    for path in (ROOT / folder).rglob("*.py")
}
INNER = [name for name in MODULES if "." in name]


def imports(module):
    """Wherever they stand: at the top, in a function, or for the types alone."""
    package = module.split(".")[: None if MODULES[module].stem == "__init__" else -1]
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else []
            base = ".".join([*above, *filter(None, [node.module])])
            yield from (whole if (whole := f"{base}.{each.name}") in MODULES else base for each in node.names)


def floor(module):
    return ORDER.index(".".join(module.split(".")[:2]))


def test_a_folder_imports_only_from_those_before_it():
    upward = {(own, other) for own in INNER for other in imports(own) if other in INNER and floor(other) > floor(own)}
    assert upward == {("gearmesh.cli.designs", "gearmesh_gui.application")}  # the command that opens the window


def test_no_modules_import_each_other_in_a_circle():
    TopologicalSorter({own: set(imports(own)) & set(INNER) for own in INNER}).prepare()
    assert len(INNER) > 100


def test_the_library_has_no_qt_and_only_its_views_have_vtk():
    for module in (name for name in INNER if name.startswith("gearmesh.")):
        packages = {name.partition(".")[0] for name in imports(module)}
        assert not packages & {"PySide6", "pyqtgraph", "pyvistaqt"}, module
        assert module.startswith("gearmesh.views.scene") or not packages & {"pyvista", "vtkmodules"}, module


@pytest.mark.parametrize("top", ["gearmesh", "gui", "resources", "tests", "scripts", "docs"])
def test_no_folder_is_crowded(top):
    for folder in (each for each in [ROOT / top, *(ROOT / top).rglob("*")] if each.is_dir()):
        assert folder.name == "__pycache__" or sum(each.is_file() for each in folder.iterdir()) <= MOST_FILES, folder


def test_no_folder_hides_a_public_function():
    assert not {name.split(".")[1] for name in INNER if name.startswith("gearmesh.")} & set(gearmesh.__all__)


def test_nothing_reaches_into_the_public_results():
    reaching = [
        name
        for name, path in MODULES.items()
        if re.search(r"(?<!self)\._(solved|found|maps|patches)\b", path.read_text("utf-8"))
    ]
    assert reaching == ["gearmesh.analysis.unloaded"]  # where `solved_of` is
