"""Our beam against OpenSeesPy's warping beam, on a bowed I beam under a uniform load.

Each program gets the coarsest mesh that brings its twist within the tolerance of its own fine
mesh, and OpenSees the fewest load steps that converge. The times include building the model.
"""

import math
import os
import statistics
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import openseespy.opensees as ops

from purlin_engine.beam import imperfections
from purlin_engine.beam.bar import Bar
from purlin_engine.beam.loads import on_mesh
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.model import Beam, Restraint
from purlin_engine.beam.solvers import second_order
from purlin_engine.line import Piece, PurlinLine, Support
from purlin_engine.loads.cases import Action, LineLoad, LoadCase
from purlin_engine.sections.gross import gross_properties
from purlin_engine.sections.rolled import i_section

SECTION = i_section(200, 100, 5.6, 8.5, 12)
P = gross_properties(SECTION)
E, G, SPAN, BOW = 210e3, 81e3, 6000.0, 1000.0
LOADS = {1: 3.5, 5: 5.0, 20: 5.0}  # N/mm by the number of spans: about 60% of the buckling load
TOLERANCES = (0.001, 0.01)
MESHES = (2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
FINE = 256

Solver = Callable[[int, int], tuple[float, float]]  # the first span's twist and deflection


def ours(spans: int, elements: int) -> tuple[float, float]:
    length, q = spans * SPAN, LOADS[spans]
    supports = tuple(Support(i * SPAN) for i in range(spans + 1))
    mesh = Mesh(PurlinLine((Piece(0, length, SECTION),), supports), per_span=elements)
    loads = on_mesh(mesh, [LoadCase("q", Action.DESIGN, (LineLoad(0, length, (q, q)),))])
    beam = Beam(mesh, [Bar(P, E, G)], Restraint())
    state = second_order(beam, loads, imperfections.bow(mesh, BOW))
    return abs(state.theta[0, elements // 2, 0]), abs(state.zeta[0, elements // 2, 0])


def opensees(spans: int, elements: int, steps: int = 1) -> tuple[float, float]:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 7)
    count, size = spans * elements, SPAN / elements
    for node in range(count + 1):
        ops.node(node, node * size, 0.0, SPAN / BOW * math.sin(math.pi * node / elements))
    for node in range(0, count + 1, elements):
        ops.fix(node, int(node == 0), 1, 1, 1, 0, 0, 0)
    ops.geomTransf("Corotational", 1, 0.0, 0.0, 1.0)
    for i in range(count):
        constants = (P.area, E, G, P.i_t, P.a_yy, P.a_zz)
        ops.element("elasticBeamColumnWarping", i, i, i + 1, *constants, 1, P.a_ww)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for node in range(1, count):
        ops.load(node, 0.0, -LOADS[spans] * size, 0.0, 0.0, 0.0, 0.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("RelativeNormDispIncr", 1e-4, 25)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 1 / steps)
    ops.analysis("Static")
    if ops.analyze(steps):
        return math.nan, math.nan
    return abs(ops.nodeDisp(elements // 2, 4)), abs(ops.nodeDisp(elements // 2, 2))


def coarsest(
    solvers: list[Solver], spans: int, twist: float, tolerance: float
) -> tuple[Solver, int]:
    return next(
        (solver, elements)
        for elements in MESHES
        for solver in solvers
        if abs(solver(spans, elements)[0] / twist - 1) <= tolerance
    )


def median_times(solves: list[Callable[[], object]], runs: int = 31) -> list[float]:
    """In ms. The programs take turns, so that both meet the same state of the machine."""
    times: list[list[float]] = [[] for _ in solves]
    for _ in range(runs):
        for solve, own in zip(solves, times, strict=True):
            solve()  # the other has just emptied the caches
            start = time.process_time()
            solve()
            own.append(time.process_time() - start)
    return [statistics.median(own) * 1e3 for own in times]


def main() -> None:
    ops.logFile(os.devnull, "-noEcho")  # it reports each run that needs more load steps
    stepped: list[Solver] = [partial(opensees, steps=steps) for steps in (1, 2, 4, 8, 16)]
    programs: list[list[Solver]] = [[ours], stepped]
    print(
        "| Spans | Tolerance | Elements per span | Time, ms | Ratio | Twist, rad | Deflection, mm |"
    )
    print("|---|---|---|---|---|---|---|")
    for spans in LOADS:
        fine = np.array([ours(spans, FINE), stepped[-1](spans, FINE)])
        for tolerance in TOLERANCES:
            chosen = [
                coarsest(solvers, spans, twist, tolerance)
                for solvers, twist in zip(programs, fine[:, 0], strict=True)
            ]
            times = median_times([partial(solver, spans, n) for solver, n in chosen])
            print(
                f"| {spans} | {tolerance:.1%} | {chosen[0][1]} / {chosen[1][1]} "
                f"| {times[0]:.2f} / {times[1]:.1f} | {times[1] / times[0]:.0f} "
                f"| {fine[0, 0]:.5f} / {fine[1, 0]:.5f} | {fine[0, 1]:.3f} / {fine[1, 1]:.3f} |"
            )


if __name__ == "__main__":
    main()
