"""A house with a purlin roof: common rafters on a ridge, two middle and two eaves purlins.

The ridge runs along x over y = 0. The eaves purlins lie on the long walls. The others bear on the
gables and on two rows of posts, and the middle ones are spliced beside a post.
"""

import math

from samples import profiles
from samples.model import Model, Point, Style
from samples.profiles import Profile

LENGTH, HALF_WIDTH, EAVES, WALL = 11_700.0, 4500.0, 3000.0, 300.0  # between the walls' centres
POSTS = (3900.0, 7800.0)
SPLICE = 8400.0
VERGE, OVERHANG = 500.0, 600.0
PITCH = math.radians(35)
RAFTER = profiles.rectangle(160, 80)
RAFTER_SPACING = 790.0
SEAT = 30.0  # how deep a rafter is notched over the middle of a purlin
BOARDS = 24.0


def underside(y: float) -> float:
    """The height of the rafters' underside."""
    return EAVES + 120 - SEAT + (HALF_WIDTH - abs(y)) * math.tan(PITCH)


def build(style: Style | None = None) -> Model:
    model = Model("Timber roof", style)
    _add_walls(model)
    _add_purlin(model, "Ridge purlin", 0.0, profiles.rectangle(220, 140))
    for side in (-1, 1):
        y = side * HALF_WIDTH
        _add_purlin(model, "Middle purlin", y / 2, profiles.rectangle(240, 140), (SPLICE,))
        ends = (-VERGE, y, EAVES + 60), (LENGTH + VERGE, y, EAVES + 60)
        model.purlin(profiles.rectangle(120, 140), *ends, material="C24", name="Eaves purlin")
        _add_slope(model, side)
    return model


def _add_walls(model: Model) -> None:
    edge = HALF_WIDTH + WALL / 2
    outline = ((-edge, 0), (edge, 0), *((y, underside(y)) for y in (edge, 0, -edge)))
    for x in (0.0, LENGTH):
        ends = (x - WALL / 2, 0.0, 0.0), (x + WALL / 2, 0.0, 0.0)
        model.bar("IfcWall", "Gable", Profile("Gable", outline), *ends, material="Masonry")
    for y in (-HALF_WIDTH, HALF_WIDTH):
        ends = (WALL / 2, y, EAVES / 2), (LENGTH - WALL / 2, y, EAVES / 2)
        model.bar("IfcWall", "Wall", profiles.rectangle(EAVES, WALL), *ends, material="Masonry")


def _add_purlin(
    model: Model, name: str, y: float, profile: Profile, splices: tuple[float, ...] = ()
) -> None:
    z = underside(y) + SEAT - profile.h / 2
    for start, end in zip((-VERGE, *splices), (*splices, LENGTH + VERGE), strict=True):
        model.purlin(profile, (start, y, z), (end, y, z), material="C24", name=name)
    for x in POSTS:
        ends = (x, y, 0), (x, y, z - profile.h / 2)
        model.bar("IfcColumn", "Post", profiles.rectangle(140, 140), *ends, (0, 1, 0), "C24")


def _add_slope(model: Model, side: int) -> None:
    normal = (0, side * math.sin(PITCH), math.cos(PITCH))

    def ends(x: float, above: float) -> tuple[Point, Point]:
        lift = above / math.cos(PITCH)
        eaves, ridge = ((x, side * y, underside(y) + lift) for y in (HALF_WIDTH + OVERHANG, 0.0))
        return eaves, ridge

    count = int((LENGTH + 2 * VERGE - RAFTER.b) // RAFTER_SPACING) + 1
    for i in range(count):
        x = LENGTH / 2 + (i + (1 - count) / 2) * RAFTER_SPACING
        model.bar("IfcMember", "Rafter", RAFTER, *ends(x, RAFTER.h / 2), normal, "C24")
    boards = profiles.rectangle(BOARDS, LENGTH + 2 * VERGE)
    model.bar(
        "IfcSlab", "Boarding", boards, *ends(LENGTH / 2, RAFTER.h + BOARDS / 2), normal, "OSB"
    )
