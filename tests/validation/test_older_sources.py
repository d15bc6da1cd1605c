"""Esselborn 1908, Landsberg 1899, Seitz and Richter 1940, and the Handbuch der Architektur."""

import math

import numpy as np
import pytest

import purlincheck
from purlin_engine.beam.loads import on_mesh
from purlin_engine.beam.model import PLANE
from purlin_engine.beam.solvers import first_order
from purlin_engine.checks.subject import Subject
from purlincheck.solving.typed_line import run_calc
from tests.calcs import timber, values

KG = 9.80665e-3  # kN
KG_CM2 = 0.0980665  # MPa
SPAN, COUNT = 5.0, 15  # the middle of fifteen spans stands for Seitz's endless line
EI = 10_000 * 100 * 200**3 / 12 * 1e-9  # kN m2


@pytest.mark.parametrize(
    ("name", "placement", "printed"),
    [("NP 32", "normal", 951), ("NP 27", "upright", 908), ("NP 26", "upright", 1007)],
)
def test_esselborn_s_three_purlins_have_his_stresses(name, placement, printed):
    result = purlincheck.calc(
        {
            "method": "allowable-stress",
            "section": {"name": name},
            "material": {"allowable_mpa": 1000 * KG_CM2, "e_mpa": 210_000},
            "line": {
                "spans_m": [4],
                "pitch_deg": math.degrees(math.atan(0.8)),
                "placement": placement,
            },
            "design_load": {"vertical_kn_m": 525.5 * KG, "normal_kn_m": 272 * KG},
        }
    )
    assert result.max_stress_mpa / KG_CM2 == pytest.approx(printed, rel=0.01)
    assert result.status == ("pass" if printed < 1000 else "fail")


def test_a_rectangle_has_landsberg_s_neutral_axis_and_corner_stresses():
    alpha, moment = math.radians(25), 2.0 * 4**2 / 8 * 1e6
    result = timber({"vertical_kn_m": 2.0}, h=180, b=120, spans_m=[4], pitch_deg=25)
    assert math.tan(math.radians(result.neutral_axis_deg)) == pytest.approx(2.25 * math.tan(alpha))
    one, two = (
        6 * moment / (120 * 180) * f for f in (math.cos(alpha) / 180, math.sin(alpha) / 120)
    )
    stresses = sorted(stress for *_, stress in result.corner_stresses_mpa)
    assert stresses == pytest.approx(sorted([one + two, one - two, two - one, -one - two]))


def test_a_rolled_z_has_the_moments_of_esselborn_s_eq_54_and_the_stress_of_eq_55():
    """His table for Z 16: phi = 19 deg 40', J = 1184 and 79.5 cm4."""
    phi, alpha, moment = math.radians(19 + 40 / 60), math.radians(35), 3.0 * 4**2 / 8 * 1e6
    m_1, m_2 = moment * math.cos(alpha - phi), moment * math.sin(alpha - phi)
    tip = (70 - 8.5 / 2) * math.cos(phi) - 80 * math.sin(phi)
    result = purlincheck.calc(
        {
            "method": "allowable-stress",
            "section": {"name": "Z 160"},
            "material": {"grade": "S235"},
            "line": {"spans_m": [4], "pitch_deg": 35},
            "design_load": {"vertical_kn_m": 3.0},
        }
    )
    found = values(result, "bending")
    assert (abs(found["M_1"]), abs(found["M_2"])) == pytest.approx((m_1 / 1e6, m_2 / 1e6), rel=0.01)
    # Eq. 55 adds the two greatest distances, 9.74 and 3.72 cm, though they belong to two corners.
    at_tip, eq_55 = (m_1 * 97.4 / 1184e4 + m_2 * u / 79.5e4 for u in (tip, 37.2))
    assert at_tip <= result.max_stress_mpa <= eq_55


def test_a_suspended_span_of_0_707_l_gives_the_gerber_moments():
    a = (1 - 0.5**0.5) / 2 * SPAN
    hinges = [x for i in (1, 3) for x in (i * SPAN + a, (i + 1) * SPAN - a)]
    result = timber(spans_m=[SPAN] * 5, system="gerber", hinges_m=hinges)
    assert result.support_moments_knm[1:-1] == pytest.approx([-(SPAN**2) / 16] * 4, rel=1e-3)
    assert result.span_moments_knm[1:-1] == pytest.approx([SPAN**2 / 16] * 3, rel=1e-3)
    assert result.hinge_forces_kn == pytest.approx([0.5**0.5 * SPAN / 2] * 4, rel=1e-3)


def test_the_balanced_hinges_even_out_the_moments():
    spans = [SPAN] * 7
    rough = [x for i in (1, 3, 5) for x in (i * SPAN + 1, (i + 1) * SPAN - 1)]
    hinges = timber(spans_m=spans, system="gerber", hinges_m=rough).balanced_hinges_m
    assert (hinges[3] - hinges[2]) / SPAN == pytest.approx(0.707, abs=1e-3)
    result = timber(spans_m=spans, system="gerber", hinges_m=list(hinges))
    for i in (0, 3):
        assert result.span_moments_knm[i] == pytest.approx(
            -result.support_moments_knm[i + 1], rel=2e-3
        )


def lapped(a, d, **more):
    line = {"system": "lapped", "lap_m": d * SPAN, "coupling_m": a * SPAN}
    return timber(spans_m=[SPAN] * COUNT, **line, **more)


def coupling_force(a, d, slip=0.0):
    """Eq. 24 over q l, for a slip in m/kN. With no slip it is Eq. 14."""
    load = a * (1 - a**2 - 6 * d**2 + 2 * d**3 + 2 * a**2 * d)
    return load / (8 * a**2 * (3 - 2 * a) + 12 * EI * slip / SPAN**3)


def test_seitz_s_purlin_has_the_forces_of_eq_15_and_22():
    result, middle = lapped(0.1, 0.125), COUNT // 2
    assert result.coupling_forces_kn[2 * middle] / SPAN == pytest.approx(0.4030, rel=1e-3)
    assert result.support_moments_knm[middle] / 2 / SPAN**2 == pytest.approx(-0.04420, rel=1e-3)
    assert result.piece_moments_knm[middle][1] / SPAN**2 == pytest.approx(0.03659, rel=1e-3)
    assert result.span_moments_knm[0] / result.span_moments_knm[middle] > 2


@pytest.mark.parametrize(("a", "d"), [(0.06, 0.08), (0.1, 0.11), (0.15, 0.2)])
@pytest.mark.parametrize("slip_mm_kn", [0.0, 0.07, 1.0])
def test_other_laps_and_slips_follow_eq_21_and_24(a, d, slip_mm_kn):
    result, force = lapped(a, d, slip_mm_kn=slip_mm_kn), coupling_force(a, d, slip_mm_kn / 1e3)
    assert result.coupling_forces_kn[COUNT - 1] / SPAN == pytest.approx(force, rel=1e-3)
    moment = result.support_moments_knm[COUNT // 2] / 2 / SPAN**2
    assert moment == pytest.approx(-(d**2) / 4 - force * a, rel=1e-3)


def seitz_subject():
    given = {
        "method": "allowable-stress",
        "section": {"shape": "rectangle", "h_mm": 200, "b_mm": 100},
        "material": {"allowable_mpa": 10, "e_mpa": 10_000},
        "line": {"spans_m": [SPAN] * COUNT, "system": "lapped", "lap_m": 0.625, "coupling_m": 0.5},
        "design_load": {"normal_kn_m": 1.0},
    }
    solution = run_calc(given).solution
    return Subject(solution.purlin, solution.loading, solution.options)


def test_an_inner_span_deflects_as_eq_25_says():
    subject = seitz_subject()
    zeta = first_order(subject.beam(PLANE), subject.cases).zeta[0]
    deflection = zeta[subject.mesh.piece == COUNT // 2].max() / 1e3
    assert deflection == pytest.approx(0.002042 * SPAN**4 / EI, rel=1e-3)


def test_with_all_load_on_the_overhangs_the_coupling_force_is_that_of_eq_20():
    subject = seitz_subject()
    mesh = subject.mesh
    overhanging = mesh.bay() - 1 != mesh.piece
    mesh.share = np.where(mesh.share < 1, overhanging * 1.0, 1.0)
    forces = first_order(subject.beam(PLANE), on_mesh(mesh, subject.loading.cases)).node_forces
    force = forces[0, mesh.tie_nodes[COUNT - 1, 0], 1]
    assert abs(force) / 1e3 / SPAN == pytest.approx(0.3638, rel=1e-3)


def test_lapping_saves_the_timber_that_seitz_finds():
    """His section 5: timber goes with moment^(2/3), plus a quarter for laps or 1/20 for joints.

    He sizes lapped pieces for q l^2 / 24, which is half the continuous purlin's moment.
    """
    middle, a = COUNT // 2, (1 - 0.5**0.5) / 2 * SPAN
    hinges = [x for i in range(1, COUNT, 2) for x in (i * SPAN + a, (i + 1) * SPAN - a)]
    continuous = -timber(spans_m=[SPAN] * COUNT).support_moments_knm[middle]
    gerber = timber(spans_m=[SPAN] * COUNT, system="gerber", hinges_m=hinges).span_moments_knm[
        middle
    ]
    ratios = [1.25 / 1.05 * (continuous / 2 / other) ** (2 / 3) for other in (continuous, gerber)]
    assert ratios == pytest.approx([0.75, 0.91], rel=0.01)


def test_the_overstressed_stretch_of_a_parabola_follows_richter():
    result = timber(3.0, spans_m=[SPAN])
    a = SPAN / 2 * (1 - math.sqrt(1 - (10 * 100 * 200**2 / 6) / (3.0 * SPAN**2 / 8 * 1e6)))
    assert np.array(result.overstressed_m) == pytest.approx(np.array([[a, SPAN - a]]), abs=0.003)


def chord(b, compression_kg=15_000):
    return purlincheck.calc(
        {
            "section": {"shape": "rectangle", "h_mm": 300, "b_mm": b},
            "material": {"allowable_mpa": 100 * KG_CM2, "e_mpa": 120_000 * KG_CM2},
            "chord": {
                "length_m": 4.5,
                "compression_kn": compression_kg * KG,
                "load": [{"at_m": 2.25, "force_kn": 1600 * KG}],
            },
        }
    )


@pytest.mark.parametrize(
    ("b", "moment", "deflection"), [(240, 187_377, 4.92), (200, 188_941, 5.96)]
)
def test_the_handbuch_s_top_chords_have_its_moments_and_deflections(b, moment, deflection):
    result = chord(b)
    assert values(result, "first-order stress")["M"] / KG * 100 == pytest.approx(180_000, rel=1e-4)
    assert values(result, "second-order stress")["M"] / KG * 100 == pytest.approx(moment, rel=1e-4)
    assert result.deflection_mm == pytest.approx(deflection, abs=0.005)
    assert values(result, "buckling")["I_required"] == pytest.approx(83 * 15 * 4.5**2)


def test_a_chord_beyond_euler_s_load_fails_and_says_that_it_buckles():
    result = chord(240, compression_kg=400_000)
    assert result.status == "fail"
    assert "buckles" in result.reason


def test_a_chord_with_oblique_principal_axes_is_no_pass():
    given = {"section": {"name": "L 100x100x10"}, "material": {"allowable_mpa": 140}}
    panel = {"length_m": 2, "compression_kn": 1, "uniform_kn_m": 1}
    assert purlincheck.calc(given | {"chord": panel}).status == "not_checked"
