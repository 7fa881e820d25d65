"""The `mechkit` command: open the workbook, print the lecturer's key, write a report."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError, MechkitError
from ..i18n import _, language, languages, set_language
from ..tables import format_number, separator
from . import key, lab
from .console import make_streams_safe


def main(arguments: Sequence[str] | None = None) -> int:
    make_streams_safe()
    try:
        # The language comes first, because the help is written in it.
        early = argparse.ArgumentParser(prog="mechkit", add_help=False, allow_abbrev=False)
        early.add_argument("--lang", default="en")
        chosen, rest = early.parse_known_args(arguments)
        set_language(chosen.lang)
        # Whatever follows "--" is JupyterLab's, as is any option that `lab` does not know.
        split = rest.index("--") if "--" in rest else len(rest)
        parser = _parser()
        options, unknown = parser.parse_known_args(rest[:split])
        unknown += rest[split + 1 :]
        if unknown and (options.command != "lab" or options.no_launch):
            raise InputError(_("Unknown arguments: {words}.").format(words=" ".join(unknown)))
        if options.command is None:
            parser.print_help()
        elif options.command == "lab":
            _lab(options, unknown)
        elif options.command == "key":
            _key(options)
        else:
            _report(options)
        sys.stdout.flush()
    except MechkitError as error:
        print(error, file=sys.stderr)
        return 1
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        message = _("Cannot use {path}: {reason}. Choose another place, or close the file.")
        print(message.format(path=error.filename, reason=error.strerror), file=sys.stderr)
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--lang", choices=languages(), help=_("language; English by default"))
    parser = argparse.ArgumentParser(
        prog="mechkit",
        description=_("A workbook for the Theory of Mechanisms and Machines."),
        parents=[common],
    )
    commands = parser.add_subparsers(dest="command")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=text, description=text, parents=[common], allow_abbrev=False
        )

    add = command(
        "lab", _("copy the notebooks to a folder and open them in JupyterLab")
    ).add_argument
    add("folder", nargs="?", type=Path, default="mechkit-workbook", help="./mechkit-workbook")
    add("--no-launch", action="store_true", help=_("only copy"))
    add("--solutions", action="store_true", help=_("copy the solutions too"))
    add("--port", type=int, help=_("the port on which JupyterLab listens"))

    add = command("key", _("print the data and the answers of each variant")).add_argument
    add("--variants", default="1-30", help=_("such as 1-30 (the default) or 3,7,10-12"))
    add("--chapter", action="append", help=_("a chapter's number or name; all by default"))
    add("--statements", action="store_true", help=_("print the whole statements too"))
    add("--csv", type=Path, metavar="FILE", help=_("write a table for a spreadsheet"))
    add(
        "--excel", choices=languages(), help=_("the language of Excel, if it is not that of --lang")
    )
    add("--force", action="store_true", help=_("replace the output file if it exists"))

    add = command("report", _("write the report on a mechanism file")).add_argument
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
    return parser


def _lab(options: argparse.Namespace, jupyter_options: list[str]) -> None:
    folder = options.folder.expanduser().resolve()
    if folder != lab.notebooks_folder():
        copied, kept = lab.copy_workbook(folder, options.solutions)
        message = _("The workbook is in {folder}. Files copied: {count}.")
        print(message.format(folder=folder, count=len(copied)))
        for name in kept:
            print(_("Kept your changed file: {name}").format(name=name))
        if kept:
            print(_("To get a fresh copy of a file, rename yours and run this command again."))
    if not options.no_launch:
        print(_("Opening JupyterLab. Keep this window open while you work."), flush=True)
        port = [] if options.port is None else [f"--port={options.port}"]
        lab.launch(folder, [*port, *jupyter_options])


def _key(options: argparse.Namespace) -> None:
    variants = key.read_variants(options.variants)
    chapters = key.read_chapters(options.chapter)
    if options.csv is None:
        for line in key.lines(chapters, variants, options.statements):
            print(line)
        return
    if options.csv.suffix.lower() in (".xls", ".xlsx", ".ods"):
        raise InputError(_("The table is a CSV file. End its name with .csv, and Excel opens it."))
    if options.csv.exists() and not options.force:
        message = _("{path} already exists. Choose another name, or add --force to replace it.")
        raise InputError(message.format(path=options.csv))
    excel = options.excel or language()
    options.csv.write_bytes(key.table(chapters, variants, options.statements, excel))
    print(_("Written: {path}").format(path=options.csv))
    message = _(
        'It suits an Excel that writes {number} and separates columns with "{separator}". '
        "If yours shows one column, write the file again with: --excel {other} --force"
    )
    print(
        message.format(
            number=format_number(1.25, language=excel),
            separator=separator(excel),
            other="ru" if separator(excel) == "," else "en",
        )
    )


def _report(options: argparse.Namespace) -> None:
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
