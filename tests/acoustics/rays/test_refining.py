"""Places on the benchmarks' route where few rays go wrong most easily, against a step sixteen times finer."""

import numpy as np
import pytest

from hwy_eia.acoustics.grids import map_levels
from hwy_eia.acoustics.rays.solver import ANGULAR_STEP, Solver
from tests.benchmarks.sites import route


def error_at(places, hilly):
    scene, traffic = route(30, hilly)
    usual, fine = (map_levels(Solver(scene, ANGULAR_STEP / parts), traffic, np.array(places)) for parts in (1, 16))
    return usual - fine


def test_a_far_section_with_several_times_the_traffic_is_divided_finely_enough():
    assert error_at([(6570, 5060), (16950, 8170), (16210, 8010)], hilly=False) == pytest.approx(0, abs=0.2)


def test_behind_hills_a_far_bend_that_is_seen_end_on_is_not_missed():
    assert error_at([(18390, 10480), (15370, 7700), (15380, 7700)], hilly=True) == pytest.approx(0, abs=0.2)
