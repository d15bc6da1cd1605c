"""The rules that take a bar as a purlin.

A purlin is a level bar that carries a roof: it lies on sloping rafters, or under a sloping covering
or common rafters, in a plane with others of its kind. Names settle what geometry leaves open. They
never overrule it: a girt called "purlin" is left out, and a purlin called "joist" is taken.

`fit` marks the bars against which none of the `obstacles` speaks.
"""

import numpy as np

from purlin_engine.sections.section import Shape
from purlin_engine.units import Mm
from purlin_ifc.read.find.company import Company
from purlin_ifc.read.find.contacts import Role
from purlin_ifc.read.find.facts import BarFacts
from purlin_ifc.read.find.falling import follows_fall
from purlin_ifc.read.find.frame_parts import FITTING
from purlin_ifc.read.find.linings import linings
from purlin_ifc.read.find.neighbours import JOINT
from purlin_ifc.read.find.obstacles import Screening, on_its_side
from purlin_ifc.read.find.rule import rule
from purlin_ifc.read.find.slopes import PITCHED
from purlin_ifc.read.geometry.arrays import Mask, any_of, dot, overlapping
from purlin_ifc.read.scene.bars import PARALLEL, section_sizes
from purlin_ifc.read.systems.joints import label_rows

CLOSEST: Mm = 420.0  # spacing; battens, treads and louvres are closer
CLOSEST_FLAT: Mm = 750.0  # on a flat roof; joists are closer
WIDEST: Mm = 3300.0  # spacing with no covering to prove it; struts are further apart


# By its own geometry.


@rule("It carries common rafters.")
def carries_rafters(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    return fit & bars.under_sloping_rafters & (bars.supported | bars.bedded)


@rule("It lies on supports in a sloping roof.")
def lies_on_supports(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    in_row = row.spacing >= CLOSEST
    roofed = bars.under_covering | bars.covered & (bars.bearings >= 2) & ~bars.named_otherwise
    alone = np.isnan(row.spacing) & (roofed | bars.cold_formed & bars.on_rafters)
    return fit & row.pitched & bars.on_supports & _tops_frame(bars, row, fit) & (in_row | alone)


@rule("It spans between sloping rafters, in the plane of the roof.")
def spans_between_rafters(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    """So does a strut. The covering must lie on it; where there is none, its row must tell."""
    carries = bars.under_covering & ((row.spacing >= CLOSEST) | bars.cold_formed)
    three_on_top = _tops_frame(bars, row, fit) & row.in_three(fit & row.pitched)
    no_struts = bars.z_or_sigma | three_on_top | row.in_four
    bare = ~bars.covered & _spaced_like_purlins(row) & no_struts
    return fit & row.pitched & bars.between_supports & (carries | bare)


@rule("It lies in a row of like bars in a sloping plane.")
def floats_in_plane(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    """As where the frames are in another model."""
    return fit & bars.cold_formed & row.stepped & _spaced_like_purlins(row) & ~bars.supported


@rule("It lies in a row of like bars that carry a flat roof.")
def carries_flat_roof(bars: BarFacts, row: Company, flat: Mask) -> Mask:
    """A flat roof looks like a floor, so the section or the sheeting must tell."""
    sheeted = bars.under_covering & bars.survey.under_sheeting(flat)
    no_floor = ~bars.covered | bars.survey.under_roofing(flat & bars.cold_formed)
    light_and_open = bars.cold_formed & bars.on_supports & no_floor
    telling = bars.z_or_sigma | light_and_open | sheeted & (bars.cold_formed | bars.on_supports)
    return flat & (row.spacing >= CLOSEST_FLAT) & telling


@rule(follows_fall.sentence)
def falls_with_roof(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    falling = fit & bars.survey.falling
    return falling & ~bars.roofed_over(falling)  # a ramp falls too


@rule("It is short, but lies on two supports and carries a sloping roof, as under a dormer.")
def short_under_roof(bars: BarFacts, row: Company, fit_or_short: Mask) -> Mask:
    seated = bars.on_supports & (bars.bearings >= 2) & ~bars.between_supports
    short = ~bars.long & ~bars.named_otherwise & ~row.alongside
    return (
        fit_or_short
        & short
        & seated
        & _bears_roof(bars)
        & (row.pitched | (bars.resting_rafters >= 2))
    )


def _bears_roof(bars: BarFacts) -> Mask:
    """Rafters or a covering lie on it, and it is longer than a cleat or a packer."""
    loaded = (bars.resting_rafters >= 2) | bars.under_covering
    return loaded & (bars.survey.bars.length > FITTING)


def level_on_top(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    """The bars that lie in a level row with nothing above it: `flat` in the rules."""
    flat = fit & ~row.pitched & bars.supported & _spaced_like_purlins(row)
    return flat & ~bars.roofed_over(flat)


def _tops_frame(bars: BarFacts, row: Company, fit: Mask) -> Mask:
    """A strut may stand on a post too, but the rafters rise above it."""
    well_seated = bars.firmly_borne | bars.on_rafters & row.in_three(fit & row.pitched)
    return bars.cold_formed | bars.under_covering | bars.flush & well_seated


def _spaced_like_purlins(row: Company) -> Mask:
    return (row.spacing >= CLOSEST) & (row.closest <= WIDEST)


# By its name.


@rule("It is named as a purlin.")
def named_as_purlin(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """Unless it lies like something else."""
    in_wall = on_its_side(bars) | row.stacked & ~bars.on_supports
    girt = in_wall & ~bars.under_covering & ~bars.under_rafters & ~bars.on_rafters
    fitting = ~bars.long & (bars.bearings < 2) & ~_bears_roof(bars)
    strut = screening.strut & ~bars.cold_formed & ~bars.on_supports
    level = (bars.survey.lie.seat_slope < PITCHED) & ~row.pitched
    floor_joist = bars.roofed_over(bars.named & ~taken & level)
    return bars.named & ~(girt | strut | screening.brace | floor_joist | fitting)


# By the purlins that are `taken` so far.


@rule("It lies in one plane with other purlins.")
def in_plane_of_purlins(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """From neighbour to neighbour, as long as the section is the same."""
    lie = bars.survey.lie
    level = np.abs(lie.slope).max(axis=1) < PITCHED
    in_plane = ~level[:, None] | ~row.pitched[row.next_to]  # a floor is not the roof beside it
    placed = screening.sound & (bars.supported | bars.cold_formed | lie.pitched)
    follows = row.same_section & in_plane & placed[:, None]
    found = taken
    while (more := (follows & row.beside(found)).any(axis=1) & ~found).any():
        found = found | more
    return found & ~taken


@rule("It lies at the ridge, where the planes of the purlins on both sides meet.")
def at_ridge(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """Whatever its section. A ridge strut lies under those planes, or between a pair of purlins."""
    regular = screening.fit & ~bars.is_of(Shape.OTHER) & ~bars.named_otherwise
    between: Mask = regular & bars.supported & row.summit & row.beside(taken).all(axis=1)
    return between & ~bars.survey.of_concrete(between)


@rule("It has the section of other purlins, and a sloping roof lies on it.")
def like_other_purlins(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """Whatever its length and its supports. A floor's beams of that section lie level."""
    sloping = (bars.resting_rafters >= 2) | bars.survey.lie.pitched & ~bars.between_supports
    placed = screening.fit_or_short & _bears_roof(bars) & sloping & ~row.alongside
    return placed & _sized_like(bars, taken) & ~bars.named_otherwise & ~taken


def _sized_like(bars: BarFacts, among: Mask) -> Mask:
    sizes = section_sizes(bars.survey.bars)
    return np.isin(sizes, sizes[among])


@rule("It goes on from a purlin of the same section.")
def in_row_of_purlins(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """As a piece that hangs between two hinges does."""
    like = _sized_like(bars, taken) & bars.long & ~bars.named_otherwise & ~taken
    if not like.any():
        return like
    rows = label_rows(bars.survey.bars, like | taken)
    return like & np.isin(rows, rows[taken])


@rule("It hangs from the end of a purlin, in its line, and has no two supports of its own.")
def hung_between_purlins(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """Whatever its section: its load is on that purlin's cantilever."""
    own = bars.survey.bars
    hung = bars.long & bars.deep & (bars.bearings < 2) & ~bars.bedded & ~taken
    some, purlins = np.flatnonzero(hung & ~bars.named_otherwise), np.flatnonzero(taken)
    ends, tips = (own.scene.ends(own.part[each]).reshape(-1, 3) for each in (some, purlins))
    i, j = overlapping(ends - JOINT, ends + JOINT, tips, tips) // 2
    bar, purlin = some[i], purlins[j]
    x, y, z = np.abs(own.local(purlin, own.centre[bar])).T
    in_line = (dot(own.x[bar], own.x[purlin]) > PARALLEL) & (x > own.half[purlin, 0])
    in_line &= (y < own.half[purlin, 1]) & (z < np.maximum(own.half[purlin, 2], own.half[bar, 2]))
    alike = np.abs(np.log(own.half[bar, 1:] / own.half[purlin, 1:])).max(axis=1) < np.log(2)
    return any_of(bar[in_line & alike], len(bars))


@rule("It lies on the same rafters as other purlins.")
def on_rafters_of_purlins(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    """A curved or tapered bar among the purlins must not vanish from the report."""
    b = bars.survey.bearings
    beams = b.on_top & (b.role == Role.BEAM)
    rafters = any_of(b.part[beams & taken[b.bar]], len(bars.survey.scene))
    shared = np.bincount(b.bar[beams & rafters[b.part]], minlength=len(bars))
    return shapeless(bars, row, screening) & (shared >= 2)


@rule("It is of steel, and the roof bears on it through a nailer.")
def under_nailer(bars: BarFacts, row: Company, screening: Screening, taken: Mask) -> Mask:
    steel = bars.cold_formed | bars.is_of(Shape.I) | bars.is_of(Shape.U) | bars.is_of(Shape.HOLLOW)
    hosts = steel & bars.supported & ~taken
    _, found, _ = linings(bars.survey, taken & bars.is_of(Shape.RECTANGLE), hosts)
    under = any_of(found, len(bars))
    return under & ~bars.survey.of_concrete(under)


def shapeless(bars: BarFacts, row: Company, screening: Screening) -> Mask:
    """Bars that might be purlins if they had one straight section."""
    unmeasured = screening.possible & ~bars.measured & bars.long
    return unmeasured & ~row.alongside & ~bars.named_otherwise
