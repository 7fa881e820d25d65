"""The closure equations of a scheme's loops, written with the twists of its pairs."""

from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..i18n import _
from .scheme import Freedom, Scheme

TOLERANCE = 1e-8


def rank(matrix: np.ndarray, tolerance: float) -> int:
    if not (isinstance(tolerance, float) and 0 < tolerance < 1):
        raise InputError(_("The tolerance must be a number between 0 and 1, such as 1e-6."))
    return int(np.linalg.matrix_rank(matrix, tol=tolerance)) if matrix.size else 0


def null_space(matrix: np.ndarray, tolerance: float) -> np.ndarray:
    """Orthonormal rows that are perpendicular to every row of the matrix."""
    return np.linalg.svd(matrix)[2][rank(matrix, tolerance) :]


class Loops:
    """Independent loops, in units of the scheme's own size so that no rank depends on units."""

    def __init__(self, scheme: Scheme) -> None:
        if not isinstance(scheme, Scheme):
            raise InputError(
                _("Expected a spatial scheme. Make one with Scheme([Pair(...), ...]).")
            )
        self.index = {pair.name: index for index, pair in enumerate(scheme.pairs)}
        places = np.array([pair.at for pair in scheme.pairs])
        self.size = float(np.ptp(places, axis=0).max())
        if self.size <= 1e-13 * np.abs(places).max():  # one point, but for rounding
            self.size = float(np.abs(places).max()) or 1.0
        self.places = (places - places[0]) / self.size
        # Each pair that no path from the frame uses closes one loop.
        paths = {link: np.array(path) for link, path in scheme.paths.items()}
        self.closing = np.flatnonzero(~np.any(list(paths.values()), axis=0))
        self.signs = np.zeros((len(self.closing), len(places)))
        for signs, index in zip(self.signs, self.closing, strict=True):
            first, second = scheme.pairs[index].links
            signs[:] = paths[first] - paths[second]
            signs[index] = 1

    def owners(self, freedoms: Sequence[Freedom]) -> list[int]:
        return [self.index[freedom.pair] for freedom in freedoms]

    def twists(self, freedoms: Sequence[Freedom], about: int = 0) -> np.ndarray:
        """A row (ω, v) for each freedom; v is the velocity at the centre of pair `about`."""
        directions = np.array([freedom.direction for freedom in freedoms])
        turns = np.array([[freedom.move == "turn"] for freedom in freedoms])
        arms = self.places[self.owners(freedoms)] - self.places[about]
        velocities = np.where(turns, np.cross(arms, directions), directions)
        return np.hstack([directions * turns, velocities])

    def matrix(self, freedoms: Sequence[Freedom]) -> np.ndarray:
        """Six rows a loop, a column a freedom: the gap that it opens at the closing pair."""
        blocks = [
            self.twists(freedoms, int(about)).T * signs[self.owners(freedoms)]
            for signs, about in zip(self.signs, self.closing, strict=True)
        ]
        return np.reshape(blocks, (6 * len(blocks), len(freedoms)))
