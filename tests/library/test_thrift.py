"""The draws of the clouds in "combined"."""

from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from batlib import Draws
from batlib.methods.cloud import Cloud, Rates
from batlib.methods.thrift import paired, thinned


def search(dim, seed=0, **state):
    return SimpleNamespace(dim=dim, draws=Draws(seed), **state)


@given(st.integers(1, 12), st.integers(4, 60), st.integers(0, 999))
def test_half_are_at_right_angles_in_sets_and_the_rest_are_their_opposites(dim, n, seed):
    z, half = paired(search(dim, seed), n), (n + 1) // 2
    assert z.shape == (n, dim) and np.array_equal(z[half:], -z[: n - half])
    for first in range(0, half, dim):
        rows = z[first : min(first + dim, half)]
        products = rows @ rows.T
        np.testing.assert_allclose(products, np.diag(np.diag(products)), atol=1e-12)


def test_each_draw_alone_is_standard_normal():
    source = search(3)
    z = np.array([paired(source, 9) for _ in range(2000)])
    for draws in z.swapaxes(0, 1):  # 36 tests in all, hence the level
        assert stats.kstest(draws, "norm").pvalue.min() > 0.001
        assert stats.kstest(np.sum(draws**2, axis=1), stats.chi2(3).cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("nfev", "progress", "points"),
    [(0, 0, 100), (1000, 0.1, 100), (5000, 0.5, 71), (9000, 0.9, 14), (9990, 0.999, 8), (9, 1, 8)],
)
def test_seventy_iterations_are_kept_in_hand_in_four_variables(nfev, progress, points):
    assert thinned(search(4, nfev=nfev, progress=progress), 100, least=8) == points


def test_a_cloud_given_fewer_draws_learns_as_a_smaller_one_would():
    z = np.random.default_rng(0).standard_normal((8, 5))
    large, small = (Cloud(np.zeros(5), 1, n, paired=True) for n in (40, 8))
    for cloud in large, small:
        cloud.learn(z)
    assert np.array_equal(large.C, small.C) and large.sigma == small.sigma


@pytest.mark.parametrize("n", [4, 6, 7])
def test_a_blind_walk_in_pairs_keeps_both_paths_at_the_variance_1(n):
    # A row says how a draw is made of independent ones, so a sum's variance is its squared length.
    half, r = np.eye((n + 1) // 2), Rates(3, n, paired=True)
    moves = r.better @ np.array(list(permutations(np.concatenate([half, -half])[:n])))
    variance = np.mean(np.sum(moves**2, axis=1))
    for rate, into in (r.path, r.into_path), (r.trail, r.into_trail):
        assert (1 - rate) ** 2 + into**2 * variance == pytest.approx(1)
