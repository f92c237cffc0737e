"""What each figure means, by its label."""

from ...design.resources import tables


def meaning(label: str) -> str:
    """That of the longest entry with which the label begins."""
    entries = tables("manual/glossary")
    label = label.strip()
    return str(entries.get(max((name for name in entries if label.startswith(name)), key=len, default=""), ""))
