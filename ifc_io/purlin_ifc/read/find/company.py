"""What is known of each bar from its neighbours up and down the roof."""

import math
from dataclasses import dataclass

import numpy as np

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.facts import SLOPING, BarFacts
from purlin_ifc.read.find.neighbours import JOINT
from purlin_ifc.read.find.obstacles import Screening
from purlin_ifc.read.geometry.arrays import Mask, any_of, pick
from purlin_ifc.read.scene.bars import SAME_SIZE

STEEPEST_STEPS = math.radians(50)  # steeper or wider steps are those between storeys
WIDEST_STEP: Mm = 2800.0
RIDGE_PAIR: Mm = 450.0  # purlins that lie nearer to the ridge carry it themselves
GIRT_SPACING: Mm = 400.0  # the least, between girts above each other


@dataclass(frozen=True, eq=False)
class Company:
    """Arrays over all bars. Those about the neighbours on both sides are (n, 2)."""

    next_to: Indices  # the two neighbours, or -1
    same_kind: Mask  # each has the bar's kind of section
    same_section: Mask  # and its size too
    spacing: Array  # the wider one, as a ridge pair stands close; NaN for a bar that lies alone
    closest: Array  # the narrower one
    summit: Mask  # it lies where the planes of its two neighbours meet, above them
    stepped: Mask  # it lies in one sloping plane with two like neighbours
    pitched: Mask  # the roof slopes there, by this or any other sign
    alongside: Mask  # a measured bar lies along it, in its own row
    stacked: Mask  # like bars lie straight above or below it, as girts do

    def beside(self, among: Mask) -> Mask:
        """Whether each bar's two neighbours are among these: (n, 2)."""
        found: Mask = (self.next_to >= 0) & among[self.next_to]
        return found

    def beside_like(self, among: Mask) -> Mask:
        """The bars that have a neighbour of their own section among these."""
        return np.asarray((self.beside(among) & self.same_section).any(axis=1))

    def in_three(self, among: Mask) -> Mask:
        """Bars in a run of three or more alike, which a ridge strut and an eaves strut are not."""
        inner = among & (self.beside(among) & self.same_section).all(axis=1)
        found: Mask = inner | self.beside_like(inner)
        return found

    @property
    def in_four(self) -> Mask:
        """The inner ones of four or more alike in a sloping plane, which struts never are."""
        found: Mask = self.stepped & self.beside(self.stepped).any(axis=1)
        return found


def find_company(facts: BarFacts, screening: Screening) -> Company:
    bars, lie, seen, n = facts.survey.bars, facts.survey.lie, screening.seen, len(facts)
    some = np.flatnonzero(screening.possible)
    nearest = seen.nearest(seen.in_one_roof(lie.slope) & ~screening.strut[seen.other])
    next_to = np.full((n, 2), -1)
    next_to[some] = np.append(seen.other, -1)[nearest]
    across, up = np.full((2, n, 2), np.nan)
    across[some], up[some] = pick(seen.across, nearest), pick(seen.up, nearest)
    distances = np.hypot(across, up).T

    sizes = 2 * bars.half[:, 1:]
    same_kind = facts.kind[next_to] == facts.kind[:, None]
    same_section = same_kind & (np.abs(sizes[next_to] - sizes[:, None]).max(axis=2) < SAME_SIZE)
    left, right = np.arctan(up / across).T
    stepped = (np.abs(left - right) < SLOPING) & same_section.all(axis=1)
    stepped &= (np.abs(left) > SLOPING) & (np.abs(left) < STEEPEST_STEPS)
    stepped &= np.fmax(*distances) < WIDEST_STEP

    along = ~seen.apart() & (np.abs(seen.up) < bars.depth[seen.own]) & (seen.short < -JOINT)
    over = (np.abs(seen.across) < bars.width[seen.own]) & (np.abs(seen.up) > GIRT_SPACING)
    return Company(
        next_to=next_to,
        same_kind=same_kind,
        same_section=same_section,
        spacing=np.fmax(*distances),
        closest=np.fmin(*distances),
        summit=(left > SLOPING) & (right < -SLOPING) & (np.abs(across) > RIDGE_PAIR).all(axis=1),
        stepped=stepped,
        pitched=lie.pitched | stepped,
        alongside=any_of(seen.own[along & facts.measured[seen.other]], n),
        stacked=any_of(seen.own[over & (facts.kind[seen.own] == facts.kind[seen.other])], n),
    )
