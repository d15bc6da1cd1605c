"""Input beats the model, but a pass that only the input allows says so."""

import pytest
from pytest import approx

from purlin_ifc.inputs import write_inputs
from purlincheck import check
from purlincheck.outputs.publish import SUFFIXES, publish
from purlincheck.pipeline import run_check
from purlincheck.text import utilisation_text
from tests.plugin.roofs import CRUSHING_SNOW, LOADS, project, small_hall

RESTS = "This pass rests on input that contradicts the model."


@pytest.fixture
def file():
    return small_hall().file()


def middle(file, **tables):
    return check(file, project(**tables), remedies=False).lines[1]


def just_failing(file, key):
    """Loads under which the modelled roof fails by a little."""
    low, high = 0.0, 8.0
    for _ in range(8):
        load = (low + high) / 2
        passes = middle(file, loads=LOADS | {key: load}).status == "pass"
        low, high = (load, high) if passes else (low, load)
    return LOADS | {key: high}


@pytest.mark.parametrize(
    ("load", "tables", "said"),
    [
        (
            "wind_up_kn_m2",
            {"sheeting": {"thickness_mm": 1.25}},
            "1.25 is used, although the model has 0.75",
        ),
        ("snow_kn_m2", {"section": {"t_mm": 2.5}}, "x2.5 is used"),
        ("snow_kn_m2", {"section": {"name": "Z 250x80x25x3.0"}}, "the model has Z 200x70x2."),
        ("snow_kn_m2", {"line": {"tributary_width_m": 1.0}}, "the model has 1.5"),
        ("snow_kn_m2", {"material": {"grade": "S450GD"}}, "the model has S350GD"),
    ],
)
def test_a_pass_that_the_model_would_not_give_says_so(file, load, tables, said):
    loads = just_failing(file, load)
    modelled, line = middle(file, loads=loads), middle(file, loads=loads, **tables)
    assert (modelled.status, line.status) == ("fail", "pass")
    assert line.reason.startswith(RESTS)
    assert said in line.reason
    assert f"fails at {utilisation_text(modelled.utilisation)}" in line.reason


def test_a_pass_that_holds_either_way_has_a_warning_and_no_reason(file):
    line = middle(file, sheeting={"thickness_mm": 0.88})
    assert (line.status, line.reason) == ("pass", None)
    assert "sheeting.thickness_mm = 0.88 is used, although the model has 0.75." in line.warnings


def test_input_that_agrees_with_the_model_or_completes_it_is_not_remarked(file):
    sheeting = {"kind": "trapezoidal", "thickness_mm": 0.75, "depth_mm": 40.5}
    tables = {"material": {"grade": "s350gd"}, "section": {"name": "Z 200x70x20x2.0"}}
    line = middle(file, sheeting=sheeting | {"fastening": "every-trough"}, **tables)
    assert not [text for text in line.warnings if "although" in text]


def test_a_load_kept_in_the_model_is_not_overruled_in_silence(file):
    plain = middle(file)
    write_inputs(file, file.by_id(plain.members[0]), {"loads.snow_kn_m2": CRUSHING_SNOW})
    lines = check(file, project()).lines
    assert lines[1].utilisation == approx(plain.utilisation)
    assert [line.reason is not None for line in lines] == [False, True, False]
    assert "loads.snow_kn_m2 = 6 in PurlinCheck_Input is overruled" in lines[1].reason


def test_the_reason_of_such_a_pass_reaches_every_output(file, tmp_path):
    tables = {"loads": {"snow_kn_m2": CRUSHING_SNOW}, "line": {"tributary_width_m": 0.1}}
    run = run_check(file, tables)
    assert run.result.status == "pass"
    paths = {name: tmp_path / name for name in SUFFIXES if name != "bcf"}  # a pass has no topic
    publish(run, paths)
    assert not [name for name, path in paths.items() if RESTS.encode() not in path.read_bytes()]
