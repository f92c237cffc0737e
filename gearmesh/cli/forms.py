"""Flags from a form."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from ..design.errors import DesignError
from ..design.forms.form import Form, Input, written
from ..design.values import Choice, Flag, Number, Two

Command = Callable[..., None]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parameter(name: str, entry: Input) -> inspect.Parameter:
    """Values arrive as text, for the kind to read as leniently as it reads a file's."""
    kind = entry.kind
    two = isinstance(entry.kind, Two)
    if isinstance(kind, Flag):
        switch: Any = Annotated[bool | None, typer.Option(flag(name), help=f"{kind.label}. {kind.help}")]
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=switch)
    remarks = [kind.allowed] if isinstance(kind, Number | Choice) else []
    remarks += (
        ["required"] if entry.required else [] if entry.default is None else [f"default {written(entry.default)}"]
    )
    metavar = "A B" if two else "NUMBER" if isinstance(kind, Number) else "TEXT"
    option = typer.Option(flag(name), metavar=metavar, help=f"{kind.label}. {kind.help} [{'; '.join(remarks)}]")
    annotation: Any = Annotated[tuple[str, str] | None, option] if two else Annotated[str | None, option]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


def taking(form: Form) -> Callable[[Command], Command]:
    """Give a command that ends in `**inputs` one flag for each input of the form."""

    def decorate(command: Command) -> Command:
        own = [each for each in inspect.signature(command).parameters.values() if each.kind != each.VAR_KEYWORD]
        first = [each for each in own if each.default is each.empty]
        rest = [each.replace(kind=each.KEYWORD_ONLY) for each in own[len(first) :]]
        parameters = [*first, *(_parameter(*item) for item in form.inputs.items()), *rest]
        command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        command.__annotations__ = {each.name: each.annotation for each in parameters}
        return command

    return decorate


@contextmanager
def naming_flags(*names: str) -> Iterator[None]:
    """The library names an argument; a user of the command knows it as a flag."""
    try:
        yield
    except DesignError as error:
        if error.key not in names:
            raise
        raise DesignError(flag(error.key), error.cause, error.cure) from None
