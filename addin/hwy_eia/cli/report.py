"""hwy report."""

import argparse
from pathlib import Path

from hwy_eia.cli.terminal import Commands, add_command, add_language, show, show_warnings
from hwy_eia.files import WRITTEN, beside
from hwy_eia.text import Text

ORDER = 30


def declare(commands: Commands) -> None:
    summary = Text("把结果表、图、方法和参数写成 Word 文件", "write the tables, charts, method and parameters for Word")
    report = add_command(commands, "report", summary, _report)
    report.add_argument("file", type=Path, metavar="FILE")
    report.add_argument("-o", "--output", type=Path, metavar="FILE", help="默认 / default: FILE-report.docx")
    add_language(report)


def _report(options: argparse.Namespace) -> None:
    from hwy_eia.exports.word.job import write_report

    output = options.output or beside(options.file, "-report.docx")
    assessment = write_report(options.file, output, options.lang)
    lang = options.lang or assessment.project.language
    show_warnings(assessment.warnings, lang)
    show([WRITTEN.format(output)], lang)
