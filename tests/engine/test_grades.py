import pytest

from purlin_engine import grade_tables
from purlin_engine.errors import NotCheckable
from purlin_engine.grades import find_grade, yield_strength
from purlin_engine.materials import Steel


@pytest.mark.parametrize(
    ("text", "name", "fy", "fu"),
    [
        ("STEEL/S235JR", "S235JR", 235, 360),
        ("S350GD+Z275", "S350GD", 350, 420),
        ("s 350 gd z275", "S350GD", 350, 420),
        ("S320GD+AZ150-2.0", "S320GD", 320, 390),
        ("S 355 J2", "S355J2", 355, 490),
        ("Stahl_S355J2H+N", "S355J2", 355, 490),
        ("S275JO", "S275J0", 275, 430),
        ("S235JRG2", "S235JR", 235, 360),
        ("S420MC", "S420MC", 420, 480),
        ("S450", "S450", 440, 510),
        ("S450GD", "S450GD", 450, 510),
        ("Ｓ３５５", "S355", 355, 490),
        ("S355 / S235", "S235", 235, 360),
        ("St 37-2", "St37", 235, 360),
        ("StE 320-3Z", "StE320", 320, 390),
        ("Fe 510 B", "Fe510", 355, 490),
        ("DX51D+Z", "DX51D", 140, 270),
        ("Q235B", "Q235", 235, 370),
        ("Steel ASTM A992", "ASTM A992", 344, 448),
        ("A572-50", "ASTM A572 Gr 50", 344, 448),
        ("ASTM A653 SS Grade 33", "ASTM A653 Gr 33", 227, 310),
        ("ASTM A500, Grade B, Rectangular", "ASTM A500 Gr B", 289, 399),
        ("Metal - Steel 43-275", "Steel 275 MPa", 275, None),
        ("Metal - Steel - 345 MPa", "Steel 345 MPa", 345, None),
    ],
)
def test_steel_is_found_as_people_write_it(text, name, fy, fu):
    steel = find_grade(text)
    assert (steel.name, steel.fy, steel.fu) == (name, fy, fu)
    assert find_grade(steel.name) == steel


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("C24", "C24"),
        ("TIMBER/C 24", "C24"),
        ("KVH C24 100x200", "C24"),
        ("C24 80/160", "C24"),
        ("Holz_C30", "C30"),
        ("C16/C24", "C16"),
        ("D30", "D30"),
        ("GL 24h", "GL24h"),
        ("BSH gl28 C", "GL28c"),
        ("GL24", "GL24c"),
    ],
)
def test_timber_is_found_as_people_write_it(text, name):
    timber = find_grade(text)
    assert timber.name == name
    assert (timber.glulam, timber.hardwood) == (name[0] == "G", name[0] == "D")
    assert find_grade(name) == timber


@pytest.mark.parametrize(
    "text",
    [
        *("", "Steel", "STEEL/Steel_Undefined", "Holz", "Stahlbeton 65690"),
        *("C24/30", "C30/37", "C30-37", "C 20 / 25", "C25/C30", "CONCRETE/C30", "Beton C20"),
        *("Concrete - Cast-in-Place Concrete - 35 MPa", "STEEL/C45"),
        *("C200", "C 24x70", "C14X30", "C20*2", "C18.5", "ABC24", "S250x2.5", "S250/2", "S2350"),
        *("S999", "GL99h", "GL24hs", "A572", "A500", "HEA360", "Z275", "S235 on C24"),
    ],
)
def test_concrete_sections_and_bare_materials_are_no_grade(text):
    assert find_grade(text) is None


def test_c24_and_gl24h_have_the_values_of_their_standards():
    c24, gl = find_grade("C24"), find_grade("GL24h")
    assert (c24.f_m, c24.f_v, c24.f_c0, c24.f_c90, c24.e, c24.e_05) == (24, 4, 21, 2.5, 11e3, 7400)
    assert (gl.f_m, gl.f_v, gl.e, gl.g, gl.density) == (24, 3.5, 11500, 650, 420)


@pytest.mark.parametrize("name", grade_tables.SAWN_TIMBER)
def test_sawn_timber_follows_the_relations_of_en_338(name):
    timber = find_grade(name)
    assert timber.f_m == int(name[1:])
    assert timber.g == pytest.approx(timber.e / 16, abs=6)
    assert timber.e_05 == pytest.approx((0.84 if timber.hardwood else 0.67) * timber.e, abs=60)


def test_thick_steel_yields_earlier():
    assert [yield_strength(find_grade("S355"), t) for t in (16, 40, 41)] == [355, 355, 335]
    assert [yield_strength(find_grade("Q235"), t) for t in (16, 17)] == [235, 225]
    with pytest.raises(NotCheckable, match="90 mm"):
        yield_strength(find_grade("S235"), 90)


def test_a_strength_that_the_user_gave_is_kept_at_any_thickness():
    assert yield_strength(Steel("S355", 300.0), 60) == 300
