"""`purlincheck list`."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

from purlincheck.cli.check_view import show_doubtful
from purlincheck.cli.exit_codes import PASSED
from purlincheck.cli.explain_view import show_explanations
from purlincheck.cli.screen import Screen, by_text, print_json
from purlincheck.outputs.placing import write_whole
from purlincheck.reading.listing import run_list
from purlincheck.results import NO_PURLINS, ListedLine, ListedMember, ListResult, RoofRecord
from purlincheck.text import counted, names_text
from purlincheck.units.display import column, heading, label, showing, spans


def run(arguments: Namespace) -> int:
    listing = run_list(
        arguments.model,
        arguments.select,
        project=arguments.project,
        with_models=arguments.with_models,
        explain=arguments.explain,
        units=arguments.units,
    )
    result = listing.result
    if arguments.html:
        from purlincheck.outputs.html import write_listing

        write_whole({arguments.html: partial(write_listing, listing)}, listing.inputs)
    screen = Screen(verbose=arguments.verbose)
    with showing(listing.display):
        if arguments.json:
            print_json(result)
        elif arguments.explain is not None:
            show_explanations(screen, result)
        else:
            _show(screen, str(arguments.model), result)
    if arguments.html and not arguments.json:
        screen.say(f"Wrote {arguments.html}")
    return PASSED


def _show(screen: Screen, name: str, result: ListResult) -> None:
    lines, count = result.lines, len(result.lines)
    members = {member.step_id: member for member in result.members}
    screen.say((name, "bold"), f": {counted(len(members), 'purlin')} in {counted(count, 'line')}")
    if lines:
        measures = (heading("Spans", "m"), "Pitch", heading("Width", "m"))
        header = ("Line", "System", *measures, "Section", "Grade", "Sheeting", "Name")
        screen.table(header, [_row(line, [members[i] for i in line.members]) for line in lines])
    else:
        screen.say(NO_PURLINS)
    screen.notes(
        "Roofs, along the slope", [_balance(roof) for roof in result.roofs if roof.area_m2]
    )
    screen.notes("Taken as purlins because", by_text(_whys(result.members), count))
    reasons = ((line.id, line.reason) for line in lines if line.reason)
    screen.notes("Cannot be checked", by_text(reasons, count))
    warnings = by_text(((line.id, text) for line in lines for text in line.warnings), count)
    screen.notes("Warnings", [*result.warnings, *warnings])
    assumptions = ((line.id, text) for line in lines for text in line.assumptions)
    screen.notes("Assumptions", by_text(assumptions, count))
    show_doubtful(screen, result.doubtful)


def _balance(roof: RoofRecord) -> str:
    shares = (
        (roof.on_purlins_m2, "on purlins"),
        (roof.on_others_m2, "on walls and other bearers"),
        (roof.unassigned_m2, "on nothing"),
    )
    listed = ", ".join(
        f"{column(area, 'm²', 1)} {where}" for area, where in shares if round(area, 1)
    )
    return f"{roof.id}: {column(roof.area_m2, 'm²', 1)} {label('m²')}, of which {listed}"


def _whys(members: Sequence[ListedMember]) -> Iterable[tuple[str, str]]:
    """Each line with its evidence. Of texts that differ only in the member's name, one serves."""
    alike = defaultdict(list)
    for member in members:
        alike[member.why.replace(f'"{member.name}"', "")].append(member)
    for own in alike.values():
        why = own[0].why + (" or the like" if any(m.why != own[0].why for m in own) else "")
        yield from ((line, why) for line in dict.fromkeys(member.line for member in own))


def _row(line: ListedLine, members: Sequence[ListedMember]) -> list[str]:
    return [
        line.id,
        line.system or "-",
        spans(line.spans_m) or "-",
        "-" if line.pitch_deg is None else f"{line.pitch_deg:.1f}°",
        "-" if line.tributary_width_m is None else column(line.tributary_width_m, "m"),
        names_text(member.section.name for member in members),
        names_text(member.grade or "unknown" for member in members),
        str(line.sheeting["kind"]) if line.sheeting else "-",
        names_text(member.name for member in members),
    ]
