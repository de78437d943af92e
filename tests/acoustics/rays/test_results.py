"""Paths, rays, profiles and levels are four views of one sum."""

from dataclasses import replace

import numpy as np
import pytest

from hwy_eia import progress
from hwy_eia.acoustics.rays.results import Screen
from hwy_eia.acoustics.rays.solver import Solver
from hwy_eia.acoustics.scene import Emission, Points
from hwy_eia.geometry.barriers import Barrier, Wall
from hwy_eia.geometry.roads import Road
from hwy_eia.standards import road_pieces
from hwy_eia.standards.hj1358 import propagation
from hwy_eia.standards.keywords import Structure
from tests.support.routes import winding
from tests.support.scenes import AIR, bend, house, points_at, scene_of, shape, straight, stretch_through, terrain_across

POINTS = points_at([(0, -60, 1.2), (140, 90, 4.2), (-300, 200, 1.2)])


@pytest.fixture(scope="module")
def solver():
    road = bend(1500, 2000, 3)
    frontage = [replace(road, section=1, offset=offset, share=0.5, height=0 * road.height) for offset in (-25, 25)]
    scene = scene_of(
        road,
        *frontage,
        sections=[shape(), shape(lane_offset=1.75, formation_width=8, soft_ground=False), shape()],
        barriers=(Barrier(road, -150, 100, False, 3),),
        walls=(Wall(np.array([(10, -50), (40, -50)]), 3),),
        buildings=(house(-30, -55, -15, -45, 9), house(100, 100, 180, 110, 12)),
        terrain=terrain_across([(110, 0), (150, 12), (190, 0)]),
        reflections=True,
    )
    return Solver(scene)


def test_paths_have_a_row_for_each_section_heard_whose_terms_add_up(solver):
    paths = solver.paths(POINTS)
    assert list(zip(paths.point, paths.section, strict=True)) == [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1)]
    for column, law in enumerate((10, 15)):
        spreading = propagation.distance_correction(paths.distance, law) + propagation.angle_correction(paths.angle)
        assert paths.loss[:, column] == pytest.approx(paths.ground + paths.air + paths.screening[:, column] - spreading)
    assert paths.distance[1] == pytest.approx(np.sqrt(35**2 - 1.75**2), abs=0.05)  # the nearer frontage road


def test_in_the_open_paths_are_the_standards_own_terms():
    whole = straight(length=2000)
    parts = (whole.part(-1000, 100), replace(whole.part(100, 1000), section=1))
    paths = Solver(replace(scene_of(*parts), roads=(Road(parts),))).paths(points_at([0, 100, 4.2]))
    r = np.sqrt(np.hypot(100 - 7.375, 3.2) * np.hypot(100 + 7.375, 3.2))
    assert paths.distance == pytest.approx([r, r])
    assert paths.angle == pytest.approx(np.degrees(np.diff(np.arctan(np.array([-1000, 100, 1000]) / r))))
    assert paths.mean_height == pytest.approx([2.6, 2.6])
    assert paths.ground == pytest.approx([4.8 - 5.2 / r * (17 + 300 / r)] * 2)
    assert paths.air == pytest.approx([AIR * (r - 7.5) / 1000] * 2)
    assert paths.screening == pytest.approx(np.zeros((2, 2)), abs=1e-9)


def test_levels_are_the_paths_under_each_cases_traffic(solver):
    energy = np.array([[1e7, 1e6, 0], [2e6, 3e5, 0], [np.nan] * 3])
    sparse = np.array([[False, True, False], [False, False, True], [False] * 3])
    loss = solver.paths(POINTS).loss.reshape(3, 2, 2)
    heard = (energy[:2, :2] * 10 ** (-np.where(sparse[:2, :2], loss[..., 1:], loss[..., :1]) / 10)).sum(axis=1)
    levels = solver.levels(POINTS, Emission(energy, sparse))
    assert levels[:, :2] == pytest.approx(10 * np.log10(heard))
    assert np.isnan(levels[:, 2]).all()


def test_far_sections_share_a_maps_rays_and_keep_their_own_traffic():
    plan, height = winding(40_000)
    whole = replace(stretch_through(plan), height=height)
    parts = tuple(replace(whole.part(start, start + 1000), section=start // 1000) for start in range(0, 39_000, 1000))
    solver, points = Solver(replace(scene_of(*parts), roads=(Road(parts),))), Points.at(whole.at(500, [60, -150]), 1.2)
    paths = solver.paths(points)
    energy = np.random.default_rng(1).uniform(1e6, 1e7, (len(parts), 1))
    levels = solver.levels(points, Emission(energy, np.zeros(energy.shape, bool)))[:, 0]
    apart = levels - 10 * np.log10(np.bincount(paths.point, energy[paths.section, 0] * 10 ** (-paths.loss[:, 0] / 10)))
    assert 1e-6 < np.abs(apart).max() < 0.05  # as docs/rays.md says; it would be 0 if no ray were shared

    # With nothing in the way, every ray's way is the same, and only its traffic and its length tell it apart.
    level = tuple(replace(each, height=0 * each.height) for each in parts)
    solver = Solver(replace(scene_of(*level), roads=(Road(level),)))
    each_alone = solver.levels(points[0], Emission(np.eye(len(parts)), np.zeros((len(parts),) * 2, bool)))[0]
    assert each_alone == pytest.approx(-solver.paths(points[0]).loss[:, 0])


@pytest.mark.parametrize("row", range(3))
def test_the_equations_on_a_points_rays_give_its_paths(solver, row):
    rays = solver.rays(POINTS[row])
    r = road_pieces.loss_distance(rays.distance, rays.nearest)
    screens = (road_pieces.screen_loss(each) for each in (rays.path_difference, rays.own_path_difference))
    loss = road_pieces.screen_and_ground(*screens, propagation.ground_loss(r, rays.mean_height) * rays.soft_ground)
    loss = loss + propagation.air_loss(r, AIR) + rays.reflection
    assert rays.loss == pytest.approx(np.column_stack([loss, loss + road_pieces.sparse_loss(r)]))
    assert rays.weight == pytest.approx(road_pieces.piece_share(rays.start, rays.end, rays.distance) * rays.share)
    heard = np.bincount(rays.section, rays.weight * 10 ** (-loss / 10))
    assert solver.paths(POINTS[row]).loss[:, 0] == pytest.approx(-10 * np.log10(heard))
    main = (rays.section == 0) & ~rays.reflected
    assert (rays.end - rays.start)[main].sum() == pytest.approx(2000, abs=10)  # on the slope, over a ridge
    assert rays.source[main, :2] == pytest.approx(solver.scene.stretches[0].at(rays.chainage[main]), abs=0.1)


def test_a_rays_profile_shows_the_string_that_gave_its_path_difference(solver):
    seen = set()
    for point in (POINTS[row] for row in range(3)):
        rays = solver.rays(point)
        for ray in np.unique(2 * rays.screen + rays.reflected, return_index=True)[1]:
            profile, screen = solver.profile(point, ray), Screen(rays.screen[ray])
            steps = np.diff(profile.string, axis=0)
            longer = np.hypot(*steps.T).sum() - np.hypot(*steps.sum(axis=0))
            assert longer == pytest.approx(rays.path_difference[ray], abs=1e-6)
            assert screen in (Screen.NOTHING, Screen.TERRAIN, *profile.screens)
            seen.add(screen)
    assert seen == set(Screen) - {Screen.PARAPET}


def test_a_section_shows_the_finished_ground_and_what_stands_on_it():
    road = straight(-4)
    solver = Solver(scene_of(road, sections=[shape(side_slope=1.5)], barriers=(Barrier(road, -50, 50, True, 3),)))
    section = solver.section((0, 0), (0, 40))
    assert np.interp([0, 13, 16, 19, 40], *section.surface.T) == pytest.approx([-4, -4, -2, 0, 0], abs=0.05)
    assert section.tops[section.screens == Screen.BARRIER].tolist() == [pytest.approx([19, 3])]
    assert solver.barrier_lines()[0][[0, -1]] == pytest.approx(np.array([(-50, 19, 0, 3), (50, 19, 0, 3)]))


def test_lines_show_where_a_road_and_its_parapets_were_put():
    road = straight(8, 200, offset=-20, bridges=((0, 100),))
    solver = Solver(scene_of(road, sections=[shape(parapet=1, structure=Structure.EARTHWORK)]))
    (line,) = solver.road_lines()
    assert line[[0, -1]].tolist() == [[-100, -20, 8, -100, 0], [100, -20, 8, 100, 1]]
    assert [each[0].tolist() for each in solver.parapet_lines()] == [[-100, -7, 8, 9], [-100, -33, 8, 9]]


def test_other_barriers_give_what_a_new_scene_would_and_leave_the_old_alone(solver):
    before, barriers = solver.paths(POINTS).loss, (Barrier(solver.scene.stretches[0], -400, 400, True, 5),)
    fresh = Solver(replace(solver.scene, barriers=barriers)).paths(POINTS).loss
    assert solver.with_barriers(barriers).paths(POINTS).loss == pytest.approx(fresh)
    assert solver.paths(POINTS).loss == pytest.approx(before)
    assert np.abs(fresh - before).max() > 1


def test_many_points_keep_their_order_across_threads_and_report_progress():
    solver, done = Solver(scene_of(straight(), sections=[shape(lane_offset=0)])), []
    distances = np.random.default_rng(0).uniform(20, 200, 700)
    with progress.listening(lambda _, share: done.append(share)):
        paths = solver.paths(Points.at(np.column_stack([0 * distances, distances]), 1))
    assert paths.point.tolist() == list(range(700))
    assert paths.distance == pytest.approx(distances)
    assert done[0] == 0 < done[1] < done[-1] == 1
    assert len(solver.paths(POINTS[[]]).loss) == 0


def test_a_point_or_a_road_with_no_height_is_refused_before_any_ray_is_cast():
    with pytest.raises(ValueError, match="no height"):
        Points.at([0, 50], np.nan)
    with pytest.raises(ValueError, match="no height"):
        Solver(scene_of(straight(np.nan))).paths(POINTS)
