"""A verdict for each line of a model, with all that equal lines have in common made once."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from purlin_engine.errors import NotCheckable
from purlin_engine.options import Options
from purlin_engine.results import Status
from purlin_ifc.read.records import Line
from purlincheck import records
from purlincheck.errors import InputError, internal_error
from purlincheck.inputs.layers import Notes
from purlincheck.models import line_identity, member_identity
from purlincheck.prepare.contradictions import find_contradictions, jobs_as_modelled, resting_on
from purlincheck.prepare.job import Job
from purlincheck.prepare.model_line import ModelLine, jobs_for
from purlincheck.prepare.precedence import Precedence
from purlincheck.results import LineRecord, MemberRecord, Verdict
from purlincheck.solver import Solution, Solver, refusal
from purlincheck.text import sentences


@dataclass(frozen=True, eq=False)
class CheckedLine:
    source: Line  # as read
    solution: Solution
    record: LineRecord
    jobs: tuple[Job, ...] = ()  # several where its members have different settings

    def member_records(self) -> Iterator[MemberRecord]:
        verdict = {name: getattr(self.record, name) for name in Verdict.model_fields}
        purlin = self.solution.purlin
        pieces = dict(zip(self.source.piece_members, purlin.pieces if purlin else (), strict=False))
        for member in self.source.members:
            fields = member_identity(member, self.source)
            if piece := pieces.get(member.step_id):
                fields["grade"] = piece.material.name if piece.material else member.grade
                fields["section"] = records.section_record(piece.section)
            yield MemberRecord(**fields, **verdict)


class _Prepared:
    """The jobs of a line, and of all that are equal to it."""

    def __init__(self, line: ModelLine) -> None:
        self.jobs = tuple(jobs_for(line))
        self.contradictions = find_contradictions(line, self.jobs[0].purlin)
        self.as_modelled = (
            jobs_as_modelled(line, self.contradictions) if self.contradictions else []
        )
        for job in self.jobs:
            job.notes.warnings += [each.text for each in self.contradictions]


class Verdicts:
    def __init__(self, precedence: Precedence, solver: Solver) -> None:
        self._precedence, self._solver = precedence, solver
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

    def _check(self, line: Line) -> CheckedLine:
        if line.problem or line.purlin is None:
            return self._refuse(line, line.problem or "It cannot be measured.")
        families = {member.step_id: member.family for member in line.members}
        likeness = ModelLine(
            line.purlin,
            line.sheeting_found,
            tuple(families.get(step_id) for step_id in line.piece_members),
            tuple(map(self._precedence.of, line.piece_members)),
            tuple(dict.fromkeys(self._precedence.of(member.step_id) for member in line.members)),
        )
        if (prepared := self._prepared.get(likeness)) is None:
            prepared = self._prepared[likeness] = _Prepared(likeness)
        job, solution = self._solver.worst(prepared.jobs, line.place)
        passes = solution.result.status is Status.PASS
        proviso = self._proviso(prepared, line) if passes and prepared.contradictions else None
        record = self._record(line, solution, job.notes, proviso)
        return CheckedLine(line, solution, record, prepared.jobs)

    def _proviso(self, prepared: _Prepared, line: Line) -> str | None:
        jobs = prepared.as_modelled
        modelled = self._solver.deciding(jobs, line.place)[1].result if jobs else None
        return resting_on(prepared.contradictions, modelled)

    def _refuse(self, line: Line, reason: str) -> CheckedLine:
        method = self._precedence.of(line.members[0].step_id).get("method", Options.method)
        solution = refusal(line.purlin, Options(method), reason)
        return CheckedLine(line, solution, self._record(line, solution, Notes()))

    def _record(
        self, line: Line, solution: Solution, notes: Notes, proviso: str | None = None
    ) -> LineRecord:
        if solution not in self._fields:
            measures = dict(records.geometry(solution.purlin))
            self._fields[solution] = records.calculation(solution) | measures
        fields = records.with_notes(self._fields[solution], solution.loading, notes)
        fields["assumptions"] = list(dict.fromkeys([*line.assumptions, *fields["assumptions"]]))
        fields["warnings"] = list(dict.fromkeys([*line.warnings, *fields["warnings"]]))
        fields["reason"] = sentences(proviso, fields["reason"])
        return LineRecord.model_construct(**line_identity(line), **fields)
