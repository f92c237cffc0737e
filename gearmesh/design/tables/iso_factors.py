"""The factors of ISO 6336 that a design may state in place of those that are calculated."""

from typing import Annotated

from ..values import Number, Two
from .base import Table

_HELP = "Left out, it is calculated."


def _one(label: str, low: float = 0.1, high: float = 20, unit: str = "") -> Number:
    return Number(label, _HELP, unit, low, high)


def _each(label: str, low: float = 0.1) -> Two:
    return Two(label, _HELP, "", low, 20, one_serves_both=True)


_Both = tuple[float, float] | None


class IsoFactors(Table):
    single_stiffness: Annotated[float | None, _one("Stiffness c′", 0.01, 100, "N/(mm·µm)")] = None
    mesh_stiffness: Annotated[float | None, _one("Stiffness c_γα", 0.01, 200, "N/(mm·µm)")] = None
    face_load: Annotated[float | None, _one("Face load K_Hβ", 1)] = None
    root_face_load: Annotated[float | None, _one("Face load K_Fβ", 1)] = None
    transverse_load: Annotated[float | None, _one("Transverse K_Hα", 1)] = None
    root_transverse_load: Annotated[float | None, _one("Transverse K_Fα", 1)] = None
    zone: Annotated[float | None, _one("Zone Z_H")] = None
    elasticity: Annotated[float | None, _one("Elasticity Z_E", 1, 1000, "√MPa")] = None
    contact_ratio: Annotated[float | None, _one("Contact ratio Z_ε")] = None
    helix: Annotated[float | None, _one("Helix Z_β")] = None
    single_pair: Annotated[_Both, _each("Single pair Z_B, Z_D")] = None
    life: Annotated[_Both, _each("Life Z_NT")] = None
    lubricant: Annotated[_Both, _each("Lubricant Z_L")] = None
    velocity: Annotated[_Both, _each("Velocity Z_v")] = None
    roughness: Annotated[_Both, _each("Roughness Z_R")] = None
    work_hardening: Annotated[_Both, _each("Hardening Z_W")] = None
    form: Annotated[_Both, _each("Form Y_F")] = None
    stress_correction: Annotated[_Both, _each("Correction Y_S")] = None
    root_helix: Annotated[float | None, _one("Helix Y_β")] = None
    rim: Annotated[_Both, _each("Rim Y_B")] = None
    root_life: Annotated[_Both, _each("Life Y_NT")] = None
    notch: Annotated[_Both, _each("Notch Y_δ")] = None
    root_surface: Annotated[_Both, _each("Surface Y_R")] = None
    size: Annotated[_Both, _each("Size Y_X")] = None
    reversing: Annotated[_Both, _each("Reversing load")] = None
