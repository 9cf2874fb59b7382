"""The book's interactive figures. Each runs the library for every setting of its controls."""

from batlib.drawings.playable._cobwebs import cobwebs
from batlib.drawings.playable._curves import races, schedules
from batlib.drawings.playable._flights import flight, phase_portrait
from batlib.drawings.playable._shared import Controls
from batlib.drawings.playable._swarms import fence, questions, side_by_side, swarms
from batlib.drawings.playable._worked_example import draw_by_draw

__all__ = [
    "Controls",
    "cobwebs",
    "draw_by_draw",
    "fence",
    "flight",
    "phase_portrait",
    "questions",
    "races",
    "schedules",
    "side_by_side",
    "swarms",
]
