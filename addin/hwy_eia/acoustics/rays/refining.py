"""Kernels that divide elements again, where a shadow's edge falls between two rays that matter."""

import math

from hwy_eia.acoustics.rays.compiling import entry, kernel, wide
from hwy_eia.acoustics.rays.elements import send
from hwy_eia.acoustics.rays.pieces import piece_at
from hwy_eia.acoustics.rays.records import Record, Roads
from hwy_eia.geometry.polylines import Array

DOUBT_PER_RADIAN = 0.08  # of angular step: the share of a point's energy that one element may leave in doubt
MOST_PARTS = 12  # into which it is then divided
LEAST_DOUBT = 0.15  # of an element's own energy, so that no single ray decides a level
END_ON_DOUBT = 0.3  # of what it would bring if seen end on, since a long one may bend that way somewhere
CORNER_DOUBT = 0.2  # of the change between two rays that a corner divides, which explains the rest
BUSIER = 8  # paths do not depend on traffic, so each run of road is divided as if it had so many times the others'


@kernel
def _change(ray: Record, following: Record) -> float:
    neighbours = (following.low == ray.high) | (following.high == ray.low)
    return abs(following.passing - ray.passing) * neighbours * (CORNER_DOUBT if ray.at_corner else 1.0)


@kernel
def _heard_along_run(pieces: Array, rays: Array, first: int, last: int) -> tuple[float, int]:
    """The energy of the rays from the first on that come from its run, and the next ray."""
    heard, run = 0.0, pieces[rays[first].piece].run
    while first < last and pieces[rays[first].piece].run == run:
        heard, first = heard + rays[first].weight * rays[first].passing, first + 1
    return heard, first


@entry
def subdivide(roads: Roads, views: Array, rays: Array, step: float, parts: Array) -> int:
    """Fill `parts` with equal parts of the direct rays' elements that are too coarse. Returns how many there are.

    It has room for `MOST_PARTS` of each. A ray that gives way is left with no weight.
    """
    filled = last = 0
    while last < len(rays):
        first, heard, before = last, 0.0, 0.0
        while last < len(rays) and rays[last].point == rays[first].point:
            heard, last = heard + rays[last].weight * rays[last].passing, last + 1
        next_run, allowed = first, 0.0
        for nth in range(first, last):
            if nth == next_run:
                own, next_run = _heard_along_run(roads.pieces, rays, nth, last)
                allowed = (own + (heard - own) / BUSIER) * DOUBT_PER_RADIAN * step
            ray = rays[nth]
            after = _change(ray, rays[nth + 1]) if nth + 1 < last else 0.0
            doubt, before = ray.weight * max(before, after, LEAST_DOUBT * ray.passing, END_ON_DOUBT * ray.end_on), after
            if doubt > allowed:
                count = math.ceil(min(doubt / allowed, MOST_PARTS))
                run, length = roads.runs[roads.pieces[ray.piece].run], (ray.high - ray.low) / count
                for part in range(count):
                    low = ray.low + part * length
                    index = piece_at(roads.pieces, run, wide(ray.piece), low + length / 2)
                    send(roads.pieces, index, views[ray["view"]], low, low + length / 2, low + length, parts[filled])
                    parts[filled]["view"] = ray["view"]
                    filled += 1
                ray.weight = 0.0
    return filled
