"""Calc's zeros against what Excel would answer, which is Python's answer for the call as it was typed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hwy_eia.functions import CATALOGUE
from hwy_eia.hosts.calc.zeros import NEVER_ZERO, answer_despite_zeros
from hwy_eia.hosts.calls import Refusal, answer

NOISE = (100, 20, 30, 80, 60, 60, 50, "HJ1358", 400, 120, 0.03, "cement", 2, 2.4, 0.5, 1, "linear", 70, 75, 80)
WITH_OPTIONS = [name for name, each in CATALOGUE.items() if sum(p.optional for p in each.parameters) > 1]


@given(st.sets(st.integers(7, len(NOISE) - 2)))
def test_any_skipped_arguments_of_hwy_noise_take_their_defaults(skipped):
    typed, passed = ([gap if nth in skipped else cell for nth, cell in enumerate(NOISE)] for gap in (None, 0.0))
    assert answer_despite_zeros("HWY_NOISE", passed) == answer("HWY_NOISE", typed)


@pytest.mark.parametrize("name", WITH_OPTIONS)
def test_a_zero_or_a_gap_gives_excels_answer_or_an_error_and_never_another_number(name):
    function = CATALOGUE[name]
    full = [*function.example, *[None] * (len(function.parameters) - len(function.example))]
    for nth, parameter in enumerate(function.parameters[:-1]):
        if not parameter.optional or parameter.argument.gathered:
            continue
        passed, gap = ([*full[:nth], cell, *full[nth + 1 :]] for cell in (0.0, None))
        found, if_zero = answer_despite_zeros(name, passed), answer(name, passed)
        if not isinstance(found, Refusal):
            assert found == answer(name, gap)
            assert found == if_zero or isinstance(if_zero, Refusal) or parameter.name in NEVER_ZERO or function.explain


def test_a_zero_in_the_last_place_is_meant():
    assert (
        answer_despite_zeros("HWY_BARRIER", [1.0, 0.0]) == answer("HWY_BARRIER", [1, 0]) != answer("HWY_BARRIER", [1])
    )


@pytest.mark.parametrize("count", [9, 13])
def test_a_last_peak_flow_or_mean_height_of_zero_is_not_guessed(count):
    before = NOISE[: count - 1]
    assert CATALOGUE["HWY_NOISE"].parameters[count - 1].name in NEVER_ZERO
    assert answer("HWY_NOISE", [*before, 0]) != answer("HWY_NOISE", before)
    assert answer_despite_zeros("HWY_NOISE", [*before, 0.0]) == Refusal("#VALUE!")
