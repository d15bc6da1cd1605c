"""A verdict for each line of a model, with all that equal lines have in common made once."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

from purlin_engine.errors import NotCheckable
from purlin_engine.line import PurlinLine
from purlin_engine.loads.roof import Place
from purlin_engine.options import Options
from purlin_engine.results import Status
from purlin_engine.units import Mm
from purlin_ifc.read.records import Line
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.layers import Layer, Notes
from purlincheck.outputs.wording import drivers_text
from purlincheck.prepare.continuity import continuity_notes
from purlincheck.prepare.contradictions import find_contradictions, jobs_as_modelled, resting_on
from purlincheck.prepare.job import Job
from purlincheck.prepare.model_line import ModelLine, jobs_for
from purlincheck.prepare.precedence import Precedence
from purlincheck.questions.drivers import find_drivers
from purlincheck.questions.inquiry import Outcome, inquire
from purlincheck.questions.variations import Trial, Variations
from purlincheck.reading.describe import line_identity, member_identity
from purlincheck.results import (
    IMPLAUSIBLE,
    DriverRecord,
    LineRecord,
    MemberRecord,
    Verdict,
    from_engine,
)
from purlincheck.solving.once import Memory, Solution, Solver, refusal
from purlincheck.text import sentences, utilisation_text
from purlincheck.workers import shared_out

UNTOLD_STRUT = (
    "Bracing ends at this purlin, which may make it a strut, but no axial force is given and none "
    "is checked. Give line.axial_kn in an override, or 0 if it takes none."
)
NO_PLACE = (
    "The outline of its roof cannot be worked out, so drifts and wind zones are unknown. Give its "
    "snow and wind in [loads] instead of [site]."
)
UNCARRIED = (
    "Nothing in the model carries some of the roof beside it. It passes at {} if a wall or a beam "
    "does, but not if that roof hangs from it. Model that bearer, or give line.tributary_width_m."
)
OPEN_OR_COVERED = (
    "The model does not show whether a gap in its roof is open or closed, and the verdict turns on "
    "that. As the roof was read, its utilisation is {}. Model the rooflight or the gutter. If the "
    "gap is open, give line.tributary_width_m, and the snow and wind in [loads]."
)
_MISREAD = "So high a utilisation is more often a misreading than a design."

_Placed: TypeAlias = tuple[tuple[Job, Place | None], ...]  # the jobs of a line, each at its place


@dataclass(frozen=True, eq=False)
class CheckedLine:
    source: Line  # as read
    solution: Solution
    record: LineRecord
    jobs: tuple[Job, ...] = ()  # several where its members have different settings
    decided_on: Sequence[Job] = ()  # the same, with the covering that is assumed if one is
    at_most: tuple[Job, ...] = ()  # `jobs` with the roof that nothing carries, if there is some
    alternatives: tuple[tuple[Job, Place | None], ...] = ()  # of `source.alternatives`

    def member_records(self) -> Iterator[MemberRecord]:
        verdict = {name: getattr(self.record, name) for name in Verdict.model_fields}
        purlin = self.solution.purlin
        pieces = dict(zip(self.source.piece_members, purlin.pieces if purlin else (), strict=False))
        for member in self.source.members:
            fields = member_identity(member, self.source)
            if piece := pieces.get(member.step_id):
                fields["grade"] = piece.material.name if piece.material else member.grade
                fields["section"] = from_engine.section_record(piece.section)
            yield MemberRecord(**fields, **verdict)


class _Prepared:
    """The jobs of a line, and of all that are equal to it."""

    def __init__(self, line: ModelLine) -> None:
        self.jobs = tuple(jobs_for(line))
        self.variations = Variations(self.jobs, partial(_jobs_under, line))
        self.contradictions = find_contradictions(line, self.jobs[0].purlin)
        self.as_modelled = (
            jobs_as_modelled(line, self.contradictions) if self.contradictions else []
        )


def _jobs_under(line: ModelLine, layer: Layer) -> list[Job]:
    under = {given: given.under(layer) for given in {*line.of_pieces, *line.of_members}}
    of_pieces, of_members = (
        tuple(map(under.__getitem__, g)) for g in (line.of_pieces, line.of_members)
    )
    return jobs_for(replace(line, of_pieces=of_pieces, of_members=of_members))


@dataclass(frozen=True)
class _Decision:
    """What lines share that are prepared together and have equal loads."""

    outcome: Outcome
    notes: Notes
    proviso: str | None
    drivers: list[DriverRecord] | None  # None where the utilisation is plausible


class Verdicts:
    def __init__(self, precedence: Precedence, solver: Solver, median_width: Mm) -> None:
        self._precedence, self._solver, self._median_width = precedence, solver, median_width
        self._decisions: dict[Hashable, _Decision] = {}
        self._prepared: dict[ModelLine, _Prepared] = {}
        self._fields: dict[Solution, dict[str, Any]] = {}

    def check(self, line: Line) -> CheckedLine:
        """Only an InputError escapes: any other trouble makes this one line not checked."""
        try:
            return self._check(line)
        except NotCheckable as error:
            return self._refuse(line, str(error))
        except InputError:
            raise
        except Exception as error:
            return self._refuse(line, internal_error(error, "the check of this line"))

    def work_ahead(
        self, lines: Sequence[Line], jobs: int, progress: Callable[[int, int], None] | None
    ) -> None:
        """Announce the lines, and let several processes fill the solver's memory.

        `check` then only looks results up. Nothing else is kept, so the verdicts cannot depend on
        who worked on which line.
        """
        placed = self._placed(lines)
        for pairs in placed:
            for job, place in pairs:
                self._solver.expect(job, place)
        if jobs < 2 or len(groups := self._distinct(placed, jobs)) < 2:
            return
        solver = self._solver.apprentice()
        rehearsal = Verdicts(self._precedence, solver, self._median_width)
        rehearsal._prepared = self._prepared

        def rehearse(group: list[Line]) -> Memory:
            with suppress(InputError):  # `check` raises it, in the order of the lines
                return solver.memory.after(lambda: [rehearsal.check(line) for line in group])
            return Memory()

        def report(done: int) -> None:
            if progress:
                progress(done * len(lines) // len(groups), len(lines))

        for learnt in shared_out(rehearse, groups, jobs, report):
            solver.memory.add(learnt)

    def _placed(self, lines: Sequence[Line]) -> dict[_Placed, Line]:
        placed: dict[_Placed, Line] = {}
        for line in lines:
            if line.problem or line.purlin is None:
                continue
            with suppress(Exception):  # `check` meets it again, and says what it is
                own = self._prepare(line, line.purlin).jobs
                placed.setdefault(tuple((job, job.heeded(line.place)) for job in own), line)
        return placed

    def _distinct(self, placed: dict[_Placed, Line], jobs: int) -> list[list[Line]]:
        """The first of all lines that set the engine the same tasks, with peers together.

        The widest come first, as they may need remedies.
        """
        tasks = self._solver.tasks([pair for pairs in placed for pair in pairs], jobs)
        first: dict[Hashable, _Placed] = {}
        for pairs in placed:
            first.setdefault(tuple(map(tasks.get, pairs)), pairs)
        groups: dict[Hashable, list[Line]] = defaultdict(list)
        for pairs in sorted(first.values(), key=lambda pairs: -pairs[0][0].purlin.tributary_width):
            groups[self._solver.peers(*pairs[0]) or pairs].append(placed[pairs])
        return list(groups.values())

    def _check(self, line: Line) -> CheckedLine:
        if line.problem or line.purlin is None:
            return self._refuse(line, line.problem or "It cannot be measured.")
        prepared, decision = self._decided(line, line.purlin)
        outcome = decision.outcome
        purlin = prepared.jobs[0].purlin  # with the sag rods that only the settings give
        if line.at_most and (result := outcome.solution.result).status is Status.PASS:
            at_most = self._decided(line, line.at_most)[1].outcome.solution.result
            if at_most.status is not Status.PASS:
                reason = UNCARRIED.format(utilisation_text(result.utilisation))
                return self._refuse(line, reason, purlin)
        if self._turns_on_gaps(line, (result := outcome.solution.result).status):
            reason = OPEN_OR_COVERED.format(utilisation_text(result.utilisation))
            return self._refuse(line, reason, purlin)
        unplaced = line.place is None and any(job.has_site_loads for job in prepared.jobs)
        if unplaced and outcome.solution.result.status is Status.PASS:
            return self._refuse(line, NO_PLACE, purlin)
        if line.understated and (result := outcome.solution.result).status is Status.FAIL:
            as_read = f"As it was read, it fails at {utilisation_text(result.utilisation)}."
            return self._refuse(line, f"{as_read} {line.understated}", purlin)
        fields = self._described(line, outcome.solution, decision.notes)
        for key, text in continuity_notes(line, outcome.solution.result, decision.notes):
            fields[key] = [*fields[key], text]
        if line.braced_at and all(job.purlin.axial is None for job in prepared.jobs):
            fields["warnings"] = [*fields["warnings"], UNTOLD_STRUT]
        drivers = None
        if decision.drivers is not None:
            drivers = f"{_MISREAD} {drivers_text(decision.drivers)}"
        fields["reason"] = sentences(decision.proviso, fields["reason"], outcome.remark, drivers)
        record = LineRecord.model_construct(
            **fields,
            needs=outcome.needs,
            drivers=decision.drivers or [],
            assumed_covering=outcome.assumed,
        )
        widest = self._prepare(line, line.at_most).jobs if line.at_most else ()
        others = tuple(
            (job, other.place)
            for other in line.alternatives
            if (bound := other.at_most or other.purlin) and bound.tributary_width
            for job in self._prepare(other, bound).jobs
        )
        return CheckedLine(
            line, outcome.solution, record, prepared.jobs, outcome.trial.jobs, widest, others
        )

    def _turns_on_gaps(self, line: Line, status: Status) -> bool:
        """Whether a pass or a failure is lost where the doubtful gaps of its roof are otherwise."""
        for other in line.alternatives if status is not Status.NOT_CHECKED else ():
            bound = (status is Status.PASS and other.at_most) or other.purlin
            if not bound or self._decided(other, bound)[1].outcome.solution.result.status != status:
                return True
        return False

    def _prepare(self, line: Line, purlin: PurlinLine) -> _Prepared:
        families = {member.step_id: member.family for member in line.members}
        likeness = ModelLine(
            purlin,
            line.sheeting_found,
            tuple(families.get(step_id) for step_id in line.piece_members),
            tuple(map(self._precedence.of, line.piece_members)),
            tuple(dict.fromkeys(self._precedence.of(member.step_id) for member in line.members)),
        )
        if (prepared := self._prepared.get(likeness)) is None:
            prepared = self._prepared[likeness] = _Prepared(likeness)
        return prepared

    def _decided(self, line: Line, purlin: PurlinLine) -> tuple[_Prepared, _Decision]:
        prepared = self._prepare(line, purlin)
        like = (prepared, *(self._solver.deciding([job], line.place)[1] for job in prepared.jobs))
        if (decision := self._decisions.get(like)) is None:
            decision = self._decisions[like] = self._decide(prepared, line)
        return prepared, decision

    def _decide(self, prepared: _Prepared, line: Line) -> _Decision:
        outcome = inquire(Trial(prepared.variations, self._solver, line.place, {}), in_model=True)
        result, notes = outcome.solution.result, outcome.trial.job.notes.copy()
        notes.warnings += [each.text for each in prepared.contradictions]
        if outcome.assumed:
            notes.assumptions.append(f"The calculation assumes {outcome.assumed}.")
        passes = result.status is Status.PASS
        proviso = self._proviso(prepared, line) if passes and prepared.contradictions else None
        judged = outcome.at_best or outcome.trial
        implausible = (judged.result.utilisation or 0.0) > IMPLAUSIBLE
        drivers = find_drivers(judged, self._median_width) if implausible else None
        return _Decision(outcome, notes, proviso, drivers)

    def _proviso(self, prepared: _Prepared, line: Line) -> str | None:
        jobs = prepared.as_modelled
        modelled = self._solver.deciding(jobs, line.place)[1].result if jobs else None
        return resting_on(prepared.contradictions, modelled)

    def _refuse(self, line: Line, reason: str, purlin: PurlinLine | None = None) -> CheckedLine:
        method = self._precedence.of(line.members[0].step_id).get("method", Options.method)
        solution = refusal(purlin or line.purlin, Options(method), reason)
        record = LineRecord.model_construct(**self._described(line, solution, Notes()))
        return CheckedLine(line, solution, record)

    def _described(self, line: Line, solution: Solution, notes: Notes) -> dict[str, Any]:
        if solution not in self._fields:
            measures = dict(from_engine.geometry(solution.purlin))
            self._fields[solution] = from_engine.calculation(solution) | measures
        fields = from_engine.with_notes(self._fields[solution], solution.loading, notes)
        fields["assumptions"] = list(dict.fromkeys([*line.assumptions, *fields["assumptions"]]))
        fields["warnings"] = list(dict.fromkeys([*line.warnings, *fields["warnings"]]))
        return line_identity(line) | fields
