"""The bolts or nails of each kind of joint: checked where they are known, or else proposed."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from purlin_engine.checks.connections.codes import fastenings
from purlin_engine.checks.connections.forces import JointForces, JointKind
from purlin_engine.checks.connections.groups import Group, count_field, group_at, is_timber
from purlin_engine.checks.connections.ratios import Verified, settle
from purlin_engine.checks.connections.timber import EDGE_KEY, verify_dowels
from purlin_engine.checks.findings import Aim, Findings, first_greatest
from purlin_engine.checks.subject import Subject
from purlin_engine.fasteners import Bolt, Nail, metric_bolt
from purlin_engine.results import Joint
from purlin_engine.units import Array

# Each from the least up.
TIMBER_BOLTS = tuple(
    (count, metric_bolt(d, "4.6")) for count in (1, 2, 3, 4) for d in (10, 12, 16, 20, 24)
)[1:]
NAILS = tuple(
    Nail(*size)
    for size in ((6.0, 180), (5.5, 160), (5.0, 140), (4.6, 130), (4.2, 110), (3.8, 100), (3.1, 80))
)
FEWEST_IN_STEEL = 2  # one bolt would be a pin
FEWEST_NAILS, MOST_NAILS, MOST_BOLTS = 2, 40, 8  # in one joint; EN 1995-1-1 8.3.1.1(9) asks for 2

_COUNTED = {
    False: "The {} bolts are those that the model shows.",
    True: "Each hole that the model shows at a {} holds a bolt.",
}
_NO_CLEAT = (
    "Where no cleat is known, the purlin bears on its flange and the cleat bolts only hold it "
    "down. If cleats carry its web, set line.cleats = true."
)
_TIMBER_ON_CLEATS = (
    "connections.cleat_bolts does not apply to timber: its fixing to the supports is not checked."
)


def check_joints(subject: Subject, forces: JointForces, findings: Findings) -> Joint:
    line, kind = subject.line, forces.kind
    total = np.hypot(forces.shear, forces.lateral)
    at = first_greatest(total)
    cleated = any(support.cleat for support in line.supports) and not is_timber(line)
    joint = partial(
        Joint,
        force=float(forces.shear[at]),
        lateral=float(forces.lateral[at]),
        x=float(forces.x[at[1]]),
        combination=forces.combinations[int(at[0])].name,
    )
    if kind is JointKind.CLEAT and is_timber(line):
        findings.warnings += [_TIMBER_ON_CLEATS] * bool(line.connections.cleat_bolts)
        return joint("support")

    def verify(fastener: Bolt | Nail, count: Array | int, strong: bool = False) -> Verified:
        counts = np.broadcast_to(np.asarray(count, dtype=float), forces.x.shape)
        if isinstance(fastener, Nail) or is_timber(line):
            return verify_dowels(subject, forces, fastener, counts, strong)
        return fastenings(subject.options).bolts(subject, forces, fastener, counts, strong)

    group = group_at(line, kind, forces.x)
    name = "support" if kind is JointKind.CLEAT and not cleated and group.count is None else kind
    least = None
    if findings.aim is Aim.REPORT and not (group.is_whole and group.decides):
        least = " or ".join(_least(subject, forces, group, verify)) or None
    if group.fastener is None and group.count is not None:
        field = count_field(line, kind)
        findings.warnings.append(
            f"The {field.replace('_', ' ')} are not checked, since their size is not known. Give "
            f"connections.{field.partition('_')[2].removesuffix('s')}."
        )
    if group.fastener is None or group.count is None:
        return joint(str(name), least=least)

    settled = settle(partial(verify, group.fastener, group.count), forces.combinations, forces.x)
    notes = settled.assumptions
    notes += dict.fromkeys(_COUNTED[bolt.hole_only].format(kind) for bolt in group.counted)
    if kind is JointKind.CLEAT and not all(support.cleat for support in line.supports):
        notes.append(_NO_CLEAT)
    fasteners = describe(int(group.count.min()), group.fastener)
    if group.decides:
        settled.enter(findings)
        findings.warnings += filter(None, [group.contradiction])
    return joint(
        str(name),
        fasteners=fasteners,
        count=int(group.count.min()),
        counted=bool(group.counted),
        least=least,
        checks=tuple(settled.checks),
        verified=group.is_whole and not settled.refusals,
        decides=group.decides,
        assumptions=tuple(notes),
    )


def describe(count: int, fastener: Bolt | Nail) -> str:
    if isinstance(fastener, Nail):
        return f"{count} nail{'s' * (count > 1)} {fastener}"
    return f"{count} x {fastener}"


def _least(
    subject: Subject, forces: JointForces, group: Group, verify: Callable[..., Verified]
) -> Iterator[str]:
    """The least usual nails and bolts that would do, in keeping with what is given."""
    line, given = subject.line, group.fastener if group.decides else None
    if given is not None:
        yield from _enough([given], verify, 1 if is_timber(line) else FEWEST_IN_STEEL)
        return
    if is_timber(line):
        # Only a nail that ends within the two pieces, or nearly so.
        share = 1 if forces.kind is JointKind.HINGE else 2
        through = share * min(line.pieces[i].section.b for i in forces.pieces)
        yield from _enough([nail for nail in NAILS if nail.length <= through], verify, 1)
    usual = TIMBER_BOLTS if is_timber(line) else fastenings(subject.options).usual_bolts
    if group.decides and group.count is not None and group.count.min() <= MOST_BOLTS:
        usual = (*((int(group.count.min()), bolt) for _, bolt in usual), *usual)
    for count, bolt in usual:
        if text := _if_enough(count, bolt, verify):
            yield text
            return


def _enough(
    fasteners: list[Bolt | Nail], verify: Callable[..., Verified], fewest_bolts: int
) -> Iterator[str]:
    """The first of these of which some number will do, with that number."""
    for fastener in fasteners:
        fewest, most = (
            (FEWEST_NAILS, MOST_NAILS) if isinstance(fastener, Nail) else (fewest_bolts, MOST_BOLTS)
        )
        shared = (ratio for ratio in verify(fastener, 1).ratios if EDGE_KEY not in ratio.unknown)
        count = max([fewest, *(math.ceil(ratio.usage.max()) for ratio in shared)])
        if count <= most and (text := _if_enough(count, fastener, verify)):
            yield text
            return


def _if_enough(count: int, fastener: Bolt | Nail, verify: Callable[..., Verified]) -> str | None:
    """Timber that would split along its axis may still hold fasteners that are spread out."""
    weak = verify(fastener, count)
    if weak.holds:
        return describe(count, fastener)
    splits = all(tuple(r.unknown) == (EDGE_KEY,) for r in weak.ratios if r.usage.max() > 1)
    if count > 1 and splits and verify(fastener, count, True).holds:
        return f"{describe(count, fastener)} spread over the depth"
    return None
