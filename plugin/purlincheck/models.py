"""Open and read a model, and describe what was read."""

import io
import os
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, TypeAlias

import ifcopenshell

from purlin_ifc.errors import ModelError
from purlin_ifc.read.model import read_model
from purlin_ifc.read.open import OpenModel, open_model
from purlin_ifc.read.records import Line, Member, Reading
from purlincheck.errors import InputError
from purlincheck.prepare.sheeting import sheeting_keys
from purlincheck.records import geometry, metres, section_record
from purlincheck.results import DoubtfulRecord, ListedLine, ListedMember, ListResult, ModelRecord

ModelLike: TypeAlias = str | os.PathLike[str] | ifcopenshell.file | OpenModel | IO[Any]


def path_of(source: ModelLike) -> Path | None:
    """Of a file that Python's `open` returned, too."""
    name = getattr(source, "name", None) if isinstance(source, io.IOBase) else source
    return Path(name) if isinstance(name, str | os.PathLike) else None


def opened(source: ModelLike) -> OpenModel:
    if isinstance(source, OpenModel):
        return source
    if isinstance(source, ifcopenshell.file):
        return OpenModel(source)
    if (path := path_of(source)) is None:
        raise InputError(f"Give the model as a path or an ifcopenshell.file, not {type(source)}.")
    try:
        return open_model(path)
    except ModelError as error:
        raise InputError(str(error)) from None


def read(model: OpenModel, select: str | None) -> Reading:
    try:
        reading = read_model(model.file, select)
    except ModelError as error:
        raise InputError(str(error)) from None
    if select is None or reading.lines:
        return reading
    warning = f"The query {select!r} selects no element. Correct it, or leave --select out."
    return replace(reading, warnings=(warning, *reading.warnings))


def list_model(source: ModelLike, select: str | None = None) -> ListResult:
    """What is read from a model. It needs no loads, and no project file plays a part."""
    model = opened(source)
    reading = read(model, select)
    return ListResult(
        model=model_record(model.file),
        members=[
            ListedMember(**member_identity(member, line))
            for line in reading.lines
            for member in line.members
        ],
        lines=[_listed(line) for line in reading.lines],
        doubtful=doubtful_records(reading),
        warnings=[*model.warnings, *reading.warnings],
    )


def model_record(file: ifcopenshell.file) -> ModelRecord:
    try:
        name = next((project.Name for project in file.by_type("IfcProject")), None)
        exported = file.header.file_name.time_stamp
    except (RuntimeError, IndexError):  # too few attributes: neither is worth a refusal
        name = exported = None
    return ModelRecord(
        project=name if isinstance(name, str) else None,
        ifc_schema=file.schema,
        exported=exported if isinstance(exported, str) else None,
    )


def doubtful_records(reading: Reading) -> list[DoubtfulRecord]:
    return [
        DoubtfulRecord(step_ids=list(d.step_ids), name=d.name, why=d.why, query=d.query)
        for d in reading.doubtful
    ]


def member_identity(member: Member, line: Line) -> dict[str, Any]:
    """The fields of results.MemberIdentity."""
    return {
        "step_id": member.step_id,
        "guid": member.guid,
        "name": member.name,
        "line": line.id,
        "grade": member.grade,
        "section": section_record(member.section),
        "why": member.why,
    }


def line_identity(line: Line) -> dict[str, Any]:
    """The fields of results.LineIdentity."""
    return {
        "id": line.id,
        "key": line.key,
        "members": [int(member.step_id) for member in line.members],
        "support_ids": [int(step_id) for step_id in line.support_ids],
        "origin_m": line.origin and tuple(metres(float(x)) for x in line.origin),
        "axis": line.axis and tuple(round(float(x), 9) + 0.0 for x in line.axis),
    }


def _listed(line: Line) -> ListedLine:
    return ListedLine(
        **line_identity(line),
        **dict(geometry(line.purlin)),
        sheeting=sheeting_keys(line.purlin.sheeting)
        if line.purlin and line.sheeting_found
        else None,
        reason=line.problem,
        assumptions=list(line.assumptions),
        warnings=list(line.warnings),
    )
