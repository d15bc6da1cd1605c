"""Wind on a line: given directly, or from the site by EN 1991-1-4."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from purlin_engine.errors import NotCheckable
from purlin_engine.line import Catchment, PurlinLine
from purlin_engine.loads.actions import Actions, Site, Terrain
from purlin_engine.loads.cases import Action
from purlin_engine.loads.dominance import strongest
from purlin_engine.loads.patterns import open_fields
from purlin_engine.loads.peak_pressure import peak_pressure
from purlin_engine.loads.pressure_coefficients import external_pressure
from purlin_engine.loads.roof import Place, RoofKind
from purlin_engine.loads.sources import Notes, Source, Variable, distinct, source
from purlin_engine.loads.spread import Loads, acting, normal, on_face, superpose
from purlin_engine.loads.zones import DIRECTIONS, edge_length, envelope, has_zones, zones
from purlin_engine.units import KN_PER_M2, M, Mm, MPa

THINNEST_BAND = 1.0  # mm: a band of no width still lies in some zone


class _Patch(NamedTuple):
    """The part of one catchment that lies in one zone."""

    catchment: Catchment
    start: Mm
    end: Mm
    share: float  # of the catchment's width
    c_pe: tuple[float, float]  # lowest and highest
    zone: str = ""
    leeward: bool = False


def wind_action(line: PurlinLine, actions: Actions, place: Place | None, notes: Notes) -> Variable:
    site = actions.site
    if site and site.has_wind:
        down, up = _from_site(line, site, place, notes)
    else:
        down = [source(line, "W", "wind down", Action.WIND, on_face(line, actions.wind_down))]
        up = [source(line, "W_up", "wind up", Action.WIND, on_face(line, -actions.wind_up))]
        edges = "higher suction at the roof's edges and corners, unless the given wind includes it"
        notes.unchecked.append(edges if actions.wind_up else "wind uplift: none is given")
    return Variable(
        strongest(distinct(down)),
        strongest(distinct(up)),
        actions.factors.psi_0_wind,
        actions.factors.wind_duration,
    )


def _from_site(
    line: PurlinLine, site: Site, place: Place | None, notes: Notes
) -> tuple[list[Source], list[Source]]:
    """The cases that press on the line somewhere, and those that lift it somewhere."""
    q_p = _peak_pressure(site, place, notes)
    c_pi = site.internal_pressure or (0.0,)
    listed = " and ".join(f"{c:+g}" for c in c_pi)
    notes.assumptions.append(f"Wind: w = q_p (c_pe - c_pi), with c_pi = {listed} and c_s c_d = 1.")
    notes.unchecked.append("wind under overhanging eaves, on open buildings, and its friction")
    if place and place.roof.obstructions:
        notes.unchecked.append("wind pressure on the roof in front of a parapet or a taller part")
    down: list[Source] = []
    up: list[Source] = []
    for tag, patches in _layouts(line, site, place, notes):
        for suffix, name, loads in _sign_cases(line, patches, q_p, c_pi):
            label = ", ".join(filter(None, (tag, name)))
            symbol = f"W{suffix}({label})" if label else f"W{suffix}"
            title = f"wind {'up' if suffix else 'down'}" + (f" ({label})" if label else "")
            (up if suffix else down).append(source(line, symbol, title, Action.WIND, loads))
    return down, up


def _height(site: Site, place: Place | None) -> Mm:
    height = site.height or (place.roof.height if place else None)
    if height is None or height <= 0:
        raise NotCheckable(
            "The wind depends on the roof's height above the ground, which is unknown.",
            "Give height_m in [site], or the wind on the roof in [loads].",
        )
    return height


def _peak_pressure(site: Site, place: Place | None, notes: Notes) -> MPa:
    if site.peak_pressure is not None or site.wind_speed is None:
        q_p = site.peak_pressure or 0.0
        notes.derivation.append(f"Wind: q_p = {q_p / KN_PER_M2:.3f} kN/m2, as given.")
        return q_p
    height = _height(site, place) + site.parapet_height
    q_p = peak_pressure(site, site.wind_speed, height)
    if site.terrain is None:
        notes.assumptions.append("Wind: terrain category 0, the most exposed, as none is given.")
    notes.derivation.append(
        f"Wind: q_p = {q_p / KN_PER_M2:.3f} kN/m2 at z_e = {height / M:.2f} m, from v_b = "
        f"{site.c_dir * site.c_season * site.wind_speed:.3g} m/s in terrain "
        f"{site.terrain or Terrain.SEA} with c_o = {site.c_o:g} (EN 1991-1-4 Eq. 4.8)."
    )
    return q_p


def _loaded_area(line: PurlinLine) -> float:
    """In m2, that of the shortest span; c_pe is constant outside 1 to 10."""
    span = min((b - a for a, b in open_fields(line)), default=line.length)
    return min(max(round(span * line.tributary_width / M**2, 2), 1.0), 10.0)


def _layouts(
    line: PurlinLine, site: Site, place: Place | None, notes: Notes
) -> Iterator[tuple[str, list[_Patch]]]:
    """The pressure coefficients along the line, for each direction of the wind."""
    area = _loaded_area(line)
    for_area = f"for {area:g} m2" + (" or more" if area == 10 else "")
    if site.external_pressure:
        c_pe = min(site.external_pressure), max(site.external_pressure)
        notes.derivation.append(f"Wind: c_pe = {_values(c_pe)}, as given.")
        yield "", [_Patch(c, 0.0, line.length, 1.0, c_pe) for c in line.catchments]
    elif place and has_zones(place.roof):
        roof, height = place.roof, _height(site, place)
        notes.derivation.append(
            f"Wind: zones of a {roof.kind} roof {roof.length / M:.1f} m long and "
            f"{roof.width / M:.1f} m wide. A strip that straddles zones takes their mean by width."
        )
        for direction in DIRECTIONS:
            parapet = site.parapet_height if roof.kind is RoofKind.FLAT else 0.0
            patches = list(_patches(line, place, height, parapet, direction, area))
            e = edge_length(roof, height + parapet, direction)
            found = ", ".join(sorted({f"{p.zone} {_values(p.c_pe)}" for p in patches}))
            notes.derivation.append(
                f"Wind at {direction} degrees, e = {e / M:.1f} m: c_pe {for_area} is {found}."
            )
            yield f"{direction}°", patches
    else:
        valleys = place is None or place.roof.valleys or min(place.roof.pitches, default=0) < 0
        patches = [
            _Patch(c, 0.0, line.length, 1.0, envelope(c.pitch, area, valleys))
            for c in line.catchments
        ]
        notes.assumptions += [
            "Wind: no zones can be laid out on this roof, so the whole line takes the worst of "
            f"any zone at its pitch: c_pe {for_area} is {_values(p.c_pe)}. "
            "For less, give external_pressure in [site] or the wind in [loads]."
            for p in patches
        ]
        yield "", [patch._replace(leeward=i > 0) for i, patch in enumerate(patches)]


def _patches(
    line: PurlinLine, place: Place, height: Mm, parapet: Mm, direction: int, area: float
) -> Iterator[_Patch]:
    length = line.length
    for catchment, band in zip(line.catchments, place.bands, strict=True):
        low = min(band)
        high = max(*band, low + THINNEST_BAND)
        for zone in zones(place.roof, height, parapet, direction):
            share = (min(high, zone.v[1]) - max(low, zone.v[0])) / (high - low)
            if share <= 0:
                continue
            ends = sorted((u - place.u_start) * place.direction for u in zone.u)
            start, end = (0.0 if x <= 0 else min(round(x, 0), length) for x in ends)
            if start < end:
                c_pe = external_pressure(zone.table, zone.name, zone.row, area)
                yield _Patch(catchment, start, end, share, c_pe, zone.name, zone.leeward)


def _sign_cases(
    line: PurlinLine, patches: Sequence[_Patch], q_p: MPa, c_pi: Sequence[float]
) -> Iterator[tuple[str, str, Loads]]:
    """The most suction and the most pressure, and for a ridge the two slopes against each other.

    Signs are never mixed on one slope: Table 7.4a, note 1.
    """

    def loads(windward: int, leeward: int, inside: float) -> Loads:
        return superpose(
            acting(
                normal(line, p.catchment),
                p.start,
                p.end,
                q_p
                * (p.c_pe[leeward if p.leeward else windward] - inside)
                * p.share
                * p.catchment.width,
            )
            for p in patches
        )

    most_up, most_down = loads(0, 0, max(c_pi)), loads(1, 1, min(c_pi))
    if any(min(load.q_z) < 0 for load in most_up):
        yield "_up", "", most_up
    if any(max(load.q_z) > 0 for load in most_down):
        yield "", "", most_down
    if len({patch.leeward for patch in patches}) > 1:
        for windward, signs in enumerate(("-/+", "+/-")):
            for inside in c_pi:
                opposed = loads(windward, 1 - windward, inside)
                lifts = sum(load.q_z[0] * (load.end - load.start) for load in opposed) < 0
                yield "_up" * lifts, f"{signs}, c_pi {inside:+g}", opposed


def _values(c_pe: tuple[float, float]) -> str:
    return " or ".join(dict.fromkeys(f"{c + 0.0:+.2f}" for c in c_pe))
