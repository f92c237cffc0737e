"""What gearmesh has to say about input that it can use. Input that it cannot use is a `DesignError`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

Gravity = Literal["fault", "warning", "note"]
GRAVITIES: tuple[Gravity, ...] = ("fault", "warning", "note")  # the gravest first


class FindingJson(TypedDict):
    kind: str
    gravity: Gravity
    text: str
    cure: dict[str, Any] | None
    follows: str | None


class Remarks(TypedDict):
    """The keys that every result has. `warnings` are the texts of the faults and warnings."""

    warnings: list[str]
    notes: list[str]
    findings: list[FindingJson]


@dataclass(frozen=True)
class Finding:
    kind: str  # a fixed word, for programs
    gravity: Gravity  # a fault stops the pair from working as a gear pair should; a note asks for no change
    text: str
    cure: Mapping[str, Any] | None = None  # dotted keys to change; "auto" leaves one out
    follows: str | None = None  # the kind of its root cause, whose cure is its own too

    def as_json(self) -> FindingJson:
        cure = None if self.cure is None else dict(self.cure)
        return {"kind": self.kind, "gravity": self.gravity, "text": self.text, "cure": cure, "follows": self.follows}

    @property
    def settings(self) -> str:
        """The cure as a command takes it."""
        return " ".join(f"--set {key}={_written(value)}" for key, value in (self.cure or {}).items())


def _written(value: Any) -> str:
    if isinstance(value, list | tuple):
        if isinstance(value[0], list | tuple):  # a shaft's steps
            return '"[' + ",".join(f"[{','.join(map(_written, step))}]" for step in value) + ']"'
        first, second = map(_written, value)
        # Bare, `44,5` could be one decimal.
        return f"{first},{second}" if "." in first + second else f'"[{first},{second}]"'
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def fault(kind: str, text: str) -> Finding:
    return Finding(kind, "fault", text.strip())


def warning(kind: str, text: str) -> Finding:
    return Finding(kind, "warning", text.strip())


def note(kind: str, text: str) -> Finding:
    return Finding(kind, "note", text.strip())


def warning_texts(findings: Iterable[Finding]) -> list[str]:
    return [each.text for each in findings if each.gravity != "note"]


def remarks(findings: Iterable[Finding]) -> Remarks:
    """In the order given, but for the notes, which come last."""
    ordered = sorted(findings, key=lambda each: each.gravity == "note")
    return {
        "warnings": warning_texts(ordered),
        "notes": [each.text for each in ordered if each.gravity == "note"],
        "findings": [each.as_json() for each in ordered],
    }


def findings_of(result: Remarks) -> list[Finding]:
    return [Finding(**each) for each in result["findings"]]


def grouped(findings: Iterable[Finding]) -> list[list[Finding]]:
    """Each root cause, with what follows from it. The notes come last."""
    groups: list[list[Finding]] = []
    for each in sorted(findings, key=lambda each: each.gravity == "note"):
        if each.follows and groups:
            groups[-1].append(each)
        else:
            groups.append([each])
    return groups
