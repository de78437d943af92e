"""Saving, editing and recalculating workbooks, and comparing their cells."""

import math
import re
import zipfile

import openpyxl
import pytest
from formualizer import RangeAddress

from hwy_eia.cells.spelling import ERROR_VALUES
from hwy_eia.study.assessment import build
from hwy_eia.study.examples import example_cells, project_from
from hwy_eia.study.topics import all_topics
from hwy_eia.workbook.blocks import cached
from hwy_eia.workbook.layout import Layout
from hwy_eia.workbook.recalculation import load_engine, plain_value
from hwy_eia.workbook.writer import save
from tests.support.libreoffice import convert, needs_libreoffice

_PRINT_TITLES = re.compile(rb'<definedName name="_xlnm.Print_Titles".*?</definedName>')


def saved(folder, cells, flavour="native", lang="zh", spare=False, coefficients=None, name="book.xlsx"):
    """Write the workbook of some input cells. Returns its path and layout."""
    project = project_from(cells)
    project.coefficients = coefficients or {}
    book = build(project, flavour, spare)
    save(book, folder / name, lang)
    return folder / name, Layout(book, lang)


def cell_of(layout, block, key, row=0):
    """Sheet, row and column, counted from 1."""
    place = layout[layout.book[block][key]]
    return place.sheet, place.row + row + 1, place.column + 1


def edited(path, changes, name="edited.xlsx"):
    """A copy with some cells changed. openpyxl drops every cached value on the way."""
    workbook = openpyxl.load_workbook(path)
    for (sheet, row, column), value in changes.items():
        workbook[sheet].cell(row, column).value = value
    workbook.save(path.with_name(name))
    return path.with_name(name)


def _cells(path, **options):
    workbook = openpyxl.load_workbook(path, read_only=True, **options)
    try:
        return {
            (sheet.title, cell.row, cell.column): cell
            for sheet in workbook
            for row in sheet.iter_rows()
            for cell in row
            if cell.value is not None
        }
    finally:
        workbook.close()


def formulas_in(path):
    return {place: cell.value for place, cell in _cells(path).items() if cell.data_type == "f"}


def stored_values(path):
    return {place: cell.value for place, cell in _cells(path, data_only=True).items()}


def by_formualizer(path):
    engine = load_engine(path)
    engine.evaluate_all()
    workbook = openpyxl.load_workbook(path, read_only=True)
    extents = [RangeAddress(sheet.title, 1, 1, sheet.max_row, sheet.max_column) for sheet in workbook]
    workbook.close()
    return {
        (extent.sheet, row, column): plain_value(value)
        for extent in extents
        for row, cells in enumerate(engine.sheet(extent.sheet).get_values(extent), 1)
        for column, value in enumerate(cells, 1)
        if value is not None
    }


def by_libreoffice(path):
    """Of a copy with no headings to repeat in print, which no formula reads, and which slow LibreOffice down."""
    copy = path.with_stem(f"{path.stem} unprinted")
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(copy, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, _PRINT_TITLES.sub(b"", content) if name == "xl/workbook.xml" else content)
    return stored_values(convert(copy))


# Parametrize a test with these to run it in both engines.
ENGINES = [by_formualizer, pytest.param(by_libreoffice, marks=needs_libreoffice)]


def python_values(layout):
    """What Python computed for every formula cell."""
    return {
        (place.sheet, place.row + row + 1, place.column + 1): value
        for frames in layout.frames.values()
        for frame in frames
        for column in frame.columns
        if column.formulas
        for place in [layout[column]]
        for row, value in enumerate(cached(column.value, layout))
    }


def differences(expected, found, most=10):
    """The first cells that differ, or hold an error value."""
    wrong = [
        (place, value, found.get(place)) for place, value in expected.items() if not _equal(value, found.get(place))
    ]
    errors = [(place, value) for place, value in found.items() if isinstance(value, str) and value in ERROR_VALUES]
    return (wrong + errors)[:most]


def _equal(expected, found):
    if isinstance(expected, int | float) and isinstance(found, int | float):
        # Constants are written with 15 digits, which leaves a survey coordinate 7 decimals.
        return math.isclose(expected, found, rel_tol=1e-8, abs_tol=2e-7)
    return ("" if expected is None else expected) == ("" if found is None else found)


def core_cells(name="expressway"):
    """An example without its optional topics, which is quicker to build."""
    core = {form.key for topic in all_topics().values() if not topic.optional for form in topic.forms}
    return {key: rows for key, rows in example_cells(name).items() if key in core}
