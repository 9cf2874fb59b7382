"""Markers for chapter 5."""

import math
from typing import Any

import numpy as np

from batlib.exercises._marking import call, exercise, expect


@exercise("iterations-for")
def _iterations_for(answer: Any) -> None:
    def fading_by(factor: float) -> float:
        return math.log(factor) / math.log(0.97)

    slips = [
        (fading_by(1e-11), "The value is the square of the step size."),
        (fading_by(1e-6), "The step size starts at sigma = 0.1, not at 1."),
        (fading_by(1e-11) / 2, "The whole step size is squared, sigma included."),
        (fading_by(1e-12), "That is when the loudness gets there. What is the value by then?"),
        (10 * fading_by(1e-5), "That counts evaluations, of which each iteration has ten."),
    ]
    hint = "The value follows the square of the step size. How small must the step become?"
    expect(answer, fading_by(1e-5), hint, slips, rtol=0.06)


@exercise("reach-of-equations")
def _reach_of_equations(reach: Any) -> None:
    for n, sigma, alpha, gamma in (10, 0.1, 0.97, 0.1), (4, 2.0, 0.8, 0.5):
        q, gain = alpha * math.exp(-gamma), n * sigma / math.sqrt(2 * math.pi)
        right, listing = gain * q / (1 - q), gain * alpha / (1 - alpha)
        slips = [
            (listing, "Only a share exp(-gamma * t) of the moves are walks."),
            (listing * math.exp(-gamma), "The chance of walking falls again in every iteration."),
            (listing - right, "That weights each gain by the chance of flying, not of walking."),
            (right / q, "The first iteration is t = 1, so the first term is the ratio itself."),
            (n * sigma * q / (1 - q), "A walk gains only part of its step size, on average."),
            (right / n, "That is the gain from one bat's walks."),
        ]
        hint = "Multiply the gain in iteration t by the chance of walking, and sum the series."
        expect(call(reach, n, sigma, alpha, gamma), right, hint, slips, rtol=0.015)


@exercise("damped-flight")
def _damped_flight(damped_step: Any) -> None:
    for f, w in (0.3, 0.8), (1.5, 0.25):
        right = np.array([[1 - f, w], [-f, w]])
        slips = [
            ([[1 + f, w], [f, w]], "That flight still repels. Check the sign of the pull."),
            ([[1 - f, 1], [-f, w]], "The position uses the new velocity, with its friction."),
            ([[1, 1], [-f, w]], "That moves the bat by its old velocity. Use the new one."),
            (right.T, "That is transposed. The first row gives the new y."),
            (right[::-1], "The rows are exchanged. The first gives the new y."),
            (right[::-1, ::-1], "That acts on (v, y). Put y first."),
        ]
        hint = "Write the new v in terms of y and v. Then add y to it for the new y."
        expect(call(damped_step, f, w), right, hint, slips)
