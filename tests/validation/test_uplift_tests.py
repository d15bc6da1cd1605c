"""Physical uplift tests: Gao and Moen 2013, and Razak and Peköz 1980."""

import pytest

from purlin_engine.checks.cold_formed.methods import LOWEST_IN_TESTS
from purlin_engine.options import Method
from tests.validation.published import UPLIFT_METHODS, statistics, uplift_table


def ratios(method):
    return [load / predicted for _, _, load, predicted in uplift_table(method)]


@pytest.mark.parametrize("method", ["eurocode", "second-order"])
def test_the_mean_of_test_over_prediction_is_between_one_and_one_point_two(method):
    assert len(ratios(method)) == 34
    assert 1.0 <= statistics(ratios(method))[0] <= 1.2


def test_second_order_scatters_by_less_than_purlinline_s_0_15():
    assert statistics(ratios("second-order"))[1] < 0.15


@pytest.mark.parametrize("method", UPLIFT_METHODS)
def test_the_warning_in_the_results_states_the_lowest_test(method):
    assert 0 <= min(ratios(method)) - LOWEST_IN_TESTS[Method(method)] < 0.05
