"""The colour of a verdict, in BCF viewpoints and in Blender."""

from typing import NamedTuple

from purlin_engine.results import Status


class Band(NamedTuple):
    label: str
    colour: str  # sRGB, as RRGGBB


# Blues and yellow from the palette of Okabe and Ito, which does not rest on red against green.
# Passes by their greatest utilisation:
_PASSES = {
    0.5: Band("up to 0.5", "0072B2"),
    0.8: Band("0.5 to 0.8", "56B4E9"),
    1.0: Band("0.8 to 1.0", "F0E442"),
}
_OTHERS = {
    Status.FAIL: Band("fails", "D7191C"),
    Status.NOT_CHECKED: Band("not checked", "CC79A7"),
}
BANDS = (*_PASSES.values(), *_OTHERS.values())


def band(status: Status, utilisation: float | None) -> Band:
    if status is not Status.PASS:
        return _OTHERS[status]
    return next(band for limit, band in _PASSES.items() if (utilisation or 0.0) <= limit)
