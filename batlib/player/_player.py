"""A figure with controls that works without a kernel: every setting is computed in advance."""

from __future__ import annotations

import base64
import html
import io
import itertools
import json
import os
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from batlib._types import Array
from batlib.player._scene import UNITS, Marks, Panel, View
from batlib.player._still import still

# The number goes up if the data's layout changes, so that old and new outputs can share a page.
TAG = "batlib-player-1"


class Player:
    """An interactive figure. Leave it as the last line of a cell, or `save` it as a web page.

    `view` is called with one option of each control, for every combination. A control whose
    options are numbers is a slider, and any other is a menu. Whatever lies beyond a panel's axes
    is reported in the caption of that frame. It opens at `frame`, which is also its still
    picture unless `pictured` names another.
    """

    def __init__(
        self,
        description: str,
        view: Callable[..., View],
        controls: Mapping[str, Sequence[Any]] | None = None,
        *,
        start: Sequence[Any] | None = None,
        frame: int = 0,
        time: str = "iteration",
        pictured: int | None = None,
    ) -> None:
        self.description, self._time = description, time
        self._controls = {name: list(options) for name, options in (controls or {}).items()}
        options = list(self._controls.values())
        self._views = {
            setting: view(*setting).with_omissions() for setting in itertools.product(*options)
        }
        self._start = tuple(start) if start else next(iter(self._views))
        last = len(self._views[self._start].captions) - 1
        self._frame = min(frame, last)
        self._pictured = self._frame if pictured is None else min(pictured, last)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a web page that needs no other file and no network."""
        Path(path).write_text(
            '<!doctype html><html lang="en"><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f"<title>{html.escape(self.description)}</title>"
            '<body style="max-width:48rem;margin:1rem auto;font-family:sans-serif">'
            f"{self._repr_html_()}</body></html>",
            encoding="utf-8",
        )

    def __repr__(self) -> str:
        return f"<Player: {self.description}>"

    def _repr_png_(self) -> bytes:
        return self._picture

    def _repr_html_(self) -> str:
        # Where scripts are stripped or never run, only the picture inside the element remains.
        data = html.escape(json.dumps(self._data(), separators=(",", ":")), quote=False)
        data = data.replace("'", "&#39;")
        return (
            f"<div class='mathjax_ignore tex2jax_ignore'>"
            f"<{TAG} data-lm-suppress-shortcuts='true' data-scene='{data}'>"
            f'<img alt="{html.escape(self.description)}" src="{_png_url(_halved(self._picture))}">'
            f"</{TAG}><script>{script()}</script></div>"
        )

    @cached_property
    def _picture(self) -> bytes:
        view = self._views[self._start]
        settings = [
            f"{name}: {_text(value)}."
            for name, value in zip(self._controls, self._start, strict=True)
        ]
        return still(view, self._pictured, " ".join([*settings, view.captions[self._pictured]]))

    def _data(self) -> dict[str, Any]:
        pool: dict[str, int] = {}  # what several views share is sent once

        def shared(item: Any) -> int:
            return pool.setdefault(json.dumps(item), len(pool))

        views = [
            {
                "panels": [_panel(panel, shared) for panel in view.panels],
                "captions": shared(list(view.captions)),
            }
            for view in self._views.values()
        ]
        controls = [
            {
                "label": name,
                "options": [_text(option) for option in options],
                "slider": not any(isinstance(option, str) for option in options),
                "value": options.index(start),
            }
            for (name, options), start in zip(self._controls.items(), self._start, strict=True)
        ]
        return {
            "description": self.description,
            "controls": controls,
            "time": self._time,
            "frame": self._frame,
            "views": views,
            "pool": [json.loads(item) for item in pool],
        }


def script() -> str:
    """The player's script, called with its tag and its stylesheet."""
    folder = files("batlib.player")
    code, css = (
        (folder / name).read_text(encoding="utf-8") for name in ("player.js", "player.css")
    )
    return f"{{{code}\ndefinePlayer({json.dumps(TAG)}, {json.dumps(css)});}}"


def _text(option: Any) -> str:
    return option if isinstance(option, str) else f"{option:g}".replace("-", "−")


def _panel(panel: Panel, shared: Callable[[Any], int]) -> dict[str, Any]:
    x, y = (
        {"label": axis.label, "ticks": [[round(UNITS * at), text] for at, text in axis.ticks()]}
        for axis in (panel.x, panel.y)
    )
    return {
        "frame": shared({"x": x, "y": y, "title": panel.title, "square": panel.square}),
        "terrain": None if panel.terrain is None else shared(_shading(panel.terrain)),
        "marks": [shared(_marks(panel, marks)) for marks in panel.marks],
    }


def _marks(panel: Panel, marks: Marks) -> dict[str, Any]:
    rows = UNITS * panel.shares(marks)
    return {
        "shape": marks.shape,
        "colour": marks.colour,
        "label": marks.label,
        "method": marks.method_line,
        "stay": marks.stay,
        "hollow": marks.hollow,
        "texts": list(marks.texts),
        "frames": None
        if marks.frames is None
        else np.broadcast_to(marks.frames, len(rows)).tolist(),
        "xy": [None if value != value else round(value) for value in rows.ravel().tolist()],
    }


def _shading(terrain: Array) -> str:
    """A picture of one colour and varying opacity, which suits light and dark pages alike."""
    image = Image.fromarray(np.round(15 * terrain[::-1]).astype(np.uint8))
    image.putpalette([110, 140, 146] * 16)
    file = io.BytesIO()
    image.save(file, "png", optimize=True, transparency=bytes(range(0, 176, 11)))
    return _png_url(file.getvalue())


def _halved(picture: bytes) -> bytes:
    """The still is sharp enough to print. A page needs it only where scripts do not run."""
    file = io.BytesIO()
    Image.open(io.BytesIO(picture)).convert("RGB").reduce(2).save(file, "png")
    return file.getvalue()


def _png_url(picture: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(picture).decode()}"
