"""How the command line speaks."""

import io
import sys

from hwy_eia.cli import terminal
from hwy_eia.errors import InputError, Problem
from hwy_eia.text import Text, same


def test_a_chinese_console_gets_lookalikes_for_what_its_code_page_lacks(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp936")
    monkeypatch.setattr(sys, "stdout", console)
    terminal.prepare_console()
    terminal.show([same("隔声窗 420 m²，0.2 mg/m³，10⁴ 元，−6，NO₂，𠮷")], "zh")
    assert console.buffer.getvalue().decode("cp936").strip() == "隔声窗 420 m2，0.2 mg/m3，10^4 元，-6，NO2，?"


def test_progress_is_quiet_at_first_and_sparing_in_a_log(monkeypatch, capsys):
    now = [0.0]
    monkeypatch.setattr(terminal.time, "monotonic", lambda: now[0])
    with terminal.ProgressLine("en") as line:
        for second in range(20):
            now[0] = second
            line(Text("绘图", "Drawing"), second / 20)
    assert capsys.readouterr().err == "Drawing 10%\nDrawing 65%\n"


def test_a_cause_is_given_once_with_its_places(capsys):
    blank, other = Text("必须填写", "must be filled in"), Text("有误", "is wrong")
    terminal.report_refusal(InputError([Problem(blank, "A1"), Problem(other), Problem(blank, "A2")]), "zh")
    assert capsys.readouterr().err.splitlines()[:2] == ["A1, A2: 必须填写", "有误"]


def test_no_warning_is_left_out_however_many_there_are(capsys):
    warnings = [Problem(same(f"cause {nth // 2}"), f"A{nth}") for nth in range(80)]
    terminal.show_warnings(warnings, "en")
    lines = capsys.readouterr().out.splitlines()
    assert (len(lines), lines[1], lines[-1]) == (41, "  A0, A1: cause 0", "  A78, A79: cause 39")
