"""The whole curve X_F(φ1), found backwards from two dyads, and cut into branches at its folds."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .valve import Array, Valve, elbow, slack

TURN = 2 * np.pi
SAMPLES = 600  # round one closed curve


@dataclass(frozen=True, eq=False)
class Branch:
    """Poses in order, from fold to fold, or round a `closed` curve that has none."""

    phi1: Array  # continuous, so it may leave 0 to 2π
    X: Array
    sign: float  # of the determinant Δ
    closed: bool


def branches(valve: Valve) -> list[Branch]:
    """Every branch. A closed curve has as many folds as branches, unless it has no fold at all."""
    found = []
    for X, D, side in _closed_curves(valve):
        C = X + (D - X) * valve.c1 / valve.c
        B = elbow(0, valve.a, C, valve.b, side)
        delta = valve.determinant(*np.angle([C - B, D - X, D - valve.E]))
        rising = np.angle(np.roll(B, -1) / B) > 0
        folds = np.flatnonzero(rising != np.roll(rising, 1)).tolist()
        cuts = folds or [0]
        for start, end in pairwise([*cuts, cuts[0] + len(X)]):
            part = np.arange(start, end + 1) % len(X)
            sign = np.sign(delta[part].sum())
            found.append(Branch(np.unwrap(np.angle(B[part])), X[part], sign, not folds))
    return found


def _closed_curves(valve: Valve) -> Iterator[tuple[Array, Array, Array | int]]:
    """X_F, the pin D and the side of the dyad ABC, round each closed motion of the chain."""
    low, high = max(valve.by - valve.d, -valve.c), min(valve.by + valve.d, valve.c)
    if low >= high:
        return
    # D rises and falls between `low` and `high`. At each, the rocker or the lever stands upright
    # and then leans the other way. If they take turns, the motion closes after two such trips.
    rocker_low, rocker_high = low > -valve.c, high < valve.c
    trips = 1 if rocker_low == rocker_high else 2

    def place(t: Array, lean: int) -> tuple[Array, Array, Array]:
        y = (low + high) / 2 - (high - low) / 2 * np.cos(trips * t)
        leans = np.sign([np.sin(t), np.cos(t) if trips == 2 else np.full_like(t, lean)])
        rocker, lever = leans if rocker_low else leans[::-1]
        x = valve.bx + rocker * np.sqrt(abs(valve.d**2 - (y - valve.by) ** 2))
        X, D = x - lever * np.sqrt(abs(valve.c**2 - y**2)), x + 1j * y
        return X, D, slack(X + (D - X) * valve.c1 / valve.c, valve.a, valve.b)

    lap = TURN * (np.arange(SAMPLES) + 0.5) / SAMPLES
    scan = np.linspace(0, TURN, 4 * SAMPLES + 1) + 1e-3
    for lean in (1, -1) if trips == 1 else (1,):
        room = place(scan, lean)[2]
        edges = np.flatnonzero(np.diff(room > 0))
        if not len(edges) and room[0] > 0:
            yield from ((*place(lap, lean)[:2], side) for side in (1, -1))
        ends = scan[edges] + (scan[1] - scan[0]) * room[edges] / (room[edges] - room[edges + 1])
        if len(edges) and room[0] > 0:
            ends = np.append(ends[1:], ends[0] + TURN)
        # Where A, B and C fall into line, the dyad's two sides join: go out on one, back on the
        # other. Cosine spacing keeps the points even round the turn.
        for start, end in ends.reshape(-1, 2):
            t = start + (end - start) * (1 - np.cos(lap)) / 2
            X, D, spare = place(t, lean)
            # The ends are approximate. Beyond them B would retrace its path, like a fold.
            fits = spare > 0
            if fits.any():
                yield X[fits], D[fits], np.sign(np.sin(lap[fits]))
