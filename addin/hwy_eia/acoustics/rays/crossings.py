"""Kernels that find what rises above a ray's line of sight: edges on plan, and the terrain."""

import math
from typing import NamedTuple

import numpy as np

from hwy_eia.acoustics.rays.cells import cell_at, in_cell
from hwy_eia.acoustics.rays.compiling import kernel, wide
from hwy_eia.acoustics.rays.pieces import cut_down
from hwy_eia.acoustics.rays.records import FORMATION, TERRAIN, Cells, Ground, Record, Roads, Scratch
from hwy_eia.geometry.polylines import Array

_ON_THE_LINE = 1e-9  # m; an edge that is exactly on the line of sight casts no shadow
_OVERLAP = 1e-6  # m²; edges run a little past their ends, so that no ray slips between two
_NEVER = 1e30  # m; finite, so that it can be multiplied by 0
_LEAST_SAMPLES = 24  # if a leg crosses so many lines
_NARROWEST_STRIDE, _WIDEST_STRIDE = (
    0.03,
    0.5,
)  # between the terrain's samples, as a share of the distance to the nearer end
_STRIDE_LENGTH = 5000.0  # m; that share grows with a leg's length over this


class Leg(NamedTuple):
    """A straight part of a ray: from (x, y) along (ux, uy), beginning `before` metres from the source.

    The line of sight is at `z` there, and rises by `slope`.
    """

    x: float
    y: float
    ux: float
    uy: float
    length: float
    before: float
    z: float
    slope: float


@kernel
def _put(top: Record, leg: Leg, along: float, z: float, edge: int) -> None:
    top.distance, top.z, top.edge, top.ux, top.uy = leg.before + along, z, edge, leg.ux, leg.uy
    top.x, top.y = leg.x + along * leg.ux, leg.y + along * leg.uy


@kernel
def _first_line(start: float, rate: float, cell: int) -> tuple[float, float]:
    """How far a ray runs before it leaves a cell across one family of lines, and how far between such lines."""
    if abs(rate) < 1e-15:
        return _NEVER, _NEVER
    return (cell + (rate > 0) - start) / rate, abs(1 / rate)


@kernel
def find_edges(cells: Cells, leg: Leg, low: float, high: float, crossed: Array) -> int:
    """Put in `crossed` the edges that may block part of a leg, walking from cell to cell. Some come twice.

    Most of the engine's time goes here, so it has as few branches as it can.
    """
    x, y = leg.x + low * leg.ux, leg.y + low * leg.uy
    column, row = cell_at(cells, x, y)
    next_column, column_gap = _first_line(x / cells.size, leg.ux / cells.size, column)
    next_row, row_gap = _first_line(y / cells.size, leg.uy / cells.size, row)
    next_column, next_row = next_column + low, next_row + low
    eastwards, northwards = 1 if leg.ux > 0 else -1, 1 if leg.uy > 0 else -1
    count = 0
    while low < high:
        until = min(next_column, next_row)
        sight = leg.z + min(leg.slope * low, leg.slope * until)
        first, last = in_cell(cells, column, row)
        for place in range(np.uint64(first), np.uint64(min(last, first + len(crossed) - 1 - count))):
            line = cells.items[place]
            aside = leg.ux * (line.y - leg.y) - leg.uy * (line.x - leg.x)
            crossed[np.uint64(count)] = line.edge
            count += (aside * (aside + leg.ux * line.dy - leg.uy * line.dx) < _OVERLAP) & (line.highest > sight)
        low, across = until, next_column < next_row
        column, next_column = column + across * eastwards, next_column + across * column_gap
        row, next_row = row + (1 - across) * northwards, next_row + (1 - across) * row_gap
    return count


@kernel
def cross_edges(
    edges: Array, leg: Leg, low: float, high: float, road: int, overhead: int, scratch: Scratch, found: int, count: int
) -> tuple[int, float, float]:
    """Add to the tops those of the edges found that do block that part of the leg.

    Also returns how far from the source it first crosses the formation's edge of `road`, and last that of `overhead`.
    """
    leaves, enters = math.inf, 0.0
    for nth in range(found):
        index = scratch.crossed[nth]
        edge = edges[np.uint64(index)]
        east, north = edge.x - leg.x, edge.y - leg.y
        share = (leg.ux * north - leg.uy * east) / (leg.uy * edge.dx - leg.ux * edge.dy)
        along = leg.ux * (east + share * edge.dx) + leg.uy * (north + share * edge.dy)
        z, within = edge.z + share * edge.dz, (along > low) & (along < high) & (abs(share - 0.5) < 0.51)
        rim = within & (edge.kind == FORMATION)
        leaves = min(leaves, leg.before + along if rim & (edge.road == road) else math.inf)
        enters = max(enters, leg.before + along if rim & (edge.road == overhead) else 0.0)
        _put(scratch.tops[np.uint64(count)], leg, along, z, index)
        count += within & (z > leg.z + leg.slope * along + _ON_THE_LINE) & (count < len(scratch.tops) - 1)
    return count, leaves, enters


@kernel
def elevation(ground: Ground, column: float, row: float) -> float:
    """As `Terrain.at`, at a place counted in cells; NaN in a gap."""
    rows, columns = ground.elevations.shape
    column, row = min(max(column, 0.0), columns - 1.000001), min(max(row, 0.0), rows - 1.000001)
    west, south, z = np.uint32(column), np.uint32(row), ground.elevations
    east, north = west + np.uint32(1), south + np.uint32(1)
    south_side = z[south, west] + (column - west) * (z[south, east] - z[south, west])
    north_side = z[north, west] + (column - west) * (z[north, east] - z[north, west])
    return south_side + (row - south) * (north_side - south_side)


@kernel
def _every_line(
    one: float, one_gap: float, other: float, other_gap: float, until: float, places: Array, count: int
) -> tuple[int, float]:
    """Add to `places` the lines of two families, in order. Returns the new count, and the first family's next line."""
    while min(one, other) < until and count < len(places) - 1:
        places[np.uint64(count)], first = min(one, other), one < other
        one, other, count = one + first * one_gap, other + (1 - first) * other_gap, count + 1
    return count, one


@kernel
def _sample_places(ground: Ground, leg: Leg, places: Array) -> int:
    """Put in `places` how far along a leg its terrain is sampled, from end to end. Returns how many there are.

    They lie on the grid's lines, so that a sharp ridge is not missed between two. Far from both ends, where it matters
    less, they lie on only some lines of the family that the leg crosses more often.
    """
    column, row = (leg.x - ground.west) / ground.cell, (leg.y - ground.south) / ground.cell
    often, often_gap = _first_line(column, leg.ux / ground.cell, math.floor(column))
    seldom, seldom_gap = _first_line(row, leg.uy / ground.cell, math.floor(row))
    if seldom_gap < often_gap:
        often, often_gap, seldom, seldom_gap = seldom, seldom_gap, often, often_gap
    stride = min(_NARROWEST_STRIDE + leg.length / _STRIDE_LENGTH, _WIDEST_STRIDE)
    widest = leg.length / _LEAST_SAMPLES
    near_an_end = leg.length if widest < often_gap else min(often_gap / stride, leg.length)
    count, places[0] = wide(1), 0.0
    count, often = _every_line(often, often_gap, seldom, seldom_gap, near_an_end, places, count)
    aim = line = often
    while aim < leg.length - near_an_end and count < len(places) - 1:
        line = often + np.floor((aim - often) / often_gap + 0.5) * often_gap
        places[np.uint64(count)], count = line, count + 1
        aim += max(min(stride * min(aim, leg.length - aim), widest), often_gap)
    if near_an_end < leg.length:
        often = line + often_gap if aim > often else often
        seldom += max(np.ceil((max(places[count - 1], near_an_end) - seldom) / seldom_gap), 0.0) * seldom_gap
        count, often = _every_line(often, often_gap, seldom, seldom_gap, leg.length, places, count)
    count -= count > 1 and places[count - 1] >= leg.length
    places[count] = leg.length
    return count + 1


@kernel
def cross_terrain(
    roads: Roads,
    ground: Ground,
    leg: Leg,
    length: float,
    path_z: float,
    path_slope: float,
    scratch: Scratch,
    count: int,
) -> tuple[int, float]:
    """Add to the tops the terrain that blocks a leg. Also returns F of figure B.2, under a path from `path_z`.

    `length` is the whole ray's.
    """
    places, elevations, tops = scratch.places, scratch.elevations, scratch.tops
    column, row = (leg.x - ground.west) / ground.cell, (leg.y - ground.south) / ground.cell
    column_rate, row_rate = leg.ux / ground.cell, leg.uy / ground.cell
    samples = np.uint64(_sample_places(ground, leg, places))
    for nth in range(samples):  # in a loop of their own, the processor fetches many at once
        elevations[nth] = elevation(ground, column + places[nth] * column_rate, row + places[nth] * row_rate)
    # Ground below the line from an earlier top to the point cannot hold the string.
    to_point = length - leg.before
    point_z, slope = leg.z + leg.slope * to_point, leg.slope
    area = known = 0.0
    height = math.nan
    for nth in range(samples):
        along, z = places[nth], elevations[nth]
        if z == z:
            above = max(path_z + path_slope * along - z, 0.0)
            area += (along - known) * (above + (height if height == height else above)) / 2
            known, height, sight = along, above, point_z - slope * (to_point - along) + _ON_THE_LINE
            if z - ground.doubt > sight and 0 < along < leg.length and count < len(tops) - 1:
                z = cut_down(roads, leg.x + along * leg.ux, leg.y + along * leg.uy, z - ground.doubt)
                if z > sight:
                    _put(tops[count], leg, along, z, TERRAIN)
                    count, slope = count + 1, (point_z - z) / (to_point - along)
    return count, area + (leg.length - known) * height
