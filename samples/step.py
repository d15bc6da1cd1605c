"""IFC as STEP text. Writing text is many times faster than creating entities one by one."""

from collections.abc import Iterable, Sequence

UNITS = {"mm": 1.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}  # in mm


def real(value: float) -> str:
    mantissa, _, exponent = f"{round(value, 11) + 0.0:.15g}".partition("e")
    return mantissa + ("" if "." in mantissa else ".") + (f"E{exponent}" if exponent else "")


def text(value: str | None) -> str:
    if value is None:
        return "$"
    plain = value.replace("\\", "\\\\").replace("'", "''")
    escaped = (
        c if " " <= c <= "~" else f"\\X2\\{c.encode('utf-16-be').hex().upper()}\\X0\\"
        for c in plain
    )
    return f"'{''.join(escaped)}'"


def group(items: Iterable[object]) -> str:
    return f"({','.join(map(str, items))})"


class Step:
    """A growing list of entities. Lengths are given in mm and written in the file's unit."""

    def __init__(self, schema: str, unit: str) -> None:
        self.schema = schema
        self.unit = unit
        self._lines: list[str] = []
        self._shared: dict[tuple[str, ...], str] = {}

    def add(self, entity: str, *arguments: str) -> str:
        """Add an entity and return the reference to it, such as '#12'."""
        reference = f"#{len(self._lines) + 1}"
        self._lines.append(f"{reference}={entity.upper()}({','.join(arguments)});")
        return reference

    def shared(self, *entity: str) -> str:
        """Like `add`, but an equal entity is written only once."""
        if entity not in self._shared:
            self._shared[entity] = self.add(*entity)
        return self._shared[entity]

    def length(self, mm: float) -> str:
        return real(mm / UNITS[self.unit])

    def coordinates(self, point: Iterable[float]) -> str:
        return group(map(self.length, point))

    def point(self, point: Iterable[float]) -> str:
        return self.add("IfcCartesianPoint", self.coordinates(point))

    def direction(self, vector: Iterable[float]) -> str:
        return self.shared("IfcDirection", group(map(real, vector)))

    def axes(
        self,
        origin: Sequence[float] = (0, 0, 0),
        z: Sequence[float] = (0, 0, 1),
        x: Sequence[float] = (1, 0, 0),
    ) -> str:
        at = self.shared("IfcCartesianPoint", self.coordinates(origin))
        return self.shared("IfcAxis2Placement3D", at, self.direction(z), self.direction(x))

    def polyline(self, points: Sequence[Sequence[float]], *, closed: bool = True) -> str:
        corners = [self.point(point) for point in points]
        return self.add("IfcPolyline", group(corners + corners[:closed]))

    def text(self) -> str:
        schema = "IFC4X3_ADD2" if self.schema == "IFC4X3" else self.schema
        head = [
            "ISO-10303-21;",
            "HEADER;",
            "FILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');",
            "FILE_NAME('','2026-01-01T00:00:00',(''),(''),'purlincheck samples','','');",
            f"FILE_SCHEMA(('{schema}'));",
            "ENDSEC;",
            "DATA;",
        ]
        return "\n".join([*head, *self._lines, "ENDSEC;", "END-ISO-10303-21;", ""])
