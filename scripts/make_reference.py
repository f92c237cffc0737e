"""Write the reference at the end of docs/library.md from the public names' signatures and docstrings."""

import inspect
from pathlib import Path

import gearmesh

PAGE = Path(__file__).parents[1] / "docs" / "library.md"
HEADING = "## Reference\n"
_UNITS = "Lengths are in mm, angles in degrees, torques in N·m, powers in kW, speeds in rpm and stresses in MPa.\n"


def _call(name: str) -> str:
    public = getattr(gearmesh, name)
    if inspect.isclass(public):
        return name
    parameters = [
        each.replace(
            annotation=each.empty,
            default=None if callable(each.default) and each.default is not each.empty else each.default,
        )
        for each in inspect.signature(public).parameters.values()
    ]
    return f"{name}{inspect.Signature(parameters)}".replace("progress=None", "progress=…").replace(
        "found=None", "found=…"
    )


def reference() -> str:
    entries = (
        f"**`{_call(name)}`**\n\n{inspect.cleandoc(getattr(gearmesh, name).__doc__ or '')}\n"
        for name in gearmesh.__all__
    )
    return "\n".join([HEADING, _UNITS, *entries])


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text(encoding="utf-8").partition(HEADING)[0].rstrip() + "\n\n" + reference(), "utf-8")
