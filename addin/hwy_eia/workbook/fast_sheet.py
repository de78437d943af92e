"""XlsxWriter's worksheet, with a short way for formulas, which are nearly all the cells of a book.

No other module uses XlsxWriter's private parts.
"""

from collections import defaultdict
from collections.abc import Callable
from itertools import count
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from hwy_eia.ledger.expr import EXCEL_DIGITS

Contents = tuple[list[str], list[Any]]  # the formulas of some cells, and their cached values


class FastSheet(Worksheet):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self._runs: list[tuple[int, int, int, Callable[[], Contents]]] = []

    def put_formulas(self, rows: range, column: int, contents: Callable[[], Contents], style: Any) -> None:
        """Fill cells downwards. A chart of them must be given its values.

        `contents` is called only when the sheet is saved, so that one sheet's text is in memory at a time.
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
        texts = {
            each: escape(self._escape_control_characters(each) if "_x" in each else each)
            for each in {value for value in values if type(value) is str}
        }
        return [
            f'{start}{line}{styled} t="str"><f>{formula}</f><v>{texts[value]}</v></c>'
            if type(value) is str
            else f"{start}{line}{styled}><f>{formula}</f><v>{value}</v></c>"
            for line, formula, value in zip(count(row + 1), escape("\0".join(formulas)).split("\0"), values)
        ]

    def _write_rows(self) -> None:
        """Without the rows' spans, which no reader needs."""
        table = defaultdict[int, dict[int, Any]](dict, {row: dict(cells) for row, cells in self.table.items()})
        for first, column, style, contents in self._runs:
            for row, xml in enumerate(self._formula_cells(first, column, style, *contents()), first):
                table[row][column] = xml
        for row in sorted(table.keys() | self.row_info.keys()):
            cells, finished = table[row], list[str]()
            self._write_row(row, None, self.row_info.get(row))
            for column in sorted(cells):
                if type(cell := cells[column]) is str:
                    finished.append(cell)
                else:
                    self.fh.write("".join(finished))
                    finished.clear()
                    self._write_cell(row, column, cell)
            self.fh.write("".join(finished) + "</row>")

    def _xml_number_element(self, number: float, attributes: Any = ()) -> None:
        """XlsxWriter writes 16 digits, such as 8.800000000000001, and Excel cuts off all after the 15th."""
        spelled = "".join(f' {key}="{value}"' for key, value in attributes)
        self.fh.write(f"<c{spelled}><v>{number:.{EXCEL_DIGITS}G}</v></c>")
