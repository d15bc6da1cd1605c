"""One straight bar, in each of the ways in which exporters write it."""

from collections.abc import Callable

import numpy as np

from purlin_engine.sections.centreline import Ring, turn
from samples.profiles import Profile
from samples.step import Step, group, real

SWEPT = ("parametric", "arbitrary", "indexed", "centreline", "derived", "mirrored")
BODIES = (*SWEPT, "mapped", "clipped", "holed", "brep", "triangles", "polygons")
NOT_IN_IFC2X3 = ("indexed", "mirrored", "triangles", "polygons")

# How many attributes follow the position, in IFC2X3 and later; the last may all be omitted.
ATTRIBUTES = {
    "IfcCShapeProfileDef": (6, 5),
    "IfcIShapeProfileDef": (5, 7),
    "IfcRectangleHollowProfileDef": (5, 5),
}


class Bodies:
    """Writes bars that run from the origin along z."""

    def __init__(self, step: Step, context: str) -> None:
        self.step = step
        self.context = context
        self._written: dict[tuple[object, ...], str] = {}

    def representation(self, kind: str, *items: str) -> str:
        return self.step.add(
            "IfcShapeRepresentation", self.context, "'Body'", f"'{kind}'", group(items)
        )

    def bar(self, body: str, profile: Profile, length: float) -> str:
        if body in SWEPT:
            return self.representation("SweptSolid", self.extrusion(body, profile, length))
        if body == "mapped":
            return self.representation("MappedRepresentation", self._mapped(profile, length))
        if body == "clipped":
            return self.representation("Clipping", self._clipped(profile, length))
        if body == "holed":
            return self.representation("CSG", self._holed(profile, length))
        return self.faceted(body, profile, length)

    def extrusion(self, body: str, profile: Profile, length: float, axes: str = "") -> str:
        step = self.step
        area = self._once((body, profile), lambda: self._profile(body, profile))
        along = step.direction((0, 0, 1))
        return step.add(
            "IfcExtrudedAreaSolid", area, axes or step.axes(), along, step.length(length)
        )

    def faceted(self, body: str, profile: Profile, length: float, taper: float = 1.0) -> str:
        """A body of faces. `taper` is the depth at the far end over that at the near one."""
        if profile.hole:
            return self.bar("arbitrary", profile, length)
        ring = profile.outer if _is_anticlockwise(profile.outer) else profile.outer[::-1]
        n = len(ring)
        points: list[tuple[float, ...]] = [(x, y, 0.0) for x, y in ring]
        points += [(x, y * taper, length) for x, y in ring]
        sides: list[tuple[int, ...]] = [(i, (i + 1) % n, (i + 1) % n + n, i + n) for i in range(n)]
        caps = [tuple(range(n))]
        if body == "triangles":
            caps = _triangles(ring)
            sides = [half for a, b, c, d in sides for half in ((a, b, c), (a, c, d))]
        faces = sides + [cap[::-1] for cap in caps] + [tuple(i + n for i in cap) for cap in caps]
        if body == "brep":
            return self.representation("Brep", self._brep(points, faces))
        return self.representation("Tessellation", self._tessellation(body, points, faces))

    def _once(self, key: tuple[object, ...], write: Callable[[], str]) -> str:
        if key not in self._written:
            self._written[key] = write()
        return self._written[key]

    def _profile(self, body: str, profile: Profile) -> str:
        step = self.step
        head = (".AREA.", f"'{profile.name}'")
        if body == "parametric" and profile.parametric:
            entity, lengths = profile.parametric
            values = ["$" if mm is None else step.length(mm) for mm in lengths]
            count = ATTRIBUTES.get(entity, (0, 0))[step.schema != "IFC2X3"]
            position = step.shared("IfcAxis2Placement2D", step.point((0, 0)), "$")
            return step.add(entity, *head, position, *values, *["$"] * (count - len(values)))
        if body == "centreline" and profile.centreline:
            curve = step.polyline(profile.centreline, closed=False)
            return step.add("IfcCenterLineProfileDef", *head, curve, step.length(profile.t))
        if body in ("derived", "mirrored"):
            parent = self._profile("arbitrary", profile.mirrored())
            if body == "mirrored":
                return step.add("IfcMirroredProfileDef", *head, parent, "*", "$")
            axes = (step.direction((-1, 0)), step.direction((0, 1)), step.point((0, 0)), "$")
            operator = step.add("IfcCartesianTransformationOperator2D", *axes)
            return step.add("IfcDerivedProfileDef", *head, parent, operator, "$")
        curve = self._indexed(profile.outer) if body == "indexed" else step.polyline(profile.outer)
        if profile.hole:
            holes = group([step.polyline(profile.hole)])
            return step.add("IfcArbitraryProfileDefWithVoids", *head, curve, holes)
        return step.add("IfcArbitraryClosedProfileDef", *head, curve)

    def _point_list(self, entity: str, points: list[tuple[float, ...]]) -> str:
        tags = ["$"] if self.step.schema == "IFC4X3" else []
        return self.step.add(entity, group(map(self.step.coordinates, points)), *tags)

    def _indexed(self, ring: Ring) -> str:
        points = self._point_list("IfcCartesianPointList2D", [*ring, ring[0]])
        return self.step.add("IfcIndexedPolyCurve", points, "$", ".F.")

    def _mapped(self, profile: Profile, length: float) -> str:
        step = self.step
        source = self._once(
            (profile, round(length, 6)),
            lambda: step.add(
                "IfcRepresentationMap", step.axes(), self.bar("arbitrary", profile, length)
            ),
        )
        origin = step.shared("IfcCartesianPoint", step.coordinates((0, 0, 0)))
        target = step.shared("IfcCartesianTransformationOperator3D", "$", "$", origin, real(1), "$")
        return step.add("IfcMappedItem", source, target)

    def _clipped(self, profile: Profile, length: float) -> str:
        """A bar that is too long, and cut back to its length."""
        step = self.step
        beyond = step.add(
            "IfcHalfSpaceSolid", step.add("IfcPlane", step.axes((0, 0, length))), ".F."
        )
        solid = self.extrusion("arbitrary", profile, length + 500)
        return step.add("IfcBooleanClippingResult", ".DIFFERENCE.", solid, beyond)

    def _holed(self, profile: Profile, length: float) -> str:
        """A bar with a bolt hole across it near each end."""
        step = self.step
        solid = self.extrusion("arbitrary", profile, length)
        for at in (0.05 * length, 0.95 * length):
            axes = step.axes((-profile.b, 0, at), z=(1, 0, 0), x=(0, 1, 0))
            bolt = Profile("D18", (), parametric=("IfcCircleProfileDef", (9.0,)))
            drill = self.extrusion("parametric", bolt, 2 * profile.b, axes)
            solid = step.add("IfcBooleanResult", ".DIFFERENCE.", solid, drill)
        return solid

    def _brep(self, points: list[tuple[float, ...]], faces: list[tuple[int, ...]]) -> str:
        step = self.step
        corners = [step.point(point) for point in points]
        loops = (step.add("IfcPolyLoop", group(corners[i] for i in face)) for face in faces)
        bounds = (step.add("IfcFaceOuterBound", loop, ".T.") for loop in loops)
        shell = step.add("IfcClosedShell", group(step.add("IfcFace", f"({b})") for b in bounds))
        return step.add("IfcFacetedBrep", shell)

    def _tessellation(
        self, body: str, points: list[tuple[float, ...]], faces: list[tuple[int, ...]]
    ) -> str:
        step = self.step
        corners = self._point_list("IfcCartesianPointList3D", points)
        indices = [group(i + 1 for i in face) for face in faces]
        if body == "triangles":
            return step.add("IfcTriangulatedFaceSet", corners, "$", ".T.", group(indices), "$")
        polygons = group(step.add("IfcIndexedPolygonalFace", face) for face in indices)
        return step.add("IfcPolygonalFaceSet", corners, ".T.", polygons, "$")


def _is_anticlockwise(ring: Ring) -> bool:
    x, y = np.array(ring).T
    return bool(x @ np.roll(y, -1) > y @ np.roll(x, -1))


def _triangles(ring: Ring) -> list[tuple[int, ...]]:
    """An anticlockwise outline cut into triangles, one ear at a time."""

    def is_ear(corners: tuple[int, ...]) -> bool:
        a, b, c = (ring[i] for i in corners)
        others = (ring[i] for i in left if i not in corners)
        return turn(a, b, c) > 0 and not any(
            min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) >= 0 for p in others
        )

    left = list(range(len(ring)))
    triangles: list[tuple[int, ...]] = []
    while len(left) > 3:
        ear = next(filter(is_ear, ((left[i - 2], left[i - 1], left[i]) for i in range(len(left)))))
        triangles.append(ear)
        left.remove(ear[1])
    return [*triangles, tuple(left)]
