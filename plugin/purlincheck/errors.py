"""Errors that the user can put right."""


class InputError(ValueError):
    """An input cannot be used. The message says what is wrong, where, and what to do."""
