"""The one way in which the engine refuses a line."""


class NotCheckable(Exception):
    """The line gets no verdict: `reason` says why, and `remedy` what the user can do."""

    def __init__(self, reason: str, remedy: str) -> None:
        super().__init__(reason, remedy)
        self.reason = reason
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.reason} {self.remedy}"
