"""EN 1991-1-3. The examples are those of Steel Buildings in Europe, SSB03, Appendix A."""

import math

import pytest

from purlin_engine.errors import NotCheckable
from purlin_engine.loads.actions import Actions, Site
from purlin_engine.loads.build import build_loading
from purlin_engine.loads.drifts import drift_length, shape_coefficient, step_coefficient
from purlin_engine.loads.roof import Obstruction, RoofKind
from tests.engine.loads.lines import KPA, case_named, line_of, load_at, names, place_on


def snow_on(place, pitch=0, spans=(6000,) * 5, **site):
    """The loading of an upright line that carries one metre of the plan."""
    line = line_of(spans, pitch, width=1000 / math.cos(math.radians(pitch)), tilt=0.0)
    site = Site(**({"ground_snow": 0.65 * KPA} | site))
    return build_loading(line, Actions(site=site, imposed=0.0, imposed_point=0.0), place)


def depth(loading, name, x=1):
    return load_at(case_named(loading, name), x)[0]


def test_the_duopitch_example_has_its_normal_and_exceptional_snow():
    loading = snow_on(place_on(RoofKind.DUOPITCH, 8.5, (3000, 4000)), 8.5, c_esl=2.0)
    assert depth(loading, "snow") == pytest.approx(0.52)
    assert depth(loading, "exceptional snow") == pytest.approx(1.04)
    assert names(loading) == ["1.0 G + 1.0 S_Ad"]
    assert "0.8 x 1 x 1 x 0.65 = 0.52 kN/m2" in loading.derivation[0]


@pytest.mark.parametrize(("height", "length"), [(3000, 6000), (4250, 8500)])
def test_the_example_of_a_roof_that_abuts_a_taller_one_has_its_drift(height, length):
    taller = Obstruction((-10000, 0), (0, 20000), height)
    place = place_on(RoofKind.FLAT, 0, (9000, 10000), length=40000, obstructions=(taller,))
    loading = snow_on(place, upper_slope=0.0)
    found = [depth(loading, "drifted snow", x) for x in (0, length / 2, length, 25000)]
    assert found == pytest.approx([2.6, 1.56, 0.52, 0.52])


def test_a_step_is_limited_by_the_widths_and_by_its_height():
    assert step_coefficient(10e3, 14e3, 6000, 0.65 * KPA) == pytest.approx(2.0)
    assert step_coefficient(10e3, 40e3, 1500, 2 * KPA) == pytest.approx(1.5)
    assert (drift_length(1000), drift_length(9000)) == (5000, 15000)


def test_half_the_snow_of_the_upper_slope_slides_down():
    taller = Obstruction((-10000, 0), (0, 20000), 3000)
    place = place_on(RoofKind.FLAT, 0, (9000, 10000), obstructions=(taller,))
    more, less = (depth(snow_on(place, upper_slope=b), "drifted snow", 0) for b in (None, 0.0))
    assert (more - less) * 6 / 2 == pytest.approx(0.52 * 10 / 2)


@pytest.mark.parametrize(("band", "mu"), [((0, 1000), 1.88), ((2000, 3000), 1.4)])
def test_a_parapet_along_the_eaves_loads_the_nearest_purlins_most(band, mu):
    parapet = Obstruction((0, 30000), (-200, 0), 1000)
    loading = snow_on(place_on(RoofKind.FLAT, 0, band, obstructions=(parapet,)))
    assert depth(loading, "drifted snow", 15000) == pytest.approx(0.65 * mu)


def test_a_purlin_beyond_the_drift_has_no_drifted_case():
    parapet = Obstruction((0, 30000), (-200, 0), 1000)
    loading = snow_on(place_on(RoofKind.FLAT, 0, (5000, 6000), obstructions=(parapet,)))
    assert [case.name for case in loading.cases] == ["own weight", "snow"]


def test_snow_gathers_in_a_valley():
    loading = snow_on(place_on(RoofKind.DUOPITCH, -15, (7000, 8000), valleys=True), 15)
    assert depth(loading, "drifted snow") == pytest.approx(0.65 * (0.8 + 0.4 * 0.75))


def test_a_roof_of_many_spans_takes_the_valleys_snow_everywhere():
    loading = snow_on(place_on(RoofKind.OTHER, 40, (0, 1000), valleys=True), 40)
    assert depth(loading, "drifted snow") == pytest.approx(0.65 * 1.6)
    with pytest.raises(NotCheckable, match="60 degrees"):
        snow_on(place_on(RoofKind.OTHER, 65, (0, 1000), valleys=True), 65)


def test_snow_slides_off_a_steep_roof_only_where_nothing_holds_it():
    found = [shape_coefficient(math.radians(a)) for a in (0, 30, 45, 60, 70)]
    assert found == pytest.approx([0.8, 0.8, 0.4, 0, 0])
    assert depth(snow_on(None, 45), "snow") == pytest.approx(0.52)
    assert depth(snow_on(None, 45, sliding_snow=True), "snow") == pytest.approx(0.26)


def test_exposure_and_a_given_shape_coefficient_scale_the_snow():
    assert depth(snow_on(None, c_e=1.2, c_t=0.9, snow_shape=2.0), "snow") == pytest.approx(1.404)


def test_snow_above_a_thousand_metres_accompanies_with_more_and_creeps():
    actions = Actions(wind_down=2 * KPA, site=Site(KPA, altitude=1200e3))
    loading = build_loading(line_of(), actions)
    assert "1.35 G + 1.5 W + 1.05 S" in names(loading)
    assert case_named(loading, "snow").psi_2 == 0.2


def test_drifts_on_an_unknown_roof_are_said_to_be_unchecked():
    assert any("drifts" in text for text in snow_on(None).unchecked)
