"""The update of CMA-ES, after Hansen and Ostermeier (2001), derived in chapter 13.

The constants are those of Hansen's tutorial (2016).
"""

from __future__ import annotations

import math

import numpy as np

from batlib._types import Array


class Cloud:
    """A normal distribution that learns its centre, size and shape from `n` ranked steps at a time.

    A draw `z` becomes the step `y = z @ root`, and the point `centre + sigma * units * y`.
    `paired` says that the draws will come in opposite pairs.
    """

    def __init__(
        self, centre: Array, sigma: float, n: int, units: Array | float = 1.0, paired: bool = False
    ) -> None:
        self.centre, self.sigma, self.n, self.units, self.paired = centre, sigma, n, units, paired
        dim = len(centre)
        self.C, self.root, self.axes = np.eye(dim), np.eye(dim), np.ones(dim)
        self.path, self.trail, self.age = np.zeros(dim), np.zeros(dim), 0
        self.rates = Rates(dim, n, paired)

    @property
    def length(self) -> float:
        """The standard deviation along the longest axis."""
        return self.sigma * self.axes.item(-1)

    def points(self, z: Array) -> Array:
        """Where the standard normal draws `z` lead, a row for each."""
        return self.centre + self.sigma * self.units * (z @ self.root)

    def learn(self, z: Array) -> None:
        """Take in the draws of one iteration, sorted with the best first."""
        if len(z) != self.n:
            self.n, self.rates = len(z), Rates(len(self.centre), len(z), self.paired)
        r = self.rates
        y, mean_z = z @ self.root, r.better @ z
        mean_y = mean_z @ self.root
        self.centre = self.centre + self.sigma * self.units * mean_y

        # Size: longer if the recent moves line up, and shorter if they cancel.
        self.path = (1 - r.path) * self.path + r.into_path * mean_z
        excess = math.sqrt(self.path @ self.path) / r.usual_length - 1
        self.sigma *= math.exp(min(r.size * excess, 1))

        # Shape: more along the trail and the better steps, and less along the worse ones.
        self.trail = (1 - r.trail) * self.trail + r.into_trail * mean_y
        weights = r.shape_better + r.shape_worse / np.einsum("ij,ij->i", z, z)
        self.C *= r.shape_kept
        self.C += r.shape_trail * self.trail[:, None] * self.trail + (weights * y.T) @ y

        self.age += 1
        if self.age % r.lag == 0:  # the shape changes slowly, and its root is costly
            variances, directions = np.linalg.eigh(self.C)
            self.axes = np.sqrt(np.abs(variances))
            self.root = (directions * self.axes) @ directions.T


class Rates:
    """A cloud's constants. They depend on its numbers of variables and steps, never on its run."""

    def __init__(self, dim: int, n: int, paired: bool = False) -> None:
        by_rank = math.log((n + 1) / 2) - np.log(np.arange(1, n + 1))
        better, worse = by_rank.clip(min=0), by_rank.clip(max=0)
        self.better, worse = better / better.sum(), worse / -worse.sum()
        mu = 1 / float(self.better @ self.better)  # the mean is as steady as one of mu equal steps
        # Opposite steps cancel, which shortens a blind walk's moves. The two paths allow for that.
        opposite = 2 * (n // 2) / (n * (n - 1)) if paired else 0  # the chance for any two steps
        steadiness = mu / (1 - opposite * (mu - 1))

        self.path = (mu + 2) / (dim + mu + 5)
        self.into_path = math.sqrt(self.path * (2 - self.path) * steadiness)
        self.usual_length = math.sqrt(2) * math.exp(
            math.lgamma((dim + 1) / 2) - math.lgamma(dim / 2)
        )
        self.size = self.path / (1 + self.path + 2 * max(0, math.sqrt((mu - 1) / (dim + 1)) - 1))

        self.trail = (4 + mu / dim) / (dim + 4 + 2 * mu / dim)
        self.into_trail = math.sqrt(self.trail * (2 - self.trail) * steadiness)
        self.shape_trail = c1 = 2 / ((dim + 1.3) ** 2 + mu)
        c_mu = min(1 - c1, 2 * (mu - 1.75 + 1 / mu) / ((dim + 2) ** 2 + mu))
        # The worse steps may take away only so much that every variance stays positive.
        most = min(1 + c1 / c_mu, 1 + 2 / (worse @ worse) / (mu + 2), (1 - c1 - c_mu) / dim / c_mu)
        self.shape_better, self.shape_worse = c_mu * self.better, c_mu * most * dim * worse
        self.shape_kept = 1 - c1 - c_mu * (1 - most)
        self.lag = max(1, int(0.5 / (dim * (c1 + c_mu))))
