"""The top chord of a calc file."""

from pathlib import Path

from purlin_engine.checks.top_chord import Chord
from purlin_engine.errors import NotCheckable
from purlin_engine.options import Method
from purlin_engine.units import KN, M
from purlincheck.errors import InputError
from purlincheck.inputs.calc_file import CalcFile, ChordTable
from purlincheck.inputs.layers import Given, Notes
from purlincheck.prepare.chord_loads import purlin_loads
from purlincheck.prepare.materials import material_for
from purlincheck.prepare.sections import section_for
from purlincheck.results import Origin
from purlincheck.text import counted

_TABLES = {"format_version", "method", "section", "material", "defaults", "chord"}


def results_path(file: CalcFile, table: ChordTable) -> Path | None:
    """A relative path starts beside the calc file."""
    folder = file.source.path.parent if file.source.path else Path()
    return folder / table.reactions.results if table.reactions else None


def chord_for(file: CalcFile, table: ChordTable, given: Given, notes: Notes) -> Chord:
    if idle := sorted(file.model_fields_set - _TABLES):
        where = file.source.where((idle[0],))
        raise InputError(f"{where}: [{idle[0]}] plays no part in a top chord. Delete it.")
    if given.get("method", Method.ALLOWABLE_STRESS) is not Method.ALLOWABLE_STRESS:
        raise given.fault(
            "method", 'A top chord has one method, "allowable-stress". Name no other.'
        )
    section = section_for(None, given, notes)
    try:
        material = material_for(section, None, given, notes, in_model=False)
    except NotCheckable as error:
        raise given.fault("material", str(error)) from None
    if material is None or material.allowable is None:
        raise given.fault("material", "A top chord needs material.allowable_mpa. Add it.")
    for key, value in table.given().items():
        notes.record(f"chord.{key}", value, Origin.PROJECT_FILE)
    return Chord(
        length=table.length_m * M,
        section=section,
        material=material,
        compression=table.compression_kn * KN,
        loads=tuple((at * M, force * KN) for at, force in sorted(_loads(file, table, notes))),
        uniform=table.uniform_kn_m or 0.0,
        braced_length=table.braced_length_m and table.braced_length_m * M,
    )


def _loads(file: CalcFile, table: ChordTable, notes: Notes) -> list[tuple[float, float]]:
    for i, load in enumerate(table.load):
        if not 0 <= load.at_m <= table.length_m:
            raise InputError(
                f"{file.source.where(('chord', 'load', i, 'at_m'))}: at_m must lie between the "
                f"chord's nodes, from 0 to {table.length_m:g} m."
            )
    loads = [(load.at_m, load.force_kn) for load in table.load]
    path = results_path(file, table)
    if path is None or table.reactions is None:
        return loads
    where = file.source.where(("chord", "reactions"))
    try:
        purlins = purlin_loads(path, table.reactions, notes)
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{where}: {str(error).rstrip('.')}.") from None
    between = [(at, force) for at, force in purlins if 0 <= at <= table.length_m]
    if not between:
        places = ", ".join(f"{at:g}" for at in sorted({at for at, _ in purlins}))
        raise InputError(
            f"{where}: no purlin lies between the nodes; they are at {places} m. "
            "Check first_purlin_m."
        )
    if beyond := len(purlins) - len(between):
        notes.assumptions.append(f"Left out, as beyond the nodes: {counted(beyond, 'purlin')}.")
    notes.read("chord.purlin_loads_m_kn", tuple(sorted(between)))
    return loads + between
