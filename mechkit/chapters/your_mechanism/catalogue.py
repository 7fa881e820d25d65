"""Mechanism files to start from: the usual course assignments, and the other chapters' machines."""

import os
import re
from functools import cache
from pathlib import Path

from ...errors import InputError
from ...i18n import N_, _, language
from ...linkage import Mechanism, loads
from ...saving import write_new
from .comments import commented

# Name: title, and the file from the folder of all chapters.
CATALOGUE = {
    "slider_crank": (N_("Slider-crank"), "your_mechanism/slider_crank"),
    "shaper": (N_("Shaping machine"), "your_mechanism/shaper"),
    "press": (N_("Six-bar press"), "your_mechanism/press"),
    "conveyor": (N_("Swinging conveyor"), "your_mechanism/conveyor"),
    "engine": (N_("Two-stroke V-engine"), "your_mechanism/engine"),
    "four_stroke": (N_("Four-stroke engine"), "your_mechanism/four_stroke"),
    "compressor": (N_("Piston compressor"), "your_mechanism/compressor"),
    "oscillating_cylinder": (N_("Oscillating cylinder"), "your_mechanism/oscillating_cylinder"),
    "four_bar": (N_("Crank-rocker four-bar"), "your_mechanism/four_bar"),
    "special_four_bar": (N_("Four-bar with a special position"), "your_mechanism/special_four_bar"),
    "valve": (N_("Pump valve linkage"), "class_three/valve"),
    "loader": (N_("Hydraulic loader"), "hydraulic_kinematics/loader"),
    "grapple": (N_("Hydraulic grapple"), "hydraulic_kinematics/grapple"),
}

# A file's links and slides are translated as one list, since a word such as "lever" names
# different things in different machines.
FOUR_BAR = N_("crank, coupler, rocker")
PISTON_MACHINE = N_("crank, rod, piston, cylinder")
PARTS = {
    "slider_crank": N_("crank, rod, slider, guide"),
    "shaper": N_("crank, block, lever, rod, ram, slot, guide"),
    "press": N_("crank, coupler, rocker, rod, ram, guide"),
    "conveyor": N_("crank, coupler, rocker, rod, trough, guide"),
    "engine": N_("crank, right_rod, right_piston, left_rod, left_piston, right, left"),
    "four_stroke": PISTON_MACHINE,
    "compressor": PISTON_MACHINE,
    "oscillating_cylinder": N_("crank, piston, cylinder, bore"),
    "four_bar": FOUR_BAR,
    "special_four_bar": FOUR_BAR,
    "valve": N_("handle, rod, lever, rocker, spool, bore"),
    "loader": N_("cylinder"),
    "grapple": N_("cylinder"),
}


def template(name: str) -> str:
    """The text of a catalogue file, with its title, names and comments in the reader's language.

    `name` is a key of `CATALOGUE`, such as "press".
    """
    if not isinstance(name, str) or name not in CATALOGUE:
        message = _("The catalogue has no mechanism {name!r}. Choose one of: {known}.")
        raise InputError(message.format(name=name, known=", ".join(CATALOGUE)))
    title, file = CATALOGUE[name]
    text = (Path(__file__).parents[1] / f"{file}.toml").read_text(encoding="utf-8")
    if language() != "en":
        words = dict(zip(PARTS[name].split(", "), _(PARTS[name]).split(", ")))
        text = re.sub(r" *#.*", "", text)
        text = re.sub(r"\w+", lambda word: words.get(word[0], word[0]), text)
    return commented(re.sub(r"(?m)^name = .*", f'name = "{_(title)}"', text, count=1))


def machine(name: str) -> Mechanism:
    """A mechanism of the catalogue. Its links and slides are named in the reader's language.

    >>> machine("compressor").project.rpm
    480.0
    """
    return _loaded(template(name))


_loaded = cache(loads)


def start_file(name: str, path: str | os.PathLike[str] = "my_mechanism.toml") -> str:
    """Save a catalogue file to edit, and return its name. An existing file is never replaced."""
    return str(write_new(Path(path).expanduser(), template(name).encode()))
