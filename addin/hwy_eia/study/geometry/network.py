"""Laying the sections on the alignments."""

from itertools import combinations

import numpy as np

from hwy_eia.cells.coordinates import station_mark, station_text
from hwy_eia.geometry.roads import Network, Road, Stretch
from hwy_eia.ledger.book import Book
from hwy_eia.standards.keywords import RoadKind
from hwy_eia.study.caching import once_per_book
from hwy_eia.study.geometry.claims import Claim, claims_of, corridors_of
from hwy_eia.study.geometry.claims import section_rows as section_rows
from hwy_eia.study.geometry.columns import GeometryInputs
from hwy_eia.study.geometry.corridors import (
    is_drawn_apart,
    offset_of,
    on_its_corridor,
    side_by_side,
    usual_height,
)
from hwy_eia.study.geometry.crossings import refuse_stray_crossings, with_crossings
from hwy_eia.study.geometry.lines import TOUCHING, Line, agrees, measured, read_lines
from hwy_eia.study.geometry.remarks import Remarks
from hwy_eia.study.traffic.columns import Sections
from hwy_eia.text import Text

RUNNING_ON = np.cos(np.radians(45))


def network_of(book: Book, remarks: Remarks | None = None) -> Network:
    """The roads of a book, from its inputs alone. It has none without the geometry topic."""
    if "alignments" not in book.blocks:
        return Network()
    network, found = _network(book)
    if remarks:
        remarks.faults += found.faults
        remarks.warnings += found.warnings
    return network


@once_per_book
def _network(book: Book) -> tuple[Network, Remarks]:
    remarks, meridian = Remarks(), float(GeometryInputs(book).meridian.value)
    frame, lines = read_lines(book["alignments"], None if np.isnan(meridian) else meridian, remarks)
    claims, corridors, own = claims_of(book, lines, remarks), corridors_of(book), {}
    for key, line in lines.items():
        if line and claims[key]:
            own[key] = _stretches(book, line, claims[key], corridors, remarks)
        elif line:
            cause = Text(
                "线位“{}”上没有路段，未计入；请在“路段位置”表里对应",
                'no section lies on "{}", so it is left out: match it on "Section places"',
            )
            remarks.warn(line.cell("line"), cause.format(line.name))
    claimed = {claim.section for each in claims.values() for claim in each}
    borrowed: dict[str, list[Stretch]] = {key: [] for key in own}
    for section in sorted(corridors.keys() - claimed) if lines else ():
        for key, stretch in on_its_corridor(book, section, corridors[section], own, remarks):
            borrowed[key].append(stretch)
    runs = []
    for key, stretches in own.items():
        apart = is_drawn_apart(book, stretches, claimed, corridors)
        marked, beside = (with_crossings(book, key, each) for each in (stretches, borrowed[key]))
        runs += side_by_side(book, marked, beside, apart)
    refuse_stray_crossings(book, {key: own[key] + borrowed[key] for key in own}, remarks)
    return Network(_joined(book, runs), frame), remarks


def _stretches(
    book: Book, drawn: Line, claims: list[Claim], corridors: dict[int, list[int]], remarks: Remarks
) -> list[Stretch]:
    central = [claim for claim in claims if not offset_of(book, claim.section)] or claims
    start = min((claim.span[0] for claim in central if claim.span), default=0.0)
    line = measured(drawn, start, any(claim.backwards for claim in claims), remarks)
    if line is None:
        return []
    first, last = line.chainage[[0, -1]].tolist()
    extent = Text("线位“{}”为 {}～{}", 'the alignment "{}" runs from {} to {}').format(
        line.name, station_text(max(first, 0)), station_text(last)
    )
    spans = []
    for claim in claims:
        low, high = (*claim.span, last)[:2] if claim.span else (first, last)
        inside = max(low, first), min(high, last)
        if inside[1] - inside[0] < TOUCHING:
            remarks.refuse(claim.cell, Text("路段不在线位的范围内：", "the section is off its alignment: ") + extent)
            continue
        if not agrees(inside[1] - inside[0], high - low):
            remarks.warn(claim.cell, Text("路段超出线位的部分未计入：", "part of the section is left out: ") + extent)
        spans.append((*inside, claim))
    spans.sort(key=lambda span: span[0])
    for (_, end, before), (begin, _, claim) in combinations(spans, 2):
        if begin < end - TOUCHING and (
            before.section == claim.section or before.section not in corridors[claim.section]
        ):
            cause = Text(
                "与“{}”在线位“{}”上重叠；请填各自的起讫桩号，并行的道路请填同一个通道名称",
                'overlaps "{}" on "{}": give each its chainage, or one corridor if they run side by side',
            )
            remarks.refuse(claim.cell, cause.format(Sections(book).name.value[before.section], line.name))
    reached = max((end for _, end, _ in spans), default=last)
    if np.isnan(drawn.chainage).all() and not agrees(reached - first, last - first):
        cause = Text(
            "线位比其上的路段长，已把起点对齐：", "is longer than its sections, and their starts were matched: "
        )
        remarks.warn(line.cell("line"), cause + extent)
    return [_stretch(book, line, claim, low, high) for low, high, claim in spans]


def _stretch(book: Book, line: Line, claim: Claim, low: float, high: float) -> Stretch:
    mark = station_mark(claim.chainage) or line.mark or "K"
    height = np.where(np.isnan(line.height), usual_height(book, claim.section), line.height)
    surveyed = bool(np.isfinite(line.height).any())
    elevation = line.elevation if np.isfinite(line.elevation).any() else None
    return Stretch(claim.section, line.points, line.chainage, height, mark, surveyed, elevation).part(low, high)


def _joined(book: Book, runs: list[list[Stretch]]) -> tuple[Road, ...]:
    """A drawing may have a line for each section. Lines that run on from each other are one road, but for ramps."""
    kinds, road = Sections(book).kind.value, np.arange(len(runs))
    main = [nth for nth, run in enumerate(runs) if all(kinds[each.section] != RoadKind.RAMP for each in run)]
    ends = [(runs[nth][end], end) for nth in main for end in (0, -1)]
    points = np.array([each.at(each.chainage[end], each.offset)[0] for each, end in ends]).reshape(-1, 2)
    outwards = np.array([each.segments.axis[end] * (1 if end else -1) for each, end in ends]).reshape(-1, 2)
    heights = np.array([each.height[end] for each, end in ends])
    for one, point in enumerate(points):
        meets = (np.hypot(*(points - point).T) <= TOUCHING) & (outwards @ -outwards[one] > RUNNING_ON)
        # Where a viaduct and the road beneath it both go on, each joins the one at its own height.
        if (others := np.flatnonzero(meets)).size:
            steps = np.abs(heights[others] - heights[one])
            for other in others[steps <= steps.min() + TOUCHING]:
                ours, theirs = road[main[one // 2]], road[main[other // 2]]
                road[road == max(ours, theirs)] = min(ours, theirs)
    return tuple(
        Road(tuple(stretch for nth in np.flatnonzero(road == number) for stretch in runs[nth]))
        for number in dict.fromkeys(road.tolist())
    )
