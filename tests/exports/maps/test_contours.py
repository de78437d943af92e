"""Contours of invented fields, whose true contours are known from their formulas."""

import numpy as np
import pytest
import shapely

from hwy_eia.exports.maps.contours import LOWEST, SLIGHT, bands_of, lines_of
from hwy_eia.exports.maps.fields import RIPPLE, Lattice, field_of

STEP = 2.5
NODES = np.stack(np.meshgrid(np.arange(-60, 61), np.arange(-40, 41)), axis=-1).reshape(-1, 2)
EXTENT = shapely.box(-140, -90, 140, 90)


def bands(level_at, cramped=True):
    def sample(points):
        return level_at(*points.T)[:, None]

    found = bands_of(field_of(Lattice(STEP, NODES), sample, cramped), EXTENT)[0]
    return {band.level: band for band in found}


def test_a_contour_that_crosses_blocks_is_one_closed_line():
    (circle,) = lines_of(bands(lambda x, y: 62 - np.hypot(x, y) / 40)[60].lines)
    assert circle[0].tolist() == circle[-1].tolist()
    assert np.hypot(*circle.T) == pytest.approx(80, abs=0.1 * STEP)


@pytest.mark.parametrize("degrees", [1, 12, 45, 80, 135])
def test_the_edge_of_a_shadow_is_straight_at_any_angle_to_the_grid(degrees):
    normal = np.array([-np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])

    def level_at(x, y):
        beyond = x * normal[0] + y * normal[1] - 3.3
        return 62 - beyond / 100 - 4.77 * (beyond < 0)

    (edge,) = lines_of(bands(level_at, cramped=False)[60].lines)
    assert edge @ normal == pytest.approx(3.3, abs=0.15 * STEP)


def test_a_smooth_field_is_mostly_interpolated_and_keeps_its_levels():
    asked = []

    def sample(points):
        asked.append(len(points))
        return 80 - 10 * np.log10(np.maximum(np.abs(points @ (0.1, 1) + 90), 7.5))[:, None]

    field = field_of(Lattice(STEP, NODES), sample)
    assert sum(asked) < 0.5 * len(NODES)
    error = (field.levels - sample(NODES * STEP))[:, 0]
    assert np.abs(error).max() < RIPPLE + 0.05
    assert np.abs(error[NODES @ (0.1, 1) * STEP > -60]).max() < 0.05


def test_the_bands_fill_the_map_once():
    found = bands(lambda x, y: 55 + 12 * np.sin(x / 17) * np.cos(y / 11) - 4.77 * (x + 3 * y > 20)).values()
    assert sum(band.area.area for band in found) == pytest.approx(EXTENT.area)
    assert shapely.union_all([band.area for band in found]).area == pytest.approx(EXTENT.area)


@pytest.mark.parametrize(("bump", "levels"), [(0.1 - 0.02, {55}), (2, {55, 60})])
def test_a_loud_speck_stays_unless_it_is_within_the_models_accuracy(bump, levels):
    assert set(bands(lambda x, y: 59.98 + bump * (np.hypot(x - 10, y - 10) < 1))) == levels


def test_a_ridge_narrower_than_a_step_is_one_strip_and_not_beads():
    def level_at(x, y):
        beyond = y - x / 5 - 0.2
        return np.where(beyond < 0, 56, 60.45 - 0.35 * beyond)

    ridge = bands(level_at)[60].area
    assert len(shapely.get_parts(ridge)) == 1 and ridge.bounds[2] - ridge.bounds[0] > 260


@pytest.mark.parametrize("slope", [0.1, 0.2, 0.45])
@pytest.mark.parametrize("shadow", [56, 53])
def test_the_tip_of_a_ridge_tapers_evenly_and_its_bands_do_not_overlap(slope, shadow):
    def level_at(x, y):
        """The area over 60 dB is a wedge, and so convex."""
        beyond = y - x * slope - 0.2
        return np.where(beyond < 0, shadow, 60 + (30 - x) / 40 - 0.35 * beyond)

    found = bands(level_at)
    tip = found[60].area & shapely.box(-20, -90, 140, 90)
    assert tip.area > 0.97 * tip.convex_hull.area
    assert sum(band.area.area for band in found.values()) == pytest.approx(EXTENT.area)


def test_a_field_below_every_contour_is_one_band():
    assert set(bands(lambda x, y: 20 + x / 100)) == {LOWEST}


def test_a_quiet_speck_is_taken_as_loud():
    assert set(bands(lambda x, y: 61 - 3.0 * (np.hypot(x - 10, y - 10) < 2))) == {60}


@pytest.mark.parametrize("seed", range(4))
def test_no_node_is_drawn_quieter_than_it_is(seed):
    random = np.random.default_rng(seed)
    centres, radii = random.uniform(-100, 100, (40, 2)), random.uniform(1, 25, 40)

    def level_at(x, y):
        inside = np.hypot(x[:, None] - centres[:, 0], y[:, None] - centres[:, 1]) < radii
        return 58 + x / 40 + inside @ np.resize([4.77, -4.77], 40)

    found, points = bands(level_at), NODES * STEP
    points = points[shapely.contains_xy(EXTENT, *points.T)]
    for level in set(found) - {LOWEST}:
        loud = shapely.union_all([band.area for band in found.values() if band.level >= level]).buffer(0.1 * STEP)
        assert shapely.contains_xy(loud, *points[level_at(*points.T) > level + SLIGHT + RIPPLE].T).all()


def test_bands_run_up_to_a_building_and_a_gap_in_the_terrain_stays_blank():
    def level_at(x, y):
        return np.where(((abs(x) < 4) & (abs(y) < 30)) | (np.hypot(x - 80, y) < 30), np.nan, 62.0)

    (band,) = bands(level_at).values()
    assert shapely.contains_xy(band.area, [0, 80], [0, 0]).tolist() == [True, False]
    assert band.lines.is_empty


def test_a_case_with_no_traffic_has_no_bands():
    assert bands(lambda x, y: x * np.nan) == {}
