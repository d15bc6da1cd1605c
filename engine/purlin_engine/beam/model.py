"""One thin-walled beam with warping torsion, held by sheeting.

The energy per length is Lindner's, with the sheeting's shear stiffness S added:

    E/2 (A_yy eta''^2 + 2 A_yz eta'' zeta'' + A_zz zeta''^2 + A_ww theta''^2)
    + G I_T theta'^2 / 2 + c theta^2 / 2 + S v'^2 / 2
    + M_y eta'' theta + M_z zeta'' theta + K theta'^2 / 2
    - q_z (zeta + y_q theta - z_q theta^2 / 2) - q_y (v - y_q theta^2 / 2)

The unknown fields are v, zeta and theta, where v = eta - z_top theta is the sideways movement of
the top flange. A bound axis is then simply v = 0, with no penalty stiffness.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from purlin_engine.beam.band import HELD, Band
from purlin_engine.beam.loads import Loads, Y, Z
from purlin_engine.beam.mesh import Mesh
from purlin_engine.beam.state import State
from purlin_engine.sections.properties import Properties
from purlin_engine.units import Array, Indices, Mm, MPa, Newton

V, ZETA, THETA = 0, 1, 2

# A rigid tie or rod is a spring this many times as stiff as a typical element: it yields a
# millionth of what a span does, and costs three digits of precision.
RIGID = 1e3


@dataclass(frozen=True, eq=False)
class Bar:
    """What the beam needs to know of one piece. Distances are from the shear centre."""

    properties: Properties
    e: MPa
    g: MPa
    z_top: Mm = 0.0  # where the sheeting holds the piece, and where the load acts
    y_pressure: Mm = 0.0  # where a load that presses acts
    y_suction: Mm = 0.0  # where a load that lifts acts


@dataclass(frozen=True)
class Restraint:
    """What holds the beam all along. Infinite stiffness removes that movement."""

    shear: Newton = 0.0  # S
    rotation: float | tuple[float, ...] = 0.0  # c, for the line or for each piece
    foundation: float | tuple[float, ...] = 0.0  # a spring along y, N/mm per mm
    released: bool = False  # warping, over the inner supports; needs a bound axis

    @property
    def binds(self) -> bool:
        return self.shear == math.inf


PLANE = Restraint(shear=math.inf, rotation=math.inf)  # bending about y alone
NO_TWIST = Restraint(rotation=math.inf)  # skew bending


class Beam:
    """Matrices and force recovery. Supports are forks; `solvers` finds the equilibrium."""

    def __init__(self, mesh: Mesh, bars: Sequence[Bar], restraint: Restraint) -> None:
        self.mesh, self.bars, self.restraint = mesh, bars, restraint
        self.free = np.array([not restraint.binds, True, restraint.rotation != math.inf])
        self._describe_elements()
        self._number_equations()
        springs, spring_matrices = self._springs()
        self.band = Band(int(self.equations.max()) + 1, self.equations, springs)
        self._places = self.band.places(self.equations)
        self.elastic = self._elastic_matrices()
        self.stiffness = self.assemble(self.elastic)
        if len(springs):
            self.stiffness += self.band.assemble(self.band.places(springs), spring_matrices)

    def assemble(self, matrices: Array) -> Array:
        return self.band.assemble(self._places, matrices)

    def element_loads(self, loads: Loads) -> Array:
        """(set, element, 12): the consistent forces of the line loads."""
        q_y, q_z = self._carried(loads)
        torque = q_z * self._load_offset(q_z, self.mesh.piece[:, None])
        intensity = np.stack([q_y, q_z, torque], axis=2) * self.mesh.weights[:, None]
        forces: Array = intensity @ self.mesh.shapes[0].swapaxes(-1, -2)
        return forces.reshape(len(loads), -1, 12)

    def node_loads(self, loads: Loads) -> Array:
        """(set, node, 3): the point loads, with their torque."""
        p_y, p_z = loads.point[:, Y], loads.point[:, Z]
        return np.stack([p_y, p_z, p_z * self._load_offset(p_z, self.mesh.node_piece)], axis=2)

    def point_vector(self, loads: Loads) -> Array:
        """(set, equation): the point loads that no wall takes."""
        off_bed = 1 - self.mesh.in_bed(self.mesh.stations[self.mesh.node_station])
        forces = self.node_loads(loads) * off_bed[:, None]
        return self.band.gather(self.node_equations[:, :, 0], forces)

    def geometric(self, loads: Loads, state: State) -> tuple[Array, Array]:
        """The second-order stiffness for the first set: by element, and assembled."""
        mesh = self.mesh
        value, slope, bend = mesh.shapes
        weighted = value * mesh.weights[:, None]
        coupling = (bend[:, None] * self.levers(state)[0, :, :, None]) @ weighted.swapaxes(-1, -2)[
            :, None
        ]
        matrices = np.zeros((len(mesh.length), 12, 12))
        matrices[:, :, 8:] = coupling.reshape(-1, 12, 4)
        matrices += matrices.swapaxes(-1, -2).copy()

        q_y, q_z = (q[0] for q in self._carried(loads))
        height = q_z * self.z_top[:, None] + q_y * self._load_offset(q_z, mesh.piece[:, None])
        matrices[:, 8:, 8:] += (weighted * height[:, None]) @ value.swapaxes(-1, -2)
        matrices[:, 8:, 8:] += (slope * (state.wagner[0] * mesh.weights)[:, None]) @ slope.swapaxes(
            -1, -2
        )

        assembled = self.assemble(matrices)
        twist = self.node_equations[:, THETA, 0]
        point_height = loads.point[0, Z] * self._z_tops[mesh.node_piece]
        assembled[0, twist[twist != HELD]] += point_height[twist != HELD]
        return matrices, assembled

    def levers(self, state: State) -> Array:
        """(set, element, 3, point): the factors of theta v'', theta zeta'' and theta theta''."""
        return np.stack([state.m_y, state.m_z, state.m_y * self.z_top[:, None]], axis=2)

    def recover(
        self,
        solution: Array,
        end_forces: Array,
        node_loads: Array,
        twist_moments: Array | float = 0.0,
        slope_forces: Array | float = 0.0,
    ) -> State:
        """The state, with curvatures from the elements' end forces.

        These satisfy equilibrium, and converge far faster than the second derivatives of the
        shape functions. The last two arguments are the second-order parts of the moments
        (set, element, 3, point) and of the end forces (set, element, 3, 2).
        """
        sets = len(solution)
        value, slope, _ = self.mesh.shapes
        nodal = solution[:, self.equations].reshape(sets, -1, 3, 4)
        forces = end_forces.reshape(sets, -1, 3, 4)
        fields = nodal @ value

        # At each end: the moment of each field, and its rate of change along x.
        moment_ends = forces[..., [1, 0, 3, 2]] * (-1, 1, 1, -1)
        moment_ends[..., 1::2] += self._slope_stiffness[..., None] * nodal[..., 1::2] + slope_forces
        curvature = self._to_curvature @ (moment_ends @ value - twist_moments)
        shear = -moment_ends[:, :, :THETA] @ slope * self.free[:THETA, None]
        m_y, m_z, wagner = np.moveaxis(self._to_resultants @ curvature, 2, 0)

        node_forces = node_loads.copy()
        for end in (0, 1):
            node_forces[:, self.mesh.ends[:, end]] -= forces[..., 2 * end]
        theta = fields[:, :, THETA]
        return State(
            eta=fields[:, :, V] + self.z_top[:, None] * theta,
            zeta=fields[:, :, ZETA],
            theta=theta,
            twist_rate=(nodal @ slope)[:, :, THETA],
            curvature=curvature,
            m_y=m_y,
            m_z=m_z,
            wagner=wagner,
            v_y=shear[:, :, V],
            v_z=shear[:, :, ZETA],
            node_forces=node_forces,
        )

    def release_forces(self, continuous: Array) -> Array:
        """The moments on both sides of each released support, from a continuous line's end forces.

        This is Lindner's substitute system. Each span carries the support moments of plane
        bending, with the bimoment that keeps theta'' zero where principal axes are oblique.
        """
        moments = continuous[..., 4 * ZETA + 1 : 4 * THETA : 2] * self.released
        bimoments = (
            moments * (self._rigidity[:, THETA, ZETA] / self._rigidity[:, ZETA, ZETA])[:, None]
        )
        slopes = self.equations[:, 4 * ZETA + 1 :: 2]
        return self.band.gather(slopes, np.concatenate([moments, bimoments], axis=2))

    def stresses(self, state: State) -> Array:
        """(set, element, point, corner): E (-eta'' y - zeta'' z - theta'' w)."""
        corners = max(len(bar.properties.points) for bar in self.bars)
        factors = np.array(
            [-bar.e * np.resize(bar.properties.points, (corners, 3)).T for bar in self.bars]
        )
        return np.asarray(state.curvature.swapaxes(-1, -2) @ factors[self.mesh.piece])

    def _carried(self, loads: Loads) -> tuple[Array, Array]:
        """The line loads along y and z that neither a wall nor binding sheeting takes."""
        off_bed = 1 - self.mesh.in_bed(self.mesh.x[:, 2:3])
        return loads.line[:, Y] * off_bed * self.free[V], loads.line[:, Z] * off_bed

    def _load_offset(self, load: Array, piece: Indices) -> Array:
        return np.asarray(np.where(load >= 0, self._offsets[piece, 0], self._offsets[piece, 1]))

    def _describe_elements(self) -> None:
        piece = self.mesh.piece
        distinct = {bar: i for i, bar in enumerate(dict.fromkeys(self.bars))}
        kind = np.array([distinct[bar] for bar in self.bars])[piece]
        tables = zip(*(_bar_matrices(bar, self.free) for bar in distinct), strict=True)
        self._rigidity, self._to_curvature, self._to_resultants = (
            np.array(table)[kind] for table in tables
        )
        self._z_tops = np.array([bar.z_top for bar in self.bars])
        self._offsets = np.array([(bar.y_pressure, bar.y_suction) for bar in self.bars])
        self.z_top: Array = self._z_tops[piece]

        def along(stiffness: float | tuple[float, ...]) -> Array:
            of_piece = np.broadcast_to(stiffness, len(self.bars))
            return np.asarray(np.where(np.isinf(of_piece), 0.0, of_piece)[piece] * self.mesh.share)

        restraint, zero = self.restraint, np.zeros(len(piece))
        torsion = np.array([bar.g * bar.properties.i_t for bar in self.bars])[piece]
        self._slope_stiffness = np.column_stack([along(restraint.shear), zero, torsion])
        self._bedding = np.column_stack(
            [along(restraint.foundation), zero, along(restraint.rotation)]
        )

    def _number_equations(self) -> None:
        mesh = self.mesh
        # For each node and field: the value, the slope, and a second slope beyond a release.
        moves = np.zeros((len(mesh.node_piece), 3, 3), dtype=bool)
        moves[:, self.free, :2] = True
        moves[mesh.nodes_at(mesh.held_at), :, 0] = False
        moves[mesh.clamped_nodes()] = False
        if self.restraint.released:
            inner = mesh.nodes_at(mesh.held_at[1:-1])
            through = np.bincount(mesh.ends.ravel())[inner] == 2
            moves[inner[through], ZETA:, 2] = True
        self.node_equations = np.where(moves, np.cumsum(moves).reshape(moves.shape) - 1, HELD)
        self.released = moves[mesh.ends, THETA, 2]

        start, end = self.node_equations[mesh.ends.T]
        start_slope = np.where(start[..., 2] == HELD, start[..., 1], start[..., 2])
        by_field = np.stack([start[..., 0], start_slope, end[..., 0], end[..., 1]], axis=2)
        self.equations: Indices = by_field.reshape(-1, 12)

    def _elastic_matrices(self) -> Array:
        mesh = self.mesh
        value, slope, bend = (mesh.shapes * mesh.weights[:, None]) @ mesh.shapes.swapaxes(-1, -2)
        matrices: Array = self._rigidity[:, :, None, :, None] * bend[:, None, :, None, :]
        for field in range(3):
            matrices[:, field, :, field] += (
                self._slope_stiffness[:, field, None, None] * slope
                + self._bedding[:, field, None, None] * value
            )
        return matrices.reshape(-1, 12, 12)

    def _springs(self) -> tuple[Indices, Array]:
        """Ties and sag rods, each a spring on a weighted sum of two degrees of freedom."""
        mesh = self.mesh
        size = float(mesh.length.max())
        stiffness = 12 * self._rigidity.diagonal(axis1=1, axis2=2).max(axis=0) / size**3
        rigid = RIGID * (stiffness + self._slope_stiffness.max(axis=0) / size)

        tied = self.node_equations[mesh.tie_nodes(), :, 0].transpose(0, 2, 1)
        tie_stiffness = np.tile(rigid, (len(tied), 1))
        couplings = [not tie.hinge for tie in mesh.ties]
        tie_stiffness[couplings, :THETA] = 1 / (1 / rigid[:THETA] + mesh.line.slip)

        rods = mesh.nodes_at(mesh.line.sag_rods)  # they hold the shear centre
        at_rods = self.node_equations[rods, ::2, 0]
        rod_weights = np.column_stack([np.ones(len(rods)), self._z_tops[mesh.node_piece[rods]]])

        weights = np.vstack([np.tile([1.0, -1.0], (3 * len(tied), 1)), rod_weights])
        springs = np.concatenate([tie_stiffness.ravel(), np.full(len(rods), rigid[V])])
        matrices = springs[:, None, None] * weights[:, :, None] * weights[:, None, :]
        return np.vstack([tied.reshape(-1, 2), at_rods]), matrices


def _bar_matrices(bar: Bar, free: NDArray[np.bool_]) -> tuple[Array, Array, Array]:
    """The rigidity in the fields; from their moments to eta'', zeta'' and theta''; and from those
    to M_y, M_z and K."""
    p = bar.properties
    # Sections that hardly warp keep a trace of warping stiffness, so that the rigidity inverts.
    a_ww = max(p.a_ww, p.i_t)
    to_shear_centre = np.array([[1.0, 0.0, bar.z_top], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]])
    plain = bar.e * np.array([[p.a_yy, p.a_yz, 0.0], [p.a_yz, p.a_zz, 0.0], [0.0, 0.0, a_ww]])
    rigidity = to_shear_centre.T @ plain @ to_shear_centre
    resultants = bar.e * np.array(
        [[-p.a_yz, -p.a_zz, 0.0], [p.a_yy, p.a_yz, 0.0], [-p.a_yp, -p.a_zp, -p.a_wp]]
    )
    moving = np.outer(free, free)
    flexibility = np.linalg.inv(rigidity * moving + np.diag(~free)) * moving
    return rigidity, to_shear_centre @ flexibility, resultants
