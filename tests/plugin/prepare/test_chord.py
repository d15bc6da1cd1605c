import math
from pathlib import Path

import pytest
from pytest import approx

from purlincheck import InputError, calc, check
from tests.plugin.roofs import SMALL, project, small_hall

EXAMPLE = Path(__file__).parents[3] / "examples" / "calc" / "top-chord.toml"
KGCM = 9.80665e-5  # kNm


def chord(**table):
    return {
        "section": {"name": "IPE 200"},
        "material": {"allowable_mpa": 140},
        "chord": {"length_m": 2.0, "compression_kn": 50, **table},
    }


@pytest.fixture(scope="module")
def reactions(tmp_path_factory):
    """Single spans, so that the reactions follow from statics."""
    result = check(small_hall(joint="between").file(), project())
    path = tmp_path_factory.mktemp("chord") / "hall.json"
    path.write_text(result.model_dump_json(), encoding="utf-8")
    inner = max(
        result.lines[0].support_ids, key=lambda i: sum(i in l.support_ids for l in result.lines)
    )
    return {"results": path, "support_id": inner, "first_purlin_m": -0.5}


def test_the_handbuchs_example_comes_out_in_the_users_units():
    figures = calc(EXAMPLE).chord
    assert figures.first_order_moment_knm == approx(180_000 * KGCM, rel=1e-3)
    assert figures.second_order_moment_knm == approx(187_377 * KGCM, rel=1e-3)
    assert figures.deflection_mm == approx(4.92, rel=0.01)


def test_a_chord_takes_the_reactions_of_the_purlins_on_both_sides(reactions):
    result = calc(chord(reactions=reactions | {"cases": ["snow"]}))
    cos = math.cos(math.radians(SMALL.pitch))
    force = 0.5 * 1.5 * cos * cos * 5.0  # half a bay from each side
    assert result.chord.first_order_moment_knm == approx(force * 2.0 / 4, rel=0.01)


def test_without_cases_the_permanent_loads_snow_and_wind_pressure_add_up(reactions):
    cases = ["own weight", "roofing", "snow", "wind down"]
    named = calc(chord(reactions=reactions | {"cases": cases}))
    assert calc(chord(reactions=reactions)).utilisation == approx(named.utilisation)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"support_id": 1}, "no purlin in .* bears on #1"),
        ({"cases": ["snwo"]}, "Did you mean snow"),
        ({"first_purlin_m": 3}, "no purlin lies between the nodes"),
        ({"results": EXAMPLE}, "not a whole result"),
    ],
)
def test_reactions_that_cannot_be_found_are_never_taken_as_zero(reactions, changes, said):
    with pytest.raises(InputError, match=said):
        calc(chord(reactions=reactions | changes))


def test_tables_that_a_chord_would_ignore_are_refused():
    with pytest.raises(InputError, match="plays no part"):
        calc(chord() | {"design_load": {"normal_kn_m": 1}})
