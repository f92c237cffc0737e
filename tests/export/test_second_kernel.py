"""The STEP files in kentron, a CAD kernel that owes nothing to the OpenCascade that wrote them."""

import pykentron
import pytest

import gearmesh
from support import FINISHED, analysis, design, quick_first


@pytest.mark.parametrize("name", quick_first(["helical-stage"], FINISHED))
def test_each_finished_wheel_is_one_valid_solid_of_its_mass(tmp_path, name):
    files = gearmesh.export_wheels(design(name), tmp_path, format="step")
    for file, mass in zip(files, analysis(name).geometry["masses"], strict=True):
        (solid,) = pykentron.importers.importStep(str(file)).solids().vals()
        assert solid.isValid() and solid.Volume() * design(name).pinion.material.density / 1e9 == pytest.approx(
            mass, rel=0.005
        )
