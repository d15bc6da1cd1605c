"""IfcOpenShell's geometry kernel, for the few bodies that are not read directly."""

from importlib import import_module

import ifcopenshell
import numpy as np

from purlin_engine.units import M
from purlin_ifc.read.geometry.mesh import Mesh
from purlin_ifc.read.step import Entity, Unreadable


def kernel_mesh(file: ifcopenshell.file, entity: Entity, *, openings: bool = True) -> Mesh:
    """The mesh of an element in the world, or of an item in its own axes."""
    geom = import_module("ifcopenshell.geom")
    settings = geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", not openings)
    try:
        shape = geom.create_shape(settings, file.by_id(entity.id()))
    except RuntimeError:
        raise Unreadable(f"cannot be meshed ({entity.is_a()} #{entity.id()})") from None
    geometry = getattr(shape, "geometry", shape)
    triangles = np.array(geometry.faces).reshape(-1, 3)
    if not len(triangles):
        raise Unreadable("is empty")
    return Mesh.from_loops(np.array(geometry.verts).reshape(-1, 3) * M, triangles.tolist())
