"""Checks on the numbers that a caller passes to the solver."""

from collections.abc import Sized

import numpy as np

from ...errors import InputError
from ...i18n import _
from ...limits import MAX_LINK_POSITIONS, MAX_NUMBER, MAX_POSITIONS
from ..positions.jet import Array


def numbers(name: str, given: object) -> Array:
    """A number or a flat list of them, as a read-only array of our own."""
    if (
        isinstance(given, Sized)
        and getattr(given, "ndim", None) != 0
        and len(given) > MAX_POSITIONS
    ):
        raise InputError(
            _("{name} has {count} values, and the limit is {limit}. Take fewer positions.").format(
                name=name, count=len(given), limit=MAX_POSITIONS
            )
        )
    try:
        array = np.array(given, ndmin=1)
    except ValueError:
        array = np.array([None])
    if array.ndim != 1 or array.dtype.kind not in "iuf":
        raise InputError(
            _("{name} must be a number or a flat list of numbers, such as [0, 0.5, 1].").format(
                name=name
            )
        )
    array = array.astype(float, copy=False)
    if not abs(array).max(initial=0) <= MAX_NUMBER:
        raise InputError(
            _(
                "{name} has a value that is infinite, far too large or not a number. Correct it."
            ).format(name=name)
        )
    array.flags.writeable = False
    return array


def sweep_inputs(given: object, links: int) -> Array:
    """The inputs of a sweep, unless its results for these many links would not fit in memory."""
    inputs = numbers("inputs", given)
    if not len(inputs):
        raise InputError(_("The list of inputs is empty. Give at least one."))
    if len(inputs) * links > MAX_LINK_POSITIONS:
        raise InputError(
            _(
                "Too many positions for the memory: {count}, with the number of links {links}. "
                "Take at most {limit} positions at a time."
            ).format(count=len(inputs), links=links, limit=MAX_LINK_POSITIONS // links)
        )
    return inputs


def heading(speed: Array) -> Array:
    """Which way the input moves, +1 or −1. At rest it is about to move forwards."""
    return np.where(speed < 0, -1.0, 1.0)


def per_input(name: str, given: object, count: int) -> Array:
    """One number or `count` of them, as a read-only array of `count`."""
    plain = (type(given) is float or type(given) is int) and abs(given) <= MAX_NUMBER
    array = np.array([given], float) if plain else numbers(name, given)
    if len(array) not in (1, count):
        raise InputError(
            _(
                "{name} has {given} values for {count} inputs. Give one number, or one per input."
            ).format(name=name, given=len(array), count=count)
        )
    if len(array) != count:
        array = array.repeat(count)
    array.flags.writeable = False
    return array
