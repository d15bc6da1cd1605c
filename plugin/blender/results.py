# SPDX-License-Identifier: GPL-3.0-or-later
"""The last check, as `scene.purlincheck_results`. It is saved and undone with the scene."""

import json
import time
import uuid
from typing import TYPE_CHECKING

import bpy
from bpy.props import CollectionProperty, IntProperty, StringProperty

from purlincheck.errors import InputError
from purlincheck.outputs.colours import band
from purlincheck.text import names_text, utilisation_text

from . import viewport

if TYPE_CHECKING:
    from purlincheck.pipeline import Run

# The exports need the whole run, which no scene can hold. At most one is kept, under its token.
_runs: dict[str, "Run"] = {}


class Row(bpy.types.PropertyGroup):
    """One line. Its `name` is what the list shows and filters by."""

    line: StringProperty()
    status: StringProperty()
    utilisation: StringProperty()
    colour: StringProperty()
    details: StringProperty()  # JSON: sentences by heading


def _go_to_row(results: "Results", context: bpy.types.Context) -> None:
    if 0 <= results.index < len(results.rows) and context.mode == "OBJECT":
        line = results.rows[results.index].line
        objects = [obj for obj in context.scene.objects if viewport.line_id(obj) == line]
        viewport.select(context, objects)
        viewport.frame(context, objects)


class Results(bpy.types.PropertyGroup):
    rows: CollectionProperty(type=Row)
    index: IntProperty(name="Line", description="Select and frame it", update=_go_to_row)
    summary: StringProperty()
    checked: StringProperty()  # which model, and when
    warnings: StringProperty(default="[]")  # JSON
    token: StringProperty()

    def active_row(self, context: bpy.types.Context) -> Row | None:
        """That of the active purlin, or else the one that is marked in the list."""
        obj = context.view_layer.objects.active
        line = viewport.line_id(obj) if obj and obj.select_get() else None
        marked = self.rows[self.index] if 0 <= self.index < len(self.rows) else None
        return next((row for row in self.rows if row.line == line), marked) if line else marked


def show(context: bpy.types.Context, run: "Run", warnings: list[str]) -> None:
    from purlincheck.outputs.wording import paragraphs
    from purlincheck.results import severity

    results, counts = context.scene.purlincheck_results, run.result.summary
    names = {member.step_id: member.name for member in run.result.members}
    results.rows.clear()
    results.index = 0  # while there are no rows, so that the selection and the view stay
    for line in sorted(run.result.lines, key=severity):
        row = results.rows.add()
        row.name = f"{line.id} {names_text((names[i] for i in line.members), most=1)}"
        row.line, row.status = line.id, line.status.value
        row.utilisation = utilisation_text(line.utilisation)
        row.colour = band(line.status, line.utilisation).colour
        row.details = json.dumps(paragraphs(line))
    results.summary = (
        f"{counts.failed} fail, {counts.not_checked} not checked, {counts.passed} pass"
        if run.lines
        else "No purlin was found"
    )
    results.checked = f"{run.name}, checked {time.strftime('%Y-%m-%d %H:%M')}"
    results.warnings = json.dumps(warnings)
    results.token = uuid.uuid4().hex
    forget_run()
    _runs[results.token] = run


def shown_run(context: bpy.types.Context) -> "Run":
    run = _runs.get(context.scene.purlincheck_results.token)
    if run is None:
        raise InputError("Only the latest check can be exported. Press Check purlins first.")
    return run


def forget_run() -> None:
    _runs.clear()
