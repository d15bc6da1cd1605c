"""Direct loads, resolved and combined, against calculation by hand."""

import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from purlin_engine.errors import NotCheckable
from purlin_engine.line import Catchment
from purlin_engine.loads.actions import Actions, Factors, Site
from purlin_engine.loads.build import build_loading, design_loading
from purlin_engine.loads.cases import Duration, Limit
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sheeting import Sheeting
from tests.engine.loads.lines import KPA, case_named, combined_at, line_of, load_at, names

PLAIN = Actions(0.15 * KPA, 0.68 * KPA, 0.2 * KPA, 0.7 * KPA)
TIMBER = {"section": "100x200", "grade": "C24", "sheeting": Sheeting()}
TIMBER_WEIGHT = 0.1 * 0.2 * 420 * 9.81e-3
COS, SIN = math.cos(math.radians(30)), 0.5


def test_a_purlin_normal_to_the_roof_takes_wind_along_its_web():
    loading = build_loading(line_of(pitch=30, width=2000, **TIMBER), PLAIN)
    expected = {
        "own weight": (TIMBER_WEIGHT * COS, TIMBER_WEIGHT * SIN),
        "roofing": (0.3 * COS, 0.3 * SIN),
        "snow": (1.36 * COS * COS, 1.36 * COS * SIN),
        "wind down": (0.4, 0),
        "wind up": (-1.4, 0),
    }
    assert [case.name for case in loading.cases] == list(expected)
    for case in loading.cases:
        assert load_at(case, 100) == pytest.approx(expected[case.name], abs=1e-6)


def test_wind_pushes_an_upright_purlin_up_the_slope():
    loading = build_loading(line_of(pitch=30, tilt=0.0), PLAIN)
    assert load_at(case_named(loading, "wind down"), 1) == pytest.approx(
        (0.2 * COS, -0.1), abs=1e-6
    )
    assert load_at(case_named(loading, "roofing"), 1) == pytest.approx((0.15, 0))


def test_the_two_slopes_of_a_ridge_purlin_cancel_sideways():
    slopes = tuple(Catchment(1000, math.radians(p)) for p in (30, -30))
    loading = build_loading(line_of(catchments=slopes), PLAIN)
    assert load_at(case_named(loading, "wind up"), 1) == pytest.approx((-1.4 * COS, 0), abs=1e-6)


def test_a_steel_purlin_on_a_level_roof_needs_one_combination_down_and_one_up():
    loading = build_loading(line_of((6000, 6000)), PLAIN)
    assert names(loading) == ["1.35 G + 1.5 S + 0.9 W", "1.0 G + 1.5 W_up"]
    assert names(loading, Limit.SERVICE) == ["G", "G + S + 0.6 W", "G + W_up"]
    assert names(loading, Limit.WORKING) == ["G + S + W", "G + W_up"]
    assert {"snow on some spans only", "snow drifts"} < set(loading.unchecked)
    assert any("imposed" in text for text in loading.unchecked)


def test_wind_leads_where_it_is_the_greater():
    loading = build_loading(line_of(), replace(PLAIN, wind_down=1.0 * KPA, wind_up=0.0))
    assert names(loading) == ["1.35 G + 1.5 W + 0.75 S"]


def test_timber_keeps_a_combination_for_each_duration():
    loading = build_loading(line_of(**TIMBER), PLAIN)
    g = 0.15 + TIMBER_WEIGHT
    found = {
        c.name: (c.duration, combined_at(loading, c, 1)[0]) for c in loading.at(Limit.STRENGTH)
    }
    assert found == {
        "1.35 G": (Duration.PERMANENT, pytest.approx(1.35 * g, abs=1e-5)),
        "1.35 G + 1.5 S": (Duration.MEDIUM, pytest.approx(1.35 * g + 1.02, abs=1e-5)),
        "1.35 G + 1.5 S + 0.9 W": (Duration.SHORT, pytest.approx(1.35 * g + 1.2, abs=1e-5)),
        "1.0 G + 1.5 W_up": (Duration.SHORT, pytest.approx(g - 1.05, abs=1e-5)),
    }


def test_nationally_chosen_factors_are_data():
    factors = Factors(split=True, xi=0.89, psi_0_wind=0.3, gamma_g_favourable=0.9)
    light = build_loading(line_of(), replace(PLAIN, factors=factors))
    assert names(light) == ["1.2015 G + 1.5 S + 0.45 W", "0.9 G + 1.5 W_up"]
    heavy = build_loading(line_of(), Actions(9 * KPA, 0.5 * KPA, factors=factors))
    assert names(heavy) == ["1.35 G + 0.75 S"]


@settings(max_examples=150)
@given(
    st.sampled_from(["Z 160", "IPE 160", "UPN 160", "100x200"]),
    st.sampled_from([0, 5, 20, 35, 50]),
    st.booleans(),
    st.tuples(*[st.sampled_from([0.1, 0.3, 0.8, 2.0])] * 4),
)
def test_no_dropped_combination_gives_a_greater_stress(section, pitch, upright, pressures):
    line = line_of(pitch=pitch, section=section, sheeting=Sheeting())
    line = replace(line, tilt=0.0) if upright else line
    loading = build_loading(line, Actions(*(p * KPA for p in pressures)))
    p = gross_properties(line.pieces[0].section)
    unit_stress = p.points[:, 1::-1] @ np.linalg.inv([[p.a_zz, p.a_yz], [p.a_yz, p.a_yy]])
    own, roofing, snow, down, up = (load_at(case, 1) for case in loading.cases)
    every = [
        gamma_g * (own + roofing) + s * snow + w * wind
        for gamma_g, wind in product((1.0, 1.35), (down, up))
        for s, w in ((0, 0), (1.5, 0), (0, 1.5), (1.5, 0.9), (0.75, 1.5))
    ]
    kept = [combined_at(loading, c, 1) for c in loading.at(Limit.STRENGTH)]
    greatest = [np.abs(unit_stress @ np.transpose(loads)).max() for loads in (kept, every)]
    assert greatest[0] == pytest.approx(greatest[1], rel=1e-6)


def test_a_lap_weighs_double():
    line = line_of((6000, 6000), **TIMBER)
    pieces = replace(line.pieces[0], end=6600.0), replace(line.pieces[0], start=5400.0)
    own = build_loading(replace(line, pieces=pieces), PLAIN).cases[0]
    found = [load_at(own, x)[0] for x in (100, 6000, 11000)]
    assert found == pytest.approx(TIMBER_WEIGHT * np.array([1, 2, 1]), abs=1e-6)


def test_rafters_bring_the_roof_down_as_point_loads():
    loading = build_loading(line_of((4000,), rafters=(200.0, 1200.0, 3200.0)), PLAIN)
    snow = case_named(loading, "snow")
    assert not snow.line_loads
    assert [p.p_z for p in snow.point_loads] == pytest.approx(0.68 * np.array([700, 1500, 1800]))
    assert not loading.cases[0].point_loads


def test_the_roof_beyond_the_last_rafters_reach_stays_spread():
    snow = case_named(build_loading(line_of(rafters=(0.0, 1000.0)), PLAIN), "snow")
    assert [p.p_z for p in snow.point_loads] == pytest.approx([340, 340])
    assert load_at(snow, 3000)[0] == pytest.approx(0.68)


def test_the_noise_of_measuring_changes_no_loading():
    a, b = line_of(pitch=10), line_of(pitch=10 + 1e-9, width=1000 + 1e-7)
    assert build_loading(a, PLAIN) == build_loading(b, PLAIN)


def test_a_design_load_is_one_case_with_a_factor_of_one():
    loading = design_loading(line_of(pitch=30, tilt=0.0), normal=2.0, vertical=5.0)
    assert loading.is_design_load
    assert load_at(loading.cases[0], 1) == pytest.approx((5 + 2 * COS, -1), abs=1e-6)
    found = [(c.limit, c.terms) for c in loading.combinations]
    assert found == [(Limit.STRENGTH, ((0, 1.0),)), (Limit.WORKING, ((0, 1.0),))]


def test_a_line_that_carries_no_known_width_is_not_checked():
    with pytest.raises(NotCheckable, match="tributary width"):
        build_loading(line_of(catchments=()), PLAIN)


def test_an_unknown_grade_leaves_own_weight_out_and_says_so():
    assert "own weight" in " ".join(build_loading(line_of(grade="?"), PLAIN).unchecked)


@pytest.mark.parametrize(
    "fields",
    [
        {"wind_up": -KPA},
        {"snow": math.nan},
        {"snow": KPA, "site": Site(ground_snow=KPA)},
        {"wind_up": KPA, "site": Site(wind_speed=25)},
    ],
)
def test_negative_or_doubled_actions_are_refused(fields):
    with pytest.raises(ValueError, match=r"negative|keep one"):
        Actions(**fields)
