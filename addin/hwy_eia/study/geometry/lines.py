"""The rows of the sheet of alignments as lines with chainage and height."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from hwy_eia.cells.coordinates import in_full, station_mark
from hwy_eia.cells.places import stations
from hwy_eia.cells.spelling import squeezed
from hwy_eia.geometry import plausibility
from hwy_eia.geometry.frames import WIDEST, Frame, Typed, as_typed, frame_of, looks_like_degrees
from hwy_eia.geometry.polylines import Array, lengths_along
from hwy_eia.ledger.block import Block
from hwy_eia.ledger.book import Book
from hwy_eia.study.geometry.doubts import Doubt, doubt_of
from hwy_eia.study.geometry.drawings import IMPORTED
from hwy_eia.study.geometry.remarks import Cell, Remarks
from hwy_eia.text import Text, first_places

SAME_POINT, TOUCHING = 0.001, 1  # m
MOST_NAMED = 12
MOST_DOUBTS = 3  # of one kind, that are told one by one
SHORTEST, LONGEST = 5, 1_000_000  # m
IN_DEGREES = Text(
    "像是经纬度；这两列的单位是米，请填到经度、纬度两列",
    "looks like degrees, but these columns are in metres: use Longitude and Latitude",
)
NEEDS_MERIDIAN = Text(
    "线位是不带带号的平面坐标，要用经纬度，须在“坐标与图件”表填中央经线",
    'the alignment is in metres with no zone prefix, so degrees need the central meridian on "Map settings"',
)
SWAPPED = Text(
    "按数值大小，北坐标和东坐标填反了，已对调",
    "by their sizes northing and easting have changed places, and were swapped",
)


@dataclass(frozen=True)
class Line:
    """An alignment as drawn. `rows` are its vertices' on the sheet; The figures at each are NaN if blank."""

    name: str
    rows: Array
    points: Array
    chainage: Array
    height: Array
    mark: str
    elevation: Array

    def cell(self, key: str, vertex: int = 0) -> Cell:
        return "alignments", key, self.rows[vertex]

    def reversed(self) -> "Line":
        arrays = ("rows", "points", "chainage", "height", "elevation")
        return replace(self, **{key: getattr(self, key)[::-1] for key in arrays})


def typed_in(rows: Block) -> Typed:
    pairs = (("east", "north"), ("longitude", "latitude"))
    return as_typed(*(np.column_stack([rows[key].value for key in keys]) for keys in pairs))


def read_lines(book_rows: Block, meridian: float | None, remarks: Remarks) -> tuple[Frame, dict[str, Line | None]]:
    """The lines by their squeezed names; None for one that is at fault."""
    typed = typed_in(book_rows)
    frame = frame_of(typed, meridian)
    points = typed.on(frame)
    check_frame("alignments", typed, frame, remarks)
    groups: dict[str, list[int]] = defaultdict(list)
    names: dict[str, str] = {}
    name = ""
    for row, own in enumerate(book_rows["line"].value):
        name = own or name
        if own or np.isfinite([*typed.metres[row], *typed.degrees[row]]).any():
            groups[squeezed(name)].append(row)
            names.setdefault(squeezed(name), name)
    links = _short_links({key: points[rows] for key, rows in groups.items()})
    lines = {
        key: _line(names[key], np.array(rows), points, typed, book_rows, remarks, key in links)
        for key, rows in groups.items()
    }
    _question([line for line in lines.values() if line], typed, remarks)
    return frame, lines


def _short_links(lines: dict[str, Array]) -> set[str]:
    """A net of streets has very short lines. One that ends on a longer line's point is not in the wrong unit."""
    lengths = {key: lengths_along(points)[-1] for key, points in lines.items()}
    longer = np.vstack([np.empty((0, 2)), *(lines[key] for key in lines if lengths[key] >= SHORTEST)])
    return {
        key
        for key, points in lines.items()
        if TOUCHING < lengths[key] < SHORTEST
        and (np.linalg.norm(longer[:, None] - points[[0, -1]], axis=2) <= SAME_POINT).any()
    }


def check_frame(form: str, typed: Typed, frame: Frame, remarks: Remarks) -> None:
    if typed.swapped:
        remarks.warn((form, "north", np.flatnonzero(np.isfinite(typed.metres[:, 0]))[0]), SWAPPED)
    in_degrees = np.flatnonzero(np.isfinite(typed.degrees).all(axis=1))
    if in_degrees.size and frame.meridian is None:
        remarks.refuse((form, "longitude", in_degrees[0]), NEEDS_MERIDIAN)
    elif in_degrees.size and (far := in_degrees[np.abs(typed.degrees[in_degrees, 0] - frame.meridian) > WIDEST]).size:
        cause = Text("距中央经线 {:g}° 超过 {}°", "is over {1}° from the central meridian, {0:g}°")
        remarks.refuse((form, "longitude", far[0]), cause.format(frame.meridian, WIDEST))


def _line(
    name: str, rows: Array, points: Array, typed: Typed, sheet: Block, remarks: Remarks, is_link: bool
) -> Line | None:
    if np.isnan(points[rows]).any():
        return None  # the checks of its rows say why
    along = lengths_along(points[rows])
    if looks_like_degrees(typed.metres[rows]).all() and along[-1] < 2 * SHORTEST:
        remarks.refuse(("alignments", "north", rows[0]), IN_DEGREES)
        return None
    first = np.flatnonzero(np.diff(along, prepend=-1) > SAME_POINT)
    key = _coordinate(typed, rows[0])
    if _has_wild_point(name, points[rows[first]], [("alignments", key, row) for row in rows[first]], remarks):
        return None
    if not (is_link or SHORTEST <= along[-1] <= LONGEST):
        cause = Text(
            "线位“{}”长 {:,.1f} m，应为 {} m～{:,} km；请检查坐标及其单位",
            'the alignment "{}" is {:,.1f} m long, not {} m to {:,} km: check its coordinates and their unit',
        )
        remarks.refuse(("alignments", "north", rows[0]), cause.format(name, along[-1], SHORTEST, LONGEST // 1000))
        return None
    texts = in_full(sheet["chainage"].value[rows].tolist())
    chainage = np.array([stations(text)[0] if text else np.nan for text in texts])
    marks = [station_mark(text) for text in texts]
    if {"ZK", "YK"} <= set(marks):
        cause = Text(
            "线位“{}”里既有左幅（ZK）又有右幅（YK）；请只留一条中心线，或两幅各用一个线位名称、各作一个路段",
            '"{}" holds both carriageways, ZK and YK: keep one centreline, or give each its own name and section',
        )
        remarks.refuse(("alignments", "chainage", rows[max(map(marks.index, ("ZK", "YK")))]), cause.format(name))
        return None
    # A repeated vertex is dropped, and hands on whatever was typed only beside it.
    figures = (chainage, sheet["road_height"].value[rows], sheet["elevation"].value[rows])
    chainage, height, elevation = (np.fmax.reduceat(each, first) for each in figures)
    return Line(name, rows[first], points[rows[first]], chainage, height, next(filter(None, marks), ""), elevation)


def _coordinate(typed: Typed, row: int) -> str:
    return "north" if np.isfinite(typed.metres[row, 0]) else "longitude"


def _has_wild_point(name: str, points: Array, cells: list[Cell], remarks: Remarks) -> bool:
    """Whether one is surely wrong. At an end it may be a very long straight, which is only questioned."""
    vertex = plausibility.wild_vertex(points)
    if vertex is None:
        return False
    away, inner = np.hypot(*(points[vertex] - points[vertex - 1 if vertex else 1])), 0 < vertex < len(points) - 1
    cause = Text(
        "此点离相邻的点 {:,.1f} km，远离线位“{}”的其余各点；请检查有没有错位或漏位的数字",
        'is {:,.1f} km from its neighbour, far from the rest of "{}": look for a wrong or missing digit',
    )
    (remarks.refuse if inner else remarks.warn)(cells[vertex], cause.format(away / 1000, name))
    return inner


def _question(lines: list[Line], typed: Typed, remarks: Remarks) -> None:
    """A doubt that many lines share, as a town's streets share corners, is one warning."""
    by_doubt: dict[Text, list[tuple[Line, Doubt]]] = defaultdict(list)
    for line in lines:
        if doubt := doubt_of(line.points):
            by_doubt[doubt.words].append((line, doubt))
    for own in by_doubt.values():
        others = [line.name for line, _ in own[1:]] if len(own) > MOST_DOUBTS else []
        likewise = Text("。同样的还有 {}", ". So too {}").format(first_places(others, MOST_NAMED)) if others else ""
        for line, doubt in own[: len(own) - len(others)]:
            cell = line.cell(_coordinate(typed, line.rows[0]), doubt.vertex)
            remarks.warn(cell, doubt.words.format(line.name, doubt.degrees) + likewise)


def headlines(book: Book) -> list[Text]:
    """Each alignment that came from a file, with its length and the note that its import left on its first row."""
    notes, found = book["alignments"]["note"].value, []
    if not any(note.startswith((IMPORTED.zh, IMPORTED.en)) for note in notes):
        return []
    meridian = float(book["geometry"]["meridian"].value)
    for line in filter(
        None, read_lines(book["alignments"], None if np.isnan(meridian) else meridian, Remarks())[1].values()
    ):
        said = Text("线位{}：{:,.0f} m，{:,} 个点。{}", "Alignment{}: {:,.0f} m in {:,} points. {}")
        name = Text("“{}”", ' "{}"').format(line.name) if line.name else ""
        found.append(said.format(name, lengths_along(line.points)[-1], len(line.points), notes[line.rows[0]]))
    rest = Text("另有 {} 条线位，见“线位”表", 'and {} more alignments, on "Alignments"')
    return found[:MOST_NAMED] + [rest.format(len(found) - MOST_NAMED)] * (len(found) > MOST_NAMED)


def measured(line: Line, start: float, backwards: bool, remarks: Remarks) -> Line | None:
    """The line in order of rising chainage, with one at every vertex. `start` and `backwards` serve if it has none.

    Heights and elevations are interpolated between those typed, and stay NaN beyond them.
    """
    known = line.chainage[np.isfinite(line.chainage)]
    if known[0] > known[-1] if known.size > 1 else backwards:
        line = line.reversed()
    along, typed = lengths_along(line.points), np.flatnonzero(np.isfinite(line.chainage))
    at, known = (along[typed], line.chainage[typed]) if typed.size else (along[:1], np.array([start]))
    if (falls := np.flatnonzero(np.diff(known) <= 0)).size:
        cause = Text(
            "桩号应沿线位一直增大或一直减小；另一条路，或长链之后的一段，请另起一个线位名称",
            "chainages must rise or fall all along the alignment: give another road, or what follows a long break of "
            "chainage, a name of its own",
        )
        remarks.refuse(line.cell("chainage", typed[falls[0] + 1]), cause)
        return None
    if (off := np.flatnonzero(~agrees(np.diff(known), np.diff(at)))).size:
        cause = Text(
            "与前一个桩号相差 {:.1f} m，按坐标却是 {:.1f} m；是断链，还是填错了",
            "is {:.1f} m from the chainage before, but {:.1f} m by coordinates: is it a break of chainage, or a slip",
        )
        remarks.warn(
            line.cell("chainage", typed[off[0] + 1]), cause.format(np.diff(known)[off[0]], np.diff(at)[off[0]])
        )
    chainage = along + np.interp(along, at, known - at)
    if chainage[0] < -1:
        cause = Text("照此推算，线位起点的桩号小于 0", "puts the start of the alignment before chainage 0")
        remarks.refuse(line.cell("chainage", typed[0]), cause)
        return None
    return replace(
        line, chainage=chainage, height=_between(along, line.height), elevation=_between(along, line.elevation)
    )


def _between(along: Array, typed: Array) -> Array:
    has = np.isfinite(typed)
    return np.interp(along, along[has], typed[has], left=np.nan, right=np.nan) if has.any() else typed


def agrees(length: Array, other: Array) -> Array:
    """Within what chords in place of curves, and a projection's scale, can explain."""
    return np.abs(length - other) <= 5 + 0.02 * other
