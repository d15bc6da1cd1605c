from dataclasses import replace

import pytest

from purlin_engine.grades import find_grade
from purlin_engine.sections import rolled
from purlin_engine.sections.catalogue import faces_up_slope, family, find_section
from purlin_engine.sections.gross import gross_properties, mass_per_length
from purlin_engine.sections.section import Shape, Solid


@pytest.mark.parametrize(
    ("text", "name", "h", "b"),
    [
        ("HE 200 A", "HEA 200", 190, 200),
        ("HEA200", "HEA 200", 190, 200),
        ("HE-B 160", "HEB 160", 160, 160),
        ("he200m", "HEM 200", 220, 206),
        ("IPBl 100", "HEA 100", 96, 100),
        ("ipe-160", "IPE 160", 160, 82),
        ("IPE_200", "IPE 200", 200, 100),
        ("INP 320", "IPN 320", 320, 131),
        ("N. P. 27", "IPN 270", 270, 116),
        ("I 260", "IPN 260", 260, 113),
        ("UNP200", "UPN 200", 200, 75),
        ("U 140", "UPN 140", 140, 60),
        ("UPE 200", "UPE 200", 200, 80),
        ("Z 160", "ZNP 160", 160, 70),
        ("Z200*70*20*2", "Z 200x70x20x2.0", 200, 70),
        ("c 172 × 65 × 17 × 1,75", "C 172x65x17x1.75", 172, 65),
        ("Σ 200-70-20-2", "Sigma 200x70x20x2.0", 200, 70),
        ("Z 200x74x66x20x2", "Z 200x74x66x20x2.0", 200, 74),
        ("100/200", "100x200", 200, 100),
        ("RHS 120x60x4", "RHS 120x60x4", 120, 60),
        ("SHS 80x4", "SHS 80x4", 80, 80),
        ("CHS 88.9x4", "CHS 88.9x4", 88.9, 88.9),
        ("L100x50x6", "L 100x50x6", 100, 50),
    ],
)
def test_sections_are_found_in_the_spellings_that_people_use(text, name, h, b):
    section = find_section(text)
    assert section.name == name
    assert (section.h, section.b) == pytest.approx((h, b))
    assert find_section(name) == section


@pytest.mark.parametrize(
    "text",
    [
        *("", "IPE", "IPE 165", "HE 200", "HE 200 AA", "IPE 200 A", "IPEA 200", "IPE 20", "C24"),
        *("Z 200x70x2", "Z 200x70x120x2", "Z 200x70x20x0", "0x100", "RHS 50x50x30", "W8x10"),
    ],
)
def test_a_name_that_fixes_no_section_finds_none(text):
    assert find_section(text) is None


EXAMPLES = ["IPE 200", "HEB 200", "UPN 200", "Z 160", "100x200", "RHS 120x60x4", "L 100x50x6"]
FOLDED = [f"{shape} 200x70x20x2.0" for shape in ("Z", "C", "Sigma")]


@pytest.mark.parametrize("name", EXAMPLES + FOLDED)
def test_a_family_holds_its_section_and_starts_with_the_lightest(name):
    section = find_section(name)
    members = family(replace(section, name=""))
    assert section in members
    masses = [mass_per_length(member, find_grade("S235")) for member in members]
    assert masses == pytest.approx(sorted(masses), rel=1e-3)
    assert all(find_section(member.name) == member for member in members)


@pytest.mark.parametrize("name", [*FOLDED, "UPN 200", "Z 160", "L 100x50x6"])
def test_a_family_faces_as_its_section_does(name):
    section = find_section(name)
    assert faces_up_slope(section)
    assert not any(map(faces_up_slope, family(section.mirrored())))
    assert section.mirrored() in family(section.mirrored())


def test_rolled_and_cold_formed_z_sections_lean_the_same_way():
    assert gross_properties(find_section("Z 160")).a_yz > 0
    assert gross_properties(find_section("Z 160x60x20x2")).a_yz > 0


def test_an_angle_that_stands_on_its_leg_keeps_standing():
    hanging = find_section("L 100x50x6")
    standing = replace(hanging, outer=tuple((y, -z) for y, z in reversed(hanging.outer)))
    assert standing in family(standing)


def test_a_measured_i_joins_the_series_that_it_resembles():
    assert family(rolled.i_section(191, 200, 6.4, 10.1))[0].name == "HEA 100"


def test_an_outline_of_no_known_kind_has_no_family():
    assert family(Solid(Shape.OTHER, ((0, 0), (100, 0), (0, 100)))) == ()


@pytest.mark.parametrize("name", ["8ZS2.25x059", "12ZS2.25x105", "8CS2.25x085"])
def test_a_flange_is_as_wide_as_its_name_says_whatever_the_slope_of_its_lip(name):
    section = find_section(name)
    assert (section.b, section.mirrored().b) == pytest.approx([2.25 * 25.4] * 2)
