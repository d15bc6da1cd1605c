"""The lightest passing section for each group of lines."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from purlin_engine import sizing
from purlin_engine.checks.connections.stronger import failing_joints
from purlin_engine.line import PurlinLine, System
from purlin_engine.materials import Timber
from purlin_engine.sections.section import Section
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.catalogue import read_catalogue
from purlincheck.inputs.layers import Notes
from purlincheck.pipeline import CheckedLine, Run
from purlincheck.prepare.materials import is_timber
from purlincheck.prepare.sections import listed_section
from purlincheck.results import SizedGroup, SizeResult, severity
from purlincheck.results.from_engine import metres, section_record
from purlincheck.text import names_text, printable


def own_sections(path: Path) -> tuple[list[Section], list[str]]:
    """The sections of a user's catalogue, and warnings about it."""
    catalogue = read_catalogue(path)
    sections, notes = [], Notes()
    for row in catalogue.rows:
        try:
            sections.append(listed_section(row.section.given(), notes))
        except ValueError as error:
            raise InputError(f"{row.where}: {printable(str(error))}.") from None
    warnings = [
        f"{path}, where it does not say: {text}" for text in dict.fromkeys(notes.assumptions)
    ]
    return sections, [*catalogue.warnings, *warnings]


@dataclass(frozen=True, eq=False)
class Group:
    """Lines with the same sections and grades, which get one section for all their pieces."""

    lines: Sequence[CheckedLine]

    @cached_property
    def purlins(self) -> list[PurlinLine]:
        return [line.jobs[0].purlin for line in self.lines]

    @cached_property
    def record(self) -> SizedGroup:
        """As it is now."""
        pieces = [piece for purlin in self.purlins for piece in purlin.pieces]
        worst = min((line.record for line in self.lines), key=severity)
        return SizedGroup(
            lines=sorted((line.record.id for line in self.lines), key=lambda i: (len(i), i)),
            grade=pieces[0].material.name if pieces[0].material else None,
            length_m=metres(sum(piece.end - piece.start for piece in pieces)),
            status=worst.status,
            utilisation=worst.utilisation,
            section=section_record(sizing.main_section(self.purlins[0])),
            mass_kg=round(sum(map(sizing.mass_of, self.purlins)), 1),
        )

    def fitting(self, sections: Sequence[Section]) -> list[Section]:
        """Those of its material; of steel that must nest in laps or sleeves, of its shape too."""
        piece = self.purlins[0].pieces[0]
        timber = isinstance(piece.material, Timber)
        nested = any(line.system in (System.LAPPED, System.SLEEVED) for line in self.purlins)
        return [
            section
            for section in sections
            if is_timber(section) == timber
            and not (nested and section.shape != piece.section.shape)
        ]

    def lightest(
        self, sections: Sequence[Section] | None, *, as_decided: bool = False
    ) -> sizing.Sized | None:
        """Without `sections`, the candidates are the built-in family of the present section.

        `as_decided` takes the covering that the verdicts assume, in place of safe assumptions.
        """
        lines = sorted(self.lines, key=lambda ln: severity(ln.record))  # a weak one fails at once
        distinct = {(line.jobs, line.at_most, line.solution): line for line in lines}.values()
        jobs = [
            job.for_trials(line.source.place)
            for line in distinct
            for job in (line.decided_on if as_decided else (*line.jobs, *line.at_most))
        ]
        others = dict.fromkeys(each for line in lines for each in line.alternatives)
        jobs += [job.for_trials(place) for job, place in others if not as_decided]
        return sizing.lightest(jobs, sections)

    def if_held(self, sections: Sequence[Section] | None) -> str | None:
        """Where nobody has said how the covering holds, what would do under a usual one."""
        assumed = names_text(line.record.assumed_covering or "" for line in self.lines)
        if not assumed:
            return None
        ask = "Nobody has said how the covering holds it: give [sheeting] first."
        if (best := self.lightest(sections, as_decided=True)) is None:
            return ask
        mass = self.sized(best).lightest_mass_kg or 0.0
        change = f"{mass / self.record.mass_kg - 1:+.0%} mass"
        return f"{ask} Under {assumed}, {best.section.name} would pass ({change})."

    def sized(self, best: sizing.Sized) -> SizedGroup:
        lines = (sizing.with_section(purlin, best.section) for purlin in self.purlins)
        mass = round(sum(map(sizing.mass_of, lines)), 1)
        found = {
            "lightest": section_record(best.section),
            "lightest_utilisation": best.utilisation,
            "lightest_mass_kg": mass,
            "mass_saved_kg": round(self.record.mass_kg - mass, 1),
        }
        return self.record.model_copy(update=found)


def groups_of(lines: Iterable[CheckedLine]) -> list[Group]:
    """Lines that cannot be checked are in none."""
    alike: dict[Hashable, list[CheckedLine]] = defaultdict(list)
    for line in lines:
        if line.jobs and all(piece.material for piece in line.jobs[0].purlin.pieces):
            alike[_likeness(line.jobs[0].purlin)].append(line)
    return [Group(lines) for lines in alike.values()]


def size(
    run: Run,
    sections: Sequence[Section] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> SizeResult:
    groups, sized, hints = groups_of(run.lines), [], []
    for group in groups:
        record, hint = _sized(group, None if sections is None else group.fitting(sections))
        sized.append(record)
        hints.append(hint)
        if progress:
            progress(len(sized), len(groups))
    return size_result(run, sized, hints)


def size_result(run: Run, groups: list[SizedGroup], hints: Sequence[str | None]) -> SizeResult:
    """`hints` has `Group.if_held` for each group."""
    grouped = {line for group in groups for line in group.lines}
    left_out = [line.id for line in run.result.lines if line.id not in grouped]
    warnings = list(run.result.warnings)
    warnings += [
        f"Sized on safe assumptions: {names_text(group.lines, most=10)}. {hint}"
        for group, hint in zip(groups, hints, strict=True)
        if group.lightest and hint
    ]
    if left_out:
        ids = names_text(left_out, most=10)
        warnings.append(f"Not sized, as they cannot be checked: {ids}. `check` gives the reasons.")
    return SizeResult(
        model=run.result.model,
        groups=groups,
        mass_saved_kg=round(sum(group.mass_saved_kg or 0.0 for group in groups), 1),
        unsized=left_out + [i for group in groups if not group.lightest for i in group.lines],
        warnings=warnings,
    )


def _likeness(line: PurlinLine) -> Hashable:
    """By outside dimensions, so that it does not matter which way a section faces."""
    main = (piece for piece in line.pieces if not piece.sleeve)
    return frozenset((section_record(piece.section).name, piece.material) for piece in main)


def _sized(group: Group, sections: Sequence[Section] | None) -> tuple[SizedGroup, str | None]:
    try:
        best, hint = group.lightest(sections), group.if_held(sections)
    except Exception as error:
        return group.record.model_copy(update={"reason": internal_error(error, "the search")}), None
    if best is None:
        reason = f"No section of the catalogue passes. {hint or 'Offer others with --catalogue.'}"
        if any(failing_joints(line.solution.result) for line in group.lines):
            reason = (
                "No section of the catalogue passes with the fasteners of [connections], which "
                "fail. `check` says which would hold."
            )
        return group.record.model_copy(update={"reason": reason}), hint
    return group.sized(best), hint
