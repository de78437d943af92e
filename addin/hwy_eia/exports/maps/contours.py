"""The areas that reach each 5 dB step, and their outlines. Pictures and vector files show the same ones."""

import os
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from dataclasses import dataclass
from typing import Any, TypeAlias

import contourpy
import numpy as np
import shapely

from hwy_eia.exports.maps.fields import INTERVAL, Field, Lattice, keys_of
from hwy_eia.geometry.polylines import Array

Shape: TypeAlias = Any  # a shapely geometry
LEVELS = tuple(range(30, 85, INTERVAL))
LOWEST = -1000  # dB; the area that reaches it is all that was computed
SLIGHT = 0.2  # dB; the accuracy of a ray sum
_NEARLY = 0.5  # dB
# In steps of the lattice:
_BLOCK = 256  # the side of a square that is contoured at once
_TOLERANCE = 0.04  # how far a simplified outline may stray
_GAP = 1.0  # half the width of the widest quiet gap that is closed
_SPECK = 12.0  # the area of the largest speck
_THIN = 1.2  # half the width of the widest tip that is evened
_RAGGED = 0.4  # the most that this may move its outline, on average
_THREAD = 5  # the longest gap between beads that is joined


@dataclass(frozen=True)
class Band:
    """`area` is from the level up to the next. `lines` are where the level itself is passed."""

    level: int
    area: Shape
    lines: Shape


def bands_of(field: Field, extent: Shape) -> list[list[Band]]:
    """For each of the field's cases, the bands within `extent`, from the quietest. With no traffic there are none."""
    blocks, cases = list(_blocks(field.lattice)), range(field.levels.shape[1])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        tasks = [pool.submit(_bands, field, blocks, case, copy(extent)) for case in cases]
        return [each.result() for each in tasks]


def _bands(field: Field, blocks: list[tuple[Array, Array]], case: int, extent: Shape) -> list[Band]:
    parts: dict[int, list[Shape]] = defaultdict(list)
    for corner, rows in blocks:
        for level, areas in _filled(field, corner, rows, case):
            parts[level] += areas
    if not parts[LOWEST]:
        return []
    step = field.lattice.step
    shown = polygons_of(_merged(parts[LOWEST], step).buffer(-3 * _TOLERANCE * step, join_style="mitre") & extent)
    levels, around = [level for level in LEVELS if parts[level]], extent.buffer(step / 2, quad_segs=2)
    reaching, tips = np.empty(len(levels), object), np.empty(0, object)
    for nth, level in reversed(list(enumerate(levels))):
        # The lattice's own edge is a staircase, whose many corners would slow all that follows.
        area = _tidied(polygons_of(shapely.intersection([_merged(parts[level], step)], around)), field, case, level)
        tips = np.append(shapely.buffer(tips, _TOLERANCE * step, quad_segs=1), _evened_tips(area, step))
        reaching[nth] = shapely.union_all([area, *tips]) if len(tips) else area  # with those of the louder levels
    # Overlays of arrays let go of Python's lock, where those of single shapes need not.
    between = shapely.difference([shown, *reaching], [*reaching, shapely.MultiPolygon()])
    areas = [between[0], *(shapely.intersection([polygons_of(each)], shown)[0] for each in between[1:])]
    lines = [shapely.MultiLineString(), *map(_joined, shapely.intersection(shapely.boundary(reaching), shown))]
    return [Band(*each) for each in zip([LOWEST, *levels], areas, lines, strict=True) if each[1].area]


def _joined(shape: Shape) -> Shape:
    return shapely.line_merge(shapely.MultiLineString(list(parts_of(shape, shapely.GeometryType.LINESTRING))))


def parts_of(shape: Shape, kind: int) -> Array:
    """The single geometries of one kind, out of whatever an overlay gave."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[(shapely.get_type_id(parts) == kind) & ~shapely.is_empty(parts)]


def polygons_of(shape: Shape) -> Shape:
    return shapely.MultiPolygon(list(parts_of(shape, shapely.GeometryType.POLYGON)))


def lines_of(shape: Shape) -> list[Array]:
    return [shapely.get_coordinates(each) for each in parts_of(shape, shapely.GeometryType.LINESTRING)]


def _blocks(lattice: Lattice) -> Iterator[tuple[Array, Array]]:
    """A long route would not fit one array, so it is taken in blocks that share their edges: first node, and rows."""
    blocks = lattice.nodes // _BLOCK
    _, owner = np.unique(keys_of(blocks), return_inverse=True)
    for own in np.split(np.argsort(owner), np.cumsum(np.bincount(owner))[:-1]):
        low, high = lattice.nodes[own].min(axis=0), lattice.nodes[own].max(axis=0) + 2
        yield low, lattice.rows(np.mgrid[low[0] : high[0], low[1] : high[1]].T).astype(np.int32)


def _filled(field: Field, corner: Array, rows: Array, case: int) -> Iterator[tuple[int, list[Shape]]]:
    levels = np.ma.masked_invalid(np.where(rows < 0, np.nan, field.levels[rows, case]))
    if not levels.count():
        return
    areas = contourpy.contour_generator(z=levels, corner_mask=False, fill_type="ChunkCombinedOffsetOffset")
    quietest, loudest, found = levels.min(), levels.max(), list[Shape]()
    for level in (level for level in (LOWEST, *LEVELS) if level < loudest):
        if level == LOWEST or level >= quietest:  # or else it is the whole block again
            filled: Any = areas.filled(level, np.inf)
            (vertices,), (rings,), (polygons,) = filled
            if vertices is None:
                return
            points = field.crossings(vertices + corner, case, level).round(6) * field.lattice.step
            found = list(shapely.from_ragged_array(shapely.GeometryType.POLYGON, points, (rings, polygons)))
            found = list(shapely.simplify(found, 0))
        yield level, found


def _merged(parts: list[Shape], step: float) -> Shape:
    whole = shapely.union_all(shapely.make_valid(parts, method="structure", keep_collapsed=False))
    return whole.simplify(_TOLERANCE * step, preserve_topology=False)


def _tidied(area: Shape, field: Field, case: int, level: int) -> Shape:
    """Quiet gaps and specks are taken as loud. A loud speck goes only if it passes the level by next to nothing."""
    step = field.lattice.step
    gap, speck = _GAP * step, _SPECK * step**2
    # Each level grows by a slightly different hair: outlines that all but coincide make overlays very slow.
    hair = _TOLERANCE * step * (1 + (LEVELS[-1] - level) / 200)
    closed = area.buffer(gap, quad_segs=4).buffer(hair - gap, quad_segs=4).simplify(hair / 2, preserve_topology=False)
    kept = [
        shapely.Polygon(each.exterior, [hole for hole in each.interiors if shapely.Polygon(hole).area > speck])
        for each in parts_of(closed, shapely.GeometryType.POLYGON)
        if each.area > speck or _peak(each, 2 * _TOLERANCE, field, case) > level + SLIGHT
    ]
    if not kept:
        return shapely.MultiPolygon()
    return shapely.disjoint_subset_union_all([*kept, *_threads(np.array(kept), field, case, level)])


def _evened_tips(area: Shape, step: float) -> Array:
    """The lattice leaves the thin tip of a loud ridge ragged. Its hull takes its place, if that adds little."""
    core = shapely.buffer(shapely.buffer(area, -_THIN * step, quad_segs=2), 1.5 * _THIN * step, quad_segs=2)
    tips = parts_of(shapely.difference([area], core), shapely.GeometryType.POLYGON)
    hulls = shapely.convex_hull(tips)
    added = (shapely.area(hulls) - shapely.area(tips)) / shapely.length(hulls)
    return hulls[(added > _TOLERANCE * step) & (added < _RAGGED * step)]


def _threads(areas: Array, field: Field, case: int, level: int) -> Iterator[Shape]:
    """A loud ridge narrower than a step comes out as beads. They are joined where all between is nearly as loud."""
    step = field.lattice.step
    beads = np.flatnonzero(shapely.area(areas) <= _SPECK * step**2)
    bead, other = shapely.STRtree(areas).query(areas[beads], "dwithin", _THREAD * step)
    for pair in {tuple(sorted(each)) for each in zip(beads[bead], other, strict=True) if each[0] != each[1]}:
        line = shapely.shortest_line(*areas[list(pair)])
        along = shapely.points(shapely.get_coordinates(line.segmentize(step)))
        if all(_peak(each, 1, field, case) > level - _NEARLY for each in along):
            yield line.buffer(step / 6, quad_segs=2)


def _peak(shape: Shape, within: float, field: Field, case: int) -> float:
    """The highest level of the nodes within so many steps of a shape."""
    step = field.lattice.step
    west, south, east, north = np.floor(np.array(shape.bounds) / step).astype(int)
    nodes = np.mgrid[west : east + 2, south : north + 2].reshape(2, -1).T
    rows = field.lattice.rows(nodes[shapely.dwithin(shape, shapely.points(nodes * step), within * step)])
    return float(np.fmax.reduce(field.levels[rows[rows >= 0], case], initial=LOWEST))
