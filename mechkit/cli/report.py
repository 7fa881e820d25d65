"""`mechkit report`: the report on a mechanism file."""

import argparse
from pathlib import Path

from ..i18n import _


def summary() -> str:
    return _("write the report on a mechanism file")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help=_("the mechanism's .toml file"))
    add("-o", "--output", type=Path, help=_("where to write; beside the file by default"))
    add("--rpm", type=_number, help=_("a crank's speed, negative for clockwise; 60 by default"))
    add("--speed", type=_number, help=_("a slider's or cylinder's speed in m/s; 0.1 by default"))
    add(
        "--position", type=_number, help=_("the input for the plans, in degrees or the file's unit")
    )
    add("--delta", type=_number, help=_("the coefficient of speed fluctuation; 1/20 by default"))
    add("--student", help=_("the name on the report"))
    add("--files", type=Path, metavar="FOLDER", help=_("also write the drawings and tables there"))


def run(options: argparse.Namespace) -> None:
    from ..linkage import load
    from ..report import write_report

    names = ("rpm", "speed", "position", "delta", "student")
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    mechanism = load(options.file)
    path = options.output or options.file.with_suffix(".html")
    written = write_report(mechanism, path, folder=options.files, **given)
    print(_("Written: {path}").format(path=written))


def _number(text: str) -> float:
    try:
        above, slash, below = text.replace(",", ".").partition("/")
        return float(above) / float(below if slash else 1)
    except (ValueError, ZeroDivisionError):
        message = _("{text!r} is not a number such as 60, 0.05 or 1/20.")
        raise argparse.ArgumentTypeError(message.format(text=text)) from None
