"""Errors that the user can put right."""


class ModelError(ValueError):
    """A model or a query cannot be used. The message says what is wrong and what to do."""
