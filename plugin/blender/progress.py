# SPDX-License-Identifier: GPL-3.0-or-later
"""How far a check has come, told by its thread and read by Blender's."""

from collections.abc import Callable


class Cancelled(Exception):
    """The user pressed Esc."""


class Progress:
    def __init__(self, listener: Callable[["Progress"], None] | None = None) -> None:
        self.text = "Reading the model"
        self.share = 0.0
        self.cancelled = False
        self._listener = listener

    def stage(self, name: str) -> Callable[[int, int], None]:
        """A callback for the number done and the number of all, which raises once cancelled."""

        def tell(done: int, total: int) -> None:
            if self.cancelled:
                raise Cancelled
            self.text, self.share = f"{name}: {done} of {total}", done / total
            if self._listener:
                self._listener(self)

        return tell
