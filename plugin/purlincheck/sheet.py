"""The calculation of one line that was typed in, without IFC."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from purlin_engine.options import Method
from purlincheck import records
from purlincheck.inputs.calc_file import CalcFile
from purlincheck.inputs.layers import Layer, command_line
from purlincheck.prepare.calc_line import calc_job
from purlincheck.results import CalcResult, Origin
from purlincheck.solver import Solution, Solver

CalcLike: TypeAlias = CalcFile | Mapping[str, Any] | str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Sheet:
    """One calculation: all that its writer draws from."""

    name: str  # of the calc file
    solution: Solution
    record: CalcResult
    inputs: tuple[Path, ...] = ()  # the files that were read, which no output may replace


def run_calc(
    source: CalcLike,
    *,
    method: Method | str | None = None,
    compare: bool = False,
    remedies: bool = True,
) -> Sheet:
    """Check the line of a calc file or mapping. Raises InputError."""
    file = CalcFile.load(source)
    job = calc_job(file, [Layer(file, Origin.PROJECT_FILE, file.source), *command_line(method)])
    job.notes.warnings += file.source.doubts()
    solution = Solver(compared=compare, remedies=remedies).solve(job)
    fields = records.calculation(job.purlin, solution.result, solution.compared, solution.remedies)
    piece = job.purlin.pieces[0]
    record = CalcResult(
        **records.with_notes(fields, solution.loading, job.notes),
        **dict(records.geometry(job.purlin)),
        section=records.section_record(piece.section),
        grade=piece.material.name if piece.material else None,
    )
    path = file.source.path
    return Sheet(path.name if path else "calc", solution, record, (path,) if path else ())
