"""Initial shapes for the second-order analysis, as (element, 12)."""

import numpy as np

from purlin_engine.beam.hermite import THETA, V
from purlin_engine.beam.mesh import Mesh
from purlin_engine.units import Array, Radian


def bow(mesh: Mesh, ratio: float) -> Array:
    """A sideways half wave of length / ratio between supports and sag rods, to alternate sides."""
    held = mesh.stations[
        sorted(set(mesh.station_at([*mesh.held_at, *mesh.line.sag_rods]).tolist()))
    ]
    return _half_waves(mesh, held, (held[1:] - held[:-1]) / ratio, V)


def twist(mesh: Mesh, amplitude: Radian) -> Array:
    """A half wave of twist about the top flange in each span, to alternate sides."""
    held = np.array(mesh.held_at)
    return _half_waves(mesh, held, np.full(len(held) - 1, amplitude), THETA)


def _half_waves(mesh: Mesh, held: Array, amplitudes: Array, field: int) -> Array:
    wave = np.searchsorted(held, mesh.x[:, 2]) - 1
    inside = (wave >= 0) & (wave < len(amplitudes))
    wave = wave[inside]
    rate = np.pi / (held[wave + 1] - held[wave])[:, None]
    phase = (mesh.x[inside, ::4] - held[wave, None]) * rate
    amplitude = (amplitudes[wave] * (-1.0) ** wave)[:, None]
    shape = np.zeros((len(mesh.length), 3, 4))
    shape[inside, field, ::2] = amplitude * np.sin(phase)
    shape[inside, field, 1::2] = amplitude * rate * np.cos(phase)
    return shape.reshape(-1, 12)
