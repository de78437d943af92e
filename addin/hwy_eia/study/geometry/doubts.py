"""What makes a line unlike a road, in words."""

from typing import NamedTuple

from hwy_eia.geometry import plausibility
from hwy_eia.geometry.polylines import Array
from hwy_eia.text import Text

_CLOSED = Text(
    "线位“{}”首尾相接；若不是环线，可能是图框、用地界或左右两幅，请只留中心线",
    '"{}" is closed: unless it is a ring road, it may be a frame, a boundary or two carriageways, so keep '
    "only the centreline",
)
_DOUBLED = Text(
    "线位“{}”在此折返或与自身并行，交通量会算两遍；请检查各点的次序，左右两幅只留中心线",
    '"{}" turns back or runs beside itself here, so its traffic counts twice: check the order of its points, '
    "and for two carriageways keep only the centreline",
)
_CORNER = Text(
    "线位“{}”在此折转 {:.0f}°，没有曲线；若这些点是交点，请导入带半径的直曲表，否则请检查坐标或加密",
    '"{}" has a corner of {:.0f}° here, with no curve: if these are intersection points, import their table '
    "with its radii; if not, check the coordinates or add points",
)


class Doubt(NamedTuple):
    """`words` has places for the line's name, and for the `degrees` of a corner."""

    words: Text
    vertex: int
    degrees: float = 0


def doubt_of(points: Array) -> Doubt | None:
    """The first, if there are several."""
    if plausibility.is_closed(points):
        return Doubt(_CLOSED, -1)
    if (vertex := plausibility.doubled_from(points)) is not None:
        return Doubt(_DOUBLED, vertex)
    corner = plausibility.sharpest_corner(points)
    return Doubt(_CORNER, *corner) if corner else None
