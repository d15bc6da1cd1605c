"""The way of the roof's load: faces, what bears them, each one's share, and what it hands down."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from purlin_engine.units import Array, Indices, Mm
from purlin_ifc.read.find.survey import Survey
from purlin_ifc.read.geometry.arrays import components
from purlin_ifc.read.roof.bearers import find_candidates
from purlin_ifc.read.roof.bridges import bridged
from purlin_ifc.read.roof.continuity import continuity_of
from purlin_ifc.read.roof.faces import Surface, Surfaces, find_surfaces, fit_surfaces
from purlin_ifc.read.roof.hips import assumed_hips
from purlin_ifc.read.roof.plan import NOTHING
from purlin_ifc.read.roof.rails import lay_rails
from purlin_ifc.read.roof.records import Face
from purlin_ifc.read.roof.rests import find_rests
from purlin_ifc.read.roof.ridge_boards import ridge_boards
from purlin_ifc.read.roof.seams import stepped_valleys
from purlin_ifc.read.roof.shares import Shares, share_all, share_out
from purlin_ifc.read.roof.tops import Tops, tops_of
from purlin_ifc.read.roof.transfers import Handed, hand_down
from purlin_ifc.read.roof.walls import Wall
from purlin_ifc.read.roof.widths import Band, bands_of
from purlin_ifc.read.systems.runs import Run

NO_SURFACES = Surfaces((), np.zeros((2, 0), np.intp), frozenset())


@dataclass(frozen=True, eq=False)
class LoadPath:
    """In the scene's axes. Runs go by their number among those that it was found for."""

    tops: Tops
    shared: tuple[Shares, ...]  # one for each face
    bands: Mapping[int, Sequence[Band]]
    bands_at_most: Mapping[int, Sequence[Band]]  # with the roof that nothing carries, if any
    landings: Mapping[int, Sequence[Handed]]
    landings_at_most: Mapping[int, Sequence[Handed]]
    ridge_boards: Mapping[int, str]  # with the reason why each is not checked
    guessed: frozenset[int]  # the runs at which the edge of the roof is assumed
    # For each run, what continuous sheets or rafters multiply its load by: as the model shows their
    # joints, and if they have no others. The second is NaN where nothing is left unknown.
    continuity: Array
    roof_of_run: Indices  # a roof goes by the number of its first run
    roof_of_face: Indices
    bridged: shapely.Geometry  # the gaps between sheets that are loaded as roof

    @property
    def faces(self) -> tuple[Face, ...]:
        return tuple(shares.rails.surface.face for shares in self.shared)


def find_load_paths(
    survey: Survey, runs: Sequence[Run], in_rows: Indices, walls: Sequence[Wall]
) -> list[LoadPath]:
    """The likeliest first. There are more where gaps between the sheets may be open or covered.

    `runs` are all purlins, selected or not. `in_rows` has their bars and sleeves.
    """
    tops = tops_of(survey, runs)
    try:
        found, guessed = find_surfaces(survey, tops)
        roofs = [fit_surfaces(tops, each, guessed) for each in bridged(survey, tops, found, walls)]
    except shapely.errors.GEOSException:  # every width is then unknown, and the lines say so
        roofs = [NO_SURFACES]
    return [_load_path(survey, runs, in_rows, tops, surfaces) for surfaces in roofs]


def _load_path(
    survey: Survey, runs: Sequence[Run], in_rows: Indices, tops: Tops, surfaces: Surfaces
) -> LoadPath:
    boards = ridge_boards(survey, tops, runs)
    try:
        shared, bands = _share(survey, tops, surfaces, list(boards), survey.bars.part[in_rows])
        lost = any(not shares.unassigned.is_empty for shares in shared)
        whole = [share_all(shares) for shares in shared] if lost else []
        at_most = bands_of(tops, whole) if lost else {}
    except shapely.errors.GEOSException:
        surfaces, shared, bands, whole, at_most = NO_SURFACES, [], {}, [], {}
    rests = find_rests(survey, tops, runs, [each for s in shared for each in s.rails.others])
    roofs = _roofs(tops, surfaces)
    return LoadPath(
        tops,
        tuple(shared),
        bands,
        at_most,
        hand_down(survey, tops, runs, rests, shared, bands) if rests else {},
        hand_down(survey, tops, runs, rests, whole, at_most) if rests and whole else {},
        boards,
        surfaces.guessed,
        _continuity(survey, len(runs), shared),
        roofs[: len(runs)],
        roofs[len(runs) :],
        shapely.union_all([NOTHING, *(surface.bridged for surface in surfaces.all)]),
    )


def _share(
    survey: Survey, tops: Tops, surfaces: Surfaces, boards: list[int], purlins: Indices
) -> tuple[list[Shares], dict[int, list[Band]]]:
    """A purlin that nothing bears relieves no other, but its own width is still worth showing."""
    under = [np.setdiff1d(sorted(s.runs), boards).astype(np.intp) for s in surfaces.all]
    levels = [_level(tops, *each) for each in zip(surfaces.all, under, strict=True)]
    modelled = find_candidates(survey, surfaces.all, levels, purlins)
    assumed = assumed_hips(tops, surfaces, modelled)
    floating = np.array([not supports for supports in tops.supports], bool)
    shared, shown = [], []
    for i, (surface, runs) in enumerate(zip(surfaces.all, under, strict=True)):
        candidates = modelled[i] + assumed[i]
        if 0 < floating[runs].sum() < len(runs):
            shown.append(share_out(lay_rails(surface, tops, runs, candidates)))
        held = runs if floating[runs].all() else runs[~floating[runs]]
        shared.append(share_out(lay_rails(surface, tops, held, candidates)))
    bands = {run: own for run, own in bands_of(tops, shown).items() if floating[run]}
    return shared, bands | bands_of(tops, shared)


def _level(tops: Tops, surface: Surface, runs: Indices) -> Mm:
    """How far under a face its purlins lie, as where the rafters between are not modelled."""
    middles = tops.ends(runs).mean(axis=1)
    gaps = surface.face.level(middles) - middles[:, 2]
    return max(float(np.median(gaps)), 0.0) if len(runs) else 0.0


def _continuity(survey: Survey, count: int, shared: Sequence[Shares]) -> Array:
    factors = np.tile([1.0, np.nan], (count, 1))
    for rails in (shares.rails for shares in shared if len(shares.rails.runs)):
        found, runs = continuity_of(survey.scene, rails), rails.runs
        own = np.c_[found.shown, np.where(found.unknown, found.possible, np.nan)][: len(runs)]
        factors[runs] = np.fmax(factors[runs], own)
    return factors


def _roofs(tops: Tops, surfaces: Surfaces) -> Indices:
    """For the runs and then the faces. Faces that meet or share a row of purlins are one roof."""
    count = len(tops)
    on_faces = [(run, count + i) for i, surface in enumerate(surfaces.all) for run in surface.runs]
    _, first, row = np.unique(tops.row, return_index=True, return_inverse=True)
    lines = shapely.linestrings(tops.ends(np.arange(count))[:, :, :2])
    lower, upper = np.flatnonzero(~tops.roofed), np.flatnonzero(tops.roofed)
    under, over = shapely.STRtree(lines[upper]).query_nearest(lines[lower])
    links = np.c_[
        np.array([lower[under], upper[over]], np.intp),
        np.array(on_faces, np.intp).reshape(-1, 2).T,
        surfaces.meeting + count,
        stepped_valleys([surface.face for surface in surfaces.all]) + count,
        np.array([np.arange(count), first[row]], np.intp),
    ]
    return components(count + len(surfaces.all), *links)
