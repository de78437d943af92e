"""A small workbook, and the ways in which people and programs change one."""

import re

import openpyxl
from openpyxl.formula import Tokenizer
from openpyxl.utils import column_index_from_string, get_column_letter

from tests.support.workbooks import cell_of, copied, core_cells

_CELL = re.compile(r"(\$?)([A-Z]+)(\$?)([0-9]+)")


def one_bridge():
    """County-bridges' second bridge and its three villages. 上俄井村 exceeds, by 10.8 dB at night in 2022."""
    cells = core_cells("county-bridges")
    name = cells["sections"][1]["name"]
    kept = {key: [row for row in rows if row.get("section", name) == name] for key, rows in cells.items()}
    return kept | {"sections": cells["sections"][1:]}


class Draft:
    """A workbook open for editing. Like many programs, openpyxl saves it with no stored values."""

    def __init__(self, path, layout):
        self.workbook, self.layout = openpyxl.load_workbook(path), layout

    def cell(self, block, key, row=0):
        sheet, line, column = cell_of(self.layout, block, key, row)
        return self.workbook[sheet].cell(line, column)

    def save(self, path):
        self.workbook.save(path)
        return path

    def shift(self, sheet, line, by, across=False):
        """Insert (by=1) or delete (by=-1) a row or column, and move every reference as a spreadsheet would."""
        page = self.workbook[sheet]
        getattr(page, f"{'insert' if by > 0 else 'delete'}_{'cols' if across else 'rows'}")(line)

        def moved(formula, own):
            tokens = Tokenizer(formula).items
            return "=" + "".join(_moved(token, own, sheet, line, by, across) for token in tokens)

        for each in self.workbook:
            for cell in (cell for row in each.iter_rows() for cell in row if cell.data_type == "f"):
                if each is page or sheet in cell.value:
                    cell.value = moved(cell.value, each.title)
        for name in self.workbook.defined_names.values():
            name.attr_text = moved("=" + name.attr_text, "")[1:]


def _moved(token, own, sheet, line, by, across):
    prefix, _, cells = token.value.rpartition("!")
    ends = [_CELL.fullmatch(end) for end in cells.split(":")]
    if token.subtype != "RANGE" or not all(ends) or (prefix.strip("'") or own) != sheet:
        return token.value
    lines = [column_index_from_string(end[2]) if across else int(end[4]) for end in ends]
    if by < 0 and set(lines) == {line}:
        return "#REF!"
    lines = [at + by if at > line or (at == line and (by > 0 or nth)) else at for nth, at in enumerate(lines)]
    spelled = [
        f"{end[1]}{get_column_letter(at)}{end[3]}{end[4]}" if across else f"{end[1]}{end[2]}{end[3]}{at}"
        for end, at in zip(ends, lines, strict=True)
    ]
    return (f"{prefix}!" if prefix else "") + ":".join(spelled)


def rewritten(path, output, change):
    """A copy with the XML of its sheets changed, which keeps the stored values. `change` takes number and text."""

    def in_sheets(part, text):
        sheet = re.fullmatch(r"xl/worksheets/sheet(\d+)\.xml", part)
        return change(int(sheet[1]), text) if sheet else text

    return copied(path, output, in_sheets)


def with_stored_value(path, layout, output, address, value):
    sheet, row, column = address
    number = [layout.name_of(each) for each in layout.frames].index(sheet) + 1
    cell = re.compile(rf'(<c r="{get_column_letter(column)}{row}"[^>]*>(?:<f>[^<]*</f>)?<v>)[^<]*')
    return rewritten(path, output, lambda nth, xml: cell.sub(rf"\g<1>{value}", xml) if nth == number else xml)
