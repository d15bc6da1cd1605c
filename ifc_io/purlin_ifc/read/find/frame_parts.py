"""The parts of the frame: what stands under them, what they touch, and how their tops slope."""

from itertools import product

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.geometry.arrays import Mask, any_of, components, dot, overlapping
from purlin_ifc.read.scene.parts import Kind, Scene

ROD: Mm = 35.0  # a bar slighter than this bears no purlin
FITTING: Mm = 650.0  # the longest cleat, shoe or stool
WEB_DROP: Mm = 250.0  # how far a truss's web or a post reaches below the chord that it holds
NODE: Mm = 150.0  # from a chord's face to the end of its web, and between any two joined parts
WIDEST_GIRDER: Mm = 700.0  # what lies flat and is wider is a covering or a ceiling
LYING = 0.5  # the vertical part of the normal of such a part
STOREY: Mm = 2000.0  # the least height of one
TOP_FACE = 0.3  # of a beam's plan; its top is at most two triangles, and an arch's is many faces


def is_chord(scene: Scene, parts: Indices) -> Mask:
    """Whether a post, a truss's web or a web plate rises to each of these light beams."""
    chords, back = np.unique(parts, return_inverse=True)
    i, other = overlapping(
        scene.low[chords] - NODE, scene.high[chords] + NODE, scene.low, scene.high
    )
    chord = chords[i]
    along = scene.axes[chord, :, 0] * np.sign(scene.axes[chord, 2:, 0] + 1e-12)
    sideways = np.cross([0.0, 0.0, 1.0], along)
    sideways /= np.linalg.norm(sideways, axis=1).clip(min=1e-9)[:, None]
    up = np.cross(along, sideways)
    down, top = scene.reach_of_boxes(other, scene.centre[chord], up).T
    left, right = scene.reach_of_boxes(other, scene.centre[chord], sideways).T
    size = scene.half[chord, 1]
    in_plane = (np.minimum(left, right) > -size) & (left + right < 2 * size + 2 * WEB_DROP)
    rises = (down > size + WEB_DROP) & (top > -size - NODE)
    holds = in_plane & rises & (2 * scene.half[other, 1] >= ROD / 2) & (other != chord)
    return any_of(i[holds], len(chords))[back]


def is_held(
    scene: Scene, parts: Indices, borne: tuple[Indices, Indices], idle: Indices | None = None
) -> Mask:
    """Whether each part reaches the ground, or touches a stout part that it does not itself bear.

    `parts` are sorted, and pass a hold on to each other. `borne` has the pairs of a part and of one
    that it bears. The `idle` parts hold nothing.
    """
    if not len(parts):
        return np.zeros(0, bool)
    part, other = touching(scene, parts, np.arange(len(scene)))
    i, holds = np.searchsorted(parts, part), can_hold(scene, part, other)
    holds &= ~np.isin(part * len(scene) + other, borne[0] * len(scene) + borne[1])
    holds &= ~np.isin(other, [] if idle is None else idle)
    grounded: Mask = scene.low[parts, 2] < ground_level(scene) + NODE
    among = holds & np.isin(other, parts)
    group = components(len(parts), i[among], np.searchsorted(parts, other[among]))
    held = any_of(i[holds & ~among], len(parts)) | grounded
    return any_of(group[held], len(parts))[group]


def touching(scene: Scene, parts: Indices, others: Indices) -> Indices:
    """The pairs of one of each whose boxes are near enough to be joined: (2, n)."""
    low, high = scene.low, scene.high
    i, j = overlapping(low[parts] - NODE, high[parts] + NODE, low[others], high[others])
    pairs = np.array([parts[i], others[j]])[:, parts[i] != others[j]]
    for axis, way in product(range(3), (1, -1)):
        a, b = pairs[::way]
        reach = scene.reach_of_boxes(b, scene.centre[a], scene.axes[a, :, axis])
        pairs = pairs[:, reach.min(axis=1) > -scene.half[a, axis] - NODE]
    return pairs


def can_hold(scene: Scene, part: Indices, other: Indices) -> Mask:
    """Whether each `other` is stout, and is no covering or ceiling."""
    long, wide, thin = 2 * scene.half[other].T
    flat = (wide > WIDEST_GIRDER) & (np.abs(scene.axes[other, 2, 2]) > LYING)
    floor = (scene.kind[other] == Kind.SLAB) & (scene.high[other, 2] < scene.centre[part, 2])
    holds: Mask = (long > FITTING) & (thin >= ROD) & (~flat | floor)
    return holds


def ground_level(scene: Scene) -> Mm:
    """The lowest foot of a column or a wall; minus infinity if there is none."""
    feet = scene.low[np.isin(scene.kind, (Kind.COLUMN, Kind.WALL)), 2]
    return float(feet.min()) if len(feet) else -np.inf


def along_tops(scene: Scene, parts: Indices) -> Array:
    """The direction of each beam's top face. The box of a tapered one may follow its soffit."""
    beams, back = np.unique(parts, return_inverse=True)
    along = scene.axes[beams, :, 0]
    for i, beam in enumerate(beams.tolist()):
        planes = (mesh.planes for mesh in scene.forms[beam].meshes)
        normals, areas, centres = map(np.concatenate, zip(*planes, strict=True))
        normals, centres = normals @ scene.form_axes[beam].T, centres @ scene.form_axes[beam].T
        lying, half = np.abs(normals[:, 2]) > LYING, scene.half[beam]
        faces = np.flatnonzero(lying & (areas > TOP_FACE * 4 * half[0] * half[2]))
        if len(faces):
            top = normals[faces[(dot(normals[faces], centres[faces]) / normals[faces, 2]).argmax()]]
            along[i, 2] = -(top[:2] @ along[i, :2]) / top[2]
    directions: Array = along[back] / np.linalg.norm(along[back], axis=1, keepdims=True)
    return directions
