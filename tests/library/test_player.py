"""The player is sent the run that was recorded. tests/site/ checks what a browser makes of it."""

import json

import numpy as np
import pytest
from bs4 import BeautifulSoup

import batlib
from batlib.functions import bowl
from batlib.player import Player, play
from batlib.player._scene import Axis, Marks, Panel, View
from batlib.player._still import still
from support import SQUARE, every_method, sphere


def scene(player):
    element = BeautifulSoup(player._repr_html_(), "html.parser").select_one("[data-scene]")
    return json.loads(element["data-scene"])


def drawn(data, label, frame):
    """The points that the map shows under a label, back in the box's own units."""
    for marks in (data["pool"][k] for k in data["views"][0]["panels"][0]["marks"]):
        if marks["label"] == label:
            return np.reshape(marks["xy"], (-1, 2))[np.equal(marks["frames"], frame)] / 100 - 5
    return np.empty((0, 2))


@every_method
def test_each_frame_shows_the_recorded_swarm(method):
    result = batlib.minimize(bowl, SQUARE, method, max_iter=12, seed=0, record=True)
    data, log = scene(play(result, bowl)), result.recording
    shown, absent = ("point tried", "bat") if method == "random" else ("bat", "point tried")
    for t in 0, 1, 12:
        assert len(drawn(data, absent, t)) == 0
        assert drawn(data, shown, t) == pytest.approx(log.positions(t), abs=0.0051)
        for kind in "walk", "flight":
            for fate, accepted in ("accepted", True), ("refused", False):
                moves = (log.iteration == t) & (log.kind == kind) & (log.accepted == accepted)
                assert drawn(data, f"{kind}, {fate}", t) == pytest.approx(
                    log.point[moves], abs=0.0051
                )
    assert drawn(data, "best so far", 12)[0] == pytest.approx(result.x, abs=0.0051)


@pytest.mark.parametrize(
    ("fun", "bounds", "options"),
    [
        (sphere, [(-5, 5)] * 7, {"max_evals": 30_000}),
        (lambda x: np.nan if x[0] < 0 else -sphere(x), SQUARE, {"max_iter": 5}),
        (lambda x: np.nan, SQUARE, {"max_iter": 5}),
        (lambda x: 0.0, [(1, 1), (0, 1)], {"max_evals": 3}),
        (sphere, SQUARE, {"method": "parameter-free"}),
    ],
)
def test_awkward_runs_give_small_valid_data(fun, bounds, options):
    player = play(batlib.minimize(fun, bounds, seed=0, record=True, **options), fun, bounds)
    assert len(json.dumps(scene(player), allow_nan=False, separators=(",", ":"))) < 700_000


def captions(player):
    data = scene(player)
    return data["pool"][data["views"][0]["captions"]]


def test_captions_count_the_points_that_leave_the_map():
    result = batlib.minimize(bowl, SQUARE, "random", max_iter=3, seed=0, record=True)
    assert not any("Outside" in text for text in captions(play(result, bowl)))
    log = result.recording
    far = np.abs(log.point).max(axis=1) > 4.004
    for t, text in enumerate(captions(play(result, bowl, [(-4, 4)] * 2))):
        assert f"Outside the square panel: {np.sum(far & (log.iteration <= t))} points." in text


@pytest.mark.parametrize(
    ("shape", "points", "log", "lost"),
    [
        ("dot", [[0, 1], [1, 10], [0.5, np.nan]], False, ""),
        ("dot", [[0, 1], [1, 10], [0.5, np.nan]], True, ""),
        ("dot", [[2, 5], [2, 5], [0.5, -np.inf], [0.5, 5]], False, "3 points"),
        ("dot", [[0.5, 0]], True, "1 point"),
        ("line", [[0, 5], [1, 0.1]], True, "part of a line"),
        ("arrow", [[0, 5], [1, 11]], False, "part of an arrow"),
    ],
)
def test_a_caption_says_what_its_own_frame_leaves_out(shape, points, log, lost):
    panel = Panel(Axis("x", 0, 1), Axis("y", 1, 10, log), [Marks(shape, points, frames=1)])
    note = f" Outside the picture: {lost}." if lost else ""
    assert captions(Player("", lambda: View([panel], ["A.", "B.", "C."]))) == [
        "A.",
        f"B.{note}",
        "C.",
    ]


def test_misuse_is_explained():
    with pytest.raises(ValueError, match="record=True"):
        play(batlib.minimize(sphere, SQUARE, max_iter=1))
    with pytest.raises(ValueError, match="two variables"):
        play(batlib.minimize(sphere, [(0, 1)], max_iter=1, record=True))
    with pytest.raises(TypeError, match="dictionary of results"):
        play([])


@pytest.mark.filterwarnings("error")
def test_the_still_picture_can_be_of_a_later_frame():
    def picture(**frames):
        dots = Marks("dot", np.array([[0.2, 0.2], [0.8, 0.8]]), "red", "bat", np.arange(2))
        view = View([Panel(Axis("x", 0, 1), Axis("y", 0, 1), [dots])], ["first", "second"])
        return Player("Two dots in turn.", lambda: view, **frames)._picture

    assert picture(frame=0, pictured=1) == picture(frame=1) != picture(frame=0)


def test_an_arrow_outside_its_panel_leaves_the_still_picture_as_it_was():
    def picture(arrow):
        marks = [Marks("arrow", np.array([arrow]), "red", "flight")]
        panel = Panel(Axis("x", 0, 1), Axis("y", 0, 1), marks)
        return still(View([panel], [""]), 0, "")

    assert picture([[1.02, 0.2], [1.05, 0.8]]) == picture([[5, 5], [9, 9]])
    assert picture([[0.2, 0.2], [0.8, 0.8]]) != picture([[5, 5], [9, 9]])
