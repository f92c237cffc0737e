"""The library speaks of keys and commands. The window has fields and buttons."""

import re

from gearmesh.design.model import KEYS
from gearmesh.views.labels import key_label

_KEY = re.compile(r"\b(?:pair|rack|load|errors|accuracy|pinion|wheel|iso_6336)(?:\.[a-z_]+)+")
_COMMANDS = {
    "`gearmesh finish`": "“Finish the wheels”",
    "`gearmesh size`": "the Duty page",
    "`gearmesh analyze`": "Results",
    "`gearmesh load`": "Contact",
    "`gearmesh rate`": "Strength",
    "`gearmesh mount`": "the Drive page",
    "`gearmesh measure`": "Measure, under Making,",
}


def in_words(text: str) -> str:
    for command, words in _COMMANDS.items():
        text = text.replace(command, words)
    return _KEY.sub(lambda found: f"“{key_label(found[0])}”" if found[0] in KEYS else found[0], text)
