"""Results that each element takes from a table of its kind of section."""

from collections.abc import Sequence

import numpy as np

from purlin_engine.units import Array, Indices


def by_kind(tables: Sequence[Array], kind: Indices, values: Array) -> Array:
    """(row, set, element, point), from each element's table (row, column) and its values.

    These are (column, set, element, point), and `kind` is the number of each element's table.
    """
    found = (tables[0] @ values.reshape(len(values), -1)).reshape(-1, *values.shape[1:])
    for number, table in enumerate(tables[1:], 1):
        chosen = np.flatnonzero(kind == number)
        found[:, :, chosen] = np.tensordot(table, values.take(chosen, axis=2), 1)
    return np.asarray(found)
