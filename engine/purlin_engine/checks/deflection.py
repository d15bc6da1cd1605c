"""Deflection under service loads, with the twist that adds to it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from purlin_engine.beam.loads import Loads
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Beam
from purlin_engine.beam.solvers import amplified_movement, linear_movement
from purlin_engine.checks.findings import Findings
from purlin_engine.checks.statics import diagram
from purlin_engine.checks.subject import Combined, Direction, Subject
from purlin_engine.loads.cases import Basis, Limit
from purlin_engine.options import Options
from purlin_engine.units import Array, Newton

BeamFor = Callable[[Direction], Beam]

# Of the combinations that act one way, this many of the worst get a second-order analysis of their
# own, if they come within this share of the first. The others change as the first does.
_AMPLIFIED, _CONTENDER = 2, 0.85
# A tip that its own load moves is held to the overhang's limit, up to this many times as far.
_OWN_MOVEMENT = 2.0
# By an even load of its own, an overhang a beside a span L uses at most about 32 (a / L)^2 of what
# that span does under the same load. Up to this a / L, that is under a tenth.
_STUB = 0.05
# An axial force is given as a design value. Over the least usual load factor, it acts in service.
DESIGN_OVER_SERVICE = 1.35


@dataclass(frozen=True)
class Allowance:
    """One limit of deflection."""

    name: str
    symbol: str
    clause: str
    ratio: float


class Amplifying(NamedTuple):
    """What movements of second order need."""

    m_y: Array  # of each combination
    severity: Callable[[Array], Array]  # ranks the combinations by their movements


def service_loads(subject: Subject, findings: Findings, creep: float = 0.0) -> Combined:
    """The service combinations. A design load alone has none, and stands in unchecked."""
    if subject.loading.at(Limit.SERVICE):
        return subject.combined(Limit.SERVICE, creep)
    findings.unchecked.append("deflection, which needs service loads")
    return subject.combined(Limit.STRENGTH)


def force_over_service(options: Options) -> float:
    """What an axial force is divided by for deflection. That of ASD has no factor in it."""
    return 1.0 if options.basis is Basis.ASD else DESIGN_OVER_SERVICE


def movements(
    beam: Beam | BeamFor,
    combined: Combined,
    amplifying: Amplifying | None = None,
    over_service: float = DESIGN_OVER_SERVICE,
) -> Array:
    """(3, combination, element, point), as `Beam.roof_movement` gives it."""
    force = max(combined.mesh.line.force_in_each, 0.0)
    if combined.combinations[0].limit is Limit.SERVICE:
        force /= over_service
    if isinstance(beam, Beam):
        return _movements(beam, combined.loads, amplifying, force)
    moved = np.zeros((3, len(combined), *combined.mesh.x.shape))
    for direction, members in combined.by_direction():
        own = amplifying and amplifying._replace(m_y=amplifying.m_y[members])
        moved[:, members] = _movements(beam(direction), combined.loads.pick(members), own, force)
    return moved


def check_deflection(
    subject: Subject,
    beam: Beam | BeamFor,
    combined: Combined,
    clause: str,
    findings: Findings,
    *,
    m_y: Array | None = None,
) -> None:
    """The resultant of both directions, against span / ratio. It is also reported and drawn.

    Given the combinations' moments, it is of second order.
    """
    mesh, spans = subject.mesh, _spans(subject)[0]
    amplifying = None if m_y is None else Amplifying(m_y, lambda m: _resultant(m) / spans)
    moved = movements(beam, combined, amplifying, force_over_service(subject.options))
    findings.report(deflection=float(_resultant(moved).max()))
    findings.diagrams.append(diagram(mesh, "deflection", "mm", mesh.one_of_each(moved[1])))
    allowance = Allowance("deflection", "w", clause, subject.options.deflection_ratio)
    check_movement(subject, beam, combined, moved, allowance, findings)


def check_movement(
    subject: Subject,
    beam: Beam | BeamFor,
    combined: Combined,
    moved: Array,
    allowance: Allowance,
    findings: Findings,
) -> None:
    """An overhang counts as a span of twice its length.

    A tip that only follows the slope of the span behind it, as when that span lifts it, takes that
    span's limit: otherwise no stub of an overhang would let its span use more than 5/8 of its own.
    """
    if combined.combinations[0].limit is Limit.STRENGTH:
        return
    span, own_span = _spans(subject)
    w = _resultant(moved)
    tips = np.flatnonzero(own_span < span)
    if len(tips) and not _are_stubs(subject.mesh, combined.loads):
        alone = movements(beam, _on_overhangs(combined))[:2].take(tips, axis=2) * _OWN_MOVEMENT
        whole = moved[:2].take(tips, axis=2)
        own = _resultant(np.clip(whole, np.minimum(alone, 0.0), np.maximum(alone, 0.0)))
        stricter = own / own_span[tips] > w[:, tips] / span[tips]
        w[:, tips] = np.where(stricter, own, w[:, tips])
        at_tips = np.where(stricter, own_span[tips], span[tips])
        span = subject.mesh.at_points(span)[None].repeat(len(w), axis=0)
        span[:, tips] = at_tips
    ratio, symbol = allowance.ratio, allowance.symbol
    findings.check(
        allowance.name,
        allowance.clause,
        f"{symbol} <= L / {ratio:g}",
        w * ratio / span,
        [(symbol, w, "mm"), ("L", span, "m"), ("w_limit", span / ratio, "mm")],
        combined.combinations,
    )


def _movements(beam: Beam, loads: Loads, amplifying: Amplifying | None, force: Newton) -> Array:
    moved = beam.roof_movement(linear_movement(beam, loads, force), loads)
    if amplifying is None:
        return moved
    m_y, severity = amplifying
    ranks = severity(moved).max(axis=(1, 2))
    order = np.argsort(-ranks, kind="stable")[:_AMPLIFIED]
    for i in order[ranks[order] > _CONTENDER * ranks.max()].tolist():
        one = loads.pick([i])
        exact = beam.roof_movement(amplified_movement(beam, one, m_y[i : i + 1], force), one)[:, 0]
        if i == order[0]:
            moved *= severity(exact).max() / ranks[i]
        moved[:, i] = exact
    return moved


def _resultant(moved: Array) -> Array:
    """Of the movements along y and z. `np.hypot` takes four times as long."""
    return np.asarray(np.sqrt(moved[0] ** 2 + moved[1] ** 2))


def _spans(subject: Subject) -> tuple[Array, Array]:
    """(element, 1): the length whose limit holds for any movement, and for a bay's own."""
    mesh = subject.mesh
    own = np.diff([0.0, *mesh.held_at, subject.line.length])
    own[[0, -1]] *= 2
    behind = np.where(mesh.in_bed(np.array(mesh.held_at)[[0, -1]]), 0.0, own[[1, -2]])
    any_movement = own.copy()
    any_movement[[0, -1]] = np.maximum(own[[0, -1]], behind)
    return any_movement[mesh.bay(), None], own[mesh.bay(), None]


def _are_stubs(mesh: Mesh, loads: Loads) -> bool:
    """Whether both overhangs are too short for their own load to count, and carry no great one."""
    spans = np.diff(mesh.held_at)[[0, -1]]
    if (mesh.line.overhangs > _STUB * spans).any():
        return False
    if loads.point[..., _outside(mesh, mesh.stations[mesh.node_station])].any():
        return False
    greatest, outside = np.abs(loads.line).max(axis=(0, 1)), _outside(mesh, mesh.x[:, 2])
    return bool(greatest[outside].max() <= 2 * greatest[~outside].max())


def _outside(mesh: Mesh, x: Array) -> NDArray[np.bool_]:
    return np.asarray((x < mesh.held_at[0]) | (x > mesh.held_at[-1]))


def _on_overhangs(combined: Combined) -> Combined:
    """The same combinations, with the loads between the outer supports taken off."""
    mesh, loads = combined.mesh, combined.loads
    line = loads.line * _outside(mesh, mesh.x[:, 2:3])
    point = loads.point * _outside(mesh, mesh.stations[mesh.node_station])
    return replace(combined, loads=Loads(line, point))
