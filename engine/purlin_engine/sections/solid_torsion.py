"""Saint-Venant torsion of an outline, by six-node triangles.

The warping function w makes the integral of (dw/dy + z)^2 + (dw/dz - y)^2 least, and that least
value is I_T. In a flat wall w is quadratic, so that a coarse mesh is all but exact. SciPy's
triangulation and sparse solver are imported on first use, as most roofs need neither.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from purlin_engine.errors import NotCheckable
from purlin_engine.units import Array, Indices, Mm

# Edges are as long as the mean wall is thick, but there are no fewer and no more than this.
EDGES_ROUND_OUTLINE = (64, 600)
MESH_ATTEMPTS = 12  # each halves the edges of the outline that the triangles do not yet follow
AREA_TOLERANCE = 1e-6  # relative: a mesh that misses more does not fill the outline


class Torsion(NamedTuple):
    i_t: float
    shear_centre: tuple[Mm, Mm]
    a_ww: float
    a_wp: float
    warping: Array  # at the corners of the outer ring


def rectangle_torsion(h: Mm, b: Mm) -> Torsion:
    """Saint-Venant's series; warping is neglected."""
    long, short = max(h, b), min(h, b)
    series = sum(math.tanh(n * math.pi * long / (2 * short)) / n**5 for n in range(1, 40, 2))
    i_t = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * series)
    return Torsion(i_t, (0.0, 0.0), 0.0, 0.0, np.zeros(4))


def _quadrature() -> tuple[Array, Array, Array, Array]:
    """Dunavant's rule of degree 4: weights, area coordinates, shape functions and derivatives."""
    groups = ((0.445948490915965, 0.223381589678011), (0.091576213509771, 0.109951743655322))
    at = np.vstack([np.full((3, 3), a) + (1 - 3 * a) * np.eye(3) for a, _ in groups])
    following = np.roll(at, -1, axis=1)
    shapes = np.hstack([at * (2 * at - 1), 4 * at * following])
    own, other = np.eye(3), np.roll(np.eye(3), -1, axis=0)
    slopes = np.hstack(
        [(4 * at - 1)[..., None] * own, 4 * (following[..., None] * own + at[..., None] * other)]
    )
    return np.repeat([weight for _, weight in groups], 3), at, shapes, slopes


_WEIGHTS, _AT, _SHAPES, _SLOPES = _quadrature()


def solve_torsion(rings: list[Array], area: float) -> Torsion:
    """Torsion constants of oriented rings whose origin is their centroid."""
    nodes, triangles = _mesh(rings, area)
    corners = nodes[triangles]
    _, middles = np.unique(_edge_keys(triangles, len(nodes)), return_inverse=True)
    unknowns = np.hstack([triangles, len(nodes) + middles.reshape(-1, 3)])

    areas = _areas(corners)
    opposite = np.roll(corners, -1, axis=1) - np.roll(corners, -2, axis=1)
    gradients = opposite[..., ::-1] * (1, -1) / (2 * areas)[:, None, None]
    slopes = _SLOPES @ gradients[:, None]  # triangle, Gauss point, node, direction
    weights = np.abs(areas)[:, None] * _WEIGHTS
    y, z = np.moveaxis(_AT @ corners, -1, 0)
    twist = np.stack([-z, y], axis=-1)
    nodal = _least_energy(unknowns, slopes, weights, twist)
    shear = np.einsum("tgnd,tn->tgd", slopes, nodal[unknowns]) - twist

    # About the shear centre, w is orthogonal to 1, y and z.
    w = nodal[unknowns] @ _SHAPES.T
    basis = np.stack([np.ones_like(y), y, z]).reshape(3, -1)
    weighted = basis * weights.ravel()
    mean, by_y, by_z = np.linalg.solve(weighted @ basis.T, weighted @ w.ravel())
    w = w - mean - by_y * y - by_z * z
    outer = rings[0]
    return Torsion(
        i_t=float((weights * (shear**2).sum(axis=-1)).sum()),
        shear_centre=(float(by_z), float(-by_y)),
        a_ww=float((weights * w**2).sum()),
        a_wp=float((weights * w * (y**2 + z**2)).sum()),
        warping=nodal[: len(outer)] - mean - outer @ np.array([by_y, by_z]),
    )


def _least_energy(unknowns: Indices, slopes: Array, weights: Array, twist: Array) -> Array:
    """The nodal values whose gradient is nearest to `twist`, with the first held at zero."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.linalg import spsolve

    flat = slopes.transpose(0, 2, 1, 3).reshape(len(slopes), 6, -1)
    weighted = flat * np.repeat(weights, 2, axis=1)[:, None]
    stiffness = weighted @ flat.transpose(0, 2, 1)
    load = np.bincount(unknowns.ravel(), (weighted @ twist.reshape(len(flat), -1, 1)).ravel())
    rows, columns = np.repeat(unknowns, 6, axis=1).ravel(), np.tile(unknowns, 6).ravel()
    matrix = coo_matrix((stiffness.ravel(), (rows, columns))).tocsc()
    return np.concatenate([[0.0], spsolve(matrix[1:, 1:], load[1:])])


def _mesh(rings: list[Array], area: float) -> tuple[Array, Indices]:
    """Triangles that fill the outline. The first nodes are the rings' own corners."""
    nodes = np.vstack(rings)
    firsts = np.cumsum([0, *map(len, rings)])
    loops = [first + np.arange(len(ring)) for first, ring in zip(firsts, rings, strict=False)]
    edges = np.vstack([np.column_stack([loop, np.roll(loop, -1)]) for loop in loops])
    outline = nodes[edges]
    perimeter = _lengths(nodes, edges).sum()
    fewest, most = EDGES_ROUND_OUTLINE
    size = np.clip(2 * area / perimeter, perimeter / most, perimeter / fewest)
    while (long := _lengths(nodes, edges) > math.sqrt(2) * size).any():
        nodes, edges = _halve(nodes, edges, long)
    nodes, edges, triangles = _conform(nodes, edges, outline)
    nodes = np.vstack([nodes, _inner_nodes(nodes, edges, triangles, size)])
    nodes, edges, triangles = _conform(nodes, edges, outline)
    filled = np.abs(_areas(nodes[triangles])).sum()
    if abs(filled - area) > AREA_TOLERANCE * area or len(np.unique(triangles)) < len(nodes):
        raise _broken()
    return nodes, triangles


def _inner_nodes(nodes: Array, edges: Indices, triangles: Indices, size: Mm) -> Array:
    """Points on the edges that cross the material, no more than one to a cell of a grid."""
    keys = np.setdiff1d(_edge_keys(triangles, len(nodes)), _edge_keys(edges, len(nodes)))
    crossing = np.column_stack(np.divmod(keys, len(nodes)))
    start, end = nodes[crossing[:, 0]], nodes[crossing[:, 1]]
    wide = _lengths(nodes, crossing) > 3 * size
    quarters = [(start + share * (end - start))[wide] for share in (0.25, 0.75)]
    points = np.vstack([(start + end) / 2, *quarters])
    cells = np.floor(points / size * 1.5) @ np.array([1.0, 1j])
    return points[np.unique(cells, return_index=True)[1]]


def _conform(nodes: Array, edges: Indices, outline: Array) -> tuple[Array, Indices, Indices]:
    """Delaunay triangles inside the outline, once each of its edges is an edge of theirs."""
    from scipy.spatial import Delaunay

    for _ in range(MESH_ATTEMPTS):
        # A far frame keeps the straight edges off the hull, where they would give flat triangles.
        frame = 3 * np.abs(nodes).max() * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
        triangles = Delaunay(np.vstack([nodes, frame])).simplices.astype(np.intp)
        count = len(nodes) + len(frame)
        missing = ~np.isin(_edge_keys(edges, count)[:, 0], _edge_keys(triangles, count))
        if not missing.any():
            triangles = triangles[triangles.max(axis=1) < len(nodes)]
            return nodes, edges, triangles[_inside(nodes[triangles].mean(axis=1), outline)]
        nodes, edges = _halve(nodes, edges, missing)
    raise _broken()


def _halve(nodes: Array, edges: Indices, which: NDArray[np.bool_]) -> tuple[Array, Indices]:
    split = edges[which]
    new = len(nodes) + np.arange(len(split))
    halves = [np.column_stack([split[:, 0], new]), np.column_stack([new, split[:, 1]])]
    return np.vstack([nodes, nodes[split].mean(axis=1)]), np.vstack([edges[~which], *halves])


def _inside(points: Array, outline: Array) -> Indices:
    """The points from which a ray along y crosses the outline an odd number of times."""
    (y0, z0), (y1, z1) = outline[outline[:, 0, 1] != outline[:, 1, 1]].transpose(1, 2, 0)
    y, z = points[:, :1], points[:, 1:]
    crosses = ((z0 > z) != (z1 > z)) & (y < y0 + (z - z0) * (y1 - y0) / (z1 - z0))
    return np.flatnonzero(crosses.sum(axis=1) % 2)


def _edge_keys(polygons: Indices, count: int) -> Indices:
    """One number for each edge, from a corner to the next, whichever way it runs."""
    following = np.roll(polygons, -1, axis=1)
    return np.asarray(np.minimum(polygons, following) * count + np.maximum(polygons, following))


def _lengths(nodes: Array, edges: Indices) -> Array:
    return np.asarray(np.hypot(*(nodes[edges[:, 1]] - nodes[edges[:, 0]]).T))


def _areas(corners: Array) -> Array:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.asarray((a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2)


def _broken() -> NotCheckable:
    return NotCheckable(
        "The section's outline crosses or touches itself.",
        "Repair the profile in the model, or give the section in the project file.",
    )
