"""The figures draw the data that they are given. nbval never compares pictures."""

import matplotlib as mpl
import numpy as np
import pytest
from numpy.testing import assert_allclose

import batlib
from batlib import plots
from batlib.functions import bowl
from support import SQUARE, every_method, sphere


@pytest.fixture(scope="module")
def runs():
    return batlib.repeat(bowl, SQUARE, runs=9, max_iter=20, seed=0)


def line(ax, label):
    return next(each for each in ax.lines if each.get_label() == label).get_xydata()


def test_convergence_draws_the_median_inside_its_band(runs):
    ax = plots.convergence({"mine": runs})
    assert_allclose(line(ax, "mine").T, [np.arange(10, 211, 10), np.median(runs.history, axis=0)])
    band = ax.collections[0].get_paths()[0].vertices
    assert_allclose(np.unique(band[band[:, 0] == 210, 1]), np.quantile(runs.fun, [0.1, 0.9]))
    assert ax.get_yscale() == "log"


def test_negative_values_get_a_linear_axis():
    result = batlib.minimize(lambda x: -sphere(x), SQUARE, max_iter=5)
    assert plots.convergence(result, by="iteration").get_yscale() == "linear"
    assert plots.boxes({"a": [-1, 2]}).get_xscale() == "linear"


def test_boxes_show_every_run_the_median_and_the_published_value():
    ax = plots.boxes({"a": [0, 0, 1, 10, 100, np.nan]}, published={"a": 7})
    assert ax.lines[0].get_xdata().tolist() == [0, 0, 1, 10, 100]
    assert ax.lines[2].get_xdata()[0] == 1 and line(ax, "published").tolist() == [[7, 0]]
    assert "2 at 0" in ax.texts[0].get_text()


def test_a_histogram_counts_every_run(runs):
    ax = plots.histogram(runs, marks={"theirs": 5.0})
    assert sum(bar.get_height() for bar in ax.patches) == 9 and line(ax, "theirs")[0, 0] == 5


def test_sensitivity_and_schedules(runs):
    assert_allclose(plots.sensitivity({3: runs}).lines[0].get_xydata(), [[3, np.median(runs.fun)]])
    ax = plots.schedules(batlib.minimize(bowl, SQUARE, "bat-equations", max_iter=2, record=True))
    assert_allclose(line(ax, "loudness"), [[1, 0.97], [2, 0.9409]])
    assert_allclose(line(ax, "pulse rate")[:, 1], [0.0952, 0.1813], atol=1e-4)


def test_a_landscape_is_the_right_way_round():
    ax = plots.landscape(lambda x: (x[0] - 3) ** 2 + (x[1] + 1) ** 2, [(0, 5), (-4, 4)])
    lowest = ax.collections[0].get_paths()[0].vertices
    assert_allclose(lowest.mean(axis=0), [3, -1], atol=0.15)


@every_method
def test_the_swarm_and_its_moves_are_drawn_where_they_were(method):
    result = batlib.minimize(bowl, SQUARE, method, max_iter=8, seed=0, record=True)
    axes = plots.snapshots(bowl, result, [0, 8])
    assert_allclose(line(axes[1], "bats"), result.recording.positions(8))
    assert_allclose(line(axes[1], "best so far"), [result.x])
    ax = plots.moves(result, 0)
    assert sum(len(each.get_xdata()) for each in ax.lines) == result.nfev + 1
    ax.figure.canvas.draw()


def test_misuse_is_explained(runs):
    with pytest.raises(ValueError, match="record=True"):
        plots.moves(runs[0])
    with pytest.raises(ValueError, match="two variables"):
        plots.landscape(bowl, bowl.bounds(3))
    with pytest.raises(ValueError, match="Give the bounds"):
        plots.landscape(sphere)


def test_only_use_style_changes_matplotlib_s_settings(runs):
    with mpl.rc_context():
        before = mpl.rcParams["axes.prop_cycle"]
        plots.convergence(runs)
        assert mpl.rcParams["axes.prop_cycle"] == before
        plots.use_style()
        assert mpl.rcParams["axes.prop_cycle"] != before


def test_a_heatmap_writes_each_value_in_its_cell():
    ax = plots.heatmap({"a": {"x": 0.1, "y": 1}, "b": {"x": 25, "y": 2}}, ratio=10)
    cells = {text.get_position(): text.get_text() for text in ax.texts}
    assert cells == {(0, 0): "0.1", (1, 0): "1", (0, 1): "25", (1, 1): "2"}


def test_rank_intervals_are_as_wide_as_asked():
    bars = plots.rank_intervals({"a": 2.0, "b": 5.0}, 1.5).collections[0].get_segments()
    assert_allclose(bars, [[[0.5, 0], [3.5, 0]], [[3.5, 1], [6.5, 1]]])


NAMES = ["_mine", "$5_a_b or $6", r"$x$ \$"]


def sensitivities(runs):
    ax = plots.panels()
    for name in NAMES:
        plots.sensitivity({1: runs, 2: runs}, ax=ax, label=name)
    return ax


NAMED = {
    "curves": lambda runs: plots.curves([1, 2], dict.fromkeys(NAMES, (1, 2))),
    "scatter": lambda runs: plots.scatter([1, 2], dict.fromkeys(NAMES, (1, 2))),
    "convergence": lambda runs: plots.convergence(dict.fromkeys(NAMES, runs)),
    "boxes": lambda runs: plots.boxes(dict.fromkeys(NAMES, runs)),
    "histogram": lambda runs: plots.histogram(runs, marks=dict.fromkeys(NAMES, 1)),
    "sensitivity": sensitivities,
    "ranks": lambda runs: plots.rank_intervals(dict.fromkeys(NAMES, 1), 1),
    "heatmap": lambda runs: plots.heatmap(dict.fromkeys(NAMES, dict.fromkeys(NAMES, np.nan))),
    "bars": lambda runs: plots.bars(dict(zip(NAMES, [1, np.nan, np.inf], strict=True))),
}


def texts(ax):
    ax.figure.canvas.draw()
    return [text for text in ax.figure.findobj(mpl.text.Text) if text.get_visible()]


@pytest.mark.parametrize("plot", NAMED)
def test_names_are_shown_as_typed(runs, plot):
    shown = [text for text in texts(NAMED[plot](runs)) if text.get_text() in NAMES]
    assert [text.get_text() for text in shown][:3] == NAMES
    assert not any(text.get_parse_math() for text in shown)


def test_settings_and_other_labels_stay_mathematics():
    ax = plots.curves([1, 2], {"a": [1, 2]}, xlabel="$x_1$")
    ax.plot([1], label="$y$")
    plots.legend_below(ax)
    assert {"$x_1$", "$y$"} <= {text.get_text() for text in texts(ax) if text.get_parse_math()}


def hopeless(fun=sphere, **options):
    return batlib.repeat(fun, SQUARE, runs=3, max_iter=5, constraints=[lambda x: 1], **options)


OF_RUNS = {
    "convergence": lambda bad, good: plots.convergence(bad),
    "by iteration": lambda bad, good: plots.convergence({"a": bad, "b": good}, by="iteration"),
    "boxes": lambda bad, good: plots.boxes({"a": bad}),
    "two boxes": lambda bad, good: plots.boxes({"a": bad, "b": good}, published={"a": 1}),
    "histogram": lambda bad, good: plots.histogram(bad),
    "marks": lambda bad, good: plots.histogram(bad, marks={"m": 2}),
    "sensitivity": lambda bad, good: plots.sensitivity({1: bad}),
    "with a gap": lambda bad, good: plots.sensitivity({1: good, 2: good, 3: bad}),
}


@pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
@pytest.mark.parametrize("plot", OF_RUNS)
def test_runs_with_nothing_to_draw_are_explained(runs, plot):
    for bad, why in [
        (hopeless(), "3 of 3 runs never became feasible"),
        (hopeless(lambda x: np.nan, maximize=True), "3 of 3 runs never became feasible"),
        (batlib.repeat(lambda x: np.nan, SQUARE, runs=2, max_iter=2), "no finite value"),
        (runs[:0], "no run finished"),
    ]:
        assert any(why in text.get_text() for text in texts(OF_RUNS[plot](bad, runs)))


def test_an_infeasible_run_counts_as_the_worst(runs):
    mixed = batlib.Runs([*runs[:2], hopeless()[0]])
    for ax in plots.convergence(mixed), plots.sensitivity({1: mixed}):
        assert ax.lines[0].get_ydata()[-1] == runs.fun[:2].max()


def test_maps_of_a_run_that_never_became_feasible():
    result = hopeless(lambda x: np.nan, record=True)[0]
    for ax in plots.moves(result), plots.schedules(result), *plots.snapshots(bowl, result, [5]):
        ax.figure.canvas.draw()


def test_a_method_looks_the_same_in_any_company_and_differs_from_the_others_in_grey():
    def looks(*names):
        ax = plots.curves([0, 1], dict.fromkeys(names, (0, 1)))
        return {line.get_label(): (line.get_color(), line._dash_pattern) for line in ax.lines}

    methods = [
        "the listing",
        "the equations",
        "random search",
        "hybrid",
        "repaired",
        "differential evolution",
        "CMA-ES",
    ]
    together = looks(*methods)
    assert len({str(dashes) for _, dashes in together.values()}) == len(methods)
    for name in methods:
        pair = looks("mine", name)
        assert pair[name] == together[name] and pair["mine"][0] != pair[name][0]
