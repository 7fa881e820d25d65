"""Checks of a whole branch against the equations of all link coordinates."""

from itertools import pairwise

import numpy as np
from random_linkages import AllCoordinates, apart, closure_error

import mechkit as mk
from mechkit.linkage import cycle_inputs


def rates(oracle, motion, order):
    """The first or second derivative of the oracle's coordinates."""
    turning = motion.omega if order == 1 else motion.epsilon
    rows = [[*motion.point(link, (0, 0), order).T, turning(link)] for link in oracle.moving]
    return np.reshape(rows, (3 * len(rows), -1))


def breaks(mech, low, high, count=241, cuts=5):
    """Inputs where a position or a velocity changes by more than its rate explains.

    A smooth stretch passes once it is cut finely enough. A hop or a corner never does.
    """
    oracle, inputs = AllCoordinates(mech), np.linspace(low, high, count)
    motion = mk.sweep(mech, inputs)
    terms = [oracle.coordinates(motion), rates(oracle, motion, 1), rates(oracle, motion, 2)]
    excess = np.zeros(count - 1)
    for quantity, rate in pairwise(terms):
        explained = (rate[:, 1:] + rate[:, :-1]) / 2 * np.diff(inputs)
        allowed = 0.01 * abs(explained).max(axis=0) + 1e-5 * (1 + abs(quantity[:, 1:]).max(axis=0))
        excess = np.maximum(excess, abs(np.diff(quantity) - explained).max(axis=0) / allowed)
    worst = [cell for cell in np.argsort(-excess)[: 3 if count > 17 else 1] if excess[cell] > 1]
    if not cuts:
        return inputs[worst].tolist()
    return [at for cell in worst for at in breaks(mech, *inputs[cell : cell + 2], 17, cuts - 1)]


def goes_on_beyond(mech, end, outwards):
    """Whether Newton's method finds the same motion a little beyond an end of the travel."""
    oracle, step = AllCoordinates(mech), 2e-3 * outwards
    last = mk.sweep(mech, end - 0.01 * step)
    x, ahead = oracle.coordinates(last), rates(oracle, last, 1) * step
    if abs(ahead).max() > 0.05:
        return False
    found, error = oracle.solve(x + ahead, end + step, 20)
    return error[0] < 1e-12 and apart(found, x + ahead)[0] < 0.05 * abs(ahead).max()


def check_branch(mech):
    inputs = cycle_inputs(mech, 241)
    # Round inputs land exactly on special positions.
    step = np.pi / 12 if mech.driver.kind == "link" else np.ptp(inputs) / 8
    round_inputs = step * np.arange(np.ceil(inputs[0] / step), inputs[-1] / step)
    assert closure_error(mech, mk.sweep(mech, np.r_[inputs, round_inputs])) < 1e-8
    assert breaks(mech, inputs[0], inputs[-1]) == []
    for end, outwards in zip(mk.travel(mech) or (), (-1, 1)):
        if np.isfinite(end) and np.ptp(inputs) > 1e-3:
            assert not goes_on_beyond(mech, end, outwards)
