"""What names each row of a table, and a record of those names among the workbook's document properties.

Results are live, so another floor typed for one village moves the rows of the next, and a fault leaves all blank.
The record says what stood in each row when it was written, so that a run can keep notes and references with it.
"""

import base64
import json
import zlib
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from hwy_eia.cells.spelling import squeezed
from hwy_eia.ledger.block import Column
from hwy_eia.ledger.book import Role
from hwy_eia.text import Language, Text, say
from hwy_eia.workbook.layout import Frame, Layout

Key = tuple[str, ...]
Record = Mapping[str, tuple[int, list[int]]]  # by table: how many columns name a row, and each row's hash or 0
MOST_KEYS = 6  # further columns that may be needed to tell rows apart
MOST_WORKING_ROWS = 2000  # a longer table of workings is not recorded
_PROPERTY, _LONGEST, _MOST_UNPACKED = "hwy-eia rows {}", 250, 10**7  # Office cuts a property at 255 characters


def plain(value: Any) -> str:
    """A cell's value, the same whichever program calculated it."""
    if isinstance(value, int | float):
        return f"{value + 0.0:.9g}" if value == value else ""
    return squeezed(str(value or ""))


def naming_columns(frame: Frame) -> tuple[list[Column], int]:
    """The columns that may name a row, and how many of them always do. A serial number names nothing."""
    block = frame.block
    serial = {id(block.by_key.get(key)) for key in ("row", "index")}
    always = {id(each) for each in (*frame.columns[: block.keep], *map(block.by_key.get, ("floor", "year", "period")))}
    named = [each for each in frame.columns if id(each) not in serial]
    first = [each for each in named if id(each) in always]
    return first + [each for each in named if id(each) not in always][:MOST_KEYS], len(first)


def keys_of(columns: Sequence[Column], rows: int, lang: Language) -> list[Key]:
    @lru_cache(None, typed=True)  # a keyword equals its English value, which a name might be too
    def key_of(value: Any) -> str:
        return plain(say(value, lang) if isinstance(value, str | Text) else value)

    return list(zip(*(map(key_of, each.value.tolist()) for each in columns), strict=True)) if columns else [()] * rows


def are_distinct(keys: Sequence[Key]) -> bool:
    filled = [key for key in keys if any(key)]
    return bool(filled) and len(set(filled)) == len(filled)


def table_id(frame: Frame) -> str:
    return f"{zlib.crc32((frame.block.sheet.name.en + frame.block.title.en).encode()):x}"


def hashes(frame: Frame, count: int) -> list[int]:
    return _hashed(keys_of(naming_columns(frame)[0][:count], frame.block.rows, "en"))


def _hashed(keys: list[Key]) -> list[int]:
    return [zlib.crc32("\0".join(key).encode(errors="replace")) if any(key) else 0 for key in keys]


def as_properties(layout: Layout) -> dict[str, str]:
    record = {}
    for sheet, frames in layout.frames.items():
        for frame in (each for each in frames if not each.block.upright):
            if sheet.role is Role.RESULT or (sheet.role is Role.WORKINGS and frame.block.rows <= MOST_WORKING_ROWS):
                columns, least = naming_columns(frame)
                for count in range(least, len(columns) + 1):
                    if are_distinct(keys := keys_of(columns[:count], frame.block.rows, "en")):
                        break
                record[table_id(frame)] = (count, _hashed(keys))
    text = base64.b64encode(zlib.compress(json.dumps(record, separators=(",", ":")).encode())).decode()
    return {_PROPERTY.format(at // _LONGEST + 1): text[at : at + _LONGEST] for at in range(0, len(text), _LONGEST)}


def from_properties(properties: Mapping[str, str]) -> Record:
    """Empty if the record is absent or damaged, as after Excel's Document Inspector."""
    text = "".join(properties.get(_PROPERTY.format(nth + 1), "") for nth in range(len(properties)))
    try:
        return dict(json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_UNPACKED)))
    except (ValueError, TypeError, zlib.error):
        return {}
