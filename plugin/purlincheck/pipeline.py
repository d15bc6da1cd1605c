"""From an open model to a verdict for every purlin. The command line and Blender both call it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from purlin_engine.line import PurlinLine
from purlin_engine.loads.cases import Loading
from purlin_engine.options import Options
from purlin_engine.results import LineResult
from purlin_ifc.read.records import Line, Reading
from purlincheck.results import CheckResult, LineRecord

if TYPE_CHECKING:
    import ifcopenshell


@dataclass(frozen=True, eq=False)
class Solution:
    """The engine's side of a verdict. Equal lines under equal loads share one."""

    purlin: PurlinLine | None  # as checked; None where it cannot be measured
    loading: Loading | None
    options: Options
    result: LineResult
    compared: tuple[LineResult, ...] = ()


@dataclass(frozen=True, eq=False)
class CheckedLine:
    source: Line  # as read
    solution: Solution
    record: LineRecord


@dataclass(frozen=True, eq=False)
class Run:
    """One checked model: all that a writer draws from."""

    name: str  # of the model's file
    file: ifcopenshell.file
    reading: Reading
    lines: tuple[CheckedLine, ...]  # in the order of reading.lines and result.lines
    result: CheckResult
    bcf_version: Literal["2.1", "3.0"] = "2.1"
