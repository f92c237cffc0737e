"""The one error that users are meant to see."""


class DesignError(ValueError):
    """Input that cannot be used. It names the key (or file), the cause and the cure."""

    def __init__(self, key: str, cause: str, cure: str) -> None:
        super().__init__(key, cause, cure)
        self.key = key
        self.cause = cause
        self.cure = cure

    def __str__(self) -> str:
        return f"{self.key}: {self.cause}. {self.cure}."
