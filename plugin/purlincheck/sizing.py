"""The lightest passing section for each group of lines."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from pathlib import Path

from purlin_engine import sizing
from purlin_engine.line import PurlinLine, System
from purlin_engine.materials import Timber
from purlin_engine.sections.section import Section
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.catalogue import read_catalogue
from purlincheck.inputs.layers import Notes
from purlincheck.pipeline import CheckedLine, Run
from purlincheck.prepare.materials import is_timber
from purlincheck.prepare.sections import listed_section
from purlincheck.records import metres, section_record
from purlincheck.results import SizedGroup, SizeResult, severity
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


def size(
    run: Run,
    sections: Sequence[Section] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> SizeResult:
    """Lines with the same sections and grades form a group, and get one section for all pieces.

    Without `sections`, the candidates are the built-in family of the present section.
    """
    groups: dict[Hashable, list[CheckedLine]] = defaultdict(list)
    left_out = []
    for line in run.lines:
        if line.jobs and all(piece.material for piece in line.jobs[0].purlin.pieces):
            groups[_likeness(line.jobs[0].purlin)].append(line)
        else:
            left_out.append(line.record.id)
    sized = []
    for lines in groups.values():
        sized.append(_group(lines, sections))
        if progress:
            progress(len(sized), len(groups))
    warnings = list(run.result.warnings)
    if left_out:
        ids = names_text(left_out, most=10)
        warnings.append(f"Not sized, as they cannot be checked: {ids}. `check` gives the reasons.")
    return SizeResult(
        model=run.result.model,
        groups=sized,
        mass_saved_kg=round(sum(group.mass_saved_kg or 0.0 for group in sized), 1),
        unsized=left_out + [i for group in sized if not group.lightest for i in group.lines],
        warnings=warnings,
    )


def _likeness(line: PurlinLine) -> Hashable:
    """By outside dimensions, so that it does not matter which way a section faces."""
    main = (piece for piece in line.pieces if not piece.sleeve)
    return frozenset((section_record(piece.section).name, piece.material) for piece in main)


def _group(lines: Sequence[CheckedLine], sections: Sequence[Section] | None) -> SizedGroup:
    purlins = [line.jobs[0].purlin for line in lines]
    pieces = [piece for purlin in purlins for piece in purlin.pieces]
    lines = sorted(lines, key=lambda line: severity(line.record))  # a weak section fails at once
    mass = round(sum(map(sizing.mass_of, purlins)), 1)
    group = SizedGroup(
        lines=sorted((line.record.id for line in lines), key=lambda name: (len(name), name)),
        grade=pieces[0].material.name if pieces[0].material else None,
        length_m=metres(sum(piece.end - piece.start for piece in pieces)),
        status=lines[0].record.status,
        utilisation=lines[0].record.utilisation,
        section=section_record(sizing.main_section(purlins[0])),
        mass_kg=mass,
    )
    distinct = {(line.jobs, line.solution): line for line in lines}.values()
    jobs = [job.for_trials(line.source.place) for line in distinct for job in line.jobs]
    try:
        best = sizing.lightest(jobs, None if sections is None else _fitting(sections, purlins))
    except Exception as error:
        return group.model_copy(update={"reason": internal_error(error, "the search")})
    if best is None:
        reason = "No section of the catalogue passes. Offer others with --catalogue."
        return group.model_copy(update={"reason": reason})
    after = round(sum(sizing.mass_of(sizing.with_section(p, best.section)) for p in purlins), 1)
    found = {
        "lightest": section_record(best.section),
        "lightest_utilisation": best.utilisation,
        "lightest_mass_kg": after,
        "mass_saved_kg": round(mass - after, 1),
    }
    return group.model_copy(update=found)


def _fitting(sections: Sequence[Section], lines: Sequence[PurlinLine]) -> list[Section]:
    """Those of the lines' material; of steel that must nest in laps or sleeves, their shape too."""
    piece = lines[0].pieces[0]
    timber = isinstance(piece.material, Timber)
    nested = any(line.system in (System.LAPPED, System.SLEEVED) for line in lines)
    return [
        section
        for section in sections
        if is_timber(section) == timber and not (nested and section.shape != piece.section.shape)
    ]
