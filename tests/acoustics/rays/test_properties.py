"""What must hold of any scene. Expected values come from the standard's closed forms, quadrature, or symmetry."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.integrate import quad

from hwy_eia.acoustics.rays import batches
from hwy_eia.acoustics.rays.solver import Solver
from hwy_eia.geometry.barriers import Barrier, Wall
from hwy_eia.geometry.roads import Road, Stretch
from hwy_eia.geometry.terrain import Terrain
from hwy_eia.standards import cross_section
from hwy_eia.standards.hj1358.propagation import air_loss, distance_correction, ground_loss
from hwy_eia.standards.hj1358.screening import shadow_loss
from hwy_eia.standards.keywords import BarrierGround, Structure
from tests.support.routes import winding
from tests.support.scenes import (
    AIR,
    bend,
    house,
    losses,
    points_at,
    scene_of,
    shape,
    straight,
    stretch_through,
    terrain_across,
)

ENDLESS = 800_000


@pytest.mark.parametrize("seed", range(40))
def test_beside_a_straight_road_rays_give_the_standards_closed_form(seed):
    rng = np.random.default_rng(seed)
    height, slope, distance, z = rng.uniform((-6, 0.5, 30, 1.2), (6, 1.5, 300, 10))
    soft, sparse, walled = rng.random(3) < 0.5
    structure = rng.choice([Structure.EARTHWORK] * 2 + [Structure.OPEN_SLOPE, Structure.VIADUCT, Structure.CUTTING])
    structure, typed = Structure(structure), rng.uniform(1, 4) if structure == Structure.CUTTING else None
    wall_height, offset = rng.uniform((2, 11), (4, 24))
    road = straight(height, ENDLESS)
    scene = scene_of(
        road,
        sections=[shape(side_slope=slope, soft_ground=soft, structure=structure, cutting_depth=typed)],
        barriers=(Barrier(road, -ENDLESS, ENDLESS, True, wall_height, offset),) * int(walled),
        barrier_ground=BarrierGround.ADDED,
    )

    depth = cross_section.cutting_depth(height, structure, np.nan if typed is None else typed)
    tops = [(cross_section.edge_offset(26, height, slope, depth), height + depth)]
    if walled:
        top = cross_section.barrier_top(wall_height, offset, 26, height, slope, depth, structure == Structure.VIADUCT)
        tops.append((offset, top))
    # B.10 is for one edge. Where the string rests on two, it is longer than over either.
    string = [(0, height + 1), *sorted(tops), (distance, z)]
    over_both = np.hypot(*np.diff(string, axis=0).T).sum() - np.hypot(distance, z - height - 1)
    turns = np.diff(np.arctan2(*np.diff(string, axis=0).T[::-1]))
    delta = (
        over_both
        if (turns < 0).all()
        else max(cross_section.path_difference(distance, height + 1, z, *t) for t in tops)
    )
    r = cross_section.equivalent_distance(distance, 7.375, height + 1, z)
    expected = shadow_loss(delta) + air_loss(r, AIR) - distance_correction(r, 15 if sparse else 10)
    expected += soft * ground_loss(r, cross_section.mean_path_height(height, z))
    # B.10 takes δ to fall as cos φ, which is less true of a steep path.
    assert losses(scene, [0, distance, z], sparse=sparse) == pytest.approx([expected], abs=0.1 if delta < 0.5 else 0.35)


def test_a_curve_agrees_with_quadrature_of_point_sources():
    radius, places = 300, [(0, 300), (150, 200), (250, 20), (30, -80)]
    scene = replace(scene_of(bend(radius, 600), sections=[shape(lane_offset=0, soft_ground=False)]), air_absorption=0)

    def share(x, y):  # θ/r is the integral of dl/ρ²
        return quad(lambda a: radius / ((radius * np.sin(a) - x) ** 2 + (radius - radius * np.cos(a) - y) ** 2), -1, 1)[
            0
        ]

    expected = [-10 * np.log10(7.5 / np.pi * share(*place)) for place in places]
    assert losses(scene, [(*place, 1) for place in places]) == pytest.approx(expected, abs=0.01)


def test_a_short_barrier_shades_only_its_own_angle_and_side():
    road = straight(length=ENDLESS)
    bare, places = scene_of(road, sections=[shape(lane_offset=0, soft_ground=False)]), [(0, -50, 1), (0, 50, 1)]
    gain = losses(replace(bare, barriers=(Barrier(road, -37, 74, False, 3),)), places) - losses(bare, places)

    def passing(angle):  # the top is 2 m above the source, 13 m from it and 37 m from the point
        over = np.hypot(13 / np.cos(angle), 2) + np.hypot(37 / np.cos(angle), 2) - 50 / np.cos(angle)
        return 1 / (3 + 40 * over / 0.68)

    left = np.pi - np.arctan(1) - np.arctan(2) + quad(passing, -np.arctan(1), np.arctan(2))[0]
    assert gain == pytest.approx([-10 * np.log10(left / np.pi), 0], abs=0.005)


def _winding_site(seed, turn=0.0, shift=0j, backwards=False, cuts=(), more_vertices=False):
    """A scene with banks, cuttings, a barrier and houses; and points around it."""
    rng, (plan, height) = np.random.default_rng(seed), winding(4000)
    drawn = replace(stretch_through(plan), height=height)

    def moved(points):
        points = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * turn) + shift
        return np.stack([points.real, points.imag], axis=-1)

    places = drawn.at(rng.uniform(1200, 2800, 60), rng.uniform(30, 200, 60) * rng.choice([-1, 1], 60))
    houses = [house(*corner, *corner + 12, 7) for corner in drawn.at(np.arange(1500, 2000, 30), -215)]
    chainage = np.union1d(drawn.chainage, np.random.default_rng(0).uniform(0, 3990, 500 * more_vertices))
    road = Stretch(0, moved(drawn.at(chainage)), chainage, np.interp(chainage, drawn.chainage, height))
    start, end, on_left = 1500, 2300, True
    if backwards:
        road = Stretch(0, road.points[::-1], 4000 - chainage[::-1], road.height[::-1])
        start, end, on_left = 4000 - end, 4000 - start, False
    ends = [road.chainage[0], *cuts, road.chainage[-1]]
    parts = [replace(road.part(*ends[nth : nth + 2]), section=nth) for nth in range(len(cuts) + 1)]
    barriers = [Barrier(each, start, end, on_left, 4) for each in parts if each.chainage[0] < end]
    houses = [replace(each, outline=shapely.transform(each.outline, moved)) for each in houses]
    scene = scene_of(*parts, barriers=tuple(barriers), buildings=tuple(houses))
    return replace(scene, roads=(Road(tuple(parts)),)), np.column_stack([moved(places), rng.uniform(1.2, 9, 60)])


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize(
    ("change", "tolerance"),
    [
        ({"turn": 2.1}, 0.002),
        ({"shift": 38_500_000 + 3_400_000j}, 0.002),
        ({"backwards": True}, 0.03),
        ({"more_vertices": True}, 0.03),
        ({"cuts": (1810, 2000, 2777)}, 0.08),
    ],
)
def test_turning_moving_reversing_or_splitting_a_road_changes_nothing(change, tolerance, sparse):
    plain, changed = (losses(*_winding_site(1, **options), sparse=sparse) for options in ({}, change))
    assert changed == pytest.approx(plain, abs=tolerance)


@pytest.mark.parametrize("seed", range(6))
def test_adding_or_raising_a_barrier_never_raises_a_level(seed):
    (scene, places), rng = _winding_site(seed), np.random.default_rng(seed)
    start, offset = rng.uniform(1000, 2200), (None, 13, 22)[seed % 3]
    more = [Barrier(scene.stretches[0], start, start + 500, seed < 3, height, offset) for height in (0.5, 2, 3, 6)]
    steps = [scene, *(replace(scene, barriers=(*scene.barriers, each)) for each in more)]
    gains = np.diff([losses(each, places) for each in steps], axis=0)
    assert gains.min() > -0.03  # a barrier's ends cut the road into other elements
    assert gains.sum(axis=0).max() > 0.5


@pytest.mark.parametrize("elevation", [0, 812.5])
def test_level_terrain_equals_none(elevation):
    scene, places = _winding_site(2)
    level = Terrain(-500, -500, 10, np.full((500, 500), elevation))
    assert losses(replace(scene, terrain=level), places) == pytest.approx(losses(scene, places), abs=0.05)


@pytest.mark.parametrize("seed", range(40))
def test_a_sharp_ridge_beside_the_road_or_the_point_is_not_missed_at_any_bearing(seed):
    """It lies on one of the grid's lines, within four cells of either, so its crest is a wall's top."""
    rng = np.random.default_rng(seed)
    north, east = rng.uniform(250, 2000), rng.uniform(-2, 2)
    row = rng.choice([rng.integers(3, 5), int(north // 10) - rng.integers(1, 4)])
    elevations = np.zeros((300, 900))
    elevations[20 + row] = 9
    road, place = straight(length=20), points_at([east * north, north, 1.2])
    ridge = Solver(scene_of(road, terrain=Terrain(-4500, -200, 10, elevations))).rays(place)
    wall = Solver(scene_of(road, walls=(Wall(np.array([(-4500, 10 * row), (4500, 10 * row)]), 9),))).rays(place)
    assert ridge.path_difference.mean() == pytest.approx(wall.path_difference.mean(), rel=0.01)


def test_halving_the_angular_step_hardly_moves_a_level():
    scene, places = _winding_site(3)
    scene = replace(scene, terrain=terrain_across([(-300, 0), (300, 25)], cell=10))
    assert losses(scene, places, angular_step=2) == pytest.approx(losses(scene, places), abs=0.2)


def test_levels_run_smoothly_past_a_barriers_end_on_a_bend():
    road = bend(900, 4000, 2)
    scene = scene_of(road, barriers=(Barrier(road, -350, 350, False, 4),))
    line = road.at(np.full(97, 130), -np.linspace(40, 160, 97))
    places = np.column_stack([line, np.full(97, 1.2)])
    assert losses(scene, places) == pytest.approx(losses(scene, places, angular_step=0.25), abs=0.05)


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("lane_offset", [0, 7.375])
def test_levels_are_finite_and_continuous_on_the_axis_beyond_the_end(sparse, lane_offset):
    scene = scene_of(stretch_through([(-2000, 0), (0, 0)]), sections=[shape(lane_offset=lane_offset)])
    # At the source's own height, r is exactly 0 on a lane's axis.
    on, near = (
        losses(scene, [(x, lane_offset + y, 1) for x in np.arange(10, 400, 0.1)], sparse=sparse) for y in (0, 1e-3)
    )
    assert on == pytest.approx(near, abs=0.01)
    assert np.abs(np.diff(on)).max() < 0.1


def test_a_hairpin_makes_no_jump_midway_between_its_legs():
    road = stretch_through([(-1000, 0), (0, 0), (0, 200), (-1000, 200)])
    across = losses(scene_of(road), [(-400, y, 1.2) for y in np.arange(90, 110, 0.5)], sparse=True)
    assert np.abs(np.diff(across)).max() < 0.04


def test_a_reach_leaves_out_the_road_beyond_it():
    scene = replace(
        scene_of(straight(), sections=[shape(lane_offset=0, soft_ground=False)], reach=200), air_absorption=0
    )
    near, beyond = losses(scene, [(0, 100, 1), (0, 201, 1)])
    assert near == pytest.approx(-10 * np.log10(7.5 / 100 * 120 / 180), abs=0.001)  # a chord of 120°
    assert np.isnan(beyond)


def test_a_tunnel_is_silent():
    open_air = scene_of(stretch_through([(-3000, 0), (-100, 0)]), stretch_through([(400, 0), (3000, 0)]))
    open_air = replace(open_air, roads=(Road(tuple(open_air.stretches)),))
    places = [(0, 60, 1.2), (150, 0, 1.2), (-300, 40, 4)]
    assert losses(scene_of(straight(tunnels=((-100, 400),))), places) == pytest.approx(
        losses(open_air, places), abs=0.001
    )
    assert np.isnan(losses(scene_of(straight(tunnels=((-3000, 3000),))), places)).all()


def test_a_frontage_road_is_a_road_at_its_offset_with_its_share_of_the_traffic():
    places = [(0, 60, 1.2), (0, -60, 1.2)]
    half = losses(scene_of(straight(2, offset=25, share=0.5)), places)
    assert half == pytest.approx(losses(scene_of(straight(2, y=25)), places) + 10 * np.log10(2), abs=1e-6)


def test_a_drawn_wall_is_a_barrier_by_another_name():
    road, places = straight(3), [(0, 40, 1.2), (190, 60, 4.2)]
    for offset in (12, 14.5, 25):  # on the formation, the bank and the ground
        drawn = scene_of(road, walls=(Wall(np.array([(200, offset), (-200, offset)]), 4),))
        typed = scene_of(road, barriers=(Barrier(road, -200, 200, True, 4, offset),))
        assert losses(drawn, places) == pytest.approx(losses(typed, places), abs=1e-6)


def test_the_size_of_a_batch_changes_nothing(monkeypatch):
    scene, places = _winding_site(4)
    scene = replace(scene, reflections=True)
    plain = losses(scene, places)
    for size in (7, 100, 301):
        monkeypatch.setattr(batches, "RAYS_AT_ONCE", size)
        assert losses(scene, places) == pytest.approx(plain, abs=1e-9)
