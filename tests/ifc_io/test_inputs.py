"""PurlinCheck_Input, read and written beside IfcOpenShell's own functions for property sets."""

import ifcopenshell
import ifcopenshell.api.pset
import pytest
from ifcopenshell.util.element import get_psets

from purlin_ifc.errors import ModelError
from purlin_ifc.inputs import read_inputs, write_inputs
from tests.ifc_io.step_texts import GUID, step_text

VALUES = {
    "method": "lindner",
    "loads.snow_kn_m2": 0.68,
    "loads.wind_up_kn_m2": 0.0,
    "timber.service_class": 2,
    "sheeting.carries_slope_load": False,
    "line.sag_rods_m": [2.0, 4.0],
}
SHARED_SET = (
    "#30=IFCPROPERTYSINGLEVALUE('defaults.steel',$,IFCLABEL('S235'),$);",
    f"#31=IFCPROPERTYSET('{GUID(31)}',$,'PurlinCheck_Input',$,(#30));",
    f"#32=IFCRELDEFINESBYPROPERTIES('{GUID(32)}',$,$,$,(#10,#11),#31);",
)


def model(*extra, schema="IFC4"):
    return ifcopenshell.file.from_string(step_text(*extra, schema=schema))


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_inputs_come_back_from_the_saved_file_with_their_types(schema):
    file = model(schema=schema)
    write_inputs(file, file.by_id(1), VALUES | {"left.out": None})
    saved = ifcopenshell.file.from_string(file.to_string())
    assert repr(read_inputs(saved)) == repr({1: VALUES})
    assert get_psets(saved.by_id(1))["PurlinCheck_Input"].items() >= VALUES.items()


def test_writing_again_replaces_the_set_and_no_values_remove_it():
    file = model()
    size = len(list(file))
    write_inputs(file, file.by_id(1), VALUES)
    write_inputs(file, file.by_id(1), {"method": "eurocode"})
    assert read_inputs(file) == {1: {"method": "eurocode"}}
    write_inputs(file, file.by_id(1), {})
    assert len(list(file)) == size


def test_a_set_made_by_another_program_is_read_without_its_blanks():
    file = model()
    pset = ifcopenshell.api.pset.add_pset(file, file.by_id(10), "PurlinCheck_Input")
    ifcopenshell.api.pset.edit_pset(file, pset, properties={"loads.snow_kn_m2": 1.2, "method": ""})
    assert read_inputs(file) == {10: {"loads.snow_kn_m2": 1.2}}


def test_changing_one_element_leaves_those_that_shared_its_set():
    file = model(*SHARED_SET)
    write_inputs(file, file.by_id(10), {"defaults.steel": "S355"})
    assert read_inputs(file) == {10: {"defaults.steel": "S355"}, 11: {"defaults.steel": "S235"}}


def test_an_element_inherits_from_its_type_and_its_own_values_win():
    file = model(
        *SHARED_SET,
        "#40=IFCPROPERTYSINGLEVALUE('defaults.steel',$,IFCLABEL('S275'),$);",
        f"#41=IFCPROPERTYSET('{GUID(41)}',$,'PurlinCheck_Input',$,(#40));",
        f"#42=IFCBEAMTYPE('{GUID(42)}',$,'T',$,$,(#41),$,$,$,.BEAM.);",
        f"#43=IFCRELDEFINESBYTYPE('{GUID(43)}',$,$,$,(#11,#12),#42);",
    )
    grades = {step_id: values["defaults.steel"] for step_id, values in read_inputs(file).items()}
    assert grades == {10: "S235", 11: "S235", 12: "S275"}


def test_a_range_of_values_is_refused_and_not_skipped():
    bounded = "#30=IFCPROPERTYBOUNDEDVALUE('loads.snow_kn_m2',$,IFCREAL(2.),IFCREAL(1.),$,$);"
    with pytest.raises(ModelError, match=r"loads\.snow_kn_m2 .*single value"):
        read_inputs(model(bounded, *SHARED_SET[1:]))


def test_a_value_that_cannot_be_kept_changes_nothing():
    file = model(*SHARED_SET)
    before = file.to_string()
    with pytest.raises(ModelError, match="override"):
        write_inputs(file, file.by_id(10), {"method": "lindner", "override": [{"select": "x"}]})
    assert file.to_string() == before


def test_a_malformed_set_is_refused_and_not_skipped():
    malformed = SHARED_SET[1].replace("(#30)", "('snow')")
    with pytest.raises(ModelError, match="does not follow the IFC schema"):
        read_inputs(model(malformed, SHARED_SET[2]))
