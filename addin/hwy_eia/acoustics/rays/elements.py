"""Kernels that divide a road into elements, each of which sends one ray.

Elements follow from the road's shape as the point sees it, not from its vertices. Each subtends at most the angular
step, and is short beside its distance. So the number of rays grows only with the logarithm of the road's length.
"""

import math

from hwy_eia.acoustics.rays.compiling import entry, kernel
from hwy_eia.acoustics.rays.corners import cut_at_corners
from hwy_eia.acoustics.rays.pieces import length_of, piece_at, place_on
from hwy_eia.acoustics.rays.records import Record, Work
from hwy_eia.geometry.polylines import Array
from hwy_eia.standards.cross_section import SOURCE_ABOVE_ROAD

LENGTH_STEPS = 3.0  # an element's greatest length, as a share of its distance, in angular steps
COARSER_EVERY = 1500.0  # m; far road weighs little, so the step grows by its own size with each such distance
JOINED_BEYOND = 5000.0  # m
_CLOSEST = 2.0  # m; over the road itself, elements stop shrinking
_SHORTEST = 1e-3  # m
_END_ON = 0.3  # the sine of the angle between a road and a ray


@kernel
def _distance(view: Record, x: float, y: float, z: float) -> float:
    rise = z + SOURCE_ABOVE_ROAD - view.z
    return math.sqrt((x - view.x) ** 2 + (y - view.y) ** 2 + rise * rise + _CLOSEST**2)


@kernel
def _bounds(step: float, distance: float) -> tuple[float, float]:
    """The angle that an element may subtend, and its greatest length as a share of its distance."""
    angle = step * (1 + distance / COARSER_EVERY)
    return angle, min(LENGTH_STEPS * angle, 1.0)


@kernel
def send(pieces: Array, index: int, view: Record, low: float, middle: float, high: float, ray: Record) -> None:
    """Fill in the ray of the element between two places along a run. It is straight, along the piece at its middle."""
    piece = pieces[index]
    ray.x, ray.y, level = place_on(piece, middle)
    ray.z = level + SOURCE_ABOVE_ROAD
    east, north, up = view.x - ray.x, view.y - ray.y, view.z - ray.z
    ahead = east * piece.ux + north * piece.uy
    foot = (ahead + piece.grade * up) / piece.secant
    ray.start, ray.end = (low - middle) * piece.secant - foot, (high - middle) * piece.secant - foot
    ray.left, ray.rise = north * piece.ux - east * piece.uy, (up - piece.grade * ahead) / piece.secant
    ray.low, ray.along, ray.high = low, middle, high
    ray.piece, ray.point, ray.reflector, ray.follows = index, view.point, view.reflector, False


@kernel
def divide(
    pieces: Array,
    run: Record,
    index: int,
    along: float,
    stop: float,
    step: float,
    reach: float,
    corners: int,
    work: Work,
) -> None:
    """Send the rays of a run, from one place along it to another, to the latest view. `index` is a piece near by.

    The elements are cut at the corners in `work`, unless told that there are 0.
    """
    view, sense = work.views[work.filled[1] - 1], 1.0 if stop > along else -1.0
    while sense * (stop - along) > _SHORTEST:
        index = piece_at(pieces, run, index, along + sense * _SHORTEST / 2)
        piece = pieces[index]
        x0, y0, z0 = place_on(piece, along)
        east, north = x0 - view.x, y0 - view.y
        ahead, aside = sense * (east * piece.ux + north * piece.uy), abs(north * piece.ux - east * piece.uy)
        room = sense * (stop - along)
        if reach < math.inf:
            beyond = length_of(east, north) - reach
            if beyond > -_SHORTEST:
                along += sense * max(beyond, reach / 400)
                continue
            room = min(room, math.sqrt(reach * reach - aside * aside) - ahead)

        near = _distance(view, x0, y0, z0)
        angle, growth = _bounds(step, near)
        length = near * min(growth / (1 + growth * (1 - ahead / near) / 2), angle * near / max(aside, 1e-9))
        if room < 3 * length:  # leave no sliver at the end
            length = room / math.ceil(room / length)
        while True:  # the road may bend away from its tangent
            x1, y1, z1 = place_on(pieces[piece_at(pieces, run, index, along + sense * length)], along + sense * length)
            far = _distance(view, x1, y1, z1)
            swept = abs(east * (y1 - view.y) - north * (x1 - view.x))
            if swept <= 1.3 * angle * near * far and length <= 0.65 * growth * (near + far - length):
                break
            length *= 0.7

        lowest = min(z0, z1) + SOURCE_ABOVE_ROAD - view.z
        cuts = cut_at_corners(work, east, north, x1 - view.x, y1 - view.y, lowest, near) if corners else 0
        work.cuts[cuts], before = 1.0, 0.0
        for nth in range(cuts + 1):
            after = work.cuts[nth]
            if after - before > 1e-4:
                # Half of the element's weight lies on each side of its source.
                nearer, farther = near + before * (far - near), near + after * (far - near)
                middle = along + sense * length * (before + (after - before) * nearer / (nearer + farther))
                one, other = along + sense * length * before, along + sense * length * after
                work.filled[0] += 1
                if work.filled[0] > len(work.rays):
                    return
                ray = work.rays[work.filled[0] - 1]
                send(pieces, piece_at(pieces, run, index, middle), view, min(one, other), middle, max(one, other), ray)
                # Where a road is seen end on, its chord says little of where a corner's shadow falls.
                ray.view, ray.at_corner = work.filled[1] - 1, nth < cuts and swept > _END_ON * length * near
                before = after
        along += sense * length


@entry
def join_far_elements(views: Array, rays: Array, step: float) -> None:
    """Let one ray find the way for far elements that would be one, if their road were not divided into sections."""
    leader = rays[0]
    for nth in range(1, len(rays)):
        ray = rays[nth]
        view = views[ray["view"]]
        if ray["view"] == leader["view"] and (ray.x - view.x) ** 2 + (ray.y - view.y) ** 2 > JOINED_BEYOND**2:
            near = min(_distance(view, ray.x, ray.y, ray.z), _distance(view, leader.x, leader.y, leader.z))
            ray.follows = length_of(ray.x - leader.x, ray.y - leader.y) < 0.65 * min(_bounds(step, near)) * near
        if not ray.follows:
            leader = ray
