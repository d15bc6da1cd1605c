"""The mean of a result over a length of the beam."""

import numpy as np

from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array


class MovingMean:
    """About each point, within the point's own piece. `lengths` is (window, element)."""

    def __init__(self, mesh: Mesh, lengths: Array) -> None:
        self._order = np.lexsort((mesh.interval, mesh.piece))
        piece = mesh.piece[self._order]
        x = mesh.x + 2 * mesh.line.length * mesh.piece[:, None]  # the pieces in a row
        row = x[self._order].ravel()
        first = x[self._order[np.searchsorted(piece, mesh.piece)], :1]
        last = x[self._order[np.searchsorted(piece, mesh.piece, "right") - 1], -1:]
        half = lengths[..., None] / 2
        ends = np.array([np.maximum(x - half, first), np.minimum(x + half, last)])
        # Each end of a window lies between two neighbours in the row.
        before = np.minimum(np.searchsorted(row, ends, "right") - 1, len(row) - 2)
        steps, past = np.diff(row), ends - row[before]
        self._half_steps = steps / 2
        self._of_next = past * past / np.maximum(steps[before], np.finfo(float).tiny) / 2
        self._of_own = past - self._of_next
        self._before = before + len(row) * np.arange(len(lengths))[:, None, None]
        self._width = ends[1] - ends[0]

    def __call__(self, values: Array) -> Array:
        """Of (set, window, element, point). Exact where they run straight from point to point."""
        y = values.take(self._order, axis=2).reshape(*values.shape[:2], -1)
        total = np.zeros_like(y)
        np.cumsum(self._half_steps * (y[..., 1:] + y[..., :-1]), axis=-1, out=total[..., 1:])
        y, total = y.reshape(len(y), -1), total.reshape(len(y), -1)
        integral = total.take(self._before, axis=1)
        integral += self._of_own * y.take(self._before, axis=1)
        integral += self._of_next * y.take(self._before + 1, axis=1)
        return np.asarray((integral[:, 1] - integral[:, 0]) / self._width)
