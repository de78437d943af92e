"""A square grid over the strip beside the roads, and the levels on it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from hwy_eia.acoustics.scene import Emission, Points
from hwy_eia.errors import InputError
from hwy_eia.geometry.buildings import Polygon
from hwy_eia.geometry.polylines import Array
from hwy_eia.geometry.roads import Stretch, segments_of
from hwy_eia.standards.cross_section import GROUND_FLOOR_HEIGHT
from hwy_eia.text import Text

if TYPE_CHECKING:
    from hwy_eia.acoustics.rays.solver import Solver

MOST_NODES = 12_000_000
TILE = 16  # nodes along the side of a square that is looked at as a whole
BLOCK = 4  # likewise, within a tile
BATCH = 250  # tiles looked at together


def map_levels(solver: "Solver", emission: Emission, plan: Array, z: float = GROUND_FLOOR_HEIGHT) -> Array:
    """The levels that a map shows at any points on plan.

    The model holds neither on a road nor indoors, and the peaks over the lanes would put beads on the contours beside
    them. So such a point takes the level at the formation's edge, or just outside its building.
    """
    return solver.levels(Points.at(solver.in_the_open(plan), z), emission)


def nodes_of(
    roads: Sequence[Stretch], beside: Sequence[Stretch], width: float, step: float, within: Polygon | None = None
) -> Array:
    """The nodes along the stretches `beside` that lie within `width` of any of the `roads`, and `within` an area.

    They count steps east and north of 0.
    """
    import shapely

    area = sum(each.segments.length.sum() + 2 * width for each in beside) * 2 * width
    refuse_too_many_nodes((area if within is None else min(area, within.area)) / step**2)
    tiles, segments = _tiles(beside, width, step), segments_of(list(roads))[0]
    if within is not None:
        shapely.prepare(within)
        tiles = tiles[shapely.intersects(within, shapely.box(*(np.hstack([tiles, tiles + 1]) * TILE * step).T))]
    nodes = [np.zeros((0, 2), np.int32)]
    for first in range(0, len(tiles), BATCH):
        blocks = (tiles[first : first + BATCH, None] * TILE + BLOCK * _square(TILE // BLOCK)).reshape(-1, 2)
        some = (blocks[:, None] + _square(BLOCK)).reshape(-1, 2)
        # Only where the strip's edge crosses a block is each of its nodes measured.
        beyond = np.repeat(segments.nearest((blocks + (BLOCK - 1) / 2) * step).distance - width, BLOCK**2)
        doubtful = np.abs(beyond) < (BLOCK - 1) * step / np.sqrt(2) + 1e-3
        beyond[doubtful] = segments.nearest(some[doubtful] * step).distance - width
        some = some[beyond <= 1e-6].astype(np.int32)
        nodes.append(some if within is None else some[shapely.intersects_xy(within, *(some * step).T)])
    return np.concatenate(nodes)


def _square(side: int) -> Array:
    return np.stack(np.meshgrid(np.arange(side), np.arange(side)), axis=-1).reshape(-1, 2)


def refuse_too_many_nodes(nodes: float) -> None:
    if nodes > MOST_NODES:
        cause = Text(
            "网格约有 {:,.0f} 个点，超过 {:,} 的上限；请加大网格间距、减小计算宽度，或只画保护目标处",
            "the grid would have about {:,.0f} points, over the limit of {:,}: take a longer step or a smaller width, "
            "or map only at receptors",
        )
        raise InputError(cause.format(nodes, MOST_NODES))


def _tiles(beside: Sequence[Stretch], width: float, step: float) -> Array:
    """The tiles that could hold a node, in the order in which the road passes them."""
    size = TILE * step
    reach = np.arange(-np.ceil(width / size) - 1, np.ceil(width / size) + 2)
    around = np.stack(np.meshgrid(reach, reach), axis=-1).reshape(-1, 2)
    around = around[np.hypot(*np.maximum(np.abs(around) - 1.5, 0).T) * size <= width]
    tiles: dict[tuple[float, ...], None] = {}
    for stretch in beside:
        for centre in np.floor(stretch.at(stretch.every(size / 2)) / size):
            tiles.update(dict.fromkeys(map(tuple, (centre + around).tolist())))
    return np.array(list(tiles), dtype=int).reshape(-1, 2)
