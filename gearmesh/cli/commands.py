"""The list of commands. Each imports what it needs when it runs."""

from typing import Annotated

import typer

from . import calculators, designs, files, studies
from .outputs import guarded

app = typer.Typer(
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(
        designs.gui,
        designs.examples,
        studies.size,
        designs.new,
        designs.analyze,
        studies.load,
        designs.mount,
        designs.finish,
        studies.rate,
    ),
    *(files.render, files.export, files.drawing, files.toolpath, files.measure),
    *(studies.compare, studies.correlate, studies.synthesize, studies.sweep, studies.tolerance, files.report),
):
    app.command()(guarded(command))
app.add_typer(calculators.app, name="calc")


@app.callback(invoke_without_command=True)
def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Design gear pairs and see how they mesh. With no command, opens the window.

    Example: gearmesh analyze hyperboloid-45
    """
    if version:
        from importlib.metadata import version as installed

        print(f"gearmesh {installed('gearmesh')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        designs.gui()
