"""Unbraced lengths and moment gradients along a line, as the AISI Design Manual takes them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from purlin_engine.beam.hermite import WEIGHTS
from purlin_engine.beam.loads import Loads, Z
from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array, Indices, Mm

LINEAR_GRADIENT = 5 / 3  # C_b of a moment that falls straight to zero, and the most that is taken
PARABOLA_GRADIENT = 12.5 / 11  # C_b of a simple span under an even load
LONGEST_LAP = 0.2  # of a span: a lap braces no further than this
# A point of contraflexure braces in full where the span sags by this share of its hogging.
TRUSTED_SAGGING = 0.1
# A span counts as lifted once its uplift alone would cause this share of its hogging.
LIFTED_FROM = 0.5


@dataclass(frozen=True, eq=False)
class Segments:
    """For each (combination, element, point), the unbraced length in which it lies."""

    length: Array
    c_b: Array
    fall: Array  # 1 + M_1 / M_2: the share of its moment that is lost along that length


def between_braces(mesh: Mesh, moment: Array) -> Segments:
    """From each support or brace to the next. `moment` is (combination, interval, point)."""
    length, c_b = np.ones((2, *moment.shape))
    for within, x, overhangs in _stretches(mesh):
        m, size = np.abs(moment[:, within]).reshape(len(moment), -1), x[-1] - x[0]
        length[:, within] = 2 * size if overhangs else size
        if not overhangs:
            quarters = _at(x, m, x[0] + size * np.array([[0.25, 0.5, 0.75]]))
            c_b[:, within] = _gradient(m.max(axis=1), quarters)[:, None, None]
    return _on_elements(mesh, length, c_b, np.zeros_like(length))


def beside_supports(mesh: Mesh, moment: Array) -> Segments:
    """Where the line hogs: from a lap's end, a support or a brace to the point of contraflexure.

    That is under a braced top flange. Hogging that reaches no support keeps the whole length.
    """
    length, c_b, fall = np.zeros((3, *moment.shape))
    doubled = np.bincount(mesh.interval)[np.unique(mesh.interval)] > 1
    for within, x, overhangs in _stretches(mesh):
        hogging, size = -moment[:, within].reshape(len(moment), -1), x[-1] - x[0]
        found = np.zeros((3, *hogging.shape))
        lapped = np.repeat(doubled[within], moment.shape[2])
        bay = np.diff([0.0, *mesh.held_at, mesh.line.length])[
            np.searchsorted(mesh.held_at, x.mean())
        ]
        for way in () if overhangs else (1, -1):
            s, own = np.abs(x[::way] - x[::way][0]), found[:, :, ::way]
            lap = min(s[lapped[::way].argmin()], LONGEST_LAP * bay) if not lapped.all() else 0.0
            zone, values = _hogging_zone(s, hogging[:, ::way], lap)
            # Of two that cover one place, the weaker counts. Strength goes with C_b / L^2.
            weaker = zone & (values[0] ** 2 * own[1] >= own[0] ** 2 * values[1])
            own[:] = np.where(weaker, values, own)
        whole = np.array([2 * size if overhangs else size, 1.0, 0.0])[:, None, None]
        filled = np.where(found[1] > 0, found, whole).reshape(3, len(moment), len(within), -1)
        length[:, within], c_b[:, within], fall[:, within] = filled
    return _on_elements(mesh, length, c_b, fall)


def lifted_share(mesh: Mesh, loads: Loads, moment: Array) -> Array:
    """(combination, element, 1): 1 in a span that hogs by its own uplift, and 0 in one pressed."""
    bays, edges = mesh.bay(), np.array([0.0, *mesh.held_at, mesh.line.length])
    force, hogging = np.zeros((2, len(edges) - 1, len(loads)))
    np.add.at(force, bays, -((loads.line[:, Z] @ WEIGHTS) * mesh.length).T)
    at_nodes = np.searchsorted(mesh.held_at, mesh.stations[mesh.node_station])
    free = ~np.isin(np.arange(len(at_nodes)), mesh.held_nodes)
    np.add.at(force, at_nodes[free], -loads.point[:, Z, free].T)
    of_intervals = np.searchsorted(mesh.held_at, mesh.middles)
    np.maximum.at(hogging, of_intervals, -moment.min(axis=2).T)
    share = force * np.diff(edges)[:, None] / 8 / np.maximum(LIFTED_FROM * hogging, 1e-9)
    share[[0, -1]] = 0.0
    return np.asarray(share.clip(0.0, 1.0).T[:, bays, None])


def _hogging_zone(s: Array, hogging: Array, lap: Mm) -> tuple[Array, Array]:
    """Which of the places `s` from a brace hog with it, and their length, C_b and fall."""
    zone = np.logical_and.accumulate(hogging > 0, axis=1)
    rows, last = np.arange(len(zone)), np.maximum(zone.sum(axis=1) - 1, 0)
    beyond = np.minimum(last + 1, len(s) - 1)
    high, low = hogging[rows, last], hogging[rows, beyond]
    zero = s[last] + (s[beyond] - s[last]) * (high / np.maximum(high - low, 1e-9)).clip(0.0, 1.0)
    sagging = (-hogging).max(axis=1) / np.maximum(TRUSTED_SAGGING * hogging.max(axis=1), 1e-9)
    end = s[-1] - sagging.clip(0.0, 1.0) * (s[-1] - zero)
    length = np.maximum(end - lap, 1.0)
    places = np.minimum(lap + length[:, None] * np.linspace(0.0, 1.0, 5), s[-1])
    m = _at(s, np.maximum(hogging, 0.0), places)
    c_b = np.minimum(_gradient(m.max(axis=1), m[:, 1:4]), LINEAR_GRADIENT)
    far = np.maximum(
        m[:, 4], 2 * m[:, 2] - m[:, 0]
    )  # of a straight line that the moment stays under
    fall = (1 - far / np.maximum(m[:, 0], 1e-9)).clip(0.0, 1.0)
    return zone, np.array([length, c_b, fall])[:, :, None]


def _gradient(greatest: Array, quarters: Array) -> Array:
    """C_b, (F2.1.1-2)."""
    greatest = np.maximum(greatest, 1e-9)
    return np.asarray(12.5 * greatest / (2.5 * greatest + quarters @ (3.0, 4.0, 3.0)))


def _at(x: Array, values: Array, places: Array) -> Array:
    """Each row of `values` at its own places. `x` rises, and repeats at the nodes."""
    after = x.searchsorted(places).clip(1, len(x) - 1)
    share = ((places - x[after - 1]) / np.maximum(x[after] - x[after - 1], 1e-9)).clip(0.0, 1.0)
    rows = np.arange(len(values))[:, None]
    return np.asarray(values[rows, after - 1] * (1 - share) + values[rows, after] * share)


def _stretches(mesh: Mesh) -> Iterator[tuple[Indices, Array, bool]]:
    """From brace to brace: its intervals, the x of their points, and whether one end is free."""
    x = mesh.one_of_each(mesh.x)
    braces = set(mesh.stations[mesh.station_at([*mesh.held_at, *mesh.line.struts])].tolist())
    for a, b in pairwise(sorted({*braces, mesh.stations[0], mesh.stations[-1]})):
        within = np.flatnonzero((x[:, 2] > a) & (x[:, 2] < b))
        if len(within):
            yield within, x[within].ravel(), not {a, b} <= braces


def _on_elements(mesh: Mesh, *by_interval: Array) -> Segments:
    return Segments(*map(mesh.on_each, by_interval))
