"""The loading of one line: its load cases and their combinations."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads import spread
from purlin_engine.loads.actions import Actions, Spread, Standard
from purlin_engine.loads.asce7.code import Asce7
from purlin_engine.loads.asce7.editions import ASCE7_16, ASCE7_22
from purlin_engine.loads.cases import Action, Basis, Combination, Duration, Limit, LoadCase, Loading
from purlin_engine.loads.code import LoadCode
from purlin_engine.loads.combine import Candidate, Load
from purlin_engine.loads.dominance import Response, governing
from purlin_engine.loads.en1991.code import En1991
from purlin_engine.loads.extras import permanent_extras, variable_extras
from purlin_engine.loads.roof import Place
from purlin_engine.loads.sources import Notes, Source, distinct, source
from purlin_engine.sections.gross import mass_per_length
from purlin_engine.units import GRAVITY, M

CODES: dict[Standard, LoadCode] = {
    Standard.EN1991: En1991(),
    Standard.ASCE7_22: Asce7(ASCE7_22),
    Standard.ASCE7_16: Asce7(ASCE7_16),
}


def build_loading(line: PurlinLine, actions: Actions, place: Place | None = None) -> Loading:
    """Resolve a roof's actions onto a line, and combine them.

    Combinations that cannot govern this line are left out, so the result holds for its section
    and material alone. Raises NotCheckable where a load cannot be derived safely.
    """
    _require_catchment(line, actions)
    code, notes = CODES[actions.standard], Notes()
    roofing = spread.on_slope(line, actions.roofing)
    roof = source(line, "G", "roofing", Action.PERMANENT, roofing, psi_2=1.0)
    fixed, loose = permanent_extras(line, actions.extras, notes)
    snow, exceptional_snow = code.snow(line, actions, place, notes)
    if not all(piece.material and piece.material.density for piece in line.pieces):
        notes.unchecked.append("own weight of the pieces whose grade is unknown")
    load = Load(
        fixed=(_own_weight(line), *distinct([roof]), *fixed),
        loose=loose,
        snow=snow,
        wind=code.wind(line, actions, place, notes),
        imposed=code.imposed(line, actions, notes),
        extras=tuple(variable_extras(line, actions.extras, notes)),
        exceptional_snow=exceptional_snow,
    )
    sideways = bool(line.tilt or any(c.pitch for c in line.catchments))
    candidates = code.candidates(load, actions.factors, notes, sideways=sideways)
    kept = governing(candidates, Response.of(line))
    if len(line.rafters) > 1:
        notes.assumptions.append("The roof bears on the purlin through the rafters.")
    return _loading(_sources(load, kept), kept, notes, code.basis(actions.factors))


def design_loading(line: PurlinLine, normal: float, vertical: float) -> Loading:
    """One factored load in N/mm, own weight included: normal to the roof, and vertical.

    It may hold a permanent part alone, so it is taken to last for ever.
    """
    loads = spread.superpose(
        spread.acting(direction, 0.0, line.length, q)
        for direction, q in ((spread.main_normal(line), normal), (spread.vertical(line), vertical))
    )
    case = LoadCase("design load", Action.DESIGN, *spread.through_rafters(line, loads))
    combinations = (
        Combination(case.name, limit, ((0, 1.0),), Duration.PERMANENT)
        for limit in (Limit.STRENGTH, Limit.WORKING)
    )
    return Loading((case,), tuple(combinations))


def reweighed(loading: Loading, before: PurlinLine, after: PurlinLine) -> Loading | None:
    """The same combinations on a line of other pieces, or None if they must be built again.

    Only the own weight, and the places of imposed point loads, follow from the pieces.
    """
    first, *others = loading.cases
    if any(case.action is Action.IMPOSED and case.point_loads for case in others):
        return None
    if first != _own_weight(before).case:
        return None
    return replace(loading, cases=(_own_weight(after).case, *others))


def _require_catchment(line: PurlinLine, actions: Actions) -> None:
    pressures = (actions.roofing, actions.snow, actions.wind_down, actions.wind_up, actions.imposed)
    on_roof = any(pressures) or actions.site or any(e.spread is Spread.AREA for e in actions.extras)
    carries = not line.roofed and any(c.landings for c in line.catchments)
    if on_roof and not (line.tributary_width > 0 or carries):
        raise NotCheckable(
            "The width of roof that this line carries is unknown.",
            "Give its tributary width in the project file.",
        )


@lru_cache(maxsize=64)  # a line is met again in every wind zone, and in every trial
def _own_weight(line: PurlinLine) -> Source:
    """The weight of every piece, so that laps and sleeves count twice, and of what rests on it."""
    down = spread.vertical(line)
    weights = [
        mass_per_length(piece.section, piece.material) * GRAVITY / M if piece.material else 0.0
        for piece in line.pieces
    ]
    weights = [line.abreast * w + p.added_weight for w, p in zip(weights, line.pieces, strict=True)]
    loads = spread.superpose(
        spread.acting(down, piece.start, piece.end, weight)
        for piece, weight in zip(line.pieces, weights, strict=True)
    )
    least = min(weights)
    resting = tuple(spread.point(down, x, weight) for x, weight in line.burdens)
    case = LoadCase("own weight", Action.OWN_WEIGHT, loads, resting, psi_2=1.0)
    return Source("G", case, None if resting else (least * down[0], least * down[1]))


def _sources(load: Load, kept: Sequence[Candidate]) -> list[Source]:
    """The cases that are combined, and for reactions each action's plainest, and every wind."""
    used = {each for candidate in kept for each, _ in candidate.variable}
    actions = (load.snow, load.wind, load.imposed, *load.extras)
    groups = [group for action in actions for group in (action.down, action.up)]
    variable = (
        each
        for group in (*groups, load.exceptional_snow)
        for each in group
        if each in used or each is group[0]
    )
    return list(dict.fromkeys((*load.fixed, *load.loose, *variable, *load.wind.every)))


def _loading(
    sources: Sequence[Source], kept: Sequence[Candidate], notes: Notes, basis: Basis
) -> Loading:
    index = {each: i for i, each in enumerate(sources)}
    combinations = []
    for candidate in kept:
        terms = (*candidate.permanent, *candidate.variable)
        words = dict.fromkeys(_term_name(each, factor, candidate.limit) for each, factor in terms)
        indexed = tuple((index[each], factor) for each, factor in terms)
        name = " + ".join(words)
        combinations.append(Combination(name, candidate.limit, indexed, candidate.duration))
    return Loading(
        tuple(each.case for each in sources),
        tuple(combinations),
        tuple(dict.fromkeys(notes.assumptions)),
        tuple(dict.fromkeys(notes.unchecked)),
        tuple(dict.fromkeys(notes.derivation)),
        tuple(dict.fromkeys(notes.refusals)),
        notes.ground_snow,
        notes.peak_pressure,
        basis,
    )


def _term_name(each: Source, factor: float, limit: Limit) -> str:
    plain = factor == 1 and limit is not Limit.STRENGTH
    return each.symbol if plain else f"{round(float(factor), 4)} {each.symbol}"
