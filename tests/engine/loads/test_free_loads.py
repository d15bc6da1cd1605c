"""Loads that stand on part of a line: snow patterns, the imposed load, and extra loads."""

from dataclasses import replace

import numpy as np
import pytest

from purlin_engine.errors import NotCheckable
from purlin_engine.line import Bed
from purlin_engine.loads.actions import Actions, ExtraLoad, Site, SnowPattern, Spread
from purlin_engine.loads.build import build_loading
from purlin_engine.loads.cases import Action, Duration, Limit
from tests.engine.loads.lines import KPA, case_named, line_of, load_at, names

SPAN = 6000


def support_moments(left, right):
    """The three-moment equation for equal spans, from each span's 6 EI / L times its end slopes."""
    n = len(left) - 1
    matrix = 4 * np.eye(n) + np.eye(n, k=1) + np.eye(n, k=-1)
    return np.pad(np.linalg.solve(matrix, -(right[:-1] + left[1:])), 1)


def extremes(loads, slope, free_moment):
    """For each row of loads by span: the hogging at each support and the sagging at each middle."""
    supports = np.array([support_moments(slope * q, slope * q) for q in loads])
    middles = free_moment * loads + (supports[:, :-1] + supports[:, 1:]) / 2
    return -supports.min(axis=0), middles.max(axis=0)


@pytest.mark.parametrize("n", [2, 3, 4, 5, 8])
def test_five_patterns_come_within_five_per_cent_of_all_arrangements(n):
    loading = build_loading(line_of((SPAN,) * n), Actions(snow=KPA, snow_pattern=SnowPattern()))
    snow = [case for case in loading.cases if case.action is Action.SNOW]
    ours = np.array([[load_at(case, SPAN * (i + 0.5))[0] for i in range(n)] for case in snow])
    every = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(float)
    (hogging, sagging), (most_hogging, most_sagging) = (
        extremes(loads, 1 / 4, 1 / 8) for loads in (ours, every)
    )
    assert sagging == pytest.approx(most_sagging)
    assert hogging == pytest.approx(most_hogging, rel=0.05)


@pytest.mark.parametrize("n", [2, 3, 4, 7, 20])
def test_the_point_loads_bend_no_less_than_one_load_in_any_midspan(n):
    loading = build_loading(line_of((SPAN,) * n), Actions(imposed_point=1.0))
    ours = np.zeros((len(loading.cases), n))
    for row, case in zip(ours, loading.cases, strict=True):
        if "midspan" in case.name:
            row[[int(p.x // SPAN) for p in case.point_loads]] = 1
    for found, single in zip(
        extremes(ours, 3 / 8, 1 / 4), extremes(np.eye(n), 3 / 8, 1 / 4), strict=True
    ):
        assert (found >= single - 1e-12).all()


def test_overhangs_are_fields_of_their_own():
    actions = Actions(snow=KPA, snow_pattern=SnowPattern(share=0.5))
    loading = build_loading(line_of(overhang=1500), actions)
    tips = case_named(loading, "snow on spans start, end")
    assert [load_at(tips, x)[0] for x in (100, 4000, 8900)] == pytest.approx([1, 0.5, 1])
    assert "1.0 G + 1.5 S(start, end)" in names(loading)


def test_named_spans_are_checked_beside_the_full_snow():
    actions = Actions(snow=KPA, snow_pattern=SnowPattern((2, 9)))
    loading = build_loading(line_of((SPAN,) * 3), actions)
    assert [load_at(loading.cases[-1], x)[0] for x in (3000, 9000, 15000)] == [0, 1, 0]
    assert "1.35 G + 1.5 S" in names(loading)
    assert any("does not have" in text for text in loading.assumptions)


def test_a_site_brings_category_h_which_never_meets_snow():
    loading = build_loading(line_of(overhang=1000), Actions(site=Site(ground_snow=0.3 * KPA)))
    assert load_at(case_named(loading, "imposed"), 1)[0] == pytest.approx(0.4)
    tips = case_named(loading, "point load at tips").point_loads
    assert [(p.x, p.p_z) for p in tips] == [(0, 1000), (8000, 1000)]
    for combination in loading.combinations:
        actions = {loading.cases[i].action for i, _ in combination.terms}
        assert not {Action.IMPOSED, Action.SNOW} <= actions
    assert not any("P(" in name for name in names(loading, Limit.SERVICE))


def test_the_point_load_stands_on_the_hinges_of_a_gerber_purlin():
    line = line_of((SPAN, SPAN))
    pieces = replace(line.pieces[0], end=7000.0), replace(line.pieces[0], start=7000.0)
    loading = build_loading(replace(line, pieces=pieces), Actions(imposed_point=1000.0))
    assert [p.x for p in case_named(loading, "point load at odd hinges").point_loads] == [7000]


def test_a_purlin_on_a_wall_has_no_span_for_the_point_load():
    line = replace(line_of(), supports=(), beds=(Bed(0.0, 6000.0),))
    loading = build_loading(line, Actions(site=Site(KPA, 25, height=6000)))
    assert not any(case.point_loads for case in loading.cases)


def test_a_hundred_spans_need_no_more_combinations_than_ten():
    actions = Actions(site=Site(KPA, 25, height=8000), snow_pattern=SnowPattern())
    ten, hundred = (build_loading(line_of((SPAN,) * n), actions) for n in (10, 100))
    assert (len(hundred.cases), len(hundred.combinations)) == (
        len(ten.cases),
        len(ten.combinations),
    )


def test_solar_panels_add_to_gravity_and_do_not_relieve_uplift():
    panels = ExtraLoad("solar panels", Spread.AREA, 0.2 * KPA)
    loading = build_loading(line_of(width=1500), Actions(snow=KPA, wind_up=KPA, extras=(panels,)))
    assert load_at(case_named(loading, "solar panels"), 1)[0] == pytest.approx(0.3)
    assert names(loading) == ["1.35 G + 1.35 G_extra + 1.5 S", "1.0 G + 1.5 W_up"]
    fixed = Actions(wind_up=KPA, extras=(replace(panels, always_present=True),))
    assert "1.0 G + 1.0 G_fixed + 1.5 W_up" in names(build_loading(line_of(), fixed))


def test_a_load_on_one_span_is_checked_present_and_absent():
    duct = ExtraLoad("duct", Spread.LINE, 1.0, end_value=3.0, start=1000, end=5000)
    loading = build_loading(line_of((SPAN, SPAN)), Actions(snow=KPA, extras=(duct,)))
    found = [load_at(case_named(loading, "duct"), x)[0] for x in (500, 1000, 3000, 5500)]
    assert found == pytest.approx([0, 1, 2, 0])
    assert {"1.35 G + 1.35 G_extra + 1.5 S", "1.35 G + 1.5 S"} <= set(names(loading))


def test_a_variable_load_leads_and_accompanies():
    hoist = ExtraLoad("hoist", Spread.POINT, 2000, start=2000, permanent=False, psi_0=0.7)
    loading = build_loading(line_of(), Actions(snow=KPA, extras=(hoist,)))
    durations = {c.name: c.duration for c in loading.at(Limit.STRENGTH)}
    assert durations["1.35 G + 1.5 Q_extra"] is Duration.LONG
    assert durations["1.35 G + 1.5 S + 1.05 Q_extra"] is Duration.MEDIUM
    assert "1.35 G + 1.5 Q_extra + 0.75 S" in durations
    assert case_named(loading, "hoist").psi_2 == 0.8


def test_a_variable_load_that_lifts_joins_the_wind():
    sail = ExtraLoad("sail", Spread.LINE, -1.0, permanent=False)
    loading = build_loading(line_of(), Actions(wind_up=KPA, extras=(sail,)))
    assert "1.0 G + 1.5 W_up + 1.5 Q_extra" in names(loading)


def test_a_load_beyond_the_line_is_never_lost_silently():
    with pytest.raises(NotCheckable, match=r"'fan' lies at 7 m"):
        build_loading(line_of(), Actions(extras=(ExtraLoad("fan", Spread.POINT, 500, start=7000),)))
    long = ExtraLoad("tray", Spread.LINE, 0.0, end_value=1.2, end=12000)
    loading = build_loading(line_of(), Actions(extras=(long,)))
    assert case_named(loading, "tray").line_loads[0].q_z == pytest.approx((0, 0.6))
    assert any("cut off" in text for text in loading.assumptions)
