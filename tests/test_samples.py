"""The committed samples are what their code builds, and they are valid IFC."""

from pathlib import Path

import ifcopenshell.validate
import pytest

from samples import hall
from samples.__main__ import models
from samples.bodies import BODIES, NOT_IN_IFC2X3
from samples.model import Style

SAMPLES = Path(__file__).parents[1] / "samples"


def test_the_committed_samples_are_reproduced():
    for name, model in models().items():
        assert (SAMPLES / name).read_text().splitlines() == model.text().splitlines()


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_every_kind_of_body_is_valid_ifc(schema):
    small = hall.Hall(bays=(5000.0,), rows=2, slopes=1, eaves=2000.0, sheeting=None)
    log = ifcopenshell.validate.json_logger()
    for body in BODIES:
        if schema != "IFC2X3" or body not in NOT_IN_IFC2X3:
            ifcopenshell.validate.validate(
                hall.build(small, Style(schema, "inch", body)).file(), log
            )
    assert log.statements == []


def test_a_hall_has_the_number_of_pieces_that_is_asked_for():
    assert len(hall.build(hall.of_size(200, spans=10)).purlins) == 200
