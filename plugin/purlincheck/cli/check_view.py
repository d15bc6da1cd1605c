"""What `check` shows of one model: the worst lines first."""

from collections.abc import Iterable, Sequence

from purlin_engine.options import Method
from purlincheck.cli.screen import Cell, Screen, by_text, status_cell
from purlincheck.outputs.wording import remedy_text
from purlincheck.results import (
    Change,
    CheckResult,
    DoubtfulRecord,
    LineRecord,
    MemberRecord,
    Verdict,
    severity,
)
from purlincheck.text import counted, names_text, spans_text, utilisation_text


def show(screen: Screen, name: str, result: CheckResult) -> None:
    lines = sorted(result.lines, key=severity)
    members = {member.step_id: member for member in result.members}
    screen.say(
        (name, "bold"), f": {counted(len(members), 'purlin')} in {counted(len(lines), 'line')}"
    )
    if lines:
        header = ("Line", "Status", "Util.", "Governing", "Method", "Section", "Spans, m", "Name")
        screen.table(header, [_row(line, [members[i] for i in line.members]) for line in lines])
    if any(line.comparison for line in lines):
        _comparison(screen, lines)

    def notes(heading: str, texts: Iterable[tuple[str, str]], first: Iterable[str] = ()) -> None:
        screen.notes(heading, [*first, *by_text(texts, len(lines))])

    notes("Reasons", ((line.id, line.reason) for line in lines if line.reason))
    notes("Remedies", ((line.id, remedy_text(r)) for line in lines for r in line.remedies))
    notes("Warnings", ((line.id, w) for line in lines for w in line.warnings), result.warnings)
    notes("Assumptions", ((line.id, text) for line in lines for text in line.assumptions))
    notes("Advice", ((line.id, text) for line in lines for text in line.advice))
    screen.unchecked(text for line in lines for text in line.unchecked)
    show_doubtful(screen, result.doubtful)
    if result.changes is not None:
        _changes(screen, result.changes)
    screen.say()
    screen.say(status_cell(result.status), f": {summary_text(result)}")


def summary_text(result: CheckResult) -> str:
    counts = result.summary
    return f"{counts.passed} pass, {counts.failed} fail, {counts.not_checked} not checked"


def show_doubtful(screen: Screen, doubtful: Iterable[DoubtfulRecord]) -> None:
    screen.notes(
        "Left out, but perhaps purlins",
        (
            f"{len(d.step_ids)} x {d.name or 'unnamed'}: {d.why.rstrip('.')}. --select '{d.query}'"
            for d in doubtful
        ),
    )


def _row(line: LineRecord, members: Sequence[MemberRecord]) -> list[Cell]:
    return [
        line.id,
        status_cell(line.status),
        utilisation_text(line.utilisation),
        line.governing or "-",
        line.method,
        names_text(member.section.name for member in members),
        spans_text(line.spans_m) or "-",
        names_text(member.name for member in members),
    ]


def _comparison(screen: Screen, lines: Sequence[LineRecord]) -> None:
    methods = [m for m in Method if any(c.method is m for line in lines for c in line.comparison)]
    rows = []
    for line in lines:
        verdicts: dict[Method, Verdict] = {other.method: other for other in line.comparison}
        rows.append([line.id, *(_compared(verdicts.get(method)) for method in methods)])
    screen.table(("Line", *methods), rows)


def _compared(verdict: Verdict | None) -> str:
    if verdict is None or verdict.utilisation is None:
        return "-"
    return f"{utilisation_text(verdict.utilisation)} {verdict.governing}"


def _changes(screen: Screen, changes: Sequence[Change]) -> None:
    screen.say()
    screen.say(("Since the baseline", "bold"), f": {counted(len(changes), 'change')}")
    rows = [
        [
            change.kind,
            change.line or f"was {change.old_line}",
            _state(change.old_status, change.old_utilisation),
            _state(change.status, change.utilisation),
            change.name,
        ]
        for change in changes
    ]
    if rows:
        screen.table(("Change", "Line", "Before", "Now", "Name"), rows)


def _state(status: str | None, utilisation: float | None) -> str:
    amount = "" if utilisation is None else f" {utilisation_text(utilisation)}"
    return status.replace("_", " ") + amount if status else "-"
