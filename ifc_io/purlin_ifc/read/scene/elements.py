"""The elements of all files that can matter to a purlin, with their solids."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, M, Mm
from purlin_ifc.read.geometry.bodies import MISSING, Bodies
from purlin_ifc.read.geometry.forms import Placed
from purlin_ifc.read.geometry.panels import panels
from purlin_ifc.read.open.entities import Entity, Unreadable, bare, exactly, instances
from purlin_ifc.read.scene.fixtures import Fixtures, read_fixtures
from purlin_ifc.read.scene.parts import FARTHEST, Kind, Scene, build_scene
from purlin_ifc.read.scene.sources import Source, Sources

# Doors, pipes, bolts, reinforcement and the like neither are purlins nor bear them. Those
# that may draw a drift are read as fixtures.
KINDS = {
    "IfcBeam": Kind.BAR,
    "IfcMember": Kind.BAR,
    "IfcColumn": Kind.COLUMN,
    "IfcWall": Kind.WALL,
    "IfcChimney": Kind.WALL,
    "IfcSlab": Kind.SLAB,
    "IfcRoof": Kind.SLAB,
    "IfcFooting": Kind.SLAB,  # carpenters' programs export all masonry and concrete so
    "IfcCovering": Kind.SKIN,
    "IfcPlate": Kind.SKIN,
    "IfcBuildingElementProxy": Kind.ANY,
    "IfcBuildingElementPart": Kind.ANY,
    "IfcElementAssembly": Kind.ANY,
    "IfcCivilElement": Kind.ANY,
    "IfcProxy": Kind.ANY,
    "IfcDiscreteAccessory": Kind.FITTING,
}
GENERIC = ("IfcBuiltElement", "IfcBuildingElement")  # without their subclasses, such as IfcDoor
NOWHERE_NEAR: Mm = 50_000.0  # a building that is further off does nothing to a roof
LISTED = 5  # elements in a warning

FAR_OFF = (
    "{} lies nowhere near the first model, but {} away, and is not used. Export both in the same "
    "coordinates, or each with its map conversion in one reference system."
)
NOTHING_IN = "{} holds no beam, column, wall or roof with a body, and adds nothing."
ANALYSIS_ONLY = (
    "{} holds only a structural analysis model: its {} members are lines and surfaces without "
    "bodies. Export the physical model (a coordination or reference view), or check a line with "
    "`purlincheck calc`."
)


@dataclass(frozen=True, eq=False)
class Elements:
    """By STEP id. An element has its solids, or the reason why it has none."""

    sources: Sources
    entities: dict[int, Entity]
    kinds: dict[int, Kind]
    solids: dict[int, list[Placed]]  # in the order of the ids
    unread: dict[int, str]  # completes "Its body ..."
    warnings: tuple[str, ...]  # about whole files
    fixtures: Fixtures  # they are none of the entities

    def bodies_of(self, step_id: int) -> Bodies:
        """The reader of the element's own file, which knows its units."""
        return self.sources.of(step_id).bodies

    def label(self, step_id: int) -> str:
        return self.sources.label(step_id)

    def scene_of_fixtures(self) -> Scene:
        kinds = {step_id: kind for step_id, (kind, _) in self.fixtures.items()}
        return build_scene({step_id: self.fixtures[step_id][1] for step_id in sorted(kinds)}, kinds)


def read_elements(sources: Sources, also: Collection[int] = ()) -> Elements:
    """`also` are elements of the first model that are read whatever their class."""
    first = _of_file(sources, sources.first, also)
    files, warnings = [first], list(first.warnings)
    for source in sources.each[1:]:
        other = _of_file(sources, source, ())
        warnings += other.warnings
        if (gap := _gap(first, other)) > NOWHERE_NEAR:
            warnings.append(FAR_OFF.format(source.name, f"{gap / M:.0f} m"))
        else:
            files.append(other)
    return Elements(
        sources,
        {step_id: entity for file in files for step_id, entity in file.entities.items()},
        {step_id: kind for file in files for step_id, kind in file.kinds.items()},
        {step_id: solids for file in files for step_id, solids in file.solids.items()},
        {step_id: why for file in files for step_id, why in file.unread.items()},
        tuple(warnings),
        {step_id: fixture for file in files for step_id, fixture in file.fixtures.items()},
    )


def unread_warnings(elements: Elements, members: Collection[int]) -> list[str]:
    """Elements with a broken body may be missing as supports, or as purlins."""
    broken = defaultdict(list)
    for step_id, why in elements.unread.items():
        if step_id not in members and (why != MISSING or elements.kinds[step_id] is Kind.BAR):
            broken[why if why == MISSING else "cannot be read"].append(elements.label(step_id))
    return [
        f"The body of {len(ids)} element{'s' * (len(ids) > 1)} {why}: {', '.join(ids[:LISTED])}"
        f"{' and others' * (len(ids) > LISTED)}. No purlin or support can be found there."
        for why, ids in broken.items()
    ]


def _of_file(sources: Sources, source: Source, also: Collection[int]) -> Elements:
    entities: dict[int, Entity] = {}
    kinds: dict[int, Kind] = {}
    solids, unread = {}, {}
    for found, kind in _classes(source):
        entities |= (by_id := {element.id(): element for element in found})
        kinds |= dict.fromkeys(by_id, kind)
    for step_id in set(also) - set(entities):
        entities[step_id], kinds[step_id] = bare(source.file.by_id(step_id)), Kind.ANY
    for step_id in sorted(entities):
        try:
            solids[step_id] = source.bodies.read(entities[step_id])
        except Unreadable as error:
            unread[step_id] = str(error)
            continue
        if kinds[step_id] in (Kind.SLAB, Kind.SKIN, Kind.ANY):
            solids[step_id] = [panel for solid in solids[step_id] for panel in panels(solid)]
    fixtures = read_fixtures(source, entities)
    adds = solids or (fixtures and source.name)
    warnings = (*source.warnings, *(() if adds else _why_empty(source)))
    return Elements(sources, entities, kinds, solids, unread, warnings, fixtures)


def _classes(source: Source) -> Iterator[tuple[Iterable[Entity], Kind]]:
    yield from ((instances(source.file, name), kind) for name, kind in KINDS.items())
    yield from ((exactly(source.file, name), Kind.ANY) for name in GENERIC)


def _why_empty(source: Source) -> Iterator[str]:
    if members := instances(source.file, "IfcStructuralMember"):
        yield ANALYSIS_ONLY.format(source.name or "The file", len(members))
    elif source.name:
        yield NOTHING_IN.format(source.name)


def _gap(one: Elements, other: Elements) -> Mm:
    """The distance between the upright bounds of two files; zero if either is empty."""
    (low, high), (other_low, other_high) = _bounds(one), _bounds(other)
    gap = np.maximum(low - other_high, other_low - high).clip(min=0)
    return float(np.linalg.norm(gap)) if np.isfinite(gap).all() else 0.0


def _bounds(elements: Elements) -> tuple[Array, Array]:
    parts = [solid for solids in elements.solids.values() for solid in solids]
    parts += [solid for _, solids in elements.fixtures.values() for solid in solids]
    matrices = np.array([solid.matrix for solid in parts]).reshape(-1, 4, 4)
    halves = np.array([solid.form.half for solid in parts]).reshape(-1, 1, 3)
    reach, centres = (np.abs(matrices[:, :3, :3]) * halves).sum(axis=2), matrices[:, :3, 3]
    real = (np.abs(centres) + reach).max(axis=1, initial=0) < FARTHEST
    low, high = (centres - reach)[real], (centres + reach)[real]
    return low.min(axis=0, initial=np.inf), high.max(axis=0, initial=-np.inf)
