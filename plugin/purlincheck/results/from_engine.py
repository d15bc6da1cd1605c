"""From the engine's records in N and mm to the user's, whose names carry their units."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from purlin_engine import results as engine
from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Action, Loading
from purlin_engine.loads.patterns import open_fields
from purlin_engine.sections.net import net_at
from purlin_engine.sections.section import Section, Shape
from purlin_engine.units import KN, KN_PER_M2, KNM, KNM_PER_M, M, Mm, Radian
from purlincheck.inputs.layers import Notes
from purlincheck.results import (
    CheckRecord,
    ChordRecord,
    Comparison,
    ConnectionRecord,
    CutRecord,
    Geometry,
    ReactionRecord,
    RemedyRecord,
    SectionRecord,
    ValueRecord,
)
from purlincheck.text import sentences

if TYPE_CHECKING:  # `list` does without the beam
    from purlin_engine.checks.top_chord import ChordResult
    from purlincheck.solving.once import Solution

# Each field of results.Figures: its name in the engine, and its unit there.
FIGURES: dict[str, tuple[str, float]] = {
    "max_stress_mpa": ("max_stress", 1.0),
    "deflection_mm": ("deflection", 1.0),
    "twist_rad": ("twist", 1.0),
    "support_moments_knm": ("support_moments", KNM),
    "span_moments_knm": ("span_moments", KNM),
    "piece_moments_knm": ("piece_moments", KNM),
    "coupling_forces_kn": ("coupling_forces", KN),
    "hinge_forces_kn": ("hinge_forces", KN),
    "sag_rod_forces_kn": ("sag_rod_forces", KN),
    "sheeting_force_kn_m": ("sheeting_force", 1.0),
    "fastener_tension_kn": ("fastener_tension", KN),
    "fastener_shear_kn": ("fastener_shear", KN),
    "rotational_stiffness_knm_m": ("rotational_stiffness", KNM_PER_M),
    "shear_stiffness_kn": ("shear_stiffness", KN),
    "binding_shear_stiffness_kn": ("binding_shear_stiffness", KN),
    "k_d": ("k_d", 1.0),
    "kappa_m": ("kappa_m", 1.0),
    "m_cr_knm": ("m_cr", KNM),
    "m_crl_knm": ("m_crl", KNM),
    "m_crd_knm": ("m_crd", KNM),
    "simple_load_kn_m": ("simple_load", 1.0),
    "limit_load_kn_m": ("limit_load", 1.0),
    "bending_resistance_kn_m": ("bending_resistance", 1.0),
    "neutral_axis_deg": ("neutral_axis", math.radians(1)),
    "corner_stresses_mpa": ("corner_stresses", 1.0),
}
_CHORD = {
    "first_order_moment_knm": ("first_order_moment", KNM),
    "second_order_moment_knm": ("second_order_moment", KNM),
    "first_order_stress_mpa": ("first_order_stress", 1.0),
    "second_order_stress_mpa": ("second_order_stress", 1.0),
    "deflection_mm": ("deflection", 1.0),
    "critical_force_kn": ("critical_force", KN),
    "required_second_moment_mm4": ("required_second_moment", 1.0),
}


def metres(length: Mm) -> float:
    """To the micrometre, which hides the noise of floating point and nothing else."""
    return round(float(length) / M, 6) + 0.0


def degrees(angle: Radian) -> float:
    return round(math.degrees(angle), 6) + 0.0


@lru_cache(maxsize=1024)
def _section_record(section: Section, name: str) -> SectionRecord:
    h, b, t = (
        None if size is None else round(size, 3)
        for size in (section.h, section.b, section.t_nominal)
    )
    sizes = "x".join(f"{round(size, 2 if size == t else 1):g}" for size in (h, b, t) if size)
    if section.shape is Shape.RECTANGLE:  # timber is named by its width first
        sizes = "x".join(reversed(sizes.split("x")))
    else:
        sizes = f"{section.shape} {sizes}"
    name = name or sizes
    return SectionRecord(shape=section.shape, h_mm=h, b_mm=b, t_mm=t, name=name)


def section_record(section: Section | None) -> SectionRecord:
    if section is None:
        return SectionRecord(shape=Shape.OTHER, name="not measured")
    return _section_record(section, section.name)  # sections are equal whatever their names


def geometry(line: PurlinLine | None) -> Geometry:
    if line is None:
        return Geometry()
    free = [b - a for a, b in open_fields(line)] if line.beds else []
    return Geometry(
        system=line.system,
        spans_m=[metres(span) for span in free or line.spans],
        overhangs_m=(metres(line.overhangs[0]), metres(line.overhangs[1])),
        pitch_deg=degrees(line.pitch),
        tributary_width_m=metres(line.tributary_width) or None,
        tilt_deg=degrees(line.tilt),
        supports_m=[metres(support.x) for support in line.supports],
        hinges_m=_from_first_support(line, line.hinges),
        sag_rods_m=_from_first_support(line, line.sag_rods),
        cuts=cut_records(line),
        bare_m=[(metres(start), metres(end)) for start, end in line.bare],
        abreast=line.abreast,
    )


def cut_records(line: PurlinLine) -> list[CutRecord]:
    records = []
    for number, piece in enumerate(line.pieces, 1):
        for cut in piece.cuts:
            steps = (s for s in cut.steps if s.end > piece.start and s.start < piece.end)
            nets = [net_at(piece.section, cut, step) for step in steps]
            records.append(
                CutRecord(
                    kind=cut.kind,
                    piece=number,
                    start_m=metres(max(cut.start, piece.start)),
                    end_m=metres(min(cut.end, piece.end)),
                    area_left=round(min(net.share for net in nets), 3),
                    second_moment_left=round(min(n.left.a_zz / n.whole.a_zz for n in nets), 3),
                )
            )
    return records


def verdict(result: engine.LineResult) -> dict[str, Any]:
    """The fields of results.Verdict."""
    governing = result.governing if result.utilisation is not None else None
    return {
        "status": result.status,
        "utilisation": None if governing is None else float(governing.utilisation),
        "governing": governing.name if governing else None,
        "method": result.method,
        "reason": sentences(_failure(result), result.reason),
    }


def chord_record(chord: "ChordResult") -> ChordRecord:
    return ChordRecord(
        **{field: _scaled(getattr(chord, name), unit) for field, (name, unit) in _CHORD.items()}
    )


def calculation(solution: "Solution") -> dict[str, Any]:
    """The fields of results.Calculation that the engine gives."""
    line, result, compared = solution.purlin, solution.result, solution.compared
    figures = {
        field: _scaled(getattr(result.figures, name), unit)
        for field, (name, unit) in FIGURES.items()
    }
    if loading := solution.loading:
        figures["ground_snow_kn_m2"] = _pressure(loading.ground_snow)
        figures["peak_pressure_kn_m2"] = _pressure(loading.peak_pressure)
    if line and result.figures.balanced_hinges is not None:
        figures["balanced_hinges_m"] = _from_first_support(line, result.figures.balanced_hinges)
    return {
        **verdict(result),
        **figures,
        "checks": _checks(result),
        "reactions": _reactions(result.reactions, solution.loading),
        "connections": [connection_record(joint) for joint in result.joints],
        "overstressed_m": [(metres(start), metres(end)) for start, end in result.overstressed],
        "remedies": [
            RemedyRecord(kind=remedy.kind, text=remedy.text, utilisation=remedy.utilisation)
            for remedy in solution.remedies
        ],
        "comparison": [Comparison(**verdict(other), checks=_checks(other)) for other in compared],
        "load_derivation": list(solution.loading.derivation) if solution.loading else [],
        "assumptions": list(result.assumptions),
        "unchecked": list(result.unchecked),
        "warnings": list(result.warnings),
        "advice": list(result.advice),
    }


def connection_record(joint: engine.Joint) -> ConnectionRecord:
    return ConnectionRecord(
        kind=joint.kind,
        force_kn=round(joint.force / KN, 6),
        lateral_kn=round(joint.lateral / KN, 6),
        position_m=metres(joint.x),
        combination=joint.combination,
        fasteners=joint.fasteners,
        counted=joint.counted,
        utilisation=joint.utilisation,
        checked=joint.verified,
        least=joint.least,
    )


def with_notes(fields: dict[str, Any], loading: Loading | None, notes: Notes) -> dict[str, Any]:
    """The fields of a calculation, with what was noted on the way to the engine."""
    loading = loading or Loading((), ())
    said = {
        "assumptions": (*notes.assumptions, *loading.assumptions),
        "unchecked": (*loading.unchecked, *(notes.annex.unchecked if notes.annex else ())),
        "warnings": (*notes.doubts, *notes.warnings),
    }
    texts = {name: list(dict.fromkeys((*more, *fields[name]))) for name, more in said.items()}
    fields = {**fields, **texts, "inputs": notes.inputs, "annex": notes.annex}
    if notes.doubts and fields["status"] is not engine.Status.FAIL:
        fields["reason"] = sentences(*dict.fromkeys(notes.doubts), fields["reason"])
    return fields


def _failure(result: engine.LineResult) -> str | None:
    check = result.governing
    if result.status is not engine.Status.FAIL or check is None:
        return None
    return f"Fails in {check.name} ({check.clause}) under {check.combination}."


def _checks(result: engine.LineResult) -> list[CheckRecord]:
    return [
        CheckRecord(
            name=check.name,
            clause=check.clause,
            formula=check.formula,
            values=[
                ValueRecord(symbol=value.symbol, value=_scaled(value.value, 1.0), unit=value.unit)
                for value in check.values
            ],
            combination=check.combination,
            position_m=metres(check.position),
            utilisation=check.utilisation,
        )
        for check in result.checks
    ]


def _reactions(
    reactions: Sequence[engine.Reaction], loading: Loading | None
) -> list[ReactionRecord]:
    actions = {case.name: case.action for case in loading.cases} if loading else {}
    by_case = defaultdict(list)
    for reaction in reactions:
        by_case[reaction.case].append(reaction)
    places = {x: metres(x) for x in {reaction.x for reaction in reactions}}
    return [
        ReactionRecord(
            case=case,
            action=actions.get(case, Action.DESIGN),
            x_m=[places[each.x] for each in own],
            normal_kn=[round(each.normal / KN, 6) + 0.0 for each in own],
            lateral_kn=[round(each.lateral / KN, 6) + 0.0 for each in own],
        )
        for case, own in by_case.items()
    ]


def _from_first_support(line: PurlinLine, positions: Iterable[Mm]) -> list[float]:
    first = line.supports[0].x if line.supports else 0.0
    return [metres(x - first) for x in positions]


def _pressure(value: float | None) -> float | None:
    return None if value is None else round(value / KN_PER_M2, 9)


def _scaled(value: Any, unit: float) -> Any:
    """A number or nested numbers in the user's unit; None if any of them is not finite."""
    if value is None:
        return None
    if isinstance(value, tuple):
        items = [_scaled(item, unit) for item in value]
        return None if None in items else [tuple(i) if isinstance(i, list) else i for i in items]
    return float(value) / unit + 0.0 if math.isfinite(value) else None
