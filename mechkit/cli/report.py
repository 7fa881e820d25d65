"""`mechkit report`: the report on a mechanism file."""

import argparse
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

from ..i18n import _

# A report that takes longer than this says how far it has got, and then this often.
QUIET_SECONDS = 3


def summary() -> str:
    return _("write the report on a mechanism file")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _("An option that is left out is taken from [project] in the file.")
    add = parser.add_argument
    add("file", type=Path, help=_("the mechanism's .toml file"))
    add("-o", "--output", type=Path, help=_("where to write; beside the file by default"))
    speed = parser.add_mutually_exclusive_group().add_argument
    speed("--rpm", type=_number, help=_("a crank's speed, negative for clockwise; 60 by default"))
    speed("--omega", type=_number, help=_("the same in rad/s"))
    add("--speed", type=_number, help=_("a slider's or cylinder's speed in m/s; 0.1 by default"))
    place = parser.add_mutually_exclusive_group().add_argument
    place("--number", help=_("the number of the position for the plans, such as 5"))
    place(
        "--position", type=_number, help=_("the input for the plans, in degrees or the file's unit")
    )
    add("--acceleration", type=_number, help=_("the input's acceleration at that position"))
    add(
        "--true-motion",
        action=argparse.BooleanOptionalAction,
        help=_("take speeds and accelerations from the equation of motion"),
    )
    add("--delta", type=_number, help=_("the coefficient of speed fluctuation; 1/20 by default"))
    add(
        "--balancing",
        choices=("moment", "force"),
        help=_("what holds the crank in the force analysis; a moment by default"),
    )
    add("--student", help=_("the name on the report"))
    add("--files", type=Path, metavar="FOLDER", help=_("also write the drawings and tables there"))


def run(options: argparse.Namespace) -> None:
    from ..linkage import load
    from ..report import write_report

    names = (
        "rpm",
        "speed",
        "position",
        "number",
        "acceleration",
        "true_motion",
        "delta",
        "balancing",
        "student",
    )
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    if options.omega is not None:
        given["rpm"] = options.omega * 30 / math.pi
    mechanism = load(options.file)
    path = options.output or options.file.with_suffix(".html")
    written = write_report(mechanism, path, folder=options.files, progress=_sign_of_life(), **given)
    print(_("Written: {path}").format(path=written))


def _sign_of_life() -> Callable[[str], None]:
    last = time.monotonic()

    def say(line: str) -> None:
        nonlocal last
        if time.monotonic() - last >= QUIET_SECONDS:
            print(line, file=sys.stderr, flush=True)
            last = time.monotonic()

    return say


def _number(text: str) -> float:
    try:
        above, slash, below = text.replace(",", ".").partition("/")
        return float(above) / float(below if slash else 1)
    except (ValueError, ZeroDivisionError):
        message = _("{text!r} is not a number such as 60, 0.05 or 1/20.")
        raise argparse.ArgumentTypeError(message.format(text=text)) from None
