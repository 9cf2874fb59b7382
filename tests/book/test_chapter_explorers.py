"""ipywidgets swallows an exception in a callback, and nbval never moves a slider. This does."""

import pytest

from chapter_explorers import explorers, other_values
from support import NOTEBOOKS

WITH_EXPLORERS = [path for path in NOTEBOOKS if "Explorer(" in path.read_text(encoding="utf-8")]


@pytest.mark.parametrize("path", WITH_EXPLORERS, ids=lambda path: path.stem)
def test_every_control_redraws_at_each_extreme(path):
    worked = 0
    for explorer in explorers(path):
        for name, control in explorer.controls.items():
            first, pictures = control.value, set()
            for value in other_values(control):
                control.value = value
                pictures.add(bytes(explorer._image.value))
            control.value = first
            assert len(pictures) > 1, f"{name} changes nothing"
        worked += 1
    assert worked == path.read_text(encoding="utf-8").count("Explorer(")
