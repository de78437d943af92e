"""`hwy report`, for the command line and the ribbon."""

from pathlib import Path

from hwy_eia.exports.maps.job import map_pictures
from hwy_eia.exports.word.document import build_document
from hwy_eia.exports.word.outline import TITLE, outline
from hwy_eia.files import refuse_other_suffix, refuse_same, replacing
from hwy_eia.study.assessment import Assessment, assess
from hwy_eia.text import Language, say
from hwy_eia.workbook.reader import read_project


def write_report(source: Path, output: Path, lang: Language | None = None, folder: Path | None = None) -> Assessment:
    """Assess the inputs of a workbook, and write the results as a Word file, by default in the same language.

    `folder` is where the files that cells name are, if `source` is a copy made elsewhere.
    """
    refuse_other_suffix(output, ".docx")
    refuse_same(output, source)
    assessment = assess(read_project(source, folder))
    lang = lang or assessment.project.language
    titles = [title for title in (assessment.book["summary"]["name"].value[()], say(TITLE, lang)) if title]
    document = build_document(titles, outline(assessment, source.name, map_pictures(assessment, lang), lang), lang)
    with replacing(output) as scratch:
        document.save(str(scratch))
    return assessment
