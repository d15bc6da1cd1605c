"""What may stand on a roof or beside it and draw a drift, but neither bears nor covers a purlin.

Fixtures have a scene of their own, so no rule can take a mullion for a post or a duct for a rafter.
"""

from collections.abc import Collection, Iterator
from contextlib import suppress

import ifcopenshell
import numpy as np

from purlin_engine.units import Mm
from purlin_ifc.read.geometry.arrays import merged_lengths
from purlin_ifc.read.geometry.forms import Form, Placed
from purlin_ifc.read.open.entities import MALFORMED, Entity, Unreadable, arg, instances
from purlin_ifc.read.scene.parts import Kind
from purlin_ifc.read.scene.sources import Source

# Doors lie within their walls. Pipes, cables, lamps and furniture are slight, or stand indoors.
CLASSES = {
    "IfcCurtainWall": Kind.WALL,
    "IfcWindow": Kind.SKIN,
    "IfcRailing": Kind.FIXTURE,
    "IfcShadingDevice": Kind.FIXTURE,
    "IfcSign": Kind.FIXTURE,
    "IfcEnergyConversionDevice": Kind.FIXTURE,  # air handlers, chillers and cooling towers
    "IfcFlowMovingDevice": Kind.FIXTURE,
    "IfcFlowStorageDevice": Kind.FIXTURE,
    "IfcFlowTreatmentDevice": Kind.FIXTURE,
    "IfcDuctSegment": Kind.FIXTURE,
    "IfcStackTerminal": Kind.FIXTURE,
    "IfcTransportElement": Kind.FIXTURE,
    "IfcEquipmentElement": Kind.FIXTURE,
    "IfcElectricalElement": Kind.FIXTURE,
}
BY_TYPE = ("IfcDuctSegmentType", "IfcStackTerminalType")  # IFC2X3 tells them from pipes only so
BROAD: Mm = 600.0  # the second size of a wall or a roof; posts and masts are narrower
UPRIGHT = 0.2  # the vertical part of a wall's normal
THICKEST: Mm = 1000.0  # a thicker body is a block, not a wall
SLICES = np.linspace(-0.83, 0.87, 7)  # across a box, off its seams
CLOSED = 0.5  # of its box's side, which a body must fill; the wind blows through a balustrade

Fixtures = dict[int, tuple[Kind, list[Placed]]]  # by STEP id


def read_fixtures(source: Source, known: Collection[int]) -> Fixtures:
    """The broad solids of those that are not `known` already. A broken body is passed over."""
    found: Fixtures = {}
    skipped = {*known, *in_walls(source.file)}
    for element, kind in _elements(source.file):
        if element.id() not in skipped:
            with suppress(Unreadable):
                solids = source.bodies.read(element)
                if broad := [solid for solid in solids if _shelters(solid, kind)]:
                    found[element.id()] = kind, broad
    return found


def is_closed(form: Form) -> bool:
    """Whether the body fills most of the broad side of its box, as some slices along it show."""
    _, wide, long = np.argsort(form.half).tolist()
    normals, offsets = np.eye(3)[[wide] * len(SLICES)], SLICES * form.half[wide]
    slices = (mesh.slices(normals, offsets) for mesh in form.meshes)
    plane, segments = map(np.concatenate, zip(*slices, strict=True))
    if not len(plane):
        return False
    start, end = np.sort(segments[:, :, long]).T
    _, lengths = merged_lengths(plane, start, end, 0.0)
    return bool(lengths.sum() > CLOSED * len(SLICES) * 2 * form.half[long])


def _shelters(solid: Placed, kind: Kind) -> bool:
    """What lies flat, as a rooflight or a solar panel does, is one of the roof's layers."""
    thin, wide, _ = sorted(2 * half for half in solid.form.half)
    stands = abs(solid.matrix[2, np.argmin(solid.form.half)]) < UPRIGHT or thin >= THICKEST
    stands |= kind is Kind.WALL and not solid.form.boxy  # a low one that turns corners
    return stands and wide > BROAD and (kind is Kind.WALL or is_closed(solid.form))


def _elements(file: ifcopenshell.file) -> Iterator[tuple[Entity, Kind]]:
    for name, kind in CLASSES.items():
        yield from ((element, kind) for element in instances(file, name))
    if file.schema == "IFC2X3":
        for relation in instances(file, "IfcRelDefinesByType"):
            with suppress(*MALFORMED):
                if arg(relation, 5).is_a() in BY_TYPE:
                    yield from ((element, Kind.FIXTURE) for element in arg(relation, 4))


def in_walls(file: ifcopenshell.file) -> Iterator[int]:
    """The windows for which their wall speaks."""
    openings = set()
    for relation in instances(file, "IfcRelVoidsElement") if instances(file, "IfcWindow") else ():
        with suppress(*MALFORMED):
            if arg(relation, 4).is_a("IfcWall"):
                openings.add(arg(relation, 5).id())
    for relation in instances(file, "IfcRelFillsElement"):
        with suppress(*MALFORMED):
            if arg(relation, 4).id() in openings:
                yield arg(relation, 5).id()
