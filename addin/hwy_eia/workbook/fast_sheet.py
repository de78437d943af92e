"""XlsxWriter's worksheet, with a short way for formulas, which are nearly all the cells of a book.

XlsxWriter writes the package without the sheets' rows, and `finish` adds them.
No other module uses XlsxWriter's private parts.
"""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from copy import copy
from types import SimpleNamespace
from typing import IO, Any
from xml.sax.saxutils import escape
from zipfile import ZipFile

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from hwy_eia.ledger.expr import EXCEL_DIGITS

Contents = tuple[list[str], list[Any]]  # the formulas of some cells, and their cached values
_MARK = b"<rows/>"
_WAITING = 10  # parts not yet compressed


class FastSheet(Worksheet):  # type: ignore[misc]
    fh: Any

    def __init__(self) -> None:
        super().__init__()
        self._runs: list[tuple[int, int, int, Callable[[], Contents]]] = []
        self._rows: dict[int, dict[int, str]] = {}  # the XML of each cell, and under -1 the row's own

    def put_formulas(self, rows: range, column: int, contents: Callable[[], Contents], style: Any) -> None:
        """Fill cells downwards. A chart of them must be given its values.

        `contents` is called only by `finish`, so that few sheets' text is in memory at a time.
        `write_formula` would search each formula for newer functions, which ours never hold.
        """
        self._check_dimensions(rows[0], column)
        self._check_dimensions(rows[-1], column)
        self._runs.append((rows[0], column, style._get_xf_index(), contents))

    def row_points(self, row: int) -> float:
        return float(self._size_row(row)) * 0.75

    def _formula_cells(self, row: int, column: int, style: int, formulas: list[str], values: list[Any]) -> list[str]:
        """Unlike XlsxWriter, this types a cached "" as text. Readers would take it for one never calculated."""
        start, styled = f'<c r="{xl_col_to_name(column)}', f'" s="{style}"'
        escaped = escape("\0".join(formulas)).split("\0")
        texts = {
            each: escape(self._escape_control_characters(each) if "_x" in each else each)
            for each in {value for value in values if type(value) is str}
        }
        return [
            f'{start}{line}{styled} t="str"><f>{formula}</f><v>{texts[value]}</v></c>'
            if type(value) is str
            else f"{start}{line}{styled}><f>{formula}</f><v>{value}</v></c>"
            for line, (formula, value) in enumerate(zip(escaped, values, strict=True), row + 1)
        ]

    def _write_rows(self) -> None:
        """Leave a mark in their place, and keep the XML of all but the formulas. No reader needs the rows' spans."""
        self.fh.write(_MARK.decode())
        file, written = self.fh, list[str]()
        self.fh = SimpleNamespace(write=written.append)

        def taken() -> str:
            xml = "".join(written)
            written.clear()
            return xml

        for row in range(self.dim_rowmin, self.dim_rowmax + 1):
            self._write_row(row, None, self.row_info.get(row))
            self._rows[row] = {-1: taken()}
            for column, cell in sorted(self.table[row].items()):
                self._write_cell(row, column, cell)
                self._rows[row][column] = taken()
        self.fh = file

    def with_rows(self, part: bytes) -> bytes:
        """The sheet's part of the package, with its rows in place of the mark."""
        rows, self._rows = self._rows, {}
        for first, column, style, contents in self._runs:
            for row, xml in enumerate(self._formula_cells(first, column, style, *contents()), first):
                rows[row][column] = xml
        used = (rows.pop(row) for row in list(rows) if len(rows[row]) > 1 or row in self.row_info)
        lines = (("".join(map(cells.__getitem__, sorted(cells))) + "</row>").encode() for cells in used)
        before, _, after = part.partition(_MARK)
        return b"".join([before, *lines, after])

    def _xml_number_element(self, number: float, attributes: Any = ()) -> None:
        """XlsxWriter writes 16 digits, such as 8.800000000000001, and Excel cuts off all after the 15th."""
        spelled = "".join(f' {key}="{value}"' for key, value in attributes)
        self.fh.write(f"<c{spelled}><v>{number:.{EXCEL_DIGITS}G}</v></c>")


def finish(outline: IO[bytes], sheets: Sequence[FastSheet], target: str | IO[bytes]) -> None:
    """Copy the package that XlsxWriter made, with its rows. One sheet is compressed while the next is spelled out."""
    by_part = {f"xl/worksheets/sheet{nth}.xml": sheet for nth, sheet in enumerate(sheets, 1)}
    with ZipFile(outline) as source, ZipFile(target, "w") as package, ThreadPoolExecutor(1) as pool:
        waiting: deque[Future[None]] = deque()
        for part in source.infolist():
            content, sheet = source.read(part), by_part.get(part.filename)
            waiting.append(pool.submit(package.writestr, copy(part), sheet.with_rows(content) if sheet else content))
            if len(waiting) > _WAITING:
                waiting.popleft().result()
        for each in waiting:
            each.result()
