"""Constants of the whole, unreduced section, whatever its kind."""

from functools import lru_cache

from purlin_engine.materials import Material
from purlin_engine.sections.properties import Properties
from purlin_engine.sections.section import ColdFormed, Section
from purlin_engine.sections.solid import solid_area, solid_properties
from purlin_engine.sections.thin_walled import strips_of, thin_walled_properties


@lru_cache(maxsize=1024)
def gross_properties(section: Section) -> Properties:
    if isinstance(section, ColdFormed):
        return thin_walled_properties(strips_of(section), section.points)
    return solid_properties(section)


@lru_cache(maxsize=4096)
def area_of(section: Section) -> float:
    """The area that has weight: the coating included."""
    if isinstance(section, ColdFormed):
        return gross_properties(section).area * section.t_nominal / section.t
    return solid_area(section)


def mass_per_length(section: Section, material: Material) -> float:
    """In kg/m."""
    return area_of(section) * 1e-6 * material.density
