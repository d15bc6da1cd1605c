"""A small IFC model that is put together from straight bars. Lengths are in mm."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from samples.bodies import Bodies
from samples.profiles import Profile
from samples.step import UNITS, Step, group, real, text

Point = Sequence[float]

# These have a last attribute in IFC2X3 too; the other elements gained theirs in IFC4.
TYPED_IN_IFC2X3 = ("IfcSlab", "IfcCovering", "IfcRoof", "IfcBuildingElementProxy")


@dataclass(frozen=True)
class Style:
    """How a model is written. None of this changes the building."""

    schema: str = "IFC4"  # or IFC2X3, IFC4X3
    unit: str = "mm"  # one of step.UNITS
    body: str = "parametric"  # one of bodies.BODIES
    turn: float = 0.0  # degrees about the vertical
    offset: Point = (0.0, 0.0, 0.0)
    names: bool = True  # False: no names, and purlins are not marked as such


class Model:
    def __init__(self, name: str = "Sample", style: Style | None = None) -> None:
        self.name = name
        self.style = style or Style()
        self.step = Step(self.style.schema, self.style.unit)
        self.purlins: list[int] = []  # STEP ids
        self._guids = 0
        self._elements: list[str] = []
        self._materials: dict[str, list[str]] = defaultdict(list)
        self._owner = self._write_owner() if self.style.schema == "IFC2X3" else "$"
        context = self.step.add(
            "IfcGeometricRepresentationContext",
            "$",
            "'Model'",
            "3",
            "1.E-05",
            self.step.axes(),
            "$",
        )
        self.bodies = Bodies(self.step, context)
        self._storey, self._placement = self._write_spaces(context)

    def bar(
        self,
        entity: str,
        name: str,
        profile: Profile,
        start: Point,
        end: Point,
        up: Point = (0, 0, 1),
        material: str | None = None,
    ) -> int:
        """Add a bar and return its STEP id. The profile's x is `up` × (end - start)."""
        shape = self.bodies.bar(self.style.body, profile, math.dist(start, end))
        return self.element(entity, name, shape, self.axes(start, end, up), material)

    def purlin(
        self,
        profile: Profile,
        start: Point,
        end: Point,
        up: Point = (0, 0, 1),
        material: str | None = "S350GD+Z275",
        name: str = "Purlin",
    ) -> int:
        self.purlins.append(self.bar("IfcBeam", name, profile, start, end, up, material))
        return self.purlins[-1]

    def axes(self, start: Point, end: Point, up: Point = (0, 0, 1)) -> str:
        """The placement of a bar: its z runs from start to end."""
        length = math.dist(start, end)
        x, y, z = along = [(b - a) / length for a, b in zip(start, end, strict=True)]
        across = np.array([up[1] * z - up[2] * y, up[2] * x - up[0] * z, up[0] * y - up[1] * x])
        return self.step.axes(start, along, (across / math.hypot(*across)).tolist())

    def element(
        self, entity: str, name: str, shape: str | None, axes: str, material: str | None = None
    ) -> int:
        step = self.step
        placement = step.add("IfcLocalPlacement", self._placement, axes)
        body = step.add("IfcProductDefinitionShape", "$", "$", f"({shape})") if shape else "$"
        typed = self.style.schema != "IFC2X3" or entity in TYPED_IN_IFC2X3
        root = self.root(name if self.style.names else None)
        element = step.add(entity, *root, "$", placement, body, "$", *[".NOTDEFINED."] * typed)
        self._elements.append(element)
        if material:
            self._materials[material].append(element)
        return int(element[1:])

    def root(self, name: str | None = None) -> tuple[str, ...]:
        """The first four attributes of a rooted entity. GlobalIds are the same in every build."""
        self._guids += 1
        digest = hashlib.sha256(f"{self.name} {self._guids}".encode()).hexdigest()
        return f"'{ifcopenshell.guid.compress(digest[:32])}'", self._owner, text(name), "$"

    def text(self) -> str:
        step = self.step
        if self._elements:
            contained = (group(self._elements), self._storey)
            step.add("IfcRelContainedInSpatialStructure", *self.root(), *contained)
        for name, elements in self._materials.items():
            material = step.add("IfcMaterial", text(name), *["$", "$"] * (step.schema != "IFC2X3"))
            step.add("IfcRelAssociatesMaterial", *self.root(), group(elements), material)
        self._elements.clear()
        self._materials.clear()
        return step.text()

    def file(self) -> ifcopenshell.file:
        return ifcopenshell.file.from_string(self.text())

    def write(self, path: Path) -> Path:
        path.write_bytes(self.text().encode("ascii"))
        return path

    def _write_owner(self) -> str:
        add = self.step.add
        maker = add("IfcOrganization", "$", "'purlincheck'", "$", "$", "$")
        user = add("IfcPersonAndOrganization", add("IfcPerson", "$", "''", *"$" * 6), maker, "$")
        program = add("IfcApplication", maker, "'1'", "'purlincheck samples'", "'samples'")
        return add("IfcOwnerHistory", user, program, "$", ".NOCHANGE.", "$", "$", "$", "0")

    def _write_units(self) -> str:
        add, unit = self.step.add, self.style.unit
        length = add(
            "IfcSIUnit", "*", ".LENGTHUNIT.", ".MILLI." if unit == "mm" else "$", ".METRE."
        )
        if unit in ("inch", "foot"):
            factor = f"IFCLENGTHMEASURE({real(UNITS[unit] / 1000)})"
            dimensions = add("IfcDimensionalExponents", *"1000000")
            measure = add("IfcMeasureWithUnit", factor, length)
            length = add("IfcConversionBasedUnit", dimensions, ".LENGTHUNIT.", text(unit), measure)
        angle = add("IfcSIUnit", "*", ".PLANEANGLEUNIT.", "$", ".RADIAN.")
        return add("IfcUnitAssignment", group([length, angle]))

    def _write_spaces(self, context: str) -> tuple[str, str]:
        """Write project, site, building and storey, and return the storey and its placement."""
        add = self.step.add
        units = self._write_units()
        parent = add("IfcProject", *self.root(self.name), "$", "$", "$", f"({context})", units)
        turn = math.radians(self.style.turn)
        placement, axes = (
            "$",
            self.step.axes(self.style.offset, x=(math.cos(turn), math.sin(turn), 0)),
        )
        for entity, rest in (("IfcSite", 5), ("IfcBuilding", 3), ("IfcBuildingStorey", 1)):
            placement, axes = add("IfcLocalPlacement", placement, axes), self.step.axes()
            placed = ("$", placement, "$", "$", ".ELEMENT.")
            child = add(entity, *self.root(entity[3:]), *placed, *"$" * rest)
            add("IfcRelAggregates", *self.root(), parent, f"({child})")
            parent = child
        return parent, placement
