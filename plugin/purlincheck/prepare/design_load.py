"""The loading of a calc file's [design_load]."""

from dataclasses import replace

from purlin_engine.line import PurlinLine
from purlin_engine.loads import spread
from purlin_engine.loads.build import design_loading
from purlin_engine.loads.cases import Loading
from purlin_engine.units import KN, M
from purlincheck.errors import InputError
from purlincheck.inputs.calc_file import CalcFile
from purlincheck.prepare.actions import position


def design_load_for(file: CalcFile, line: PurlinLine) -> Loading:
    """The uniform load, with the partial and point loads added to its one case."""
    table = file.design_load
    loading = design_loading(line, table.normal_kn_m or 0.0, table.vertical_kn_m or 0.0)
    if not table.partial and not table.point:
        return loading
    normal, vertical = spread.main_normal(line), spread.vertical(line)
    partial, points = [], []
    for i, load in enumerate(table.partial):
        start = 0.0 if load.from_m is None else position(line, load.from_m)
        end = line.length if load.to_m is None else position(line, load.to_m)
        _require(0 <= start < end <= line.length, file, "partial", i, line)
        for direction, q in ((normal, load.normal_kn_m), (vertical, load.vertical_kn_m)):
            if q:
                partial.append(spread.acting(direction, start, end, q[0], q[-1]))
    for i, force in enumerate(table.point):
        x = position(line, force.at_m)
        _require(0 <= x <= line.length, file, "point", i, line)
        for direction, p in ((normal, force.normal_kn), (vertical, force.vertical_kn)):
            if p:
                points.append(spread.point(direction, x, p * KN))
    (case,) = loading.cases
    case = replace(
        case,
        line_loads=spread.superpose([*case.line_loads, *partial]),
        point_loads=(*case.point_loads, *points),
    )
    return replace(loading, cases=(case,))


def _require(on_line: bool, file: CalcFile, key: str, index: int, line: PurlinLine) -> None:
    if not on_line:
        first, last = (x / M - line.supports[0].x / M for x in (0.0, line.length))
        raise InputError(
            f"{file.source.where(('design_load', key, index))}: this load must lie on the line, "
            f"which runs from {first:g} to {last:g} m, measured from the first support."
        )
