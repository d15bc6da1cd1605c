"""Small `calc` inputs that tests vary."""

import purlincheck

Z_180 = {"shape": "Z", "h_mm": 180, "b_mm": 70, "c_mm": 20, "t_mm": 2, "dimensions": "centreline"}
HELD = {"rotational_stiffness_knm_m": 0.7}


def steel(load=2.0, method="second-order", section=None, sheeting=HELD, tables=None, **line):
    """Lindner's Z 180/2.0 on cleats, under a design load. Keywords go to [line]."""
    return purlincheck.calc(
        {
            "method": method,
            "section": Z_180 | (section or {}),
            "material": {"fy_mpa": 320},
            "factors": {"gamma_m": 1.0},
            "line": {"spans_m": [5.2], "cleats": True} | line,
            "sheeting": sheeting,
            "design_load": load if isinstance(load, dict) else {"normal_kn_m": load},
        }
        | (tables or {})
    )


def timber(load=1.0, h=200, b=100, tables=None, **line):
    """A rectangle with E = 10,000 MPa, by allowable stresses."""
    return purlincheck.calc(
        {
            "method": "allowable-stress",
            "section": {"shape": "rectangle", "h_mm": h, "b_mm": b},
            "material": {"allowable_mpa": 10, "e_mpa": 10_000},
            "line": line,
            "design_load": load if isinstance(load, dict) else {"normal_kn_m": load},
        }
        | (tables or {})
    )


def check(result, name):
    return next(each for each in result.checks if each.name == name)


def values(result, name):
    return {value.symbol: value.value for value in check(result, name).values}
