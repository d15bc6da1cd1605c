"""Work on many groups at once, where a loop over the groups would be too slow."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from purlin_engine.units import Array, Indices

Mask: TypeAlias = NDArray[np.bool_]


def overlapping(low: Array, high: Array, other_low: Array, other_high: Array) -> Indices:
    """The pairs of upright boxes, one from each set, that overlap: (2, n)."""
    tree = shapely.STRtree(_diagonals(other_low, other_high))
    pairs: Indices = tree.query(_diagonals(low, high))
    i, j = pairs
    return pairs[:, (low[i, 2] <= other_high[j, 2]) & (high[i, 2] >= other_low[j, 2])]


def _diagonals(low: Array, high: Array) -> NDArray[np.object_]:
    """The cheapest geometry that has these bounds in plan."""
    lines: NDArray[np.object_] = shapely.linestrings(np.stack([low[:, :2], high[:, :2]], axis=1))
    return lines


def merge_intervals(
    group: Indices, start: Array, end: Array, gap: float
) -> tuple[Indices, Indices]:
    """An order of the intervals, and where in it each run of those that nearly touch begins."""
    order = np.lexsort((start, group))
    if not len(order):
        return order, order
    apart = group[order] * (end.max() - start.min() + 2 * gap + 1)
    reached = np.maximum.accumulate(end[order] + apart)
    return order, np.flatnonzero(np.r_[True, (start[order] + apart)[1:] > reached[:-1] + gap])


def merged_lengths(group: Indices, start: Array, end: Array, gap: float) -> tuple[Indices, Array]:
    """The group and the length of each run of intervals that nearly touch."""
    order, first = merge_intervals(group, start, end, gap)
    return group[order][first], np.maximum.reduceat(end[order], first) - start[order][first]


def least(group: Indices, values: Array, count: int) -> Indices:
    """For each of `count` groups the index of its least value, or -1 if it has none."""
    order = np.lexsort((values, group))
    first = order[np.diff(group[order], prepend=-1) != 0]
    found = np.full(count, -1)
    found[group[first]] = first
    return found


def greatest_of(group: Indices, values: Array, count: int) -> Array:
    """For each of `count` groups its greatest value, or NaN if it has none."""
    return pick(values, least(group, -values, count))


def pick(values: Array, indices: Indices) -> Array:
    """`values[indices]`, with NaN for an index of -1."""
    picked: Array = np.append(values, np.nan)[indices]
    return picked


def any_of(group: Indices, count: int) -> Mask:
    """Which of `count` groups occur."""
    return np.bincount(group, minlength=count) > 0


def split(group: Indices) -> Iterator[Indices]:
    """The indices of each group's items, in the order of the groups."""
    order = np.argsort(group, kind="stable")
    if len(order):
        yield from np.split(order, np.flatnonzero(np.diff(group[order])) + 1)


def components(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` items, the lowest item to which the pairs link it."""
    label = np.arange(count)
    while (label[first] != label[second]).any():
        a, b = label[first], label[second]
        np.minimum.at(label, np.maximum(a, b), np.minimum(a, b))
        while (label[label] != label).any():
            label = label[label]
    return label


def dot(a: Array, b: Array) -> Array:
    """Row by row."""
    product: Array = np.einsum("ij,ij->i", a, b)
    return product
