"""One remedy for all failing lines of one section, since a roof is not ordered line by line."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from purlin_engine import sizing
from purlin_engine.remedies import fitted
from purlin_engine.results import LineResult, Remedy, Status
from purlin_engine.sections.section import Section
from purlincheck.results import Proposal, severity
from purlincheck.results.from_engine import section_record
from purlincheck.solving.model_lines import CheckedLine
from purlincheck.text import names_text
from purlincheck.workers import shared_out

# Fasteners and cleats cost least. Any other change comes after the lightest section that passes.
_CHEAPEST = (
    "more fasteners",
    "larger bolts",
    "rod size",
    "fastening",
    "screws",
    "cleats",
    "fittings",
)
_SAME_DEPTH = 1.0  # mm


def propose(lines: Sequence[CheckedLine], jobs: int = 1) -> list[Proposal]:
    """The group with the worst line first. Each proposal is verified on all of its lines."""
    groups: dict[Hashable, list[CheckedLine]] = defaultdict(list)
    failing = (line for line in lines if line.record.status is Status.FAIL)
    for line in sorted(failing, key=lambda line: severity(line.record)):
        if line.solution.remedies:
            groups[frozenset(_sections(line)), line.record.assumed_covering].append(line)
    return [proposal for group in groups.values() for proposal in _for_group(group, jobs)]


def _sections(line: CheckedLine) -> list[str]:
    pieces = line.solution.purlin.pieces if line.solution.purlin else ()
    return [section_record(piece.section).name for piece in pieces if not piece.sleeve]


def _for_group(group: Sequence[CheckedLine], jobs: int) -> Iterator[Proposal]:
    """Where no one change serves all, each line goes with those that share its cheapest."""
    distinct = list({line.solution: line for line in group}.values())
    shared = _shared(distinct)
    cheap = [remedy for remedy in shared if remedy.kind in _CHEAPEST]
    if best := next(iter(cheap or _lightest(distinct, jobs) or shared), None):
        yield _proposal(group, best)
        return
    parts = defaultdict(list)
    for line in group:
        parts[min(line.solution.remedies, key=lambda r: r.kind not in _CHEAPEST).text].append(line)
    for text, part in parts.items():
        yield _proposal(part, next(remedy for remedy in _shared(part) if remedy.text == text))


def _shared(lines: Sequence[CheckedLine]) -> list[Remedy]:
    """The remedies that every line has, each with its greatest utilisation."""
    alike: dict[str, list[Remedy]] = defaultdict(list)
    for line in lines:
        for remedy in line.solution.remedies:
            alike[remedy.text].append(remedy)
    common = (own for own in alike.values() if len(own) == len(lines))
    return [max(own, key=lambda remedy: remedy.utilisation) for own in common]


def _lightest(lines: Sequence[CheckedLine], processes: int) -> list[Remedy]:
    """Of the sections that mend some line, the lightest that mends all; or none.

    One of the present depth goes first, since nothing else then has to move. The cleats and
    screws that the worst line needs with its section are fitted to all.
    """
    sections = [remedy for line in lines for remedy in line.solution.remedies if remedy.section]
    fittings = sections[0].fittings if sections else ()
    offered = {r.section: r for r in sections if r.section and r.fittings == fittings}
    jobs: list[sizing.Job] = []
    verified: dict[tuple[sizing.Job, Section], float] = {}
    failures: dict[sizing.Job, LineResult] = {}
    for line in {_likeness(line): line for line in lines}.values():
        peers = line.solution.peers if len(line.decided_on) == 1 else None
        own = [job.for_trials(line.source.place, peers) for job in line.decided_on]
        own = [replace(job, line=fitted(job.line, fittings)) for job in own]
        jobs += own
        failures |= dict.fromkeys(own, line.solution.result)
        for remedy in line.solution.remedies:
            if remedy.section and remedy.fittings == fittings:
                verified |= {(job, remedy.section): remedy.utilisation for job in own}
    lightest = partial(
        sizing.lightest,
        jobs,
        verified=verified,
        failures=failures,
        each=partial(shared_out, jobs=processes),
    )
    depth = sizing.main_section(jobs[0].line).h
    level = [section for section in offered if abs(section.h - depth) < _SAME_DEPTH]
    others = [section for section in offered if section not in level]
    best = lightest(level) or lightest(others)
    if best is None:
        return []
    remedy = offered[best.section]
    return [Remedy(remedy.kind, remedy.text, best.utilisation)]


def _likeness(line: CheckedLine) -> Hashable:
    return line.solution.task if len(line.decided_on) == 1 else line.solution


def _proposal(lines: Sequence[CheckedLine], remedy: Remedy) -> Proposal:
    return Proposal(
        kind=remedy.kind,
        text=remedy.text,
        utilisation=remedy.utilisation,
        section=names_text(_sections(lines[0])),
        lines=sorted((line.record.id for line in lines), key=lambda name: (len(name), name)),
    )
