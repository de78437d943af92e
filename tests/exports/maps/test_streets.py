"""A net of many short streets, as a town's GIS file gives it."""

import numpy as np
import pytest

from hwy_eia.exports.maps.atlas import atlas_of
from hwy_eia.exports.maps.captions import captions_of
from hwy_eia.exports.maps.features import draw_chainages
from hwy_eia.exports.maps.job import route_pictures
from hwy_eia.exports.maps.page import Page, style
from hwy_eia.exports.maps.scenery import Scenery
from hwy_eia.exports.maps.settings import settings_of
from hwy_eia.study.assessment import assess
from hwy_eia.study.geometry.forms import Paper, Scale
from hwy_eia.study.site.scenes import scenes_of
from hwy_eia.workbook.reader import read_project
from tests.support.routes import ROAD, road_cells
from tests.support.site_files import write_features
from tests.support.workbooks import saved

pytestmark = pytest.mark.slow
STREETS = 25


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Side by side, 40 m apart. The first is 150 m long from K0+880, and the others 80 m."""
    folder, names = tmp_path_factory.mktemp("streets"), [f"S{nth}" for nth in range(STREETS)]
    east, north = 38_480_000, 2_745_000
    lines = [[(east + 40 * nth, north), (east + 40 * nth, north + (80 if nth else 150))] for nth in range(STREETS)]
    write_features(folder / "s.geojson", [("LineString", x, {"name": n}) for x, n in zip(lines, names, strict=True)])
    places = [{"section": ROAD, "line": name} for name in names]
    places[0]["chainage"] = "K0+880~K1+030"
    cells = {"geometry": [{"file": "s.geojson", "reach": 300}], "places": places, "alignments": []}
    return assess(read_project(saved(folder, road_cells() | cells)[0]))


def test_a_run_names_the_first_alignments_and_counts_the_rest(town):
    said = [each.en for each in town.headlines if "lignment" in each.en]
    assert (len(said), said[-1]) == (13, 'and 13 more alignments, on "Alignments"')


def test_a_map_says_that_distant_roads_are_not_heard(town):
    assert "within 300 m only" in captions_of(town.book, "en").method(scenes_of(town.book)[0]).en


def test_only_a_street_that_passes_its_first_kilometre_has_chainage_marks(town):
    scenery, written = Scenery(scenes_of(town.book)[0]), []
    with style("en", []):
        panel = Page(Paper.A3, "en", "", "").panel(scenery.ways[0].stretch.points[0] - 100, np.eye(2) / 2)
        panel.write = written.extend
        draw_chainages(panel, scenery)
    assert [each.words for each in written] == ["K0+900", "K1+000"]


@pytest.mark.parametrize(("scale", "count"), [(Scale.BROAD, 1), (Scale.DETAILED, 2)])
def test_the_sheets_are_tiles_with_north_up_that_hold_every_street(town, scale, count):
    """The streets span 960 m, and an A3 frame is 400 mm wide."""
    (model,) = scenes_of(town.book)
    settings = settings_of(town.book, model, scale, None, None)
    sheets = atlas_of(town, model, settings, captions_of(town.book, "en")).sheets
    points = np.concatenate([each.points for each in model.network.stretches])
    assert [each.across.tolist() for each in sheets] == [[1, 0]] * count
    assert np.any([each.holds(points, 20) for each in sheets], axis=0).all()
    assert settings.width <= 0.75 * 300  # at the reach itself nothing would be heard


def test_the_reports_route_map_is_one_sheet_with_no_profile(town):
    ((caption, png),) = route_pictures(town, "en")
    assert caption.en == "X=2745080 Y=38480480: The roads on plan" and png.startswith(b"\x89PNG")
