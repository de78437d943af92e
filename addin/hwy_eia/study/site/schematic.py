"""A corridor, or a section alone, that lies on no alignment: a straight road eastwards, with chainage as easting."""

from collections.abc import Iterable, Sequence

import numpy as np

from hwy_eia.cells.coordinates import station_mark
from hwy_eia.geometry.roads import Network, Road, Span, Stretch
from hwy_eia.ledger.book import Book
from hwy_eia.study.geometry.claims import section_rows, span_of
from hwy_eia.study.geometry.corridors import shared, side_by_side, usual_height
from hwy_eia.study.geometry.lines import TOUCHING
from hwy_eia.study.receptors import Receptors
from hwy_eia.study.traffic.columns import Sections

ENDLESS = 200_000  # m that the road runs on beyond each end
MARGIN = 200  # m shown beyond the receptors and barriers
LEAST_SHOWN = 600  # m


def endless_roads(book: Book, sections: Sequence[int]) -> tuple[Road, ...]:
    """A road that reaches an end of the corridor runs on. So does one with no chainage, both ways."""
    texts = Sections(book).chainage.value
    spans = {section: span_of(texts[section]) for section in sections}
    first, last = _extent(book, sections)
    marks = [station_mark(text) for text in (*texts[list(sections)], *_receptor_chainages(book, sections)) if text]
    stretches = []
    for section, span in spans.items():
        start = span[0] if span and span[0] > first + TOUCHING and len(sections) > 1 else first - ENDLESS
        end = span[1] if len(span) > 1 and span[1] < last - TOUCHING else last + ENDLESS
        chainage, height = np.array([start, max(end, start + TOUCHING)]), np.full(2, usual_height(book, section))
        mark = station_mark(texts[section]) or next(iter(marks), "") or "K"
        stretches.append(Stretch(section, np.column_stack([chainage, (0, 0)]), chainage, height, mark))
    return tuple(Road(tuple(run)) for run in side_by_side(book, stretches))


def shown_part(book: Book, roads: Sequence[Road], barriers: Iterable[Span]) -> Network:
    """Over the sections' chainages, their receptors and their barriers."""
    sections = sorted({each.section for road in roads for each in road.stretches})
    beside = [each for text in _receptor_chainages(book, sections) for each in span_of(text)]
    beside += [end for span in barriers for end in span]
    marks = [each for section in sections for each in span_of(Sections(book).chainage.value[section])]
    marks += [each + margin for each in beside for margin in (-MARGIN, MARGIN)]
    start = max(min(marks, default=0), 0)
    whole = (start, max(max(marks, default=0), start + (LEAST_SHOWN if len(set(marks)) < 2 else TOUCHING)))
    parts = ([each.part(*span) for each in road.stretches for span in shared([whole], each)[0]] for road in roads)
    return Network(tuple(Road(tuple(run)) for run in parts if run))


def _extent(book: Book, sections: Sequence[int]) -> Span:
    texts = [text for text in Sections(book).chainage.value[list(sections)] if text]
    marks = [each for text in texts or _receptor_chainages(book, sections) for each in span_of(text)]
    return min(marks, default=0.0), max(marks, default=0.0)


def _receptor_chainages(book: Book, sections: Sequence[int]) -> list[str]:
    rows = zip(section_rows(book, "receptors"), Receptors(book).chainage.value, strict=True)
    return [text for row, text in rows if text and row in sections]
