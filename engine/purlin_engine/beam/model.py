"""One thin-walled beam with warping torsion, held by sheeting.

The energy per length is Lindner's, with the sheeting's shear stiffness S added:

    E/2 (A_yy eta''^2 + 2 A_yz eta'' zeta'' + A_zz zeta''^2 + A_ww theta''^2)
    + G I_T theta'^2 / 2 + c theta^2 / 2 + S v'^2 / 2
    + M_y eta'' theta + M_z zeta'' theta + K theta'^2 / 2
    - q_z (zeta + y_q theta - z_q theta^2 / 2) - q_y (v - y_q theta^2 / 2)
    - N ((eta' + z_M theta')^2 + (zeta' - y_M theta')^2 + i_p^2 theta'^2) / 2

The unknown fields are v, zeta and theta, where v = eta - z_top theta is the sideways movement of
the top flange. A bound axis is then simply v = 0, with no penalty stiffness.
"""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from purlin_engine.beam import hermite
from purlin_engine.beam.band import factorise
from purlin_engine.beam.bar import Bar, coefficients_of, response_of, rigidity_of, shortening_of
from purlin_engine.beam.fields import fields_of
from purlin_engine.beam.hermite import AGAINST_SLOPE, BEDDING, RIGIDITY, THETA, ZETA, V
from purlin_engine.beam.kinds import by_kind
from purlin_engine.beam.layout import Layout
from purlin_engine.beam.loads import Loads, Y, Z
from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array, Newton

if TYPE_CHECKING:
    from purlin_engine.beam.state import State

# A rigid tie or rod is a spring this many times as stiff as a typical element: it yields a
# millionth of what a span does, and costs three digits of precision.
RIGID = 1e3


@dataclass(frozen=True)
class Restraint:
    """What holds the beam all along. Infinite stiffness removes that movement."""

    shear: Newton = 0.0  # S
    rotation: float | tuple[float, ...] = 0.0  # c, for the line or for each piece
    foundation: float | tuple[float, ...] = 0.0  # a spring along y, N/mm per mm
    released: bool = False  # warping, over the inner supports; needs a bound axis
    bracing: Newton = 0.0  # an S that takes no load, but holds the beam against its axial force
    level: bool = False  # nothing moves along z, as in a flange that is taken by itself

    @property
    def binds(self) -> bool:
        return self.shear == math.inf


PLANE = Restraint(shear=math.inf, rotation=math.inf)  # bending about y alone
NO_TWIST = Restraint(rotation=math.inf)  # skew bending


@dataclass(frozen=True, eq=False)
class Applied:
    """Loads as one beam takes them."""

    on_elements: Array  # (set, element, dof): the consistent forces of the line loads
    on_nodes: Array | None  # (set, node, 3): the point loads with their torque, if there are any
    line: Array  # (set, 2, element, point): the line loads themselves

    def one(self, index: int) -> "Applied":
        own = slice(index, index + 1)
        on_nodes = None if self.on_nodes is None else self.on_nodes[own]
        points = on_nodes if on_nodes is not None and on_nodes.any() else None
        return Applied(self.on_elements[own], points, self.line[own])


_layout = lru_cache(maxsize=8)(Layout)  # the beams of one mesh share a few


class Beam:
    """The matrices of the fields that move. Supports are forks; `solvers` finds the equilibrium."""

    def __init__(self, mesh: Mesh, bars: Sequence[Bar], restraint: Restraint) -> None:
        self.mesh, self.bars, self.restraint = mesh, bars, restraint
        free = (not restraint.binds, not restraint.level, restraint.rotation != math.inf)
        self.fields = fields = fields_of(free)
        self.layout = _layout(mesh.original or mesh, fields, restraint.released)
        distinct: dict[Bar, int] = {}
        self._kind_of_piece = np.array([distinct.setdefault(bar, len(distinct)) for bar in bars])
        self._distinct, self._kind = tuple(distinct), self._kind_of_piece[mesh.piece]

        of_kinds = np.array([coefficients_of(bar) for bar in distinct])
        coefficients = of_kinds.take(self._kind, axis=0)
        for column, stiffness in (
            (AGAINST_SLOPE.start + V, restraint.shear),
            (BEDDING.start + V, restraint.foundation),
            (BEDDING.start + THETA, restraint.rotation),
        ):
            if isinstance(stiffness, tuple):
                coefficients[:, column] = np.array(stiffness)[mesh.piece] * mesh.covered
            elif 0 < stiffness < math.inf:
                coefficients[:, column] = stiffness * mesh.covered
        against_slope = coefficients.take(AGAINST_SLOPE.start + fields.dofs // 4, axis=1)
        # (element, dof): S and G I_T, which take a part of the end forces. None where both are nil.
        self.slope_stiffness = against_slope * fields.slopes if against_slope.any() else None
        self.elastic: Array = (coefficients * mesh.elastic_scale) @ fields.elastic
        self.elastic *= self.layout.pair_scale
        springs = None
        if len(self.layout.of_springs):
            stiffest = of_kinds.max(axis=0)
            stiffest[AGAINST_SLOPE.start + V] = coefficients[:, AGAINST_SLOPE.start + V].max()
            springs = self._springs(stiffest)
        self.stiffness = self.layout.assemble(self.elastic, springs)

    @cached_property
    def root(self) -> Array | None:
        """The Cholesky factor of the stiffness; None of a mechanism."""
        return factorise(self.stiffness)

    def stiffened(self, stiffness: Array) -> "Beam":
        """With further springs, which this assembled stiffness includes."""
        changed = copy(self)
        changed.stiffness, changed.root = stiffness, factorise(stiffness)
        return changed

    @cached_property
    def _places(self) -> Array:
        """(3, piece): z_top, y_pressure and y_suction."""
        places = np.array([(bar.z_top, bar.y_pressure, bar.y_suction) for bar in self._distinct])
        return places.T.take(self._kind_of_piece, axis=1)

    @cached_property
    def _at_points(self) -> Array:
        return self.mesh.at_points(self._places.take(self.mesh.piece, axis=1)[..., None])

    @cached_property
    def _at_nodes(self) -> Array:
        return self._places.take(self.mesh.node_piece, axis=1)

    @property
    def z_top(self) -> Array:
        """(element, point)."""
        return np.asarray(self._at_points[0])

    def _y_of(self, q_z: Array) -> Array:
        """Where a line load acts."""
        return np.asarray(np.where(q_z >= 0, self._at_points[1], self._at_points[2]))

    def take(self, loads: Loads) -> Applied:
        """The loads that neither a wall nor binding sheeting takes, at their places."""
        mesh, fields = self.mesh, self.fields
        line = loads.line * (1 - mesh.in_bed(mesh.x[:, 2:3])) if mesh.line.beds else loads.line
        on_elements = np.empty((len(loads), *self.layout.scale.shape))
        for field in fields.moving:
            acting = line[:, Z] * self._y_of(line[:, Z]) if field == THETA else line[:, field]
            np.matmul(acting, hermite.LOAD_SHAPES, out=on_elements[..., fields.own[field]])
        on_elements *= self.layout.load_scale
        on_nodes = None
        if loads.point.any():
            p_y, p_z = loads.point[:, Y], loads.point[:, Z]
            on_nodes = np.stack([p_y, p_z, p_z * np.where(p_z >= 0, *self._at_nodes[1:])], axis=2)
        return Applied(on_elements, on_nodes, line)

    def point_vector(self, on_nodes: Array) -> Array:
        """(set, equation): the point loads that no wall takes."""
        mesh, layout = self.mesh, self.layout
        if mesh.line.beds:
            on_nodes = on_nodes * (1 - mesh.in_bed(mesh.stations[mesh.node_station]))[:, None]
        vector = np.zeros((len(on_nodes), layout.size + 1))
        for field in self.fields.moving:
            vector[:, layout.of_nodes[:, field]] = on_nodes[..., field]
        return vector[:, :-1]

    def levers(self, m_y: Array, m_z: Array) -> Array:
        """(3, set, element, point): the factors of theta v'', theta zeta'' and theta theta''."""
        return np.array([m_y, m_z, m_y * self.z_top])

    def geometric_terms(self, applied: Applied, levers: Array, wagner: Array) -> Array:
        """(element, term): the coefficients of hermite.GEOMETRIC for a single set."""
        (q_y, q_z), size = applied.line[0], self.mesh.size_at_points
        height = q_z * self.z_top  # of the load, which stiffens or weakens the twist
        if self.fields.free[V]:
            height += q_y * self._y_of(q_z)
        terms = np.concatenate([levers[:, 0], wagner, (height * size**2)[None]])
        terms /= size
        return np.asarray(terms.swapaxes(0, 1).reshape(len(size), -1))

    def geometric(self, applied: Applied, terms: Array) -> tuple[Array, Array]:
        """The second-order stiffness from the terms of one set: by element, and assembled."""
        matrices = terms @ self.fields.geometric
        matrices *= self.layout.pair_scale
        return matrices, self._with_point_loads(self.layout.assemble(matrices), applied)

    def geometric_assembled(self, applied: Applied, terms: Array) -> Array:
        """The same, for an eigenvalue: that needs a fraction of each element's matrix."""
        kept = terms @ self.fields.kept_geometric
        kept *= self.layout.kept_scale
        return self._with_point_loads(self.layout.assemble_kept(kept), applied)

    def pushed_by(self, shapes: Array, terms: Array) -> Array:
        """(shape, element, dof): the forces of second order on initial shapes (shape, element, 12).

        A shape counts in the fields that are held too.
        """
        matrices = (terms @ hermite.GEOMETRIC).reshape(-1, 12, 12).take(self.fields.dofs, axis=2)
        scaled = (shapes * np.tile(self.mesh.scale, 3)).swapaxes(0, 1)
        return np.asarray(-(scaled @ matrices).swapaxes(0, 1) * self.layout.scale)

    @cached_property
    def twist_springs(self) -> Array:
        """(element, dof * dof): a restraint of one against twist, wherever there is a covering."""
        table = self.fields.elastic[BEDDING.start + THETA]
        return np.outer(self.mesh.covered * self.mesh.length, table) * self.layout.pair_scale

    def _with_point_loads(self, assembled: Array, applied: Applied) -> Array:
        if applied.on_nodes is not None:
            heights = np.zeros((1, len(self.mesh.node_piece), 3))
            heights[0, :, THETA] = applied.on_nodes[0, :, Z] * self._at_nodes[0]
            assembled[0] += self.point_vector(heights)[0]
        return assembled

    def push(self, compression: Newton) -> Array:
        """(element, 3, 3): the factors of u_i' u_j' that an axial force adds to the energy.

        It acts at the centroid, and pieces that lie side by side share it as they do the load.
        """
        mesh = self.mesh
        shortening = np.array([shortening_of(bar) for bar in self._distinct])[self._kind]
        push = -compression * mesh.share[:, None, None] * shortening
        push[:, V, V] += min(self.restraint.bracing, compression) * mesh.covered
        return np.asarray(push)

    def thrust(self, push: Array) -> tuple[Array, Array]:
        """The second-order stiffness of an axial force: by element, and assembled."""
        matrices = (push.reshape(-1, 9) / self.mesh.size) @ self.fields.thrust
        matrices *= self.layout.pair_scale
        return matrices, self.layout.assemble(matrices)

    def at_points(self, field: int, scaled: Array, table: Array = hermite.VALUE) -> Array:
        """(set, element, point) of one field, from (set, element, dof) on elements of length 1."""
        if not self.fields.free[field]:
            return np.zeros((len(scaled), *self.mesh.x.shape))
        return np.asarray(scaled[..., self.fields.own[field]] @ table)

    def along(self, field: int, moved: Array, table: Array = hermite.VALUE) -> Array:
        """The same, from movements."""
        return self.at_points(field, moved * self.layout.scale, table)

    def response(self, rows: slice, moments: Array) -> Array:
        """Those rows of `response_of`, from the moments (field that moves, set, element, point)."""
        tables = [response_of(bar, self.fields.free)[rows] for bar in self._distinct]
        return by_kind(tables, self._kind, moments)

    def roof_movement(self, moved: Array, loads: Loads) -> Array:
        """(3, set, element, point): along y, along z and the twist, from (set, element, dof).

        Along z it is the movement of the place where the load acts, which the twist adds to. Along
        y it is the lesser of the top's and the shear centre's: a free flange that swings out
        does not move the roof.
        """
        scaled = moved * self.layout.scale
        roof = np.array([self.at_points(field, scaled) for field in (V, ZETA, THETA)])
        v, zeta, theta = roof
        if self.fields.free[THETA]:
            zeta += self._y_of(loads.line[:, Z]) * theta
            if self.fields.free[V]:
                eta = v + self.z_top * theta
                np.copyto(v, eta, where=np.abs(v) >= np.abs(eta))
        return roof

    @cached_property
    def pulling_rods(self) -> Array:
        """(rod, equation): the movement that stretches each rod which takes no compression."""
        line = self.mesh.line
        nodes = self.mesh.nodes_at(() if line.struts else line.sag_rods)
        rows = np.zeros((len(nodes), self.layout.size + 1))
        for field, lever in ((V, 1.0), (THETA, self._at_nodes[0, nodes])):
            rows[np.arange(len(nodes)), self.layout.of_nodes[nodes, field]] = lever
        rows = rows[:, :-1] * int(line.rods_hold)
        return np.asarray(rows[rows.any(axis=1)])

    def release_forces(self, continuous: Array) -> Array:
        """The moments on both sides of each released support, from the end forces of plane bending.

        This is Lindner's substitute system. Each span carries the support moments of plane
        bending, with the bimoment that keeps theta'' zero where principal axes are oblique.
        """
        rigidity = np.array([rigidity_of(bar) for bar in self._distinct])[self._kind]
        moments = continuous[..., 1::2] * self.layout.released
        bimoments = moments * (rigidity[:, THETA, ZETA] / rigidity[:, ZETA, ZETA])[:, None]
        slopes = self.layout.of_elements[:, self.fields.own[ZETA].start + 1 :: 2]
        return self.layout.gather(slopes, np.concatenate([moments, bimoments], axis=2))

    def stresses(self, state: "State") -> Array:
        """(corner, set, element, point): E (-eta'' y - zeta'' z - theta'' w)."""
        corners = max(len(bar.properties.points) for bar in self._distinct)
        tables = [-bar.e * np.resize(bar.properties.points, (corners, 3)) for bar in self._distinct]
        return by_kind(tables, self._kind, state.curvature)

    def _springs(self, stiffest: Array) -> Array:
        """(spring, 3): ties and sag rods, each on a weighted sum of two degrees of freedom.

        `stiffest` has the greatest coefficients of any element.
        """
        mesh, size = self.mesh, float(self.mesh.length.max())
        rigidity = stiffest[RIGIDITY].reshape(3, 3).diagonal()
        rigid = RIGID * (12 * rigidity / size**3 + stiffest[AGAINST_SLOPE] / size)
        ties = rigid[None].repeat(len(mesh.ties), axis=0)
        slips = np.where(mesh.hinged, mesh.line.hinge_slip, mesh.line.slip)
        ties[:, :THETA] = 1 / (1 / rigid[:THETA] + slips[:, None])
        for joint in mesh.line.loose_joints:  # its fasteners lie a depth apart, against twist
            inside = [joint.start <= tie.x <= joint.end for tie in mesh.ties]
            depth = max(piece.section.h for piece in mesh.line.pieces)
            ties[inside] = 1 / (1 / ties[inside] + joint.slip * np.array([1, 1, 4 / depth**2]))
        springs = ties.reshape(-1, 1) * (1, -1, 1)
        if not mesh.line.struts:
            return springs
        # A rod holds the shear centre, eta = v + z_top theta.
        rods = rigid[V] * self._at_nodes[0, mesh.nodes_at(mesh.line.struts), None] ** np.arange(3)
        return np.vstack([springs, rods])
