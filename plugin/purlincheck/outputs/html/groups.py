"""Equal lines under equal loads, which share one calculation."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from purlincheck.pipeline import CheckedLine, Run
from purlincheck.results import LineRecord, MemberRecord, severity


@dataclass(frozen=True, eq=False)
class Group:
    id: str  # "C1", "C2", ... the worst first
    lines: list[CheckedLine]
    members: list[MemberRecord]

    @property
    def record(self) -> LineRecord:
        """The first line's, whose verdict and figures are those of all."""
        return self.lines[0].record

    @property
    def line_ids(self) -> list[str]:
        return [line.record.id for line in self.lines]

    @property
    def names(self) -> list[str]:
        return [member.name for member in self.members]

    @property
    def sections(self) -> list[str]:
        return [member.section.name for member in self.members]

    @property
    def grades(self) -> list[str]:
        return [member.grade or "unknown" for member in self.members]


def groups_of(run: Run) -> list[Group]:
    members = {member.step_id: member for member in run.result.members}
    alike: dict[Hashable, list[CheckedLine]] = defaultdict(list)
    for line in run.lines:
        alike[_likeness(line)].append(line)
    ordered = sorted(alike.values(), key=lambda lines: severity(lines[0].record))
    return [
        Group(f"C{number}", lines, [members[i] for line in lines for i in line.record.members])
        for number, lines in enumerate(ordered, 1)
    ]


def _likeness(line: CheckedLine) -> Hashable:
    """Solved lines share their solution. Refused ones are alike by their measures and reason."""
    solution = line.solution
    return (
        (solution, line.record.reason) if solution.loading else (solution.purlin, solution.result)
    )
