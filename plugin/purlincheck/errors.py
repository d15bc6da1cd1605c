"""Errors that the user can put right, and what to say of those that they cannot."""

import os

DEBUG = "PURLINCHECK_DEBUG"  # an environment variable: internal errors then raise


class InputError(ValueError):
    """An input cannot be used. The message says what is wrong, where, and what to do."""


def internal_error(error: Exception, doing: str) -> str:
    """Describe a fault of the program, which must not cost other lines their verdicts."""
    if os.environ.get(DEBUG):
        raise error
    cause = " ".join(str(error).split())[:200]
    return (
        f"An internal error stopped {doing} ({type(error).__name__}: {cause}). Please report it; "
        f"{DEBUG}=1 in the environment shows where it arose."
    )
