"""hwy demo, new and run, as a user runs them."""

import json
import os
import shutil
import subprocess
import sys

import openpyxl
import pytest

from hwy_eia.cli import main
from hwy_eia.workbook.reader import read_project
from tests.support.workbooks import cell_of, core_cells, edited, formulas_in, saved

pytestmark = pytest.mark.slow


def hwy(*arguments):
    return main([str(argument) for argument in arguments])


@pytest.fixture
def project(tmp_path, example_workbook):
    path, layout = example_workbook("county-bridges")
    return shutil.copy(path, tmp_path / "桥 梁.xlsx"), layout


def test_demo_never_overwrites(tmp_path, capsys):
    (tmp_path / "expressway.xlsx").write_text("mine")
    assert hwy("demo", tmp_path, "--lang", "en") == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "county-bridges.xlsx",
        "expressway-2.xlsx",
        "expressway.xlsx",
    ]
    assert (tmp_path / "expressway.xlsx").read_text() == "mine"
    assert "19.7" in capsys.readouterr().out  # the greatest excess in tests/data/expressway_receptors.csv


def test_run_writes_beside_the_input_and_its_output_runs_again_to_the_same_bytes(project, capsys):
    path, _ = project
    before, results, again = (
        path.read_bytes(),
        path.with_name("桥 梁-results.xlsx"),
        path.parent / "new folder" / "again.xlsx",
    )
    assert hwy("run", path) == 0
    assert "上俄井村" in capsys.readouterr().out
    assert hwy("run", results, "-o", again) == 0
    assert path.read_bytes() == before and again.read_bytes() == results.read_bytes()


def test_json_holds_the_levels_and_edited_outputs_are_kept(project, capsys):
    path, layout = project
    results, levels = path.with_name("桥 梁-results.xlsx"), path.with_name("levels.json")
    results.write_text("mine")
    levels.write_text("mine too")
    assert hwy("run", path, "--json", levels) == 0
    kept, said = sorted(path.parent.glob("*-kept-*")), capsys.readouterr().out
    assert [each.read_text() for each in kept] == ["mine too", "mine"] and all(each.name in said for each in kept)
    predicted = [each["predicted"] for each in json.loads(levels.read_text("utf-8"))["receptors"]]
    assert max(predicted) == pytest.approx(
        max(layout.book["results"]["predicted", nth].value.max() for nth in range(3))
    )


def test_run_changes_language_and_flavour(project):
    path, _ = project
    output = path.with_name("en.xlsx")
    assert hwy("run", path, "-o", output, "--lang", "en", "--formulas", "addin") == 0
    assert read_project(output) == read_project(path) and read_project(output).language == "en"
    assert any("HWY_NOISE(" in formula for formula in formulas_in(output).values())


def test_bad_input_exits_2_names_every_cell_and_leaves_earlier_output(project, capsys):
    path, layout = project
    cells = {cell_of(layout, "sections", "grade"): 3, cell_of(layout, "receptors", "section", 2): "黄江桥"}
    output = path.with_name("out.xlsx")
    output.write_text("earlier")
    assert hwy("run", edited(path, cells), "-o", output) == 2
    said = capsys.readouterr().err
    assert all(f"{sheet}!{openpyxl.utils.get_column_letter(column)}{row}" in said for sheet, row, column in cells)
    assert len(said.splitlines()) == 3 and "must be" not in said  # once each, in the workbook's language
    assert output.read_text() == "earlier"


def test_an_interrupted_run_leaves_earlier_output_and_nothing_else(project, monkeypatch):
    def interrupted(book, target, lang):
        with open(target, "wb") as file:
            file.write(b"half")
        raise KeyboardInterrupt

    path, _ = project
    output = path.with_name("out.xlsx")
    output.write_text("earlier")
    monkeypatch.setattr("hwy_eia.workbook.own_work.job.write", interrupted)
    assert hwy("run", path, "-o", output) == 130
    assert output.read_text() == "earlier" and set(path.parent.iterdir()) == {path, output}


def test_what_would_lose_work_is_refused(project, capsys):
    path, _ = project
    before, opened = path.read_bytes(), path.with_name("open.xlsx")
    opened.write_text("earlier")
    path.with_name("~$open.xlsx").touch()
    for arguments, said in [
        (("run", path, "-o", path), "is the input file"),
        (("run", path, "-o", opened), "close it first"),
        (("run", path, "-o", path / "x.xlsx"), "is not a folder"),
        (("run", path, "-o", path.with_suffix(".xls")), "must end in .xlsx"),
        (("run", path, "--json", path / "x.json"), "is not a folder"),
        (("run", path, "--with", "weather"), "no such topic"),
        (("new", path), "already exists"),
    ]:
        assert hwy(*arguments, "--lang", "en") == 2
        assert said in capsys.readouterr().err
    assert path.read_bytes() == before and opened.read_text() == "earlier"


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    cells = core_cells("county-bridges")
    names = ["=1+1", "@x", "<b>&amp;", "{=A1}", "http://a.invalid", "1-3", "+86"]
    for row, name in zip(cells["receptors"], names, strict=True):
        row["name"] = name
    path, layout = saved(tmp_path, cells)
    places = [cell_of(layout, "receptors", "name", row) for row in range(len(names))]
    assert not formulas_in(path).keys() & set(places)
    assert [row["name"] for row in read_project(path).records["receptors"]] == names


def run_python(*arguments, **environment):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} | environment
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, check=False)


def test_a_gbk_console_and_a_name_that_it_lacks(tmp_path):
    cells = core_cells("county-bridges")
    cells["receptors"][4]["name"] = "上俄井村𡌶"
    path, _ = saved(tmp_path, cells, name="桥 梁.xlsx")
    done = run_python("-m", "hwy_eia", "run", path, PYTHONIOENCODING="gbk", PYTHONUTF8="0")
    assert done.returncode == 0 and "上俄井村?" in done.stdout.decode("gbk")


def test_help_loads_no_heavy_library():
    done = run_python("-X", "importtime", "-m", "hwy_eia", "--help", PYTHONIOENCODING="ascii")
    assert done.returncode == 0 and b"numpy" not in done.stderr and b"openpyxl" not in done.stderr


def test_run_loads_no_library_of_the_other_commands(project):
    done = run_python("-X", "importtime", "-m", "hwy_eia", "run", project[0])
    assert done.returncode == 0
    assert not [
        name for name in (b"matplotlib", b"docx", b"ezdxf", b"pyproj", b"xlwings") if b" " + name + b"\n" in done.stderr
    ]
