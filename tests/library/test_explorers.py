import matplotlib.pyplot as plt
import pytest

import batlib
from batlib.explorers import Explorer
from batlib.functions import bowl
from support import SQUARE, assert_same_run, every_method, sphere


@every_method
def test_an_explorer_runs_the_real_method(method):
    explorer = Explorer(sphere, SQUARE, method, max_evals=200)
    explorer.controls["seed"].value = 9
    assert_same_run(explorer.result, batlib.minimize(sphere, SQUARE, method, max_evals=200, seed=9))


def test_explorers_share_nothing():
    first, second = (Explorer(bowl, dim=4, max_evals=200, sigma=(0.01, 10)) for _ in range(2))
    picture = second._repr_mimebundle_()[0]["image/png"]
    first.controls["sigma"].value = 1
    assert (first.method.sigma, second.method.sigma, batlib.METHODS["bat"].sigma) == pytest.approx(
        (1, 0.1, 0.1)
    )
    assert (
        first._repr_mimebundle_()[0]["image/png"]
        != picture
        == second._repr_mimebundle_()[0]["image/png"]
    )
    assert not plt.get_fignums()


def test_a_bad_setting_is_shown_and_raised_and_can_be_undone():
    explorer = Explorer(bowl, max_evals=50)
    with pytest.raises(ValueError, match="alpha"):
        explorer.controls["alpha"].value = 2
    assert "alpha must be" in explorer.widget.children[-1].value
    explorer.controls["alpha"].value = 0.5
    assert explorer.method.alpha == 0.5 and "Best value" in explorer.widget.children[-1].value


@pytest.mark.parametrize(("floor", "scale"), [(0.5, "log"), (999, "linear"), (-1, "linear")])
def test_the_progress_axis_shows_where_a_run_levels_off(floor, scale):
    explorer = Explorer(lambda x: floor + sphere(x), SQUARE)
    for seed in 2, 3:
        explorer.controls["seed"].value = seed
        ax, values = explorer._chart._progress, explorer.result.recording.best_value
        low, high = ax.get_ylim()
        assert ax.get_yscale() == scale and low <= values[-1] < values[0] <= high
        assert sum(low <= tick <= high for tick in ax.get_yticks()) >= 3


def test_misuse_is_explained():
    with pytest.raises(TypeError, match="no parameter 'alfa'"):
        Explorer(bowl, alfa=(0, 1))
    with pytest.raises(ValueError, match="a range"):
        Explorer(bowl, alpha=0.9)
