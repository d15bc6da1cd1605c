"""The records of the lines and their members, in an order that follows the roof."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from purlin_engine.units import Array
from purlin_ifc.read.records import Line, Vector
from purlin_ifc.read.roof.areas import World, roof_areas, world_of
from purlin_ifc.read.roof.catchments import Catching, Remarks, catching_of, remarks_of
from purlin_ifc.read.roof.load_path import LoadPath
from purlin_ifc.read.roof.records import RoofArea
from purlin_ifc.read.scene.materials import Stuff, read_stuff
from purlin_ifc.read.systems.faults import piece_warnings, problem_of, problem_without_bar
from purlin_ifc.read.systems.joints import Length
from purlin_ifc.read.systems.members import Members
from purlin_ifc.read.systems.pieces import reserve_of
from purlin_ifc.read.systems.purlin_line import LineFacts, gather_line_facts
from purlin_ifc.read.systems.runs import Layout


@dataclass(frozen=True, eq=False)
class Assembly:
    """What the earlier stages found, and what the lines share of it."""

    members: Members
    path: LoadPath
    world: World
    facts: LineFacts
    step_ids: Sequence[int]  # of each bar
    ends: Array  # of each bar, in the world


def assemble(
    members: Members, layout: Layout, path: LoadPath
) -> tuple[tuple[Line, ...], tuple[RoofArea, ...]]:
    """The lines, and the roofs that they lie in."""
    survey, runs = layout.survey, layout.runs
    scene, step_ids = survey.scene, survey.bars.step_id.tolist()
    counted = {each.step_id for own in path.landings.values() for each in own if each.step_id}
    facts = gather_line_facts(layout, _stuffs(layout, step_ids), counted)
    ends = scene.in_world(scene.ends(survey.bars.part)).round(1)
    world = world_of(scene, path.faces)
    assembly = Assembly(members, path, world, facts, step_ids, ends)

    remarks, order = remarks_of(survey, path), sorted(runs, key=partial(_order, layout, path))
    catchings = {i: catching_of(survey, path, i, runs[i]) for i in order}
    every = ((i, _line(assembly, i, catchings[i], remarks[i])) for i in order)
    made = {i: line for i, line in every if line.members}
    done = {member.step_id for line in made.values() for member in line.members}
    if not members.choice.selected:  # sleeves and stiffeners look like purlins, but for their row
        done |= set(survey.bars.step_id[layout.rows >= 0].tolist()) - members.several
    rest = _without_bars(members, sorted(members.choice.taken.keys() - done))

    ids = {run: f"L{number}" for number, run in enumerate(made, start=1)}
    on_supports = {i: catchings[i].on_supports for i in made}
    roofs = roof_areas(world, path, ids, on_supports, survey.elements.sources)
    return _numbered([*made.values(), *rest], roofs), roofs


def _stuffs(layout: Layout, step_ids: Sequence[int]) -> dict[int, Stuff]:
    """The material of each bar in a line."""
    survey = layout.survey
    lengths = [each for run in layout.runs.values() for each in (*run.purlins, *run.sleeves)]
    entities = [survey.elements.entities[step_ids[each.bar]] for each in lengths]
    stuffs = read_stuff(survey.labels, entities, [each.measured for each in lengths])
    return {each.bar: stuff for each, stuff in zip(lengths, stuffs, strict=True)}


def _order(layout: Layout, path: LoadPath, number: int) -> tuple[int, int, float]:
    """Roof by roof, row by row across it, and along each row."""
    roof, run = int(path.roof_of_run[number]), layout.every[number]
    across = layout.survey.bars.centre[run.row] @ path.tops.across[roof]
    return roof, round(across / 10), run.start


def _line(assembly: Assembly, number: int, catching: Catching, remarks: Remarks) -> Line:
    members, facts, step_ids = assembly.members, assembly.facts, assembly.step_ids
    survey, run = members.survey, facts.layout.every[number]
    records = tuple(
        members.record(
            step_ids[each.bar],
            facts.stuffs[each.bar],
            each.measured.facing(catching.side),
            assembly.ends[each.bar].tolist(),
        )
        for each in (*run.purlins, *run.sleeves * members.choice.selected)
        if members.bars[each.bar]
    )
    warnings = (*run.warnings, *piece_warnings(run, members, facts.stuffs), *remarks.warnings)
    problem = assembly.path.ridge_boards.get(number) or problem_of(run, members, facts.stuffs)
    covered = facts.is_covered(run)
    if any(piece.measured.section is None for piece in run.pieces):
        return Line("", "", records, None, (), problem, sheeting_found=covered, warnings=warnings)
    built = facts.build(run, catching)
    assumed, warned = facts.notes(run, built.purlin)
    centre, along = survey.bars.centre[run.row], survey.bars.x[run.row]
    supports = [survey.elements.sources.in_file(i) for i in built.support_ids]
    most = catching.at_most.catchments(built.direction) if catching.at_most else ()
    return Line(
        id="",
        key="",
        members=records,
        problem=problem,
        sheeting_found=covered,
        purlin=built.purlin,
        piece_members=tuple(step_ids[_bar_of(length, members)] for length in built.pieces),
        origin=_vector(survey.scene.in_world(centre + built.zero * along).round(1)),
        axis=_vector((survey.scene.turn @ (built.direction * along)).round(9)),
        across=_vector((survey.scene.turn @ survey.bars.y[run.row] * catching.side).round(9)),
        strips=assembly.world.strips(catching.strips),
        understated=reserve_of(run.measured) or run.understated,
        catchments_at_most=most if most != built.purlin.catchments else (),
        if_continuous=catching.if_continuous,
        support_ids=tuple(step_id for step_id, _ in supports),
        support_files=tuple(name for _, name in supports),
        assumptions=tuple(dict.fromkeys((*run.assumptions, *remarks.assumptions, *assumed))),
        warnings=tuple(dict.fromkeys((*warnings, *warned))),
    )


def _bar_of(piece: Length, members: Members) -> int:
    """Of bars in one place, that of a member goes first: the user's inputs are given for it."""
    return next((each.bar for each in (piece, *piece.doubles) if members.bars[each.bar]), piece.bar)


def _without_bars(members: Members, step_ids: Sequence[int]) -> list[Line]:
    survey = members.survey
    entities = [survey.elements.entities[step_id] for step_id in step_ids]
    stuffs = read_stuff(survey.labels, entities) if entities else []
    return [_without_bar(members, *each) for each in zip(step_ids, stuffs, strict=True)]


def _without_bar(members: Members, step_id: int, stuff: Stuff) -> Line:
    """A line of one member that is no bar, or has no body."""
    survey = members.survey
    ends = survey.scene.axis_of(step_id).tolist() if len(survey.scene.parts_of(step_id)) else None
    record = members.record(step_id, stuff, None, ends)
    return Line("", "", (record,), None, problem=problem_without_bar(step_id, members))


def _numbered(lines: list[Line], roofs: tuple[RoofArea, ...]) -> tuple[Line, ...]:
    """A line's key is its lowest GlobalId; where that repeats, with the place of that member."""
    firsts = [min(line.members, key=lambda m: (m.guid, m.start or ())) for line in lines]
    uses = Counter(member.guid for member in firsts)
    given: Counter[str] = Counter()
    roof_of = {line: roof.id for roof in roofs for line in roof.lines}
    numbered = []
    for number, (line, first) in enumerate(zip(lines, firsts, strict=True), start=1):
        key = first.guid
        if (uses[key] > 1 or not key) and first.start and first.end:
            middle = (round((a + b) / 20) for a, b in zip(first.start, first.end, strict=True))
            key += "@" + ",".join(map(str, middle))
        given[key] += 1
        key += f"+{given[key]}" if given[key] > 1 or not key else ""
        numbered.append(replace(line, id=f"L{number}", key=key, roof=roof_of.get(f"L{number}")))
    return tuple(numbered)


def _vector(point: Array) -> Vector:
    x, y, z = (point + 0.0).tolist()
    return x, y, z
