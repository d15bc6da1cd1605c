"""Property sets in a copy's text and in an open file, read back and validated by IfcOpenShell."""

from pathlib import Path

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.validate
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from ifcopenshell.util.element import get_psets

from purlin_ifc.read.open import OpenModel, open_model
from purlin_ifc.write.copy import write_copy
from purlin_ifc.write.live import replace_sets
from purlin_ifc.write.psets import PropertySet, Value, label
from tests.ifc_io.step_texts import GUID, step_text

NAME = "Test_Result"
PASSES = PropertySet((10, 11), {"Status": label("pass"), "Version": Value("IfcInteger", 1)})
FAILS = PropertySet((12,), {"Status": label("fail"), "Version": Value("IfcInteger", 1)})


@pytest.fixture
def copied(tmp_path):
    def copied(text, *sets):
        (tmp_path / "in.ifc").write_bytes(text.encode())
        write_copy(open_model(tmp_path / "in.ifc"), NAME, sets, tmp_path / "out.ifc")
        return (tmp_path / "out.ifc").read_bytes().decode("ascii")

    return copied


@pytest.fixture(params=["copy", "open file"])
def written(request, copied):
    def in_open_file(text, *sets):
        file = ifcopenshell.file.from_string(text)
        replace_sets(file, NAME, sets)
        return file.to_string()

    return copied if request.param == "copy" else in_open_file


def values(text, key="Status"):
    file = ifcopenshell.file.from_string(text)
    return [get_psets(file.by_id(n)).get(NAME, {}).get(key) for n in (10, 11, 12)]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_sets_are_on_their_elements_and_valid_in_each_schema(written, schema):
    text = written(step_text(schema=schema), PASSES, FAILS)
    assert values(text) == ["pass", "pass", "fail"]
    file, log = ifcopenshell.file.from_string(text), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert log.statements == []


def test_elements_with_one_global_id_get_their_own_sets_with_distinct_ids(written):
    text = written(step_text().replace(GUID(12), GUID(10)), PASSES, FAILS)
    assert values(text) == ["pass", "pass", "fail"]
    file = ifcopenshell.file.from_string(text)
    new = [*file.by_type("IfcPropertySet"), *file.by_type("IfcRelationship")]
    assert len({entity.GlobalId for entity in new}) == 4


def test_a_second_run_leaves_no_earlier_result(written):
    first = written(step_text(), PASSES, FAILS)
    assert values(written(first, FAILS)) == [None, None, "fail"]
    assert written(first).count("=IFC") == step_text().count("=IFC")


def test_results_are_replaced_after_another_program_has_respelled_them(copied):
    first = copied(step_text(), PASSES, FAILS)
    respelled = first.replace("=IFCPROPERTYSET(", " = IfcPropertySet /* ; */\n (")
    assert copied(respelled, PASSES, FAILS) == first


def test_a_property_that_another_set_uses_stays(written):
    text = step_text(
        "#30=IFCPROPERTYSINGLEVALUE('Status',$,IFCLABEL('pass'),$);",
        f"#31=IFCPROPERTYSET('{GUID(31)}',$,'{NAME}',$,(#30));",
        f"#32=IFCRELDEFINESBYPROPERTIES('{GUID(32)}',$,$,$,(#10),#31);",
        f"#33=IFCPROPERTYSET('{GUID(33)}',$,'Other','#31=IFCPROPERTYSET();',(#30));",
    )
    file = ifcopenshell.file.from_string(written(text))
    (other,) = file.by_type("IfcPropertySet")
    assert (other.Description, other.HasProperties[0].id()) == ("#31=IFCPROPERTYSET();", 30)


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_copy_has_every_line_of_the_input_and_is_the_same_in_the_next_run(copied, newline):
    text = step_text("#30=IFCUNHEARDOF(1);", "/* a remark */").replace("\n", newline)
    first = copied(text, PASSES, FAILS)
    lines = first.split(newline)
    assert lines[:-10] + lines[-3:] == text.split(newline)  # 3 properties, 2 sets, 2 relations
    assert copied(first, PASSES, FAILS) == first


def test_no_new_entity_takes_the_id_that_a_dangling_reference_names(copied):
    assert "#31=" not in copied(step_text("#30=IFCAXIS2PLACEMENT3D(#31,$,$);"), PASSES)


def test_an_open_file_is_not_changed_by_writing_its_copy(copied, tmp_path):
    file = ifcopenshell.file.from_string(copied(step_text(), PASSES))
    before = file.to_string()
    write_copy(OpenModel(file), NAME, [FAILS], tmp_path / "copy.ifc")
    assert values((tmp_path / "copy.ifc").read_text()) == [None, None, "fail"]
    assert file.to_string() == before


def test_editing_one_set_with_ifcopenshell_leaves_the_sets_that_share_a_property(copied):
    file = ifcopenshell.file.from_string(copied(step_text(), PASSES, FAILS))
    pset = file.by_id(get_psets(file.by_id(12))[NAME]["id"])
    ifcopenshell.api.pset.edit_pset(file, pset, properties={"Version": 2})
    assert values(file.to_string(), "Version") == [1, 1, 2]


def test_replacing_sets_in_a_transaction_can_be_undone_and_redone(copied):
    file = ifcopenshell.file.from_string(copied(step_text(), PASSES, FAILS))
    before = sorted(map(str, file))
    file.begin_transaction()
    replace_sets(file, NAME, [PropertySet((10,), FAILS.properties | {"New": label("x")})])
    file.end_transaction()
    file.undo()
    assert sorted(map(str, file)) == before
    file.redo()
    assert values(file.to_string()) == ["fail", None, None]


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.text(
        st.characters(min_codepoint=1, codec="utf-8") | st.sampled_from("\\'SX02;"), min_size=1
    ),
    st.floats(-1e300, 1e300, allow_subnormal=False),
)
def test_any_text_and_number_come_back_from_the_copy(copied, text, number):
    pset = PropertySet((10,), {"Text": label(text), "Number": Value("IfcReal", number)})
    copy = copied(step_text(), pset)
    assert (values(copy, "Text")[0], values(copy, "Number")[0]) == (text, number)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs the device that is always full")
def test_a_full_disk_raises():
    model = OpenModel(ifcopenshell.file.from_string(step_text()))
    with pytest.raises(OSError, match="No space"):
        write_copy(model, NAME, [PASSES], Path("/dev/full"))
