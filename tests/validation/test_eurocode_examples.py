"""Access Steel SX022, Table 10.1 of EN 1993-1-3, and RFEM's timber ratios."""

import math

import pytest

import purlincheck
from purlin_engine.sections.effective_en import effective_en
from purlin_engine.sections.folded import Flange, from_outside
from purlin_engine.sections.plates import Side
from purlin_engine.sections.section import Shape
from tests.calcs import check, steel, values
from tests.validation.published import rows


@pytest.mark.parametrize("side", Side)
def test_sx022_gives_the_effective_lipped_channel_within_one_percent(side):
    wide, narrow = Flange(74, 20.8), Flange(66, 20.8)
    flanges = (wide, narrow) if side is Side.TOP else (narrow, wide)
    effective = effective_en(from_outside(Shape.C, 200, 2, *flanges, radius=3), side, 350.0, 210e3)
    steps = {"b_e1": 32.9, "b_e2": 35.9, "c_eff": 19.8, "chi_d": 0.737, "k_sigma": 22.58}
    steps |= {"lambda_p,web": 0.914, "rho_web": 0.959, "h_e1": 39.0, "h_e2": 58.5}
    assert {symbol: effective.steps[symbol] for symbol in steps} == pytest.approx(steps, rel=0.01)
    p = effective.properties
    ours = (p.area, p.a_zz, effective.modulus(side), effective.modulus(Side(-side.value)))
    assert ours == pytest.approx((689.2, 4_140_000, 40_460, 43_260), rel=0.01)


@pytest.mark.parametrize("stiffness", [0.05, 0.3, 1.0])
def test_the_free_flange_over_a_support_follows_table_10_1(stiffness):
    held = {"rotational_stiffness_knm_m": stiffness}
    v = values(steel(2.0, "eurocode", sheeting=held, spans_m=[5.2, 5.2]), "free flange")
    r = v["K"] * 5200**4 / (math.pi**4 * 210e3 * v["I_fz"] * 1e4)
    kappa_r = v["M_fz,Ed"] / (v["k_h"] * 2.0 * 5.2**2 / 8)
    assert kappa_r == pytest.approx((1 + 0.0314 * r) / (1 + 0.396 * r), abs=0.007)


def test_the_lateral_load_of_a_z_is_the_closed_form_k_h0():
    h, b, c, t = 180, 70, 20, 2
    i_y = t * (h**3 / 12 + b * h**2 / 2 + c**3 / 6 + c * (h - c) ** 2 / 2)
    k_h0 = h * t * (b**2 + 2 * c * b - 2 * c**2 * b / h) / (4 * i_y)
    gravity = values(steel(2.0, "eurocode", spans_m=[5.2, 5.2]), "free flange")
    uplift = values(steel(-2.0, "eurocode"), "free flange")
    assert (gravity["k_h"], uplift["k_h"]) == pytest.approx((k_h0, abs(k_h0 - b / 2 / h)))


@pytest.mark.parametrize("row", rows("en1995_biaxial_bending"))
def test_rfem_s_ratios_for_biaxial_bending_of_timber_are_met(row):
    span = 4.0
    q_z, q_y = (8 * row[moment] / span**2 for moment in ("My_kNm", "Mz_kNm"))
    result = purlincheck.calc(
        {
            "section": {"shape": "rectangle", "h_mm": row["h_mm"], "b_mm": row["b_mm"]},
            "material": {"grade": row["grade"]},
            "factors": {"gamma_m": row["gamma_M"], "k_mod": row["kmod"]},
            "line": {"spans_m": [span], "pitch_deg": math.degrees(math.atan2(q_y, q_z))},
            "design_load": {"vertical_kn_m": math.hypot(q_y, q_z)},
        }
    )
    assert check(result, "bending").utilisation == pytest.approx(row["ratio_RFEM"], abs=0.01)
