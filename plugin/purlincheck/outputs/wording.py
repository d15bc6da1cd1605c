"""A line's verdict in sentences, for BCF topics, property sets and Blender's panel."""

from purlincheck.results import CheckRecord, LineRecord, RemedyRecord
from purlincheck.text import printable, spans_text, utilisation_text


def governing_check(line: LineRecord) -> CheckRecord | None:
    named = (check for check in line.checks if check.name == line.governing)
    return max(named, key=lambda check: check.utilisation, default=None)


def remedy_text(remedy: RemedyRecord) -> str:
    return f"{remedy.text.rstrip('.')} (utilisation {utilisation_text(remedy.utilisation)})"


def verdict_text(line: LineRecord) -> str:
    """Such as "fail, 1.24 (bending)"."""
    status = line.status.value.replace("_", " ")
    if line.utilisation is None:
        return status
    return f"{status}, {utilisation_text(line.utilisation)} ({line.governing})"


def paragraphs(line: LineRecord) -> dict[str, list[str]]:
    """Printable sentences under their headings. A heading with nothing to say is left out."""
    found = {
        "Governing check": _governing(line),
        "Reason": [line.reason] if line.reason else [],
        "Remedies": [remedy_text(remedy) for remedy in line.remedies],
        "Line": _measures(line),
        "Warnings": line.warnings,
        "Assumptions": line.assumptions,
        "Checks not made": line.unchecked,
    }
    return {head: [printable(item) for item in items] for head, items in found.items() if items}


def _governing(line: LineRecord) -> list[str]:
    check = governing_check(line)
    if check is None:
        return []
    return [
        f"{check.name}: {utilisation_text(check.utilisation)} by method {line.method.value}",
        f"{check.clause}: {check.formula}",
        f"{check.combination}, at {check.position_m:.2f} m from the start of the line",
    ]


def _measures(line: LineRecord) -> list[str]:
    if line.system is None:
        return []
    facts = [line.system.value]
    if line.spans_m:
        facts.append(f"spans {spans_text(line.spans_m)} m")
    if line.pitch_deg is not None:
        facts.append(f"pitch {line.pitch_deg:.1f}°")
    if line.tributary_width_m is not None:
        facts.append(f"tributary width {line.tributary_width_m:.2f} m")
    return [", ".join(facts)]
