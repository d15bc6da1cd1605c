"""Rolled steel and timber, against hand calculations with tabulated section values."""

import math

import pytest

import purlincheck
from purlin_engine.checks.steel_class import section_class
from purlin_engine.sections.catalogue import find_section
from tests.calcs import check, timber, values

HELD = {"rotational_stiffness_knm_m": 1.0}


def rolled(name, load, method="eurocode", sheeting=None, **line):
    given = {
        "method": method,
        "section": {"name": name},
        "material": {"grade": "S235"},
        "line": {"spans_m": [6.0]} | line,
        "design_load": load if isinstance(load, dict) else {"normal_kn_m": load},
    }
    return purlincheck.calc(given | ({"sheeting": sheeting} if sheeting else {}))


def c24(loads, h=200, b=100, tables=None, **line):
    given = {
        "section": {"shape": "rectangle", "h_mm": h, "b_mm": b},
        "material": {"grade": "C24"},
        "line": {"spans_m": [4.0], "tributary_width_m": 1.0} | line,
        "loads": {"snow_kn_m2": 0, "wind_down_kn_m2": 0, "wind_up_kn_m2": 0} | loads,
    }
    return purlincheck.calc(given | (tables or {}))


def test_a_held_ipe_200_reaches_its_plastic_moment_and_shear():
    """Tables: W_pl,y = 220.6 cm3, A_v = 14.0 cm2."""
    result = rolled("IPE 200", 5.0, sheeting=HELD)
    assert check(result, "bending").utilisation == pytest.approx(22.5 / (220.6 * 0.235), rel=5e-3)
    assert check(result, "shear").utilisation == pytest.approx(
        15 / (1400 * 0.235 / 3**0.5), rel=0.01
    )
    assert result.governing == "bending"


def test_a_free_ipe_200_buckles_on_curve_a_with_the_load_on_its_top_flange():
    """I_z = 142.4 cm4, I_T = 6.85 cm4 (with its true fillets), I_w = 12,750 cm6."""
    euler = math.pi**2 * 210e3 * 142.4e4 / 6000**2
    m_cr = 1.127 * euler * (math.sqrt(12.75e9 / 142.4e4 + 81e3 * 6.85e4 / euler + 45.4**2) - 45.4)
    slenderness = math.sqrt(220.6e3 * 235 / m_cr)
    phi = 0.5 * (1 + 0.21 * (slenderness - 0.2) + slenderness**2)
    chi = 1 / (phi + math.sqrt(phi**2 - slenderness**2))
    result = rolled("IPE 200", 2.0)
    assert result.m_cr_knm == pytest.approx(m_cr / 1e6, rel=0.01)
    assert result.utilisation == pytest.approx(9 / (chi * 220.6 * 0.235), rel=0.01)


def test_the_sheeting_s_restraint_raises_the_critical_moment_under_uplift():
    stiffnesses = [{"kind": "none"}, {"rotational_stiffness_knm_m": 0.1}, HELD]
    moments = [rolled("IPE 160", -1.0, sheeting=s).m_cr_knm for s in stiffnesses]
    assert moments[0] < moments[1] < moments[2]


def test_skew_bending_of_a_tube_adds_both_plastic_shares():
    result = rolled("RHS 120x60x4", {"vertical_kn_m": 1.0}, pitch_deg=30)
    found = values(result, "bending")
    assert (found["M_y,Ed"], abs(found["M_z,Ed"])) == pytest.approx((4.5 * 3**0.5 / 2, 4.5 / 2))
    shares = found["M_y,Ed"] / found["M_y,Rk"] + abs(found["M_z,Ed"]) / found["M_z,Rk"]
    assert check(result, "bending").utilisation == pytest.approx(shares)


@pytest.mark.parametrize(
    ("name", "fy", "printed"),
    [
        ("IPE 300", 355, 1),
        ("HEA 200", 235, 1),
        ("HEA 200", 355, 2),
        ("HEA 300", 355, 3),
        ("UPN 200", 235, 1),
    ],
)
def test_the_class_in_bending_is_that_of_the_makers_tables(name, fy, printed):
    assert section_class(find_section(name), fy) == printed


@pytest.mark.parametrize(
    ("method", "why"), [("eurocode", "class 4"), ("allowable-stress", "locally")]
)
def test_a_class_4_section_is_no_pass(method, why):
    result = rolled("RHS 300x200x3", 0.5, method)
    assert result.status == "not_checked"
    assert why in result.reason


def test_a_tube_s_web_loses_its_class_only_as_bending_about_z_compresses_it():
    """c / t = 47: class 1 in bending, and over the 42 of class 3 in compression."""
    slight, steep = (rolled("RHS 200x100x4", {"vertical_kn_m": 0.5}, pitch_deg=p) for p in (5, 80))
    assert (values(slight, "bending")["class"], values(steep, "bending")["class"]) == (1, 4)


def test_allowable_stresses_warn_of_buckling_and_never_pass_a_beam_about_to_buckle():
    """IPE 200 over 9 m buckles at about 1.3 kN/m."""
    low, near, past = (
        rolled("IPE 200", q, "allowable-stress", spans_m=[9]) for q in (0.4, 1.0, 1.6)
    )
    assert (low.status, near.status, past.status) == ("pass", "not_checked", "fail")
    assert any("Buckling matters" in warning for warning in low.warnings)
    assert any("buckling" in item for item in low.unchecked)


def test_each_timber_combination_takes_the_k_mod_of_its_shortest_action():
    heavy = values(c24({"roofing_kn_m2": 1.5, "snow_kn_m2": 0.1}), "bending")
    snowy = values(c24({"roofing_kn_m2": 0.2, "snow_kn_m2": 1.5}), "bending")
    assert (heavy["k_mod"], snowy["k_mod"]) == (0.6, 0.8)
    assert snowy["f_m,y,d"] == pytest.approx(0.8 * 24 / 1.3)


def test_timber_shear_bearing_and_final_deflection_match_a_hand_calculation():
    result = c24({"roofing_kn_m2": 0.5, "snow_kn_m2": 1.0}, bearing_mm=100)
    g = 0.5 + 0.1 * 0.2 * 420 * 9.81e-3
    force = (1.35 * g + 1.5) * 2e3
    shear = 1.5 * force / (0.67 * 100 * 200) / (0.8 * 4.0 / 1.3)
    bearing = force / (100 * 130) / (1.5 * 0.8 * 2.5 / 1.3)
    final = 5 * (g * 1.8 + 1.0) * 4000**4 / (384 * 11_000 * 100 * 200**3 / 12)
    assert check(result, "shear").utilisation == pytest.approx(shear, rel=1e-3)
    assert check(result, "bearing").utilisation == pytest.approx(bearing, rel=1e-3)
    assert result.deflection_mm == pytest.approx(final, rel=1e-3)


def test_a_slender_joist_buckles_as_eq_6_32_says_unless_boards_hold_it():
    """(6.32) with l_ef = 0.9 l + 2 h. It rounds the torsion constant, and so is good to 8%."""
    loads, joist = {"roofing_kn_m2": 0.3}, {"h": 240, "b": 45, "spans_m": [5.0]}
    sigma_crit = 0.78 * 45**2 * 7400 / (240 * (0.9 * 5000 + 480))
    found = values(c24(loads, **joist), "lateral buckling")
    assert 24 / found["lambda_rel,m"] ** 2 == pytest.approx(sigma_crit, rel=0.08)
    boarded = c24(loads, **joist, tables={"sheeting": {"kind": "boarding"}})
    assert values(boarded, "lateral buckling")["k_crit"] == 1


def test_a_method_that_does_not_cover_timber_hands_it_to_the_eurocode_and_says_so():
    result = c24({"roofing_kn_m2": 0.5}, tables={"method": "lindner"})
    assert result.method == "eurocode"
    assert any("lindner does not cover timber" in note for note in result.assumptions)


@pytest.mark.parametrize("hinges", [[1, 3], [5, 7, 9], [2, 6, 7], [5, 6, 9, 11]])
def test_a_chain_of_hinges_that_is_a_mechanism_is_reported_as_one(hinges):
    result = timber(spans_m=[4, 4, 4], system="gerber", hinges_m=hinges)
    assert result.status == "not_checked"
    assert "mechanism" in result.reason


def test_advice_names_a_z_that_faces_the_wrong_way_and_a_long_run():
    def advice(facing, spans):
        given = {
            "section": {"name": "Z 160", "facing": facing},
            "material": {"grade": "S235"},
            "line": {"spans_m": [4] * spans, "pitch_deg": 20},
            "design_load": {"vertical_kn_m": 1},
        }
        return " ".join(purlincheck.calc(given).advice)

    assert advice("up-slope", 2) == ""
    assert "wrong way" in advice("down-slope", 2)
    assert "expansion joint" in advice("up-slope", 15)


def test_allowable_stresses_fail_a_short_deep_timber_in_shear():
    result = timber(35.0, h=240, b=80, spans_m=[1.2])
    assert check(result, "bending").utilisation < 1
    assert result.utilisation == pytest.approx(1.5 * 21e3 / (80 * 240) / 0.9)
