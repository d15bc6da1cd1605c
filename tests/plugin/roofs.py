"""Small models and inputs that the tests of the pipeline and the command line share."""

from dataclasses import replace

from samples.hall import Hall, build

LOADS = {"roofing_kn_m2": 0.15, "snow_kn_m2": 0.5, "wind_down_kn_m2": 0.1, "wind_up_kn_m2": 0.4}
SMALL = Hall(bays=(5000.0,) * 3, rows=3, slopes=1, walls=False)  # three lapped lines, which pass
CRUSHING_SNOW = 6.0  # kN/m2, under which they all fail


def small_hall(**changes):
    return build(replace(SMALL, **changes))


def project(**tables):
    return {"loads": LOADS, **tables}


def project_text(**changes):
    return "[loads]\n" + "".join(f"{key} = {value}\n" for key, value in (LOADS | changes).items())


def zed(**tables):
    """The worked example of Lindner and Gregull, in the least that a calc needs."""
    section = {"shape": "Z", "h_mm": 180, "b_mm": 70, "c_mm": 20, "t_mm": 2.0}
    return {
        "section": section | {"dimensions": "centreline"},
        "material": {"fy_mpa": 320},
        "line": {"spans_m": [5.2]},
        "design_load": {"normal_kn_m": 4.0},
        **tables,
    }


def joist(line=None, **tables):
    """A timber of 100 x 200 mm under 2 kN/m, whose figures follow from closed forms."""
    return {
        "section": {"shape": "rectangle", "h_mm": 200, "b_mm": 100},
        "material": {"allowable_mpa": 10, "e_mpa": 10_000},
        "line": {"spans_m": [4.0], **(line or {})},
        "design_load": {"normal_kn_m": 2.0},
        **tables,
    }
