"""`rate` and `size` on large pairs. Each figure is of a whole process, set against the usual case."""

import os

from timing import GEARMESH, process, show


def against_the_first(command, cases):
    usual = None
    for what, words in cases.items():
        took, peak = process(*GEARMESH, *command.split(), *words.split())
        usual = usual or took
        show(f"{command.split(' --')[0]}, {what}", f"{took:.0f} s, {took / usual:.1f}× the usual, {peak:.0f} MB")


def settings(teeth, face, torque):
    return f"--set pair.teeth=[{teeth},{2 * teeth}] --set pair.face_width={face} --set load.torque={torque}"


for name, reliefs in (
    ("helical", "--set pair.tip_relief=[0.02,0.02] --set pair.backlash=0.15"),
    ("parallel", "--set pair.link_relief=[0.01,0.01]"),
):
    cases = {"as usual": settings(20, 44, 150), "ten times the teeth": settings(200, 44, 1500)}
    if name == "helical" or os.environ.get("LONG"):
        cases["ten times the teeth and the face"] = settings(200, 440, 15000)
    against_the_first(f"rate {name} --set pair.end_relief=[0.015,0.015] {reliefs}", cases)
# The search chooses teeth and face itself, so the duty is made one that needs them.
against_the_first(
    "size --set rack.name=iso-53 --module 3",
    {"as usual": "--ratio 3 --torque 200", "ten times the wheel's teeth": "--ratio 30 --torque 200"},
)
against_the_first(
    "size --set rack.name=iso-53 --ratio 3",
    {"as usual": "--torque 200", "ten times the face": "--torque 200000 --speed 100"},
)
